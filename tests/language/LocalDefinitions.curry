-- Polymorphic values, annotations, and local functions that capture variables.

-- >>> let e = []; i = \x -> x in (i 'a' : e, i True : e, map (,1) "a")
-- ("a",[True],[('a',1)])

-- >>> ((1 :: Num a => a) + 2.5, let n :: Num a => a; n = 2 in (n :: Int, n :: Float))
-- (3.5,(2,2.0))

nested x = outer 3 where
  outer 0 = []
  outer n | n > 0 = inner n : outer (n - 1)
    where inner k = helper k + n
  helper k = k * x + length ys
  ys = [x, x]

-- >>> nested 10
-- [35,24,13]

cyc = take 5 a where (a, b) = (1 : b, f 2)
                     f n = n : a

-- >>> cyc
-- [1,2,1,2,1]

-- >>> x where x :: Bool; x free
-- {x=x} x

-- An answer shows the variables that the goal uses, in the order of their first use.

-- >>> (z, y) =:= (True, False) where x, y, z free
-- {z=True, y=False} True
