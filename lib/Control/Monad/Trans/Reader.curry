--- Computations that read an environment.
module Control.Monad.Trans.Reader
  ( ReaderT (..), mapReaderT, withReaderT
  , Reader, runReader, mapReader, withReader
  , reader, ask, asks, local
  ) where

import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Data.Functor.Identity

--- A computation in the monad `m` with an environment of type `r`.
newtype ReaderT r m a = ReaderT { runReaderT :: r -> m a }

--- A computation with an environment and no other effect.
type Reader r = ReaderT r Identity

instance Functor m => Functor (ReaderT r m) where
  fmap f m = mapReaderT (fmap f) m

instance Applicative m => Applicative (ReaderT r m) where
  pure x  = ReaderT (\_ -> pure x)
  a <*> b = ReaderT (\r -> runReaderT a r <*> runReaderT b r)
  a *> b  = ReaderT (\r -> runReaderT a r *> runReaderT b r)

instance Monad m => Monad (ReaderT r m) where
  m >>= k = ReaderT (\r -> runReaderT m r >>= \x -> runReaderT (k x) r)

instance MonadFail m => MonadFail (ReaderT r m) where
  fail message = lift (fail message)

instance Alternative m => Alternative (ReaderT r m) where
  empty   = ReaderT (\_ -> empty)
  a <|> b = ReaderT (\r -> runReaderT a r <|> runReaderT b r)

instance MonadTrans (ReaderT r) where
  lift m = ReaderT (\_ -> m)

instance MonadIO m => MonadIO (ReaderT r m) where
  liftIO action = lift (liftIO action)

--- Transforms the inner action.
mapReaderT :: (m a -> n b) -> ReaderT r m a -> ReaderT r n b
mapReaderT f m = ReaderT (\r -> f (runReaderT m r))

--- Runs a computation in an environment that is made from the current one.
withReaderT :: (q -> r) -> ReaderT r m a -> ReaderT q m a
withReaderT f m = ReaderT (\q -> runReaderT m (f q))

--- The result of a computation in the given environment.
runReader :: Reader r a -> r -> a
runReader m r = runIdentity (runReaderT m r)

--- Transforms the result.
mapReader :: (a -> b) -> Reader r a -> Reader r b
mapReader f m = fmap f m

--- `withReaderT` without other effects.
withReader :: (q -> r) -> Reader r a -> Reader q a
withReader f m = withReaderT f m

--- The computation whose result is a function of the environment.
reader :: Monad m => (r -> a) -> ReaderT r m a
reader f = ReaderT (\r -> return (f r))

--- Gives the environment.
ask :: Monad m => ReaderT r m r
ask = reader id

--- Gives a function of the environment.
asks :: Monad m => (r -> a) -> ReaderT r m a
asks f = reader f

--- Runs a computation in a changed environment.
local :: (r -> r) -> ReaderT r m a -> ReaderT r m a
local f m = withReaderT f m
