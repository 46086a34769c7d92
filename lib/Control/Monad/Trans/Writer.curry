--- Computations that write to a log, which is any monoid.
module Control.Monad.Trans.Writer
  ( WriterT (..), execWriterT, mapWriterT
  , Writer, runWriter, execWriter, mapWriter
  , writer, tell, listen, listens, pass, censor
  ) where

import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Data.Functor.Identity

--- A computation in the monad `m` with a log of type `w`.
newtype WriterT w m a = WriterT { runWriterT :: m (a, w) }

--- A computation with a log and no other effect.
type Writer w = WriterT w Identity

instance Functor m => Functor (WriterT w m) where
  fmap f m = mapWriterT (fmap (\(x, w) -> (f x, w))) m

instance (Monoid w, Applicative m) => Applicative (WriterT w m) where
  pure x  = WriterT (pure (x, mempty))
  a <*> b = WriterT (liftA2 (\(f, v) (x, w) -> (f x, mappend v w)) (runWriterT a) (runWriterT b))

instance (Monoid w, Monad m) => Monad (WriterT w m) where
  m >>= k = WriterT (runWriterT m >>= \(x, v) -> runWriterT (censor (mappend v) (k x)))

instance (Monoid w, MonadFail m) => MonadFail (WriterT w m) where
  fail message = WriterT (fail message)

instance (Monoid w, Alternative m) => Alternative (WriterT w m) where
  empty   = WriterT empty
  a <|> b = WriterT (runWriterT a <|> runWriterT b)

instance Monoid w => MonadTrans (WriterT w) where
  lift m = WriterT (fmap (\x -> (x, mempty)) m)

instance (Monoid w, MonadIO m) => MonadIO (WriterT w m) where
  liftIO action = lift (liftIO action)

--- The log of a computation.
execWriterT :: Monad m => WriterT w m a -> m w
execWriterT m = fmap snd (runWriterT m)

--- Transforms the action that gives the result and the log.
mapWriterT :: (m (a, v) -> n (b, w)) -> WriterT v m a -> WriterT w n b
mapWriterT f m = WriterT (f (runWriterT m))

--- The result and the log.
runWriter :: Writer w a -> (a, w)
runWriter m = runIdentity (runWriterT m)

--- The log alone.
execWriter :: Writer w a -> w
execWriter m = snd (runWriter m)

--- Transforms the result and the log.
mapWriter :: ((a, v) -> (b, w)) -> Writer v a -> Writer w b
mapWriter f m = mapWriterT (fmap f) m

--- The computation with the given result and log.
writer :: Monad m => (a, w) -> WriterT w m a
writer outcome = WriterT (return outcome)

--- Writes to the log.
tell :: Monad m => w -> WriterT w m ()
tell w = writer ((), w)

--- Adds what a computation writes to its result.
listen :: Monad m => WriterT w m a -> WriterT w m (a, w)
listen m = listens id m

--- Adds a function of what a computation writes to its result.
listens :: Monad m => (w -> b) -> WriterT w m a -> WriterT w m (a, b)
listens f m = mapWriterT (fmap (\(x, w) -> ((x, f w), w))) m

--- Changes what a computation writes by the function in its result.
pass :: Monad m => WriterT w m (a, w -> w) -> WriterT w m a
pass m = mapWriterT (fmap (\((x, f), w) -> (x, f w))) m

--- Changes what a computation writes.
censor :: Monad m => (w -> w) -> WriterT w m a -> WriterT w m a
censor f m = mapWriterT (fmap (\(x, w) -> (x, f w))) m
