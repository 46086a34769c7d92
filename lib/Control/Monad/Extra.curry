--- Monadic conditions and traversals beyond those of Control.Monad.
module Control.Monad.Extra (ifM, whenM, unlessM, concatMapM, mapAccumM) where

--- Runs the second or the third action, as the first one says.
ifM :: Monad m => m Bool -> m a -> m a -> m a
ifM test yes no = test >>= \holds -> if holds then yes else no

--- Runs the second action if the first gives `True`.
whenM :: Monad m => m Bool -> m () -> m ()
whenM test action = ifM test action (return ())

--- Runs the second action if the first gives `False`.
unlessM :: Monad m => m Bool -> m () -> m ()
unlessM test action = ifM test (return ()) action

--- Runs an action for each element and joins the lists that they give.
concatMapM :: Monad m => (a -> m [b]) -> [a] -> m [b]
concatMapM f xs = fmap concat (mapM f xs)

--- Like `mapM`, while passing a state from left to right.
mapAccumM :: Monad m => (s -> a -> m (s, b)) -> s -> [a] -> m (s, [b])
mapAccumM _ state []       = return (state, [])
mapAccumM f state (x : xs) = do
  (next, y)   <- f state x
  (final, ys) <- mapAccumM f next xs
  return (final, y : ys)
