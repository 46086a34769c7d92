--- Finite sets of ordered values, as balanced trees. Import it qualified: `empty` and `null` are
--- also names of the Prelude.
module Data.Set
  ( Set, empty, singleton, fromList, toList, toAscList, toDescList, elems
  , null, size, member, notMember, isSubsetOf, disjoint
  , lookupMin, lookupMax, findMin, findMax, minView, maxView
  , insert, delete, deleteAll, deleteMin, deleteMax, union, unions, difference, intersection
  ) where

import Prelude hiding (empty, null)
import qualified Data.Map as Map

--- A set.
newtype Set a = Set (Map.Map a ())
  deriving (Eq, Ord)

instance Show a => Show (Set a) where
  showsPrec p set = showParen (p > 10) (showString "fromList " . shows (toList set))

instance (Ord a, Read a) => Read (Set a) where
  readsPrec p = readParen (p > 10) (\text ->
    [(fromList xs, rest) | ("fromList", s) <- lex text, (xs, rest) <- reads s])

instance Ord a => Monoid (Set a) where
  mempty = empty
  mappend a b = union a b

--- The set without elements.
empty :: Set a
empty = Set Map.empty

--- The set with one element.
singleton :: a -> Set a
singleton x = Set (Map.singleton x ())

--- The set of the elements of a list.
fromList :: Ord a => [a] -> Set a
fromList xs = Set (Map.fromList [(x, ()) | x <- xs])

--- The elements in ascending order.
toList, toAscList, elems :: Set a -> [a]
toList (Set m) = Map.keys m
toAscList set  = toList set
elems set      = toList set

--- The elements in descending order.
toDescList :: Set a -> [a]
toDescList (Set m) = map fst (Map.toDescList m)

--- Whether a set has no elements.
null :: Set a -> Bool
null (Set m) = Map.null m

--- The number of elements.
size :: Set a -> Int
size (Set m) = Map.size m

--- Whether a value is in a set.
member :: Ord a => a -> Set a -> Bool
member x (Set m) = Map.member x m

--- Whether a value is not in a set.
notMember :: Ord a => a -> Set a -> Bool
notMember x set = not (member x set)

--- Whether the second set has all elements of the first.
isSubsetOf :: Ord a => Set a -> Set a -> Bool
isSubsetOf a b = size a <= size b && null (difference a b)

--- Whether two sets have no element in common.
disjoint :: Ord a => Set a -> Set a -> Bool
disjoint a b = null (intersection a b)

--- The least element, if any.
lookupMin :: Set a -> Maybe a
lookupMin (Set m) = fmap fst (Map.lookupMin m)

--- The greatest element, if any.
lookupMax :: Set a -> Maybe a
lookupMax (Set m) = fmap fst (Map.lookupMax m)

--- The least element. Fails on the empty set.
findMin :: Set a -> a
findMin (Set m) = fst (Map.findMin m)

--- The greatest element. Fails on the empty set.
findMax :: Set a -> a
findMax (Set m) = fst (Map.findMax m)

--- The least element and the others, unless the set is empty.
minView :: Set a -> Maybe (a, Set a)
minView set = fmap (\x -> (x, deleteMin set)) (lookupMin set)

--- The greatest element and the others, unless the set is empty.
maxView :: Set a -> Maybe (a, Set a)
maxView set = fmap (\x -> (x, deleteMax set)) (lookupMax set)

--- Adds a value.
insert :: Ord a => a -> Set a -> Set a
insert x (Set m) = Set (Map.insert x () m)

--- Removes a value, if it is there.
delete :: Ord a => a -> Set a -> Set a
delete x (Set m) = Set (Map.delete x m)

--- Removes several values.
deleteAll :: Ord a => [a] -> Set a -> Set a
deleteAll xs (Set m) = Set (Map.deleteAll xs m)

--- Removes the least element, if there is one.
deleteMin :: Set a -> Set a
deleteMin (Set m) = Set (Map.deleteMin m)

--- Removes the greatest element, if there is one.
deleteMax :: Set a -> Set a
deleteMax (Set m) = Set (Map.deleteMax m)

--- The values that are in either set.
union :: Ord a => Set a -> Set a -> Set a
union (Set m) (Set n) = Set (Map.union m n)

--- The values that are in any of the sets.
unions :: Ord a => [Set a] -> Set a
unions sets = foldl union empty sets

--- The elements of the first set that the second does not have.
difference :: Ord a => Set a -> Set a -> Set a
difference (Set m) (Set n) = Set (Map.difference m n)

--- The values that are in both sets.
intersection :: Ord a => Set a -> Set a -> Set a
intersection (Set m) (Set n) = Set (Map.intersection m n)
