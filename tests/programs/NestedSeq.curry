-- A `seq` that simplifies to a plain variable still has to be evaluated.

forced :: Int -> Char
forced x = (x `seq` x) `seq` 'k'

-- >>> forced failed
-- ! no value

-- >>> forced (1 ? 2)
-- 'k'
-- 'k'
