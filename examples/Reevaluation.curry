-- Work that backtracking undoes, and lazy evaluation does again.

neg :: Bool -> Bool
neg False = True
neg True  = False

-- Needs its first argument only after a choice in the second.
f :: Bool -> Bool -> Bool
f x False = neg x
f x True  = x

sublists :: [a] -> [a]
sublists []       = []
sublists (x : xs) = x : sublists xs ? sublists xs

append :: [a] -> [a] -> [a]
append []       ys = ys
append (x : xs) ys = x : append xs ys

rev :: [a] -> [a]
rev []       = []
rev (x : xs) = append (rev xs) [x]

allSublists :: Int -> [Int]
allSublists n = sublists (rev [1 .. n])

-- >>> f (neg True) (neg y) where y free
-- {y=False} False
-- {y=True} True
-- >>> allSublists 2
-- [2,1]
-- [2]
-- [1]
-- []
