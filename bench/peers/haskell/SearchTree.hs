-- Overloaded comparison and a large live heap: a binary search tree of pseudo-random keys.

import System.Environment (getArgs)

data Tree a = Leaf | Node (Tree a) a (Tree a)

add :: Ord a => Tree a -> a -> Tree a
add Leaf x = Node Leaf x Leaf
add t@(Node l y r) x = case compare x y of
  LT -> Node (add l x) y r
  EQ -> t
  GT -> Node l y (add r x)

size :: Tree a -> Int
size Leaf         = 0
size (Node l _ r) = size l + 1 + size r

goal :: Int -> Int
goal n = size (foldl add Leaf (take n (iterate next 1)))
  where next :: Int -> Int
        next s = (s * 16807 + 11) `mod` 1000003

main :: IO ()
main = do
  [n] <- getArgs
  print (goal (read n))
