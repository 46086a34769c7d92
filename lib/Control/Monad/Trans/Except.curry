--- Computations that may end with an exception.
module Control.Monad.Trans.Except
  ( ExceptT (..), mapExceptT, withExceptT
  , Except, runExcept, mapExcept, withExcept
  , except, throwE, catchE
  ) where

import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Data.Functor.Identity

--- A computation in the monad `m` with exceptions of type `e`.
newtype ExceptT e m a = ExceptT { runExceptT :: m (Either e a) }

--- A computation with exceptions and no other effect.
type Except e = ExceptT e Identity

instance Functor m => Functor (ExceptT e m) where
  fmap f m = mapExceptT (fmap (fmap f)) m

instance Monad m => Applicative (ExceptT e m) where
  pure x  = except (Right x)
  a <*> b = ap a b
  a *> b  = a >> b

instance Monad m => Monad (ExceptT e m) where
  m >>= k = ExceptT (runExceptT m >>= either (\e -> return (Left e)) (\x -> runExceptT (k x)))

instance MonadFail m => MonadFail (ExceptT e m) where
  fail message = ExceptT (fail message)

instance (Monad m, Monoid e) => Alternative (ExceptT e m) where
  empty   = throwE mempty
  a <|> b = catchE a (\e -> withExceptT (mappend e) b)

instance MonadTrans (ExceptT e) where
  lift m = ExceptT (fmap Right m)

instance MonadIO m => MonadIO (ExceptT e m) where
  liftIO action = lift (liftIO action)

--- Transforms the action that gives the exception or the result.
mapExceptT :: (m (Either d a) -> n (Either e b)) -> ExceptT d m a -> ExceptT e n b
mapExceptT f m = ExceptT (f (runExceptT m))

--- Transforms the exception.
withExceptT :: Functor m => (d -> e) -> ExceptT d m a -> ExceptT e m a
withExceptT f m = mapExceptT (fmap (either (Left . f) Right)) m

--- The exception or the result.
runExcept :: Except e a -> Either e a
runExcept m = runIdentity (runExceptT m)

--- Transforms the exception or the result.
mapExcept :: (Either d a -> Either e b) -> Except d a -> Except e b
mapExcept f m = mapExceptT (fmap f) m

--- `withExceptT` without other effects.
withExcept :: (d -> e) -> Except d a -> Except e a
withExcept f m = withExceptT f m

--- The computation with the given exception or result.
except :: Monad m => Either e a -> ExceptT e m a
except outcome = ExceptT (return outcome)

--- Ends with an exception.
throwE :: Monad m => e -> ExceptT e m a
throwE e = except (Left e)

--- Runs a computation, and the handler if that ends with an exception.
catchE :: Monad m => ExceptT d m a -> (d -> ExceptT e m a) -> ExceptT e m a
catchE m handler = ExceptT (runExceptT m >>= either (runExceptT . handler) (return . Right))
