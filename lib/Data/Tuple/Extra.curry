--- Functions on pairs and triples.
module Data.Tuple.Extra (first, second, both, (***), (&&&), swap, dupe, fst3, snd3, thd3) where

infixr 3 ***, &&&

--- Applies a function to the first part.
first :: (a -> b) -> (a, c) -> (b, c)
first f (x, y) = (f x, y)

--- Applies a function to the second part.
second :: (a -> b) -> (c, a) -> (c, b)
second f (x, y) = (x, f y)

--- Applies a function to both parts.
both :: (a -> b) -> (a, a) -> (b, b)
both f (x, y) = (f x, f y)

--- Applies one function to each part.
(***) :: (a -> b) -> (c -> d) -> (a, c) -> (b, d)
(f *** g) (x, y) = (f x, g y)

--- Pairs the results of two functions.
(&&&) :: (a -> b) -> (a -> c) -> a -> (b, c)
(f &&& g) x = (f x, g x)

--- Exchanges the parts.
swap :: (a, b) -> (b, a)
swap (x, y) = (y, x)

--- Pairs a value with itself.
dupe :: a -> (a, a)
dupe x = (x, x)

--- The first part of a triple.
fst3 :: (a, b, c) -> a
fst3 (x, _, _) = x

--- The second part of a triple.
snd3 :: (a, b, c) -> b
snd3 (_, y, _) = y

--- The third part of a triple.
thd3 :: (a, b, c) -> c
thd3 (_, _, z) = z
