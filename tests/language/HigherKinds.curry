-- Type constructors as parameters, and methods with contexts of their own.

import Data.List (sortBy)

data Fix f = In (f (Fix f))
data ExprF a = Lit Int | Add a a
instance Functor ExprF where
  fmap _ (Lit n) = Lit n
  fmap f (Add a b) = Add (f a) (f b)
cata alg (In t) = alg (fmap (cata alg) t)
ev = cata alg where alg (Lit n) = n
                    alg (Add a b) = a + b

-- >>> ev (In (Add (In (Lit 1)) (In (Lit 2))))
-- 3

class Container f where
  empt :: f a
  ins :: Ord a => a -> f a -> f a
  fromL :: Ord a => [a] -> f a
  fromL = foldr ins empt
instance Container [] where
  empt = []
  ins x xs = sortBy (<=) (x : xs)

-- >>> fromL "cab" :: String
-- "abc"
