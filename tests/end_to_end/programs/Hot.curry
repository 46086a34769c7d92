-- Loops that become hot, and then meet what generated code leaves to the interpreter.

import Control.Search.Unsafe ( allValues )
import Data.List ( sum )
import System.IO.Unsafe ( readAnyUnqualifiedTerm )

-- The sum leaves the small integers and comes back.
swell :: Int -> Int -> Int
swell i total | i == 0      = total
              | i > 150000  = swell (i - 1) (total + i * 1000000007)
              | otherwise   = swell (i - 1) (total - (i + 150000) * 1000000007 + 1)

-- Every rounding, with divisors that are constant or not, at the ends of the small integers.
roundings :: [Int]
roundings = concat [by n d ++ constant n | n <- numbers, d <- numbers, d /= 0]
  where numbers    = [s * m + e | s <- [1, -1], m <- [0, 7, 2 ^ 32, 2 ^ 61], e <- [-1, 0, 1]]
        by n d     = [div n d, mod n d, quot n d, rem n d, n * d, n + d, n - d]
        constant n = [ div n 8, mod n 8, quot n 8, rem n 8, div n 10, mod n 10, quot n 10, rem n 10
                     , div n 1, quot n (-1), mod n (-3), n + 1, n - 1, n * 3, n * (-1) ]

-- The last round needs neither float, so both are suspended in the bytecode.
orbit :: Int -> Float -> Float -> Float
orbit i x y | i == 0        = 0.0
            | x * x < 1.0e6 = orbit (i - 1) (x * 0.5 - y + 0.25) (y * 0.5 + x / 4.0)
            | otherwise     = y

-- More floats than go in registers, alive across calls and choices.
spin :: Int -> Float -> Float -> Float -> Float -> Float -> Float -> Float -> Float -> Float -> Float
spin i a b c d e f g h k
  | i == 0            = a + b + c + d + e + f + g + h + k
  | i `mod` 5000 == 0 = spin (i - 1) (b ? b + 1.0) c d e f g h k (sqrt (abs a))
  | otherwise         = spin (i - 1) (b + 0.5) (c * 0.5) (d - 1.0) e f g (sin h) k (a / fromInt (length (show i)))

compareFloats :: [Bool]
compareFloats = concat [[x < y, x <= y, x == y, x /= y, x > y, x >= y] | x <- floats, y <- floats]
  where floats = [0.0 / 0.0, 1.0 / 0.0, -0.0, 0.0, 1.5] :: [Float]

-- A division that would fail is never needed.
unneeded :: Int -> Int -> Int
unneeded i x = if i == 0 then 0 else unneeded (i - 1) (x `div` 0 + i * i)

countdown :: Int -> Int
countdown i = 1000000 `div` i + countdown (i - 1)

-- A deep recursion that ends in a suspension, in a call or in a choice.
descend :: Int -> Int -> Int -> Int
descend i how rest | i > 0     = (i + 3 * descend (i - 1) how rest) `mod` 1000003
                   | how == 0  = rest
                   | how == 1  = swell 10 rest
                   | otherwise = length (subset [1, rest])

subset :: [a] -> [a]
subset []       = []
subset (x : xs) = x : subset xs ? subset xs

sums :: Int -> Int
sums n = length (allValues (let xs = subset [1 .. n] in sum xs =:= 3 * n &> xs))

forever :: Int -> Int
forever n = n ? forever n

-- A loop over the terms of one type, and then one of another.
misread :: Int -> Int
misread n = sum (map length (replicate n [1 :: Int] ++ [readAnyUnqualifiedTerm ["Prelude"] "Just 1"]))

-- Floats as results: fresh ones, an argument's own, one from under a choice, and one after a collection.
slope :: Int -> Float -> Float
slope n x | n `mod` 3 == 0     = x
          | n `mod` 5000 == 1  = x * fromIntegral (length (show (foldr (*) 1 [1 .. n `mod` 7 + 300])))
          | n == 20            = (x + 1.0) ? (x - 1.0)
          | n `mod` 3 == 1     = slope (n + 1) (x * 0.5)
          | otherwise          = sqrt (x * x + 1.0)

climb :: Int -> Float -> Float
climb n total = if n == 0 then total else climb (n - 1) $! total * 0.5 + slope n (fromIntegral n) * slope (n + 30) 2.0

-- A result that is no float, in a slot that a float takes next.
data Point = Point Float Float

turned :: Int -> Point -> Point
turned n p@(Point x y) = if n == 0 then p else turned (n - 1) $!! Point (0.0 - y) x

wander :: Int -> Float -> Float
wander n total | n == 0    = total
               | otherwise = case turned (n `mod` 4) (Point 1.0 2.0) of Point x y -> wander (n - 1) $! x * y * x + total
