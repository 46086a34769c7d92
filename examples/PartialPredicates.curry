{-# LANGUAGE KernelRules #-}

-- Partial predicates as Curry functions, after "Demand Analysis with Partial Predicates" (Mariño,
-- Herranz, Moreno-Navarro). Each gives True for a value that is evaluated far enough, and has no
-- result otherwise. `nvm demand` accepts any of them where it accepts a built-in predicate:
--
--   nvm demand examples/PartialPredicates.curry --check 'length : spine <= nfNat'
--   nvm demand examples/PartialPredicates.curry --check 'head : cons hnfNat any <= hnfNat'

type PP a = a -> Bool

data Nat = Zero | Succ Nat

infixr 3 /\
infixr 2 \/

any, nothing :: PP a
any _     = True
nothing x = nothing x

hnfNat, nfNat :: PP Nat
hnfNat Zero     = True
hnfNat (Succ _) = True

nfNat Zero     = True
nfNat (Succ n) = nfNat n

-- Meets and joins. The join is a choice, so that either side may succeed alone.
(/\), (\/) :: PP a -> PP a -> PP a
(p /\ q) x = p x -> q x
(p \/ q) x = p x ? q x

-- Constructors as predicate transformers.
nil :: PP [a]
nil [] = True

cons :: PP a -> PP [a] -> PP [a]
cons p q (x : xs) = p x -> q xs

tup2 :: PP a -> PP b -> PP (a, b)
tup2 p q (x, y) = p x -> q y

-- Projections. A variable that occurs only in the guard is existential.
prj1 :: Data b => PP (a, b) -> PP a
prj1 p x = p (x, y) -> True

prj2 :: Data a => PP (a, b) -> PP b
prj2 p y = p (x, y) -> True

-- first 1 >>> prj1 (tup2 hnfNat nfListNat) (Succ failed)
-- True

-- Wadler's four points on lists are `any` and these three.
hnfList, spine :: PP [a]
hnfList = nil \/ cons any any

spine []       = True
spine (_ : ts) = spine ts

nfListNat :: PP [Nat]
nfListNat []       = True
nfListNat (x : xs) = nfNat x -> nfListNat xs

-- >>> spine [failed, Zero]
-- True
-- >>> nfListNat [failed, Zero]
-- ! no value

-- The uniform properties of lists are the folds. These two are not among Wadler's points.
allDefined, someDefined :: PP [Nat]
allDefined  = foldr (\x rest -> hnfNat x && rest) True
someDefined = foldr (\x rest -> hnfNat x ? rest) failed

length :: [a] -> Nat
length []       = Zero
length (_ : ts) = Succ (length ts)

-- Any element that is not Zero.
positive :: [Nat] -> Nat
positive (Succ n : _) = Succ n
positive (_ : xs)     = positive xs
