-- Small definitions in which the order of answers depends on how a construct is translated.
import Data.List
import Data.Maybe

data T = A | B | C deriving (Eq, Ord, Show, Enum)
data R = R { p :: T, q :: Bool } | S { p :: T } | U deriving (Eq, Show)
newtype W = W T deriving (Eq, Ord, Show)

colour "red"   = A
colour "rose"  = B
colour ""      = C
colour ('r':_) = C

table 1 'a' = A
table 2 _   = B
table _ 'b' = C
table 1 'c' = A

mixed (Just A) _        = 1
mixed _        [B]      = 2
mixed Nothing  (_:_:_)  = 3
mixed (Just _) []       = 4

guarded x y | x == A = 1
            | y == B = 2
            | x == y = 3

inCase x y = case x of A | y == B -> 1
                       _ | y == C -> 2

inFcase x y = fcase x of A | y == B -> 1
                         _ | y == C -> 2

inLambda = \(Just x) [y] -> (x, y)
inWhere x = (b, a) where (a, Just b) = x
inDo m = do { (A, y) <- m; return y }
viaAll xs | all (== A) xs = xs
viaElem x | x `elem` [B, C] = x
viaOr x y | x == A || y == B = (x, y)
viaNot x y | not (x /= y) = x
viaIf x y = if x == Just y then y else failed
viaWhere x y | same = x where same = x == y
viaPairs x y | (x, [y]) == (y, [A]) = x
viaLess x y | x < y && y /= C = (x, y)
viaCall x y = solve (equal x y) where equal a b = a == b
viaStrings s t | s ++ "!" == "a" ++ t && length s < 3 = t where _ = s
viaNewtype x | W x == W B = x
twiceOver f = f A == f A
asPattern l@(_ ++ [x]) | x == A = l
nested (Just (xs ++ [Left y])) (id [z]) = (xs, y, z)
lazily ~(Just x) y = y ? x

-- >>> colour s where s free
-- {s="red"} A
-- {s="rose"} B
-- {s='r':_a} C
-- {s=[]} C
-- >>> table n c where n, c free
-- {n=1, c='a'} A
-- {n=1, c='c'} A
-- {n=2, c=c} B
-- {n=n, c='b'} C
-- >>> table (2 ? 1) ('b' ? 'a')
-- B
-- A
-- C
-- >>> mixed m l where m, l free
-- {m=Just A, l=l} 1
-- {m=Just _a, l=[]} 4
-- {m=Nothing, l=_a:_b:_c} 3
-- {m=m, l=[B]} 2
-- >>> mixed (Nothing ? Just A) ([B] ? [] ? [A, A])
-- 3
-- 1
-- 4
-- 2
-- >>> guarded x y where x, y free
-- {x=A, y=y} 1
-- {x=B, y=B} 2
-- {x=C, y=B} 2
-- {x=C, y=C} 3
-- >>> inCase (A ? B) y where y free
-- {y=B} 1
-- {y=C} 2
-- {y=C} 2
-- >>> inFcase x y where x, y free
-- {x=A, y=B} 1
-- {x=x, y=C} 2
-- >>> inLambda a b where a, b free
-- {a=Just _a, b=[_b]} (_a,_b)
-- >>> inWhere x where x free
-- {x=(_b,Just _a)} (_a,_b)
-- >>> inDo [(A ? B, 1), (B ? A, 2)]
-- [1]
-- [1,2]
-- []
-- [2]
-- >>> viaAll [x, y] where x, y free
-- {x=A, y=A} [A,A]
-- >>> viaElem x where x free
-- {x=B} B
-- {x=C} C
-- >>> viaOr x y where x, y free
-- {x=A, y=y} (A,y)
-- {x=B, y=B} (B,B)
-- {x=C, y=B} (C,B)
-- >>> viaNot x (y :: T) where x, y free
-- {x=x, y=x} x
-- >>> viaIf x (y :: T) where x, y free
-- {x=Just y, y=y} y
-- >>> viaWhere x (y :: T) where x, y free
-- {x=A, y=A} A
-- {x=B, y=B} B
-- {x=C, y=C} C
-- >>> viaPairs x y where x, y free
-- {x=A, y=A} A
-- >>> viaLess x y where x, y free
-- {x=A, y=B} (A,B)
-- >>> viaCall x (y :: T) where x, y free
-- {x=A, y=A} True
-- {x=B, y=B} True
-- {x=C, y=C} True
-- >>> viaStrings "ab" t where t free
-- {t="b!"} "b!"
-- >>> viaNewtype x where x free
-- {x=B} B
-- >>> twiceOver (\x -> x ? B)
-- True
-- False
-- False
-- True
-- >>> twiceOver (const (A ? B))
-- True
-- True
-- >>> asPattern [B ? C, x] where x free
-- {x=A} [B,A]
-- {x=A} [C,A]
-- >>> nested (Just [Right A, Left (B ? C)]) l where l free
-- {l=[_a]} ([Right A],B,_a)
-- {l=[_a]} ([Right A],C,_a)
-- >>> lazily m A where m free
-- {m=m} A
-- {m=Just _a} _a
-- >>> p r where r free
-- {r=R _a _b} _a
-- {r=S _a} _a
-- >>> r { p = A } where r free
-- {r=R _b _a} R A _a
-- {r=S _a} S A
-- >>> (R { q = True ? False, p = A ? B }, S {})
-- (R A True,S _a)
-- (R A False,S _a)
-- (R B True,S _a)
-- (R B False,S _a)
-- >>> (R A True ? S B ? U) { q = False ? True }
-- R A False
-- R A True
-- >>> r == S A where r free
-- {r=R _a _b} False
-- {r=S A} True
-- {r=S B} False
-- {r=S C} False
-- {r=U} False
-- >>> W x < W B where x free
-- {x=A} True
-- {x=B} False
-- {x=C} False
-- >>> map (`max` (A ? C)) [B, B]
-- [B,B]
-- [C,C]
-- >>> map ((A ? C) `min`) [B, B]
-- [A,A]
-- [B,B]
-- >>> let f = const (A ? B); g _ = A ? B in (f (), f (), g ()) == (A, A, B)
-- False
-- True
-- False
-- >>> [x | x <- [A ? B, C], x /= (A ? C)]
-- [C]
-- []
-- [A,C]
-- [A]
-- [B,C]
-- [B]
-- [B,C]
-- [B]
-- >>> (if A == (A ? B) then succ else id ? pred) B
-- C
-- B
-- A
-- >>> case (A ? B, B ? C) of { (_, C) -> 1; (A, _) -> 2; _ -> 3 }
-- 2
-- 3
-- 1
-- >>> case [A ? B] ? [] of { [] -> 0; [B] -> 1; _ -> 2 }
-- 2
-- 1
-- 0
-- >>> case "a" ? "b" of { "b" | True ? False -> 1; _ -> 2 }
-- 2
-- 1
-- 2
