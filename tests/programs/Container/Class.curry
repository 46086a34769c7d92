{-# LANGUAGE FunctionalDependencies, FlexibleInstances #-}
-- Collections whose type determines that of their elements.
module Container.Class ( Collection(..), fromList, drain ) where

import Prelude hiding (empty)

class Collection c e | c -> e where
  empty  :: c
  insert :: e -> c -> c
  remove :: c -> Maybe (e, c)
  toList :: c -> [e]
  toList = maybe [] (\(e,c) -> e : toList c) . remove

instance Collection [a] a where
  empty = []
  insert = (:)
  remove []     = Nothing
  remove (x:xs) = Just (x,xs)

fromList :: Collection c e => [e] -> c
fromList = foldl (flip insert) empty

drain :: (Collection c e, Collection d e) => c -> d -> d
drain c d = foldr insert d (toList c)
