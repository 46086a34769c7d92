-- Control.Monad, Control.Applicative, Data.Monoid, the functors, and Test.Prop's types.
import Control.Applicative
import Control.Monad
import Data.Functor.Compose
import Data.Functor.Const
import Data.Functor.Identity
import Data.Monoid
import Test.Prop
import Test.Prop.Types

half :: Int -> Maybe Int
half n = if even n then Just (n `div` 2) else Nothing

properties :: [Prop]
properties =
  [ 1 -=- 1, (1 ? 2) <~> (2 ? 1), (1 ? 2) ~> 1, 1 <~ (1 ? 2), 1 <~~> 1, True ==> always True
  , 1 `is` odd, 1 `isAlways` odd, 1 `isEventually` odd, uniquely True, eventually True
  , failing (head ""), successful 1, deterministic 1, 1 # 1, 1 #< 2, 1 #> 0, id <=> not
  , for (1 ? 2) (-=- 1), forAll [1] (-=- 1), label "l" (classify True "c" (True `trivial` always True))
  , collect 1 (collectAs "n" 2 (always True)) ]

actions :: [PropIO]
actions = [return 1 `returns` 1, return 1 `sameReturns` return 1, toError 1, toIOError getLine]

-- >>> (liftA succ [1], liftA3 (,,) [1,2] "a" [True,False], when False Nothing, when True Nothing, sequenceA [Just 1, Just 2], sequenceA_ ["ab","c"])
-- ([2],[(1,'a',True),(1,'a',False),(2,'a',True),(2,'a',False)],Just (),Nothing,Just [1,2],[(),()])
-- >>> (filterM (const [True,False]) [1,2], (half >=> half) 4, (half <=< half) 2, forever Nothing :: Maybe (), mapAndUnzipM (\x -> Just (x, -x)) [1,2])
-- ([[1,2],[1],[2],[]],Just 1,Nothing,Nothing,Just ([1,2],[(-1),(-2)]))
-- >>> (zipWithM (\a b -> [a,b]) [1,2] [3,4,5], zipWithM_ (\a _ -> half a) [2,3] "a", foldM (\a b -> [a+b, a-b]) 0 [1,2], foldM_ (\a b -> half (a+b)) 0 [2,2])
-- ([[1,2],[1,4],[3,2],[3,4]],Just (),[3,(-1),1,(-3)],Nothing)
-- >>> (replicateM 2 "ab", replicateM (-1) "ab", replicateM_ 2 "ab", unless True Nothing, liftM3 (,,) (Just 1) (Just 2) (Just 3), join [[1],[2]], join (+) 2, void "ab")
-- (["aa","ab","ba","bb"],[[]],[(),(),(),()],Just (),Just (1,2,3),[1,2],4,[(),()])
-- >>> forM [1,2] (\x -> print x >> return (x * 2)) >>= \ys -> forM_ ys print
-- 1
-- 2
-- 2
-- 4
-- >>> zipWithM_ (\a b -> print (a,b)) [1 ..] "ab" >> replicateM_ 2 (putStrLn "x") >> foldM (\a b -> print a >> return (a + b)) 0 [1,2]
-- (1,'a')
-- (2,'b')
-- x
-- x
-- 0
-- 1
-- 3
-- >>> when x Nothing where x free
-- ! suspended
-- >>> unless x Nothing where x free
-- ! suspended
-- >>> join m :: Maybe Bool where m free
-- {m=Nothing} Nothing
-- {m=Just _a} _a
-- >>> filterM (\_ -> Just (True ? False)) [1,2]
-- Just [1,2]
-- Just [1]
-- Just [2]
-- Just []
-- >>> replicateM 2 (Just (1 ? 2))
-- Just [1,1]
-- Just [2,2]
-- >>> foldM (\a b -> Just (a + b ? a)) 0 [1,2]
-- Just 3
-- Just 2
-- Just 1
-- Just 0
-- >>> zipWithM (\a b -> Just a ? Just b) [1,2] [3,4]
-- Just [1,2]
-- Just [1,4]
-- Just [3,2]
-- Just [3,4]
-- >>> (getAll (mconcat (map All [True,False])), getAny (mconcat (map Any [True,False])), getSum (mconcat (map Sum [1,2])), getProduct (mconcat (map Product [2,3])))
-- (False,True,3,6)
-- >>> (getFirst (mconcat (map First [Nothing, Just 1, Just 2])), getLast (mconcat (map Last [Just 1, Just 2, Nothing])), getFirst (First (Just 1) `mappend` failed))
-- (Just 1,Just 2,Just 1)
-- >>> [show (All True), show (Any False), show (Sum (-1)), show (Just (Product 2)), show (First (Just 1)), show (Last (Just 'a')), show (Identity 1), show (Const 1 :: Const Int ())]
-- ["All {getAll = True}","Any {getAny = False}","Sum {getSum = -1}","Just (Product {getProduct = 2})","First {getFirst = Just 1}","Last {getLast = Just 'a'}","Identity {runIdentity = 1}","Const {getConst = 1}"]
-- >>> (read (show (Sum 1)) == Sum 1, read (show (All True)) > All False, read (show (First (Just 1))) < First (Just 2), read (show (Identity 'a')) == Identity 'a', read (show (Const 1 :: Const Int ())) <= (Const 2 :: Const Int ()))
-- (True,True,True,True,True)
-- >>> (getSum (Sum 1 >>= Sum . succ), getProduct ((+) <$> Product 1 <*> pure 2), getFirst (First (Just 1) >>= return . succ), getLast (fmap succ (Last (Just 1)) <* Last Nothing))
-- (2,3,Just 2,Nothing)
-- >>> getAny (Any x `mappend` Any y) where x, y free
-- {x=True, y=y} True
-- {x=False, y=y} y
-- >>> getFirst (First m `mappend` First (Just True)) where m free
-- {m=Nothing} Just True
-- {m=Just _a} Just _a
-- >>> getLast (Last (Just True) `mappend` Last m) where m free
-- {m=Nothing} Just True
-- {m=Just _a} Just _a
-- >>> (runIdentity (mapM (Identity . succ) [1,2]), getConst (fmap not (Const 1)), getCompose (succ <$> Compose [Just 1, Nothing]), getCompose ((+) <$> Compose [Just 1] <*> pure 2))
-- ([2,3],1,[Just 2,Nothing],[Just 3])
-- >>> (length properties, length actions)
-- (22,4)
-- >>> solutionOf (\x -> x ++ [True] =:= [False, True])
-- [False]
-- >>> Test (Falsified ["a"]) [] [] === Test Ok [] [] || Prop [Test (Ambigious [] []) [] []] === Prop [Test Undef [] []]
-- False
