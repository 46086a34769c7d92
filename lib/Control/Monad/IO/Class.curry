--- Monads that are built on `IO`.
module Control.Monad.IO.Class (MonadIO (..)) where

--- The monads in which an `IO` action can be run.
class Monad m => MonadIO m where
  liftIO :: IO a -> m a

instance MonadIO IO where
  liftIO action = action
