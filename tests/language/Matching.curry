-- Pattern guards, lazy patterns, and alternatives that fall through.

pg m k | Just v <- lookup k m, let w = v + 1, w > 2 = w
       | [] <- m = 0
       | otherwise = -1

-- >>> map (pg [(1,1),(2,5)]) [1,2,3]
-- [-1,6,-1]

lastOf xs = y where (_ ++ [y]) = xs

-- >>> lastOf "abc"
-- 'c'

lazy ~(a, ~(Just b), [c]) = [a, c] ++ (if a > 5 then [b] else [])

-- >>> lazy (1, Nothing, [2])
-- [1,2]

ft x y = case (x, y) of
  (Just a, _) | a > 0 -> 1
  (_, Just b) | b > 0 -> 2
  (Nothing, Nothing) -> 3
  (Just 0, _) -> 4
  _ -> 5

-- >>> [ft a b | a <- [Nothing, Just 0, Just 1, Just (-1)], b <- [Nothing, Just 1, Just 0]]
-- [3,2,5,4,2,4,1,1,1,5,2,5]
