-- The modules under Control.Search.
import Control.Search.AllValues
import Control.Search.SearchTree
import Control.Search.SetFunctions
import qualified Control.Search.Unsafe as U

data T = A | B | C deriving (Eq, Ord, Show)

digits :: Int
digits = 3 ? 1 ? 2 ? 1

none :: Int
none = failed

upTo :: Int -> Int
upTo n = anyOf [1 .. n]

opposite :: T -> T
opposite A = C
opposite C = A

tree :: SearchTree Int
tree = Or (Or (Or (Value 1) (Fail 0)) (Value 2)) (Or (Value 3) (Or (Value 4) (Value 5)))

-- >>> (sortValues (set0 digits), sortValuesBy (>=) (set1 upTo 3), sortValues (set2 (?) 1 2), sortValues (set3 (\a b c -> a ? b ? c) 3 2 1))
-- ([1,1,2,3],[3,2,1],[1,2],[1,2,3])
-- >>> (sortValues (set4 (\a b c d -> a + b ? c + d) 1 2 3 4), sortValues (set5 (\a _ _ _ e -> a ? e) 1 2 3 4 5), sortValues (set6 (\a _ _ _ _ f -> a ? f) 1 2 3 4 5 6), sortValues (set7 (\a _ _ _ _ _ g -> a ? g) 1 2 3 4 5 6 7))
-- ([3,7],[1,5],[1,6],[1,7])
-- >>> (isEmpty (set0 none), notEmpty (set0 digits), 2 `valueOf` set0 digits, 5 `valueOf` set0 digits, minValue (set0 digits), maxValue (set0 digits))
-- (True,True,True,False,1,3)
-- >>> (foldValues (+) 0 (set0 digits), sortValues (mapValues negate (set0 digits)), sortValues (filterValues odd (set0 digits)), foldValues (++) "" (mapValues show (set0 digits)))
-- (7,[(-3),(-2),(-1),(-1)],[1,1,3],"3121")
-- >>> (minValueBy (\a b -> compare (odd a) (odd b)) (set1 upTo 4), maxValueBy (\a b -> compare (odd a) (odd b)) (set1 upTo 4))
-- (2,3)
-- >>> chooseValue (set0 digits)
-- 3
-- 1
-- 2
-- 1
-- >>> let (x, rest) = choose (set0 digits) in (x, sortValues rest)
-- (3,[1,1,2])
-- (1,[1,2,3])
-- (2,[1,1,3])
-- (1,[1,2,3])
-- >>> (selectValue (set0 digits), let (x, rest) = select (set0 digits) in (x, sortValues rest))
-- (3,(3,[1,1,2]))
-- >>> selectValue (set0 none) ? minValue (set0 none) ? chooseValue (set0 none) ? fst (select (set0 none))
-- ! no value
-- >>> getSomeValue (set0 digits) >>= print >> getSomeValue (set0 none) >>= print >> getSome (set0 digits) >>= print . fmap (\(x, r) -> (x, sortValues r))
-- Just 3
-- Nothing
-- Just (3,[1,1,2])
-- >>> values2list (set0 digits) >>= print >> printValues (set1 upTo 2)
-- [3,1,2,1]
-- 1
-- 2
-- >>> sortValues (set2 (+) (1 ? 2) (10 ? 20))
-- [11]
-- [21]
-- [12]
-- [22]
-- >>> sortValues (set1 upTo digits)
-- [1,2,3]
-- [1]
-- [1,2]
-- [1]
-- >>> sortValues (set1 opposite x) where x free
-- ! suspended
-- >>> (sortValues (set1 opposite x) =:= ys) & (x =:= A ? x =:= B) where x, ys free
-- {x=A, ys=[C]} True
-- {x=B, ys=[]} True
-- >>> sortValues (set1 (\n -> sortValues (set1 upTo (upTo n))) 3)
-- [[1],[1,2],[1,2,3]]
-- >>> sortValues (set1 (\f -> f 1) (succ ? pred))
-- [2]
-- [0]
-- >>> sortValues (set1 (+ (1 ? 2)) 10)
-- [11,12]
-- >>> valueOf x (set0 (A ? B)) where x free
-- {x=A} True
-- {x=B} True
-- {x=C} False
-- >>> getAllValues digits >>= print >> getAllValues none >>= print >> getOneValue digits >>= print >> getOneValue none >>= print
-- [3,1,2,1]
-- []
-- Just 3
-- Nothing
-- >>> getAllValues (upTo 2, upTo 2)
-- [(1,1),(1,2),(2,1),(2,2)]
-- >>> getAllFailures (A ? B ? C) (\x -> opposite x == A)
-- [B]
-- >>> getAllValues (1 ? error "stop")
-- ! error
-- >>> getOneValue (1 ? error "stop")
-- Just 1
-- >>> (U.allValues digits, U.oneValue digits, U.oneValue none, U.someValue digits, U.isFail none, U.isFail digits, U.isFail [none])
-- ([3,1,2,1],Just 3,Nothing,3,True,False,True)
-- >>> (U.rewriteAll digits, U.rewriteSome digits, U.rewriteSome none)
-- ([3,1,2,1],Just 3,Nothing)
-- >>> U.rewriteAll (opposite x ? B) where x free
-- {x=x} [B]
-- >>> U.rewriteSome (opposite x) where x free
-- {x=x} Nothing
-- >>> U.allValues (opposite x) where x free
-- ! suspended
-- >>> let x = 1 ? 2 in (x, U.allValues x)
-- (1,[1])
-- (2,[2])
-- >>> let x = 1 ? 2 in (U.allValues x, x)
-- ([1,2],1)
-- ([1,2],2)
-- >>> (someSearchTree digits, someSearchTree none, someSearchTree A, isDefined none, isDefined digits, someValue digits, someValueWith dfsStrategy digits)
-- (Or (Value 3) (Or (Value 1) (Or (Value 2) (Value 1))),Fail 0,Value A,False,True,3,3)
-- >>> getSearchTree (A ? B)
-- Or (Value A) (Value B)
-- >>> (searchTreeSize tree, limitSearchTree 1 tree, limitSearchTree 0 tree)
-- ((5,1,5),Or (Or (Fail (-1)) (Value 2)) (Or (Value 3) (Fail (-1))),Or (Fail (-1)) (Fail (-1)))
-- >>> (allValuesDFS tree, allValuesBFS tree, allValuesIDS tree, allValuesIDSwith 1 (+ 1) tree, allValuesDiag tree)
-- ([1,2,3,4,5],[2,3,1,4,5],[1,2,3,4,5],[2,3,1,4,5],[2,1,3,4,5])
-- >>> [allValuesWith s (someSearchTree digits) | s <- [dfsStrategy, bfsStrategy, idsStrategy, idsStrategyWith 1 (* 2), diagStrategy]]
-- [[3,1,2,1],[3,1,2,1],[3,1,2,1],[3,1,2,1],[3,1,2,1]]
-- >>> putStr (showSearchTree tree)
-- ?
-- ├─ ?
-- │  ├─ ?
-- │  │  ├─ 1
-- │  │  └─ !
-- │  └─ 2
-- └─ ?
--    ├─ 3
--    └─ ?
--       ├─ 4
--       └─ 5
-- >>> putStr (showSearchTree (someSearchTree none))
-- !
-- >>> getAllValuesWith bfsStrategy digits >>= print >> printAllValuesWith dfsStrategy (A ? B)
-- [3,1,2,1]
-- A
-- B
-- >>> vsToList (addVS 1 emptyVS |++| failVS 0 |++| addVS 2 (addVS 3 emptyVS))
-- [1,2,3]
