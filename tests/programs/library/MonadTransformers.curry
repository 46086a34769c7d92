-- The modules under Control.Monad.Trans, and Control.Monad.Extra. They are not part of base.
import Control.Monad
import Control.Monad.Extra
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Control.Monad.Trans.Except
import Control.Monad.Trans.Maybe
import Control.Monad.Trans.Reader
import Control.Monad.Trans.State
import Control.Monad.Trans.Writer

fresh :: Monad m => StateT Int m Int
fresh = get <* modify' (+ 1)

-- Spends from a budget, within a limit for each payment, and keeps the receipts.
pay :: Int -> ReaderT Int (ExceptT String (WriterT [Int] (StateT Int IO))) ()
pay n = do
  whenM (asks (< n)) (lift (throwE "too much"))
  lift (lift (tell [n] >> lift (modify (\left -> left - n))))
  liftIO (print n)

item :: StateT String Maybe Char
item = do
  c : rest <- get
  put rest
  return c

-- >>> (runState (replicateM 3 fresh) 5, evalState (gets (* 2)) 4, execState (withState (+ 1) fresh) 0)
-- (([5,6,7],8),8,2)
-- >>> runState (fresh >>= \n -> put (n ? 10) >> fresh) 0
-- (0,1)
-- (10,11)
-- >>> (runStateT (many item) "ab", evalStateT (item *> item <|> item) "a", execStateT (fresh >> lift "ab") 0)
-- (Just ("ab",""),Just 'a',[1,1])
-- >>> runReader ((,,) <$> ask <*> local (+ 1) ask <*> withReader show (mapReader reverse ask)) 12
-- (12,13,"21")
-- >>> runWriter (tell "a" >> listen (censor reverse (tell "bc")) <* pass (writer (((), tail), "de")))
-- (((),"cb"),"acbe")
-- >>> map runExcept [throwE "a" <|> throwE "b", throwE "a" `catchE` (return . length), withExcept reverse (except (Left "xy"))]
-- [Left "ab",Right 1,Left "yx"]
-- >>> runMaybeT ((lift (print 1) >> empty >> lift (print 2)) <|> do { Just x <- return (Just 3); liftIO (print x) })
-- 1
-- 3
-- Just ()
-- >>> (runExceptT (maybeToExceptT 'e' (hoistMaybe Nothing)) ++ [Right 0], runMaybeT (exceptToMaybeT (lift "a")))
-- ([Left 'e',Right 0],[Just 'a'])
-- >>> runStateT (runWriterT (runExceptT (runReaderT (mapM_ pay [3, 4, 9, 1]) 5))) 20
-- 3
-- 4
-- ((Left "too much",[3,4]),13)
-- >>> (ifM [True, False] "a" "b", unlessM (Just False) Nothing, concatMapM (\x -> Just [x, x]) "ab", mapAccumM (\s x -> Just (s + x, s)) 0 [1, 2])
-- ("ab",Nothing,Just "aabb",Just (3,[0,1]))
-- >>> execState (forM_ [1 .. 100000] (\n -> modify' (+ n))) 0
-- 5000050000
