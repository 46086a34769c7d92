--- Search spaces as trees, and strategies that traverse them.
---
--- The tree of an expression holds its values in depth-first order and leans to the right. It
--- is built on demand. The strategies work on any tree, endless ones included.
module Control.Search.SearchTree
  ( SearchTree (..), getSearchTree, someSearchTree, isDefined
  , showSearchTree, searchTreeSize, limitSearchTree
  , Strategy, dfsStrategy, bfsStrategy, idsStrategy, idsStrategyWith, diagStrategy
  , allValuesWith, allValuesDFS, allValuesBFS, allValuesIDS, allValuesIDSwith, allValuesDiag
  , getAllValuesWith, printAllValuesWith, printValuesWith, someValue, someValueWith
  , ValueSequence, emptyVS, addVS, failVS, (|++|), vsToList
  ) where

import Control.Search.Unsafe (allValues, isFail)
import Data.List (diagonal)
import Prelude.Internal (evaluate)

--- A value, a failure, or a choice between two trees.
data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)

--- An order in which to visit the values of a tree.
type Strategy a = SearchTree a -> ValueSequence a

--- The values that a strategy finds.
data ValueSequence a = ValueSequence [a]

--- Gives the tree of an expression.
getSearchTree :: a -> IO (SearchTree a)
getSearchTree e = evaluate (someSearchTree e)

--- The tree of an expression.
someSearchTree :: a -> SearchTree a
someSearchTree e = case allValues e of
  []     -> Fail 0
  values -> foldr1 Or (map Value values)

--- Whether an expression has a value.
isDefined :: a -> Bool
isDefined e = not (isFail e)

--- A drawing of a tree, one node a line.
showSearchTree :: Show a => SearchTree a -> String
showSearchTree tree = draw "" "" tree ""

--- Draws a tree, given what stands before its root and before its other lines.
draw :: Show a => String -> String -> SearchTree a -> ShowS
draw first _     (Value x) = showString first . shows x . showChar '\n'
draw first _     (Fail _)  = showString first . showString "!\n"
draw first other (Or a b)  = showString first . showString "?\n"
                           . draw (other ++ "├─ ") (other ++ "│  ") a
                           . draw (other ++ "└─ ") (other ++ "   ") b

--- The numbers of values, of failures and of choices in a tree.
searchTreeSize :: SearchTree a -> (Int, Int, Int)
searchTreeSize (Value _) = (1, 0, 0)
searchTreeSize (Fail _)  = (0, 1, 0)
searchTreeSize (Or a b)  = case (searchTreeSize a, searchTreeSize b) of
  ((v1, f1, c1), (v2, f2, c2)) -> (v1 + v2, f1 + f2, c1 + c2 + 1)

--- Replaces each choice below the given depth by `Fail (-1)`.
limitSearchTree :: Int -> SearchTree a -> SearchTree a
limitSearchTree _     (Value x) = Value x
limitSearchTree _     (Fail n)  = Fail n
limitSearchTree depth (Or a b)
  | depth < 0 = Fail (-1)
  | otherwise = Or (limitSearchTree (depth - 1) a) (limitSearchTree (depth - 1) b)

--- Depth-first, from left to right.
dfsStrategy :: Strategy a
dfsStrategy tree = ValueSequence (leaves tree [])

--- Puts the values of a tree in front of a list.
leaves :: SearchTree a -> [a] -> [a]
leaves (Value x) rest = x : rest
leaves (Fail _)  rest = rest
leaves (Or a b)  rest = leaves a (leaves b rest)

--- Breadth-first.
bfsStrategy :: Strategy a
bfsStrategy tree = ValueSequence [x | level <- levels [tree], Value x <- level]

--- Takes the nodes from the levels diagonally.
diagStrategy :: Strategy a
diagStrategy tree = ValueSequence [x | Value x <- diagonal (levels [tree])]

--- The nodes of some trees, by depth.
levels :: [SearchTree a] -> [[SearchTree a]]
levels trees = if null trees then [] else trees : levels [t | Or a b <- trees, t <- [a, b]]

--- Iterative deepening, with a bound that starts at 100 and doubles.
idsStrategy :: Strategy a
idsStrategy tree = idsStrategyWith 100 (* 2) tree

--- Iterative deepening, given the first bound and how to get the next.
idsStrategyWith :: Int -> (Int -> Int) -> Strategy a
idsStrategyWith bound grow tree = ValueSequence (deepen grow 0 bound [tree])

--- The values of the subtrees at a depth: first those within the bound, then the deeper ones.
deepen :: (Int -> Int) -> Int -> Int -> [SearchTree a] -> [a]
deepen grow depth bound trees
  | null trees = []
  | otherwise  = [x | Value x <- fringe] ++ deepen grow reached (grow reached) open
 where
  reached = max bound (depth + 1)
  fringe  = foldr (cutAt (reached - depth)) [] trees
  open    = [t | t@(Or _ _) <- fringe]

--- Puts the leaves down to a depth, and the choices at that depth, in front of a list.
cutAt :: Int -> SearchTree a -> [SearchTree a] -> [SearchTree a]
cutAt depth tree rest = case tree of
  Or a b | depth > 0 -> cutAt (depth - 1) a (cutAt (depth - 1) b rest)
  _                  -> tree : rest

--- The values of a tree in the order of a strategy.
allValuesWith :: Strategy a -> SearchTree a -> [a]
allValuesWith strategy tree = vsToList (strategy tree)

--- The values of a tree, depth-first.
allValuesDFS :: SearchTree a -> [a]
allValuesDFS tree = allValuesWith dfsStrategy tree

--- The values of a tree, breadth-first.
allValuesBFS :: SearchTree a -> [a]
allValuesBFS tree = allValuesWith bfsStrategy tree

--- The values of a tree, by iterative deepening.
allValuesIDS :: SearchTree a -> [a]
allValuesIDS tree = allValuesWith idsStrategy tree

--- The same, given the first bound and how to get the next.
allValuesIDSwith :: Int -> (Int -> Int) -> SearchTree a -> [a]
allValuesIDSwith bound grow tree = allValuesWith (idsStrategyWith bound grow) tree

--- The values of a tree, taken from its levels diagonally.
allValuesDiag :: SearchTree a -> [a]
allValuesDiag tree = allValuesWith diagStrategy tree

--- Gives the values of an expression in the order of a strategy.
getAllValuesWith :: Strategy a -> a -> IO [a]
getAllValuesWith strategy e = fmap (allValuesWith strategy) (getSearchTree e)

--- Prints the values of an expression, one a line.
printAllValuesWith :: Show a => Strategy a -> a -> IO ()
printAllValuesWith strategy e = getAllValuesWith strategy e >>= mapM_ print

--- Prints the values of an expression, and reads a line after each.
printValuesWith :: Show a => Strategy a -> a -> IO ()
printValuesWith strategy e = getAllValuesWith strategy e >>= mapM_ (\x -> print x >> getLine)

--- The first value of an expression. Fails if there is none.
someValue :: a -> a
someValue e = head (allValues e)

--- The first value that a strategy finds. Fails if there is none.
someValueWith :: Strategy a -> a -> a
someValueWith strategy e = head (allValuesWith strategy (someSearchTree e))

--- The sequence without values.
emptyVS :: ValueSequence a
emptyVS = ValueSequence []

--- Puts a value in front of a sequence.
addVS :: a -> ValueSequence a -> ValueSequence a
addVS x values = ValueSequence (x : vsToList values)

--- The sequence for a failure, which has no values.
failVS :: Int -> ValueSequence a
failVS _ = emptyVS

--- One sequence followed by another.
(|++|) :: ValueSequence a -> ValueSequence a -> ValueSequence a
front |++| back = ValueSequence (vsToList front ++ vsToList back)

--- The values of a sequence.
vsToList :: ValueSequence a -> [a]
vsToList (ValueSequence xs) = xs
