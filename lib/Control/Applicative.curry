--- Operations on applicative functors.
module Control.Applicative
  ( Applicative (..), liftA, liftA3, when, sequenceA, sequenceA_
  ) where

--- Applies a function to the result of an action.
liftA :: Applicative f => (a -> b) -> f a -> f b
liftA f a = pure f <*> a

--- Combines the results of three actions.
liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f a b c = liftA2 f a b <*> c

--- Runs an action only if the condition holds.
when :: Applicative f => Bool -> f () -> f ()
when condition action = if condition then action else pure ()

--- Runs actions in order and collects their results.
sequenceA :: Applicative f => [f a] -> f [a]
sequenceA []       = pure []
sequenceA (a : as) = liftA2 (:) a (sequenceA as)

--- Runs actions in order and drops their results.
sequenceA_ :: Applicative f => [f a] -> f ()
sequenceA_ []       = pure ()
sequenceA_ (a : as) = a *> sequenceA_ as
