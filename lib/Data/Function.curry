--- Combinators for functions.
module Data.Function (fix, on) where

--- The least fixed point of a function.
fix :: (a -> a) -> a
fix f = let x = f x in x

--- Applies an operation to what a function gives for each of two arguments.
on :: (a -> a -> b) -> (c -> a) -> c -> c -> b
on op f x y = op (f x) (f y)
