-- Nested functional patterns: subexpressions that occur on both sides of a sum.

data Exp = Lit Int | Add Exp Exp | Mul Exp Exp

-- Any expression that contains e.
around :: Exp -> Exp
around e = e
around e = Add (around e) _
around e = Add _ (around e)
around e = Mul (around e) _
around e = Mul _ (around e)

twin :: Exp -> Exp
twin (around (Add (around a) (around b))) | a =:= b = a

-- A pseudo-random expression of n literals.
build :: Int -> Int -> Exp
build seed n | n == 1              = Lit (seed `mod` 5)
             | even (seed `div` 5) = Add left right
             | otherwise           = Mul left right
  where k     = 1 + seed `div` 10 `mod` (n - 1)
        left  = build ((seed * 16807 + 11) `mod` 1000003) k
        right = build ((seed * 48271 + 7) `mod` 1000003) (n - k)

literals :: Exp -> [Int]
literals (Lit n)   = [n]
literals (Add a b) = literals a ++ literals b
literals (Mul a b) = literals a ++ literals b

goal :: Int -> [Int]
goal n | length ns > 2 = ns
  where ns = literals (twin $!! build 1 n)

-- >>> twin (Mul (Lit 3) (Add (Mul (Lit 1) (Lit 2)) (Add (Lit 4) (Mul (Lit 1) (Lit 2)))))
-- Mul (Lit 1) (Lit 2)
-- Lit 1
-- Lit 2
