-- Properties of every kind, some of them wrong on purpose.

import Data.List (nub, sort)
import Test.Prop

data Tree a = Leaf | Node (Tree a) a (Tree a)
  deriving (Eq, Show)

newtype Age = Age Int

mirror :: Tree a -> Tree a
mirror Leaf         = Leaf
mirror (Node l x r) = Node (mirror r) x (mirror l)

unit, choices, wrongUnit :: Prop
unit      = 1 + 1 -=- 2
choices   = (1 ? 2 ? 1) <~> (2 ? 1)
wrongUnit = (1 ? 2) -=- 1

action, wrongAction :: PropIO
action      = (putStrLn "unseen" >> return 1) `returns` 1
wrongAction = return "a" `returns` "b"

deMorgan :: Bool -> Bool -> Prop
deMorgan a b = not (a && b) -=- not a || not b

mirrorTwice, symmetric :: (Eq a, Show a) => Tree a -> Prop
mirrorTwice t = mirror (mirror t) -=- t
symmetric t   = mirror t -=- t

commutes x y = x + y -=- y + x

halves :: Float -> Prop
halves x = fromInt (round x) -=- x

noRepeats :: String -> Age -> Prop
noRepeats text (Age _) = nub text -=- text

positive, never, labelled, divides, loops :: Int -> Prop
positive n = n > 0 ==> abs n -=- n
never n    = n /= n ==> always True
labelled n = classify (n < 0) "negative" (always (n * n >= 0))
divides n  = always (6 `div` (n - 2) < 7)
loops n    = always (n >= 0 || length [n ..] > 0)

partial :: [Bool] -> Prop
partial [] = always True

listed :: Prop
listed = forAll [2, 4 ..] (\n -> always (n < 5))

higherOrder :: (Int -> Int) -> Prop
higherOrder f = f 0 -=- f 0

backwards :: [a] -> [a]
backwards = foldl (flip (:)) []

same, different :: Prop
same      = backwards <=> reverse
different = backwards <=> tail

largest :: [Int] -> Int
largest xs = foldr1 max xs

largest'pre :: [Int] -> Bool
largest'pre xs = not (null xs)

largest'spec :: [Int] -> Int
largest'spec xs = head (sort xs)

largest'post :: [Int] -> Int -> Bool
largest'post xs y = all (<= y) xs
