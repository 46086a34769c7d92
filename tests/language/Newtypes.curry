-- A newtype leaves no trace at run time.

newtype Age = Age { years :: Int }
 deriving (Eq, Ord, Show)

known :: Age -> Bool
known (Age _) = True

-- >>> (known failed, Just (Age 2), map years (map Age [1, 2]))
-- (True,Just 2,[1,2])

-- >>> putStrLn (show (max (Age 1) (Age 2)))
-- Age {years = 2}
