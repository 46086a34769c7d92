-- The places where an equality becomes a unification, and two where it does not.
-- The answers were recorded from PAKCS 3.10.0.

caseGuard :: Int -> Int
caseGuard n = case () of _ | n == 3 -> n

-- >>> caseGuard n where n free
-- {n=3} 3

trueAlternative :: Int -> Int
trueAlternative n = case n == 3 of True -> n

-- >>> trueAlternative n where n free
-- {n=3} 3

localGuard :: Int -> Int
localGuard n = r where r | n == 3 = n

-- >>> localGuard n where n free
-- {n=3} 3

beforeOtherwise :: Int -> Int
beforeOtherwise n | n == 3 = n
                  | otherwise = failed

-- >>> beforeOtherwise n where n free
-- ! suspended

negated :: Int -> Int
negated n | not (n /== 3) = n

-- >>> negated n where n free
-- {n=3} 3

inBranch :: Int -> Int
inBranch n | if True then n == 3 else False = n

-- >>> inBranch n where n free
-- {n=3} 3

underCond :: Int -> Int
underCond n = cond (n == 3) n

-- >>> underCond n where n free
-- ! suspended
