{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}
-- A default rule applies when no other rule does, whatever the reason.
import Prelude hiding (lookup, zip)

zip :: [a] -> [b] -> [(a, b)]
zip (x : xs) (y : ys) = (x, y) : zip xs ys
zip'default _ _ = []

-- >>> (zip "ab" [1, 2, 3], zip [] "a")
-- ([('a',1),('b',2)],[])

lookup key (_ ++ [(key, value)] ++ _) = Just value
lookup'default _ _ = Nothing

-- >>> lookup (1 ? 3) [(1, 'a'), (2, 'b'), (1, 'c')]
-- Just 'a'
-- Just 'c'
-- Nothing

-- A rule whose guard holds applies, even if its result fails.
x `per` y | y /= 0 = if x < 0 then failed else x `div` y
per'default x _ | x > 0 = 99

-- >>> per (6 ? -6) (3 ? 0)
-- 2
-- 99

never | False = 1
never'default = 2

-- >>> never
-- 2
