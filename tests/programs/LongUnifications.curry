-- Unifications that outlast the machine's inner loop, or stop it in the middle of a term.

data Nat = Z | S Nat

data Tree = Leaf | Node Tree Int Tree

nat :: Int -> Nat
nat n = if n == 0 then Z else S (nat (n - 1))

size :: Nat -> Int
size Z     = 0
size (S n) = 1 + size n

leftwards :: Int -> Tree -> Tree
leftwards n end = if n == 0 then end else Node (leftwards (n - 1) end) n Leaf

unknowns :: Int -> [Int]
unknowns n = if n == 0 then [] else let x free in x : unknowns (n - 1)

-- Both sides are evaluated bit by bit.
-- >>> nat 700 =:= nat 700
-- True
-- >>> (nat 700 =:= nat 699) ? False
-- False
-- >>> ([1 .. 700] =:= [1 .. 699] ++ [0]) ? False
-- False
-- >>> let xs = unknowns 400 in xs =:= [1 .. 400] &> foldr (+) 0 xs
-- 80200

-- Evaluated terms, with hundreds of pairs waiting when the loop stops.
-- >>> let { x free; a = leftwards 300 x; b = leftwards 300 (Node Leaf 7 Leaf) } in (a =:= b) `seq` (case x of Node _ k _ -> k)
-- 7
-- >>> let { a = leftwards 300 Leaf; b = leftwards 300 Leaf } in (id $!! (a, b)) `seq` (a =:= b)
-- True

-- The occurs check finds a variable at any depth.
wrap :: Int -> Nat -> Nat
wrap n core = if n == 0 then core else wrap (n - 1) $! S core

-- >>> let x free in (x =:= wrap 3 x) ? (x =:= wrap 500 x) ? False
-- False
-- >>> let x, y free in x =:= wrap 500 y &> y =:= S Z &> size x
-- 501

-- A binding made before the loop stops is seen by what is evaluated after it.
-- >>> let x, y free in (x, y, 3) =:= (S Z, nat (size x + 1), size y + 1) &> size y
-- 2

-- A variable that a thread waits for, in the middle of a term and at its end.
-- >>> let x, y, z free in (y =:= x + 1 & (1, x, y) =:= (z, 4, 5)) &> [x, y, z]
-- [4,5,1]
-- >>> let x, y free in (y =:= x * 2 & [1, 2, x] =:= [1, 2, 21]) &> y
-- 42

-- A unification that fails in an attempt is made again when its value is needed.
signs :: Int -> Int -> Int
signs n k | n <= 0 = k
signs n k | n > 0  = signs (n - 1) k

-- >>> signs (if [] =:= [1, 0, 2 :: Int] then 2 else 3) 5 ? 7
-- 7
-- >>> let k = 4 ? 6 in k `seq` (signs (if k * k =:= k + 12 then 2 else 3) k ? 7)
-- 4
-- 7
-- 7
