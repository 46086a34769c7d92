{-# LANGUAGE MultiParamTypeClasses, FunctionalDependencies, FlexibleInstances, FlexibleContexts #-}
{- Monad transformers step by step, as in a course: an interpreter that gains
   {- errors, -} an environment, a state and a log. -}
module Transformers where

import Control.Monad
import Data.Functor.Identity
import Data.Maybe

newtype StateT s m a = StateT { runStateT :: s -> m (a,s) }
newtype ReaderT r m a = ReaderT { runReaderT :: r -> m a }
newtype ExceptT e m a = ExceptT { runExceptT :: m (Either e a) }
newtype WriterT w m a = WriterT { runWriterT :: m (a,w) }
newtype ContT r m a = ContT { runContT :: (a -> m r) -> m r }

class MonadTrans t where lift :: Monad m => m a -> t m a

instance Monad m => Functor (StateT s m) where fmap = liftM
instance Monad m => Functor (ReaderT r m) where fmap = liftM
instance Monad m => Functor (ExceptT e m) where fmap = liftM
instance (Monoid w, Monad m) => Functor (WriterT w m) where fmap = liftM
instance Functor (ContT r m) where fmap f m = ContT $ \k -> runContT m (k . f)

liftM f m = m >>= return . f

instance Monad m => Applicative (StateT s m) where { pure = return; (<*>) = ap }
instance Monad m => Applicative (ReaderT r m) where { pure = return; (<*>) = ap }
instance Monad m => Applicative (ExceptT e m) where { pure = return; (<*>) = ap }
instance (Monoid w, Monad m) => Applicative (WriterT w m) where { pure = return; (<*>) = ap }
instance Applicative (ContT r m) where { pure a = ContT ($ a); (<*>) = ap }

instance Monad m => Monad (StateT s m) where
  return a = StateT $ \s -> return (a,s)
  m >>= k = StateT $ \s -> do
    ~(a,s') <- runStateT m s
    runStateT (k a) s'
instance Monad m => Monad (ReaderT r m) where
  return = ReaderT . const . return
  ReaderT m >>= k = ReaderT $ \r -> m r >>= \a -> runReaderT (k a) r
instance Monad m => Monad (ExceptT e m) where
  return = ExceptT . return . Right
  m >>= k = ExceptT $ runExceptT m >>= either (return . Left) (runExceptT . k)
instance (Monoid w, Monad m) => Monad (WriterT w m) where
  return a = WriterT (return (a,mempty))
  m >>= k = WriterT $ do (a,w)  <- runWriterT m
                         (b,w') <- runWriterT (k a)
                         return (b, w `mappend` w')
instance Monad (ContT r m) where
  m >>= k = ContT $ \c -> runContT m (\a -> runContT (k a) c)

instance MonadTrans (StateT s) where lift m = StateT $ \s -> m >>= \a -> return (a,s)
instance MonadTrans (ReaderT r) where lift = ReaderT . const
instance MonadTrans (ExceptT e) where lift = ExceptT . liftM Right
instance Monoid w => MonadTrans (WriterT w) where lift m = WriterT (liftM (\a -> (a,mempty)) m)
instance MonadTrans (ContT r) where lift m = ContT (m >>=)

class Monad m => MonadState s m | m -> s where
  get :: m s
  put :: s -> m ()
  modify :: (s -> s) -> m ()
  modify f = get >>= put . f

instance Monad m => MonadState s (StateT s m) where
  get = StateT $ \s -> return (s,s)
  put s = StateT $ \_ -> return ((),s)
instance Monad m => MonadState Stats (ReaderT r (ExceptT e (WriterT [w] (StateT Stats m)))) where
  { get = lift (lift (lift get)); put = lift . lift . lift . put }

callCC f = ContT $ \k -> runContT (f (\a -> ContT $ \_ -> k a)) k

type Name = String
data Exp = Lit Int | Var Name | Plus Exp Exp | Abs Name Exp | App Exp Exp | Try Exp Exp | Amb Exp Exp
data Value = IntVal Int | FunVal Env Name Exp
type Env = [(Name,Value)]

instance Show Value where
  show (IntVal i) = show i
  show (FunVal _ n _) = "<fun "++n++">"

data Stats = Stats { ticks, calls :: Int, deepest :: Maybe Int } deriving (Show,Eq)

type Eval m a = ReaderT Env (ExceptT String (WriterT [String] (StateT Stats m))) a

runEval ev = runStateT (runWriterT (runExceptT (runReaderT ev []))) Stats{ticks=0,calls=0,deepest=Nothing}

tick :: MonadState Stats m => m ()
tick = do st <- get
          put st{ticks = ticks st+1}

ask = ReaderT return
local f m = ReaderT (runReaderT m . f)
throw :: Monad m => String -> Eval m a
throw = lift . ExceptT . return . Left
tell :: Monad m => String -> Eval m ()
tell w = lift . lift . WriterT $ return ((),[w])
m `orElse` h = ReaderT $ \r -> ExceptT $ do
  x <- runExceptT (runReaderT m r)
  case x of Left _ -> runExceptT (runReaderT h r)
            _ -> return x

eval :: Monad m => Exp -> Eval m Value
eval (Lit i) = tick >> return (IntVal i)
eval (Var n) = do tick; tell n
                  env <- ask
                  maybe (throw $ "unbound variable: " ++ n) return $ lookup n env
eval (Plus e1 e2) = do
  tick
  vs <- mapM eval [e1,e2]
  case vs of
    [IntVal i1, IntVal i2] -> return $ IntVal (i1+i2)
    _ -> throw "type error in addition"
eval (Abs n e) = ask >>= \env -> return $ FunVal env n e
eval (App e1 e2) = do
  f <- eval e1
  v <- eval e2
  case f of
    FunVal env n body -> do
      let depth = length env + 1
          deeper = Just . max depth . fromMaybe 0
      modify $ \s -> s { calls = calls s + 1, deepest = deeper (deepest s) }
      local (const ((n,v):env)) (eval body)
    _ -> throw "type error in application"
eval (Try a b) = eval a `orElse` eval b
eval (Amb a b) = eval (a ? b)

example = Lit 12 `Plus` (App (Abs "x" (Var "x")) (Lit 4 `Plus` Lit 2))

search xs = flip runContT return $ do
  r <- callCC $ \exit -> do
    forM_ xs $ \x -> do
      lift (print x)
      when (x < 0) $ exit (Just x)
    return Nothing
  lift $ putStrLn (maybe "none" (("found "++) . show) r)

-- >>> show (runIdentity (runEval (eval example)))
-- "((Right 18,[\"x\"]),Stats {ticks = 6, calls = 1, deepest = Just 1})"
-- >>> runEval (eval (Try (Plus (Lit 1) (Var "y")) (Abs "z" example))) >>= print
-- ((Right <fun z>,["y"]),Stats {ticks = 3, calls = 0, deepest = Nothing})
-- >>> fmap (show . fst) (runEval (eval (App (Lit 1) (Lit 2)))) :: Maybe String
-- Just "(Left \"type error in application\",[])"
-- >>> show (fst (fst (runIdentity (runEval (eval (Plus (Amb (Lit 1) (Lit 2)) (Amb (Lit 10) (Var "q"))))))))
-- "Right 11"
-- "Left \"unbound variable: q\""
-- "Right 12"
-- "Left \"unbound variable: q\""
-- >>> search [1, 2, -3, 4]
-- 1
-- 2
-- -3
-- found -3
-- >>> runStateT (replicateM 2 (get >>= \s -> lift [s, s * 10] >>= \x -> put (x + 1) >> return x)) 1
-- [([1,2],3),([1,20],21),([10,11],12),([10,110],111)]
