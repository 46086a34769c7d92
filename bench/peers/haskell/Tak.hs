-- Calls and integer arithmetic: the Takeuchi function.

import System.Environment (getArgs)

tak :: Int -> Int -> Int -> Int
tak x y z | y < x     = tak (tak (x - 1) y z) (tak (y - 1) z x) (tak (z - 1) x y)
          | otherwise = z

goal :: Int -> Int
goal n = tak (3 * n) (2 * n) n

main :: IO ()
main = do
  [n] <- getArgs
  print (goal (read n))
