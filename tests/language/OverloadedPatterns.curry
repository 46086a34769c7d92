-- Number patterns at types that are not known to be Int or Float.

fac 0 = 1
fac n | n > 0 = n * fac (n - 1)

-- >>> (fac 5, fac 3.0)
-- (120,6.0)

isEven 0 = True
isEven n | n > 0 = isOdd (n - 1)
isOdd 0 = False
isOdd n | n > 0 = isEven (n - 1)

-- >>> isEven 7
-- False

half 0.5 = 'h'
half 1 = 'o'

-- >>> half (1 ? 0.5)
-- 'o'
-- 'h'

kind n = case n of { 0 -> "z"; -1 -> "m"; _ -> "x" }

-- >>> map kind [0, -1, 2]
-- ["z","m","x"]
