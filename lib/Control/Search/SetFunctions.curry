--- Set functions, after Antoy and Hanus, "Set functions for functional logic programming".
---
--- `set1 f x` gathers the values of `f x` that come from choices inside `f`. The arguments are
--- evaluated first, from left to right and outside the set, so their choices give several
--- sets. The elements are found when they are needed, and duplicates are kept.
module Control.Search.SetFunctions
  ( Values, set0, set1, set2, set3, set4, set5, set6, set7
  , isEmpty, notEmpty, valueOf, chooseValue, choose, selectValue, select, getSomeValue, getSome
  , mapValues, foldValues, filterValues, minValue, maxValue, minValueBy, maxValueBy
  , values2list, printValues, sortValues, sortValuesBy
  ) where

import Control.Search.Unsafe (allValues)
import Data.List (delete, maximum, maximumBy, minimum, minimumBy, sort, sortBy)
import Prelude.Internal (evaluate)

--- A multiset of values.
data Values a = Values [a]

--- The values of an operation without arguments.
set0 :: a -> Values a
set0 f = Values (allValues f)

--- The set function of an operation with one argument.
set1 :: (a -> b) -> a -> Values b
set1 f a = (\x -> set0 (f x)) $## a

--- The set function of an operation with two arguments.
set2 :: (a -> b -> c) -> a -> b -> Values c
set2 f a b = (\x -> set1 (f x) b) $## a

--- The set function of an operation with three arguments.
set3 :: (a -> b -> c -> d) -> a -> b -> c -> Values d
set3 f a b c = (\x -> set2 (f x) b c) $## a

--- The set function of an operation with four arguments.
set4 :: (a -> b -> c -> d -> e) -> a -> b -> c -> d -> Values e
set4 f a b c d = (\x -> set3 (f x) b c d) $## a

--- The set function of an operation with five arguments.
set5 :: (a -> b -> c -> d -> e -> f) -> a -> b -> c -> d -> e -> Values f
set5 f a b c d e = (\x -> set4 (f x) b c d e) $## a

--- The set function of an operation with six arguments.
set6 :: (a -> b -> c -> d -> e -> f -> g) -> a -> b -> c -> d -> e -> f -> Values g
set6 op a b c d e f = (\x -> set5 (op x) b c d e f) $## a

--- The set function of an operation with seven arguments.
set7 :: (a -> b -> c -> d -> e -> f -> g -> h) -> a -> b -> c -> d -> e -> f -> g -> Values h
set7 op a b c d e f g = (\x -> set6 (op x) b c d e f g) $## a

--- Whether a set has no element. It looks for one only.
isEmpty :: Values a -> Bool
isEmpty (Values xs) = null xs

--- Whether a set has an element. It looks for one only.
notEmpty :: Values a -> Bool
notEmpty set = not (isEmpty set)

--- Whether a value is in a set.
valueOf :: Eq a => a -> Values a -> Bool
valueOf x (Values xs) = x `elem` xs

--- Any element.
chooseValue :: Eq a => Values a -> a
chooseValue (Values xs) = anyOf xs

--- Any element, with the others.
choose :: Eq a => Values a -> (a, Values a)
choose (Values xs) = let x = anyOf xs in (x, Values (delete x xs))

--- One element. Fails on an empty set.
selectValue :: Values a -> a
selectValue (Values xs) = head xs

--- One element, with the others. Fails on an empty set.
select :: Values a -> (a, Values a)
select (Values (x : xs)) = (x, Values xs)

--- Gives one element, if there is any.
getSomeValue :: Values a -> IO (Maybe a)
getSomeValue set = fmap (fmap fst) (getSome set)

--- Gives one element with the others, if there is any.
getSome :: Values a -> IO (Maybe (a, Values a))
getSome set = evaluate (if isEmpty set then Nothing else Just (select set))

--- Applies a function to each element.
mapValues :: (a -> b) -> Values a -> Values b
mapValues f (Values xs) = Values (map f xs)

--- Combines the elements with an operation, which should be commutative.
foldValues :: (a -> a -> a) -> a -> Values a -> a
foldValues f z (Values xs) = foldr f z xs

--- The elements that pass a test.
filterValues :: (a -> Bool) -> Values a -> Values a
filterValues p (Values xs) = Values (filter p xs)

--- The least element. Fails on an empty set.
minValue :: Ord a => Values a -> a
minValue (Values xs) = minimum xs

--- The greatest element. Fails on an empty set.
maxValue :: Ord a => Values a -> a
maxValue (Values xs) = maximum xs

--- The least element by a comparison. Fails on an empty set.
minValueBy :: (a -> a -> Ordering) -> Values a -> a
minValueBy order (Values xs) = minimumBy order xs

--- The greatest element by a comparison. Fails on an empty set.
maxValueBy :: (a -> a -> Ordering) -> Values a -> a
maxValueBy order (Values xs) = maximumBy order xs

--- Gives the elements in the order in which they are found.
values2list :: Values a -> IO [a]
values2list (Values xs) = return xs

--- Prints the elements, one a line.
printValues :: Show a => Values a -> IO ()
printValues (Values xs) = mapM_ print xs

--- The elements in ascending order.
sortValues :: Ord a => Values a -> [a]
sortValues (Values xs) = sort xs

--- The elements in the order of a less-or-equal test.
sortValuesBy :: (a -> a -> Bool) -> Values a -> [a]
sortValuesBy before (Values xs) = sortBy before xs
