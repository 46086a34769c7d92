-- Numbers as lazy streams: power series after McIlroy, "Power series, power serious",
-- the acceleration of limits, and digits of pi from integers without a bound.
module Series where

import Data.List (scanl, scanl1, sum)

-- Fractions -----------------------------------------------------------------

infixl 7 %

data Ratio = Ratio Int Int
  deriving Eq

(%) :: Int -> Int -> Ratio
a % b = Ratio (signum b * a `quot` d) (abs b `quot` d)
  where d = gcd (abs a) (abs b)
        gcd x y = if y == 0 then x else gcd y (x `rem` y)

instance Show Ratio where
  showsPrec p (Ratio a b)
    | b == 1    = showsPrec p a
    | otherwise = showParen (p > 7) $ shows a . showChar '/' . shows b

instance Num Ratio where
  Ratio a b + Ratio c d = (a * d + c * b) % (b * d)
  Ratio a b * Ratio c d = (a * c) % (b * d)
  negate (Ratio a b)    = Ratio (-a) b
  abs (Ratio a b)       = Ratio (abs a) b
  signum (Ratio a _)    = fromInt (signum a)
  fromInt n             = Ratio n 1

instance Fractional Ratio where
  recip (Ratio a b) = b % a
  fromFloat x       = round (x * 1.0e6) % 1000000

-- Power series --------------------------------------------------------------

infixr 5 :>

-- `a :> s` is a + x * s.
data Series a = a :> Series a

instance Functor Series where
  fmap f (a :> s) = f a :> fmap f s

instance Num a => Num (Series a) where
  (a :> s) + (b :> t)     = a + b :> s + t
  (a :> s) * g@(b :> t)   = a * b :> fmap (a *) t + s * g
  negate                  = fmap negate
  abs s                   = s * signum s
  signum (a :> _)         = signum a :> 0
  fromInt n               = fromInt n :> let zeros = 0 :> zeros in zeros

instance Fractional a => Fractional (Series a) where
  (a :> s) / (b :> t) = let quotient = a / b :> fmap (/ b) (s - quotient * t) in quotient
  fromFloat c         = fromFloat c :> 0

x :: Num a => Series a
x = 0 :> 1

terms :: Int -> Series a -> [a]
terms n (a :> s) = if n == 0 then [] else a : terms (n - 1) s

integral :: Fractional a => Series a -> Series a
integral s = 0 :> go 1 s
  where go n (a :> t) = a / fromInt n :> go (n + 1) t

-- A differential equation is a definition. The `let` makes the stream share itself: a
-- definition at the top level is a function without arguments, evaluated anew at each use.
expx, tanx :: Fractional a => Series a
expx = let e = 1 + integral e in e
tanx = sine / cosine
  where sine   = integral cosine
        cosine = 1 - integral sine

-- A tree is a leaf or two trees.
catalan :: Series Int
catalan = let trees = 1 :> trees ^ 2 in trees

-- >>> print (terms 7 expx :: [Ratio])
-- [1,1,1/2,1/6,1/24,1/120,1/720]
-- >>> print (terms 10 tanx :: [Ratio])
-- [0,1,0,1/3,0,2/15,0,17/315,0,62/2835]
-- >>> terms 10 (1 / (1 - x - x ^ 2))
-- [1.0,1.0,2.0,3.0,5.0,8.0,13.0,21.0,34.0,55.0]
-- >>> terms 41 catalan !! 40
-- 2622127042276492108820
-- >>> sum (terms 18 expx)
-- 2.7182818284590455

-- Limits --------------------------------------------------------------------

within :: Float -> [Float] -> Float
within eps (a : rest@(b : _)) | abs (a - b) <= eps = b
                              | otherwise          = within eps rest

leibniz :: [Float]
leibniz = scanl1 (+) [(-1) ^ k * 4 / fromInt (2 * k + 1) | k <- [0 ..]]

-- Euler's transform makes an alternating series converge faster.
euler :: [Float] -> [Float]
euler (a : rest@(b : c : _)) = c - (c - b) ^ 2 / (a - 2 * b + c) : euler rest

-- >>> within 1.0e-12 (iterate (\r -> (r + 2 / r) / 2) 1)
-- 1.414213562373095
-- >>> take 5 (map head (iterate euler leibniz))
-- [4.0,3.166666666666667,3.142105263157895,3.141599357319005,3.1415927140337785]

-- Big integers --------------------------------------------------------------

-- Gibbons, "Unbounded spigot algorithms for the digits of pi".
piDigits :: [Int]
piDigits = go 1 180 60 2
 where
  go q r t i = let u = 3 * (3 * i + 1) * (3 * i + 2)
                   y = (q * (27 * i - 12) + 5 * r) `div` (5 * t)
               in y : go (10 * q * i * (2 * i - 1)) (10 * u * (q * (5 * i - 2) + r - y * t)) (t * u) (i + 1)

-- >>> concatMap show (take 60 piDigits)
-- "314159265358979323846264338327950288419716939937510582097494"
-- >>> scanl (*) 1 [1 ..] !! 30
-- 265252859812191058636308480000000
