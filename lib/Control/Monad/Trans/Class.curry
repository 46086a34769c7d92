--- Monad transformers, which add an effect to any monad.
module Control.Monad.Trans.Class (MonadTrans (..)) where

--- The transformers: an action of the inner monad can be run in the outer one.
class MonadTrans t where
  lift :: Monad m => m a -> t m a
