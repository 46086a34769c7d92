-- The programs of "Demand Analysis with Partial Predicates" (Mariño, Herranz, Moreno-Navarro).
--
--   nvm demand examples/PaperPrograms.curry
--   nvm demand examples/PaperPrograms.curry plus --result nf --constraints
--   nvm demand examples/PaperPrograms.curry --check 'zip : samelength <= spine'

data Nat = Zero | Succ Nat

-- Reevaluation: lazily, `f (not True) (not y)` evaluates `not True` once for each value of y.
not :: Bool -> Bool
not False = True
not True  = False

f :: Bool -> Bool -> Bool
f x False = not x
f x True  = x

-- >>> f (not True) (not y) where y free
-- {y=False} False
-- {y=True} True

-- The second argument is inspected first.
(>=) :: Nat -> Nat -> Bool
_      >= Zero   = True
Zero   >= Succ _ = False
Succ m >= Succ n = m >= n

(<=) :: Nat -> Nat -> Bool
m <= n = n >= m

-- No argument has a constructor in every rule, yet both are demanded.
merge :: [Nat] -> [Nat] -> [Nat]
merge []       ys = ys
merge xs       [] = xs
merge (x : xs) (y : ys) | x <= y = x : merge xs (y : ys)
                        | x >= y = y : merge (x : xs) ys

-- >>> merge [Zero, Succ (Succ Zero)] [Succ Zero]
-- [Zero,Succ Zero,Succ (Succ Zero)]

length :: [a] -> Nat
length []       = Zero
length (_ : ts) = Succ (length ts)

plus :: (Nat, Nat) -> Nat
plus (Zero,   m) = m
plus (Succ n, m) = Succ (plus (n, m))

-- >>> plus (m, n) =:= length "a" where m, n free
-- {m=Zero, n=Succ Zero} True
-- {m=Succ Zero, n=Zero} True

zip :: ([a], [b]) -> [(a, b)]
zip ([],     [])     = []
zip (x : xs, y : ys) = (x, y) : zip (xs, ys)

-- What `zip` demands relates its two lists, which no regular grammar can.
samelength :: ([a], [b]) -> Bool
samelength ([],     [])     = True
samelength (_ : xs, _ : ys) = samelength (xs, ys)
