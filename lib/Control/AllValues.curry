--- The former home of Control.Search.AllValues and Control.Search.Unsafe. It also finds the
--- solutions of a predicate.
module Control.AllValues
  ( getAllSolutions, getOneSolution, allSolutions, someSolution
  , module Control.Search.AllValues, module Control.Search.Unsafe
  ) where

import Control.Search.AllValues
import Control.Search.Unsafe

--- Gives all arguments that make a predicate `True`.
getAllSolutions :: Data a => (a -> Bool) -> IO [a]
getAllSolutions p = getAllValues (solution p)

--- Gives the first of those, if any.
getOneSolution :: Data a => (a -> Bool) -> IO (Maybe a)
getOneSolution p = getOneValue (solution p)

--- All of those, outside `IO`.
allSolutions :: Data a => (a -> Bool) -> [a]
allSolutions p = allValues (solution p)

--- The first of those, outside `IO`. Fails if there is none.
someSolution :: Data a => (a -> Bool) -> a
someSolution p = someValue (solution p)

--- Any of those.
solution :: Data a => (a -> Bool) -> a
solution p = p x &> x where x free
