{-# LANGUAGE FlexibleContexts #-}
-- A program of several modules: classes with dependencies, qualified names and re-exports.
module Modules where

import           Algebra.Matrix
import qualified Algebra.Semiring as R
import           Container.Heap   (Heap, Queue, Collection)
import qualified Container.Heap   as C
import qualified Data.List        as L
import           Data.Maybe       as M (isJust)

edges :: [(Int,Int,Int)]
edges = [(0,1,7), (0,2,9), (0,4,14), (1,2,10), (1,3,15), (2,3,11), (2,4,2), (4,3,3)]

adjacency f = tabulate 5 $ \i j ->
  if i == j then R.one else R.sum [f w | (a,b,w) <- edges, (a,b) == (i,j)]

fib :: Int -> Int
fib n = rows (Matrix [[1,1],[1,0]] `power` n) !! 0 !! 1

-- One search; the collection decides the order.
explore :: Collection c (Int,Int) => c -> [(Int,Int)]
explore agenda = go (C.insert (0,0) agenda) []
 where
  go todo seen = case C.remove todo of
    Nothing -> reverse seen
    Just ((d,v),rest)
      | M.isJust (lookup v seen) -> go rest seen
      | otherwise -> go (foldr C.insert rest [(d+w,b) | (a,b,w) <- edges, a==v]) ((v,d):seen)

heapSort :: [Int] -> [Int]
heapSort xs = C.toList (C.fromList xs :: Heap Int)

-- >>> fib 150
-- 9969216677189303386214405760200
-- >>> head (rows (power (adjacency Finite) 4))
-- [Finite 0,Finite 7,Finite 9,Finite 14,Finite 11]
-- >>> fmap fromEnum (adjacency (const True) `power` 4) == tabulate 5 (\i j -> fromEnum (i <= j))
-- False
-- >>> print (fmap (R.+ Finite 8) (tabulate 1 (\_ _ -> Infinity)))
-- Matrix {rows = [[Finite {cost = 8}]]}
-- >>> (explore [], explore (C.empty :: Queue (Int,Int)), explore (C.empty :: Heap (Int,Int)))
-- ([(0,0),(1,7),(2,17),(3,28),(4,19)],[(0,0),(4,14),(2,9),(1,7),(3,17)],[(0,0),(1,7),(2,9),(4,11),(3,14)])
-- >>> let xs = [x * 37 `mod` 101 | x <- [1 .. 100]] in heapSort xs == L.sort xs
-- True
-- >>> heapSort [2 ? 5, 3, 4 ? 1]
-- [2,3,4]
-- [1,2,3]
-- [3,4,5]
-- [1,3,5]
-- >>> C.null (C.drain "ab" C.empty)
-- False
