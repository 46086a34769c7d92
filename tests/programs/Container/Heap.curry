{-# LANGUAGE MultiParamTypeClasses, FlexibleInstances #-}
-- Pairing heaps and queues, as abstract types.
module Container.Heap ( Heap, Queue, null, module Container.Class ) where

import Prelude hiding (null, empty)
import qualified Prelude as P
import Container.Class

data Heap a = E | H a [Heap a]

null :: Heap _ -> Bool
null E       = True
null (H _ _) = False

instance Ord a => Monoid (Heap a) where
  mempty = E
  mappend a b = case (a,b) of
    (E,_) -> b
    (_,E) -> a
    (H x hs, H y ks) | x <= y    -> H x (b:hs)
                     | otherwise -> H y (a:ks)

instance Ord a => Collection (Heap a) a where
  empty = mempty
  insert x = mappend (H x [])
  remove E = Nothing
  remove (H x hs) = Just (x, pairs hs)
    where pairs l = case l of a:b:r -> (a `mappend` b) `mappend` pairs r
                              _     -> mconcat l

data Queue a = Q [a] [a]

instance Collection (Queue a) a where
  empty = Q [] []
  insert x (Q f b) = Q f (x:b)
  remove (Q (x:f) b) = Just (x, Q f b)
  remove (Q [] b) = if P.null b then Nothing else remove (Q (P.reverse b) [])
