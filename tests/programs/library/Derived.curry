-- Derived Show and Read for every form of constructor, and how answers print them.
infixr 5 :+, :-, `Both`
infix 4 :=

data T = Int `Both` Int | Int :+ T | (:-) Int Int | Int := Int | T :* T | End
       | Pair { left, (<->) :: Int } | Empty {}
  deriving (Eq, Ord, Show, Read)

newtype N = N Int deriving (Eq, Ord, Show, Read)

-- >>> [show (1 `Both` (-2)), show (Just (1 `Both` 2)), show (1 :+ 2 :+ End), show (-1 :+ (2 := -3)), show (End :* End :* (End :* End))]
-- ["Both 1 (-2)","Just (Both 1 2)","1 :+ (2 :+ End)","-1 :+ (2 := -3)","(End :* End) :* (End :* End)"]
-- >>> [show (1 :- 2), show (Just (1 :- 2)), show [1 := 2], show (Just (1 := 2))]
-- ["1 :- 2","Just (1 :- 2)","[1 := 2]","Just (1 := 2)"]
-- >>> [show (Pair 1 2), show Empty, show (Just Empty), show (Just (N (-1)))]
-- ["Pair {left = 1, (<->) = 2}","Empty","Just Empty","Just (N (-1))"]
-- >>> [1 `Both` 2, 1 :+ 2 :+ End, 1 :- (-2), Pair 1 2, Empty, End :* End]
-- [Both 1 2,1 :+ (2 :+ End),1 :- (-2),Pair 1 2,Empty,End :* End]
-- >>> [read (show t) == t | t <- [1 `Both` 2, 1 :+ 2 :+ End, 1 := 2]]
-- [True,True,True]
-- >>> [length (reads s :: [(T, String)]) | s <- ["Both 1 2", "1 `Both` 2", "1 :- 2", "(:-) 1 2", "(:=) 1 2", "Empty", "Empty {}"]]
-- [1,0,1,0,0,1,1]
