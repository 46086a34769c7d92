-- Semirings, with operators that take the Prelude's names.
module Algebra.Semiring where

import Prelude hiding ((+), (*))
import qualified Prelude

infixl 6 +
infixl 7 *

class Semiring r where
  zero, one :: r
  (+), (*) :: r -> r -> r

instance Semiring Int where
  zero = 0
  one  = 1
  (+)  = (Prelude.+)
  a * b = a Prelude.* b

instance Semiring Bool where
  zero = False; one = True; (+) = (||); (*) = (&&)

data Tropical = Finite { cost :: Int } | Infinity deriving (Eq, Ord, Show)

instance Semiring Tropical where
  zero = Infinity
  one = Finite 0
  (+) = min
  a * b = case (a,b) of (Finite x, Finite y) -> Finite (x + y)
                        _ -> Infinity

sum :: Semiring r => [r] -> r
sum = foldr (+) zero
