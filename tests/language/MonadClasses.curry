-- Classes of several parameters, with dependencies that instances and subclasses pass on.
{-# LANGUAGE MultiParamTypeClasses, FunctionalDependencies #-}
{-# LANGUAGE FlexibleInstances, FlexibleContexts #-}

import Control.Monad
import Data.Functor.Identity

class Monad m => MonadState s m | m -> s where
  get :: m s
  put :: s -> m ()
class (MonadState Int m) => Counter m where
  tick :: m ()
  tick = get >>= put . (+1)
class MonadState s m => App s m where
  app :: m s
newtype StateT s m a = StateT { runStateT :: s -> m (a, s) }
instance Monad m => Functor (StateT s m) where fmap f m = m >>= return . f
instance Monad m => Applicative (StateT s m) where
  pure a = StateT $ \s -> return (a, s)
  (<*>) = ap
instance Monad m => Monad (StateT s m) where
  m >>= k = StateT $ \s -> do (a, t) <- runStateT m s
                              runStateT (k a) t
instance Monad m => MonadState s (StateT s m) where
  get = StateT $ \s -> return (s, s)
  put s = StateT $ \_ -> return ((), s)
newtype ReaderT r m a = ReaderT (r -> m a)
instance Monad m => Functor (ReaderT r m) where fmap f m = m >>= return . f
instance Monad m => Applicative (ReaderT r m) where { pure a = ReaderT (\_ -> return a); (<*>) = ap }
instance Monad m => Monad (ReaderT r m) where ReaderT m >>= k = ReaderT (\r -> m r >>= \a -> let ReaderT n = k a in n r)
instance MonadState s m => MonadState s (ReaderT r m) where
  get = ReaderT (const get)
  put = ReaderT . const . put
modify f = get >>= put . f
incr = do { x <- get; put (x + 1); y <- get; return (x, y) }
ignoring = app >> return ()
runR (ReaderT f) = f
test1 = runIdentity (runStateT (runR (modify (*2) >> incr) 'x') (3 :: Int))
loop :: MonadState Int m => Int -> m ()
loop n = go 0 where go i = when (i < n) $ modify (+i) >> go (i + 1)

-- >>> test1
-- ((6,7),7)

-- >>> runStateT (loop 4) 0
-- ((),6)
