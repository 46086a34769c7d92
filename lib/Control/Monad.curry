--- Loops and other ways to combine actions.
module Control.Monad
  ( Functor (..), Applicative (..), Monad (..)
  , (>=>), (<=<), join, void, liftM3, when, unless, forever
  , forM, forM_, filterM, mapAndUnzipM, zipWithM, zipWithM_
  , foldM, foldM_, replicateM, replicateM_
  ) where

import Control.Applicative

infixr 1 >=>, <=<

--- Passes the result of the first function's action to the second function.
(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> (a -> m c)
(>=>) f g x = f x >>= g

--- `>=>` with its arguments exchanged.
(<=<) :: Monad m => (a -> m b) -> (c -> m a) -> (c -> m b)
(<=<) g f x = f x >>= g

--- Runs an action, and then the action that it gives.
join :: Monad m => m (m a) -> m a
join m = m >>= id

--- Drops the result of an action.
void :: Functor f => f a -> f ()
void m = () <$ m

--- Combines the results of three actions.
liftM3 :: Monad m => (a -> b -> c -> d) -> m a -> m b -> m c -> m d
liftM3 f a b c = a >>= \x -> liftM2 (f x) b c

--- Runs an action only if the condition does not hold.
unless :: Applicative f => Bool -> f () -> f ()
unless condition action = if condition then pure () else action

--- Repeats an action without end.
forever :: Applicative f => f a -> f b
forever action = let loop = action *> loop in loop

--- `mapM` with its arguments exchanged.
forM :: Monad m => [a] -> (a -> m b) -> m [b]
forM xs f = mapM f xs

--- `mapM_` with its arguments exchanged.
forM_ :: Monad m => [a] -> (a -> m b) -> m ()
forM_ xs f = mapM_ f xs

--- The elements for which an action gives `True`.
filterM :: Applicative f => (a -> f Bool) -> [a] -> f [a]
filterM _ []       = pure []
filterM p (x : xs) = liftA2 (\keep rest -> if keep then x : rest else rest) (p x) (filterM p xs)

--- Runs an action for each element, and collects the two parts of the results apart.
mapAndUnzipM :: Applicative f => (a -> f (b, c)) -> [a] -> f ([b], [c])
mapAndUnzipM f xs = fmap unzip (sequenceA (map f xs))

--- Runs an action for each two corresponding elements and collects the results.
zipWithM :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f [c]
zipWithM f xs ys = sequenceA (zipWith f xs ys)

--- Like `zipWithM`, but drops the results.
zipWithM_ :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f ()
zipWithM_ f xs ys = sequenceA_ (zipWith f xs ys)

--- Like `foldl`, with an action at each step.
foldM :: Monad m => (a -> b -> m a) -> a -> [b] -> m a
foldM _ z []       = return z
foldM f z (x : xs) = f z x >>= \next -> foldM f next xs

--- Like `foldM`, but drops the result.
foldM_ :: Monad m => (a -> b -> m a) -> a -> [b] -> m ()
foldM_ f z xs = foldM f z xs >> return ()

--- Runs an action so many times and collects the results.
replicateM :: Applicative f => Int -> f a -> f [a]
replicateM n action = if n <= 0 then pure [] else liftA2 (:) action (replicateM (n - 1) action)

--- Like `replicateM`, but drops the results.
replicateM_ :: Applicative f => Int -> f a -> f ()
replicateM_ n action = if n <= 0 then pure () else action *> replicateM_ (n - 1) action
