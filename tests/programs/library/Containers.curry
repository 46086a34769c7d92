-- Data.Map, Data.Set, Data.Queue and Data.Tuple.Extra. They are not part of base, so most goals
-- compare them with lists.
import Data.List
import qualified Data.Map as M
import qualified Data.Queue as Q
import qualified Data.Set as S
import Data.Tuple.Extra

-- Numbers without a pattern, some of them repeated.
numbers :: Int -> Int -> [Int]
numbers seed n = take n (map (`mod` 97) (iterate (\x -> (x * 75 + 74) `mod` 65537) seed))

samples :: [[Int]]
samples = [[], [5], [1 .. 20], reverse [10 .. 40], numbers 1 30, numbers 2 90]

ordered :: [Int] -> [Int]
ordered = nub . sort

setLaws :: [Int] -> [Int] -> Bool
setLaws xs ys = and
  [ S.toList (S.union a b) == ordered (xs ++ ys), S.toList (S.unions [a, b, a]) == ordered (xs ++ ys)
  , S.toList (S.intersection a b) == ordered (intersect xs ys)
  , S.toList (S.difference a b) == ordered xs \\ ys, S.deleteAll ys a == S.difference a b
  , S.size a == length (nub xs), S.toDescList a == reverse (ordered xs), compare a b == compare (ordered xs) (ordered ys)
  , S.isSubsetOf a b == all (`elem` ys) xs, S.disjoint a b == null (intersect xs ys)
  , map (`S.member` a) ys == map (`elem` xs) ys, unfoldr S.minView a == ordered xs
  , unfoldr S.maxView a == S.toDescList a, read (show a) == a ]
 where a = S.fromList xs
       b = foldr S.insert S.empty ys

-- A number picks an operation, which is done to a queue and to a list.
queueStep :: (Q.Queue Int, [Int]) -> Int -> (Q.Queue Int, [Int])
queueStep (q, xs) n = case n `mod` 7 of
  0                 -> (Q.deqReverse q, reverse xs)
  1 | not (null xs) -> (Q.deqTail q, tail xs)
  2 | not (null xs) -> (Q.deqInit q, init xs)
  3 | not (null xs) -> (Q.rotate q, tail xs ++ [head xs])
  4                 -> (Q.cons n q, n : xs)
  _                 -> (Q.snoc n q, xs ++ [n])

agree :: (Q.Queue Int, [Int]) -> Bool
agree (q, xs) = Q.deqToList q == xs && Q.deqLength q == length xs
             && (Q.isEmpty q || (Q.deqHead q, Q.deqLast q) == (head xs, last xs))

m :: M.Map Int Char
m = M.fromList [(2, 'x'), (1, 'a'), (3, 'c'), (2, 'b')]

-- >>> and [setLaws xs ys | xs <- samples, ys <- samples]
-- True
-- >>> and [all agree (scanl queueStep (Q.listToDeq xs, xs) (numbers 3 120)) | xs <- samples]
-- True
-- >>> (show (Just m), read (show m) == m, M.keys m, M.elems m, M.size m, M.null M.empty)
-- ("Just (fromList [(1,'a'),(2,'b'),(3,'c')])",True,[1,2,3],"abc",3,True)
-- >>> (M.lookup 2 m, M.lookup 4 m, m M.! 3, M.findWithDefault '?' 0 m, M.member 1 m, M.findMin m, M.lookupMax m)
-- (Just 'b',Nothing,'c','?',True,(1,'a'),Just (3,'c'))
-- >>> map M.elems [M.insert 0 'z' m, M.insertWith max 1 'A' m, M.delete 2 m, M.adjust succ 3 m, M.update (const Nothing) 1 m, M.alter (const (Just 'd')) 4 m]
-- ["zabc","abc","ac","abd","bc","abcd"]
-- >>> map M.elems [M.union (M.singleton 1 'z') m, M.unionWith min (M.singleton 1 'z') m, M.difference m (M.singleton 1 ()), M.intersection m (M.singleton 1 ())]
-- ["zbc","abc","bc","a"]
-- >>> map M.elems [fmap succ m, M.filterWithKey (\k _ -> odd k) m, M.mapKeys negate m, M.deleteMin m, M.deleteMax m, M.insertList [(1, 'y')] m]
-- ["bcd","ac","cba","bc","ab","ybc"]
-- >>> (M.toList (M.fromListWith (++) [(1, "a"), (1, "b")]), M.foldrWithKey (\k c s -> show k ++ c : s) "" m, let (a, x, b) = M.splitLookup 2 m in (M.keys a, x, M.keys b))
-- ([(1,"ba")],"1a2b3c",([1],Just 'b',[3]))
-- >>> M.keys (M.insert (0 ? 4) failed m)
-- [0,1,2,3]
-- [1,2,3,4]
-- >>> (first succ (1, 'a'), second succ (1, 'a'), both negate (1, 2), (succ *** not) (1, True), (succ &&& pred) 1, swap (dupe 1), (fst3 &&& thd3) (1, 2, 3), snd3 (1, 2, 3))
-- ((2,'a'),(1,'b'),(-1,-2),(2,False),(2,0),(1,1),(1,3),2)
