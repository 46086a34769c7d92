--- Operations on values that may be absent.
module Data.Maybe
  ( Maybe (..), maybe, isJust, isNothing, fromJust, fromMaybe
  , listToMaybe, maybeToList, catMaybes, mapMaybe
  ) where

--- Whether there is a value.
isJust :: Maybe a -> Bool
isJust (Just _) = True
isJust Nothing  = False

--- Whether there is no value.
isNothing :: Maybe a -> Bool
isNothing Nothing  = True
isNothing (Just _) = False

--- The value in a `Just`. `Nothing` is an error.
fromJust :: Maybe a -> a
fromJust (Just x) = x
fromJust Nothing  = error "fromJust: Nothing"

--- The value in a `Just`, or else a default.
fromMaybe :: a -> Maybe a -> a
fromMaybe absent Nothing  = absent
fromMaybe _      (Just x) = x

--- The first element, if any.
listToMaybe :: [a] -> Maybe a
listToMaybe []      = Nothing
listToMaybe (x : _) = Just x

--- A list of one element or none.
maybeToList :: Maybe a -> [a]
maybeToList Nothing  = []
maybeToList (Just x) = [x]

--- The values in the `Just` elements.
catMaybes :: [Maybe a] -> [a]
catMaybes ms = [x | Just x <- ms]

--- The values that a function gives for the elements, where it gives one.
mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe f xs = catMaybes (map f xs)
