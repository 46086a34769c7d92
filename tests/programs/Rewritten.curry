-- What the optimizer's rules for appending, tests and records must leave as it is.

data Tree = Leaf | Node Tree Int Tree

flat :: Tree -> [Int]
flat Leaf         = []
flat (Node l x r) = flat l ++ [x] ++ flat r

endless :: Int -> Tree
endless n = Node (Node Leaf n Leaf) (n + 1) (endless (n + 2))

data Colour = Red | Green | Blue deriving (Eq, Ord)

rank :: [Colour] -> [Colour] -> Int
rank x y | x < y     = 1
         | x > y     = 2
         | otherwise = 3

-- It chooses anew at each call.
guess :: [Int] -> Bool
guess []       = False ? True
guess (_ : xs) = guess xs

twice :: [Int] -> Int
twice xs = if guess xs then 1 else if guess xs then 2 else 3

data Point = Point { px :: Int, py :: Int }

weigh :: Int -> Point -> Int
weigh k p = k + px p * px p + py p

pairs :: [Int] -> [(Int, Int)]
pairs xs = concat [[(x, y) | y <- [1 .. 2]] | x <- xs]

-- >>> take 5 (flat (endless 1))
-- [1,2,3,4,5]
-- >>> take 2 (flat (Node (Node Leaf 1 Leaf) 2 failed))
-- [1,2]
-- >>> flat (Node (Leaf ? Node Leaf 1 Leaf) (2 ? 3) Leaf)
-- [2]
-- [3]
-- [1,2]
-- [1,3]
-- first 2 >>> xs ++ [] where xs free
-- {xs=[]} []
-- {xs=[_a]} [_a]
-- >>> take 1 (([1] ++ failed) ++ [])
-- [1]
-- >>> rank [Red ? Green ? Blue] [Green]
-- 1
-- 3
-- 2
-- >>> twice [1]
-- 3
-- 2
-- 1
-- >>> weigh (10 ? 20) (Point 1 2 ? Point (3 ? 4) 0)
-- 13
-- 19
-- 26
-- 23
-- 29
-- 36
-- >>> weigh k p =:= 15 & (k =:= 10 & p =:= Point 2 1) where k, p free
-- {k=10, p=Point 2 1} True
-- >>> take 3 (pairs (1 : 2 : failed))
-- [(1,1),(1,2),(2,1)]
-- >>> pairs [0 ? 1]
-- [(0,1),(0,2)]
-- [(1,1),(1,2)]
