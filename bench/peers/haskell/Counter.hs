-- Class dictionaries: Collatz steps counted in a user-defined state monad.

import System.Environment (getArgs)

newtype State s a = State (s -> (a, s))

runState :: State s a -> s -> (a, s)
runState (State f) = f

instance Functor (State s) where
  fmap f m = m >>= \x -> return (f x)

instance Applicative (State s) where
  pure x    = State (\s -> (x, s))
  mf <*> mx = mf >>= \f -> fmap f mx

instance Monad (State s) where
  return x = State (\s -> (x, s))
  m >>= k  = State (\s -> case runState m s of (x, t) -> runState (k x) t)

tick :: State Int ()
tick = State (\s -> let t = s + 1 in t `seq` ((), t))

collatz :: Int -> State Int ()
collatz n | n == 1    = return ()
          | otherwise = tick >> collatz (if even n then n `div` 2 else 3 * n + 1)

goal :: Int -> Int
goal n = snd (runState (mapM_ collatz [1 .. n]) 0)

main :: IO ()
main = do
  [n] <- getArgs
  print (goal (read n))
