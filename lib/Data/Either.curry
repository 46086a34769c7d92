--- Operations on values of one of two types.
module Data.Either
  ( Either (..), either, isLeft, isRight, fromLeft, fromRight, lefts, rights, partitionEithers
  ) where

--- Whether a value is a `Left`.
isLeft :: Either a b -> Bool
isLeft (Left _)  = True
isLeft (Right _) = False

--- Whether a value is a `Right`.
isRight :: Either a b -> Bool
isRight (Left _)  = False
isRight (Right _) = True

--- The value in a `Left`. Fails on a `Right`.
fromLeft :: Either a b -> a
fromLeft (Left x) = x

--- The value in a `Right`. Fails on a `Left`.
fromRight :: Either a b -> b
fromRight (Right y) = y

--- The values in the `Left` elements.
lefts :: [Either a b] -> [a]
lefts es = [x | Left x <- es]

--- The values in the `Right` elements.
rights :: [Either a b] -> [b]
rights es = [y | Right y <- es]

--- The results of `lefts` and `rights`. It needs the whole list.
partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers es = foldr place ([], []) es
 where
  place (Left x)  (xs, ys) = (x : xs, ys)
  place (Right y) (xs, ys) = (xs, y : ys)
