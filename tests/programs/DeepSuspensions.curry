-- Branches that suspend deep in a recursion do not each cost its depth.

descend :: Int -> Int -> Int
descend x n = if n == 0 then 0 else 1 + (x + 1 ? descend x (n - 1))

-- >>> descend x 200000 where x free
-- {x=x} 200000
