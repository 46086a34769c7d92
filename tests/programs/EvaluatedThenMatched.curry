-- A variable that was evaluated while free is not evaluated once a pattern binds it to a call.

strictly :: Int -> [Int]
strictly x = x `seq` [x]

forced :: [Int] -> Char
forced (strictly x) = x `seq` 'k'

twice :: Int -> Char
twice n = let x free in x `seq` (x =:<= n &> (x `seq` 'k'))

-- >>> forced [1 ? 2]
-- 'k'
-- 'k'

-- >>> twice failed
-- ! no value
