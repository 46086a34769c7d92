-- Search in graphs. Each operation says what ONE solution is; set functions then count the
-- solutions, pick the best, or tell that there is none.
module Graphs where

import Control.Search.SetFunctions
import Data.List (nub, sum, (\\))

data City = Berlin | Bremen | Cologne | Hamburg | Kiel | Leipzig | Munich | Sylt
  deriving (Eq, Ord, Show, Enum, Bounded)

cities :: [City]
cities = [minBound .. maxBound]

-- The roads, as facts.
road :: City -> (City, Int)
road Kiel    = (Hamburg, 97)
road Hamburg = (Bremen, 126) ? (Berlin, 289) ? (Leipzig, 396)
road Bremen  = (Cologne, 312)
road Berlin  = (Leipzig, 190)
road Cologne = (Munich, 574) ? (Leipzig, 497)
road Leipzig = (Munich, 430)

-- A road in either direction. The second rule runs `road` backwards.
link :: City -> (City, Int)
link a = road a
link a | road b =:= (a, km) = (b, km) where b, km free

neighbour :: City -> City
neighbour = fst . link

-- >>> link Leipzig
-- (Munich,430)
-- (Hamburg,396)
-- (Berlin,190)
-- (Cologne,497)
-- >>> [c | c <- cities, isEmpty (set1 link c)]
-- [Sylt]

-- Routes --------------------------------------------------------------------

data Route = Route { distance :: Int, stops :: [City] }
  deriving (Eq, Ord, Show)

-- Any route that visits no city twice.
route :: City -> City -> Route
route from to = walk from (Route 0 [from])
 where
  walk here r
    | here == to             = r { stops = reverse (stops r) }
    | next `notElem` stops r = walk next Route { distance = distance r + km, stops = next : stops r }
    where (next, km) = link here

shortest :: City -> City -> Maybe Route
shortest from to | isEmpty routes = Nothing
                 | otherwise      = Just (minValue routes)
  where routes = set2 route from to

count :: Values a -> Int
count = foldValues (+) 0 . mapValues (const 1)

-- >>> route Kiel Berlin
-- Route 1729 [Kiel,Hamburg,Bremen,Cologne,Munich,Leipzig,Berlin]
-- Route 1222 [Kiel,Hamburg,Bremen,Cologne,Leipzig,Berlin]
-- Route 386 [Kiel,Hamburg,Berlin]
-- Route 683 [Kiel,Hamburg,Leipzig,Berlin]
-- >>> (shortest Kiel Munich, shortest Kiel Sylt)
-- (Just (Route 923 [Kiel,Hamburg,Leipzig,Munich]),Nothing)
-- >>> distance <$> shortest (Bremen ? Berlin) Munich
-- Just 886
-- Just 620

-- The cities at each distance from the given one, counted in roads.
layers :: City -> [[City]]
layers start = go [start] [start]
 where
  go _    []            = []
  go seen layer@(_ : _) = layer : go (seen ++ new) new
    where new = nub (sortValues (set1 (neighbour . anyOf) layer)) \\ seen

-- >>> layers Kiel
-- [[Kiel],[Hamburg],[Berlin,Bremen,Leipzig],[Cologne,Munich]]

-- A round trip through all the given cities.
tour :: [City] -> Route
tour (home : others) = Route (sum (zipWith leg trip (tail trip))) trip
 where
  trip = home : permute others ++ [home]
  leg a b | link a =:= (b, km) = km where km free

permute :: [a] -> [a]
permute []       = []
permute (x : xs) = insert (permute xs)
 where insert ys       = x : ys
       insert (y : ys) = y : insert ys

-- >>> minValue (set1 tour (cities \\ [Kiel, Sylt]))
-- Route 1921 [Berlin,Hamburg,Bremen,Cologne,Munich,Leipzig,Berlin]

-- Colouring -----------------------------------------------------------------

data Colour = Red | Green | Blue
  deriving (Eq, Ord, Show)

type Colouring = [(City, Colour)]

-- Any colouring in which neighbours differ. A colour is allowed if it has NO clash.
colouring :: [Colour] -> Colouring
colouring palette = foldl paint [] cities
 where
  paint done city | isEmpty (set3 clash done city colour) = done ++ [(city, colour)]
    where colour = anyOf palette

clash :: Colouring -> City -> Colour -> ()
clash (_ ++ [(other, colour)] ++ _) city colour | neighbour city == other = ()

-- >>> selectValue (set1 colouring [Red, Green, Blue])
-- [(Berlin,Red),(Bremen,Red),(Cologne,Green),(Hamburg,Green),(Kiel,Red),(Leipzig,Blue),(Munich,Red),(Sylt,Red)]
-- >>> [count (set1 colouring (take n [Red, Green, Blue])) | n <- [2, 3]]
-- [0,108]
