--- The values of an expression, as actions. They gather every choice that is still open in it.
module Control.Search.AllValues (getAllValues, getOneValue, getAllFailures) where

import Control.Search.Unsafe
import Prelude.Internal (evaluate)

--- All values, in depth-first order. The search ends before the action does.
getAllValues :: a -> IO [a]
getAllValues e = complete (allValues e)

--- The first value, if any.
getOneValue :: a -> IO (Maybe a)
getOneValue e = evaluate (oneValue e)

--- The values for which the test has no value at all.
getAllFailures :: a -> (a -> Bool) -> IO [a]
getAllFailures e test = complete (filter (\x -> isFail (test x)) (allValues e))

--- Gives a list after finding its end.
complete :: [a] -> IO [a]
complete xs = evaluate (length xs `seq` xs)
