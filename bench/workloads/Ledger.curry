-- Text I/O: writes a ledger of n lines to Ledger.tmp, reads it back, parses it and prints the balances.

accounts :: [String]
accounts = words "rent food travel books music garden health gifts"

ledger :: Int -> String
ledger n = unlines (zipWith entry [1 .. n] (iterate next 1))
  where next :: Int -> Int
        next s = (s * 16807 + 11) `mod` 1000003

entry :: Int -> Int -> String
entry number s = unwords [show number, side, accounts !! (s `mod` 8), show (s `div` 16)]
  where side = if even (s `div` 8) then "credit" else "debit"

post :: [(String, Int)] -> String -> [(String, Int)]
post balances line = case words line of
  [_, "credit", account, amount] -> adjust account (decimal amount) balances
  [_, "debit", account, amount]  -> adjust account (negate (decimal amount)) balances

decimal :: String -> Int
decimal = foldl (\n digit -> 10 * n + ord digit - ord '0') 0

adjust :: String -> Int -> [(String, Int)] -> [(String, Int)]
adjust account amount [] = amount `seq` [(account, amount)]
adjust account amount ((name, balance) : rest)
  | name == account = let new = balance + amount in new `seq` ((name, new) : rest)
  | otherwise       = ((name, balance) :) $! adjust account amount rest

report :: [(String, Int)] -> [String] -> IO ()
report balances []            = mapM_ (\(name, balance) -> putStrLn (name ++ " " ++ show balance)) balances
report balances (line : rest) = (report $! post balances line) rest

goal :: Int -> IO ()
goal n = do
  writeFile "Ledger.tmp" (ledger n)
  text <- readFile "Ledger.tmp"
  report [] (lines text)

-- >>> report [] (lines (ledger 6))
-- food -54678
-- travel 1051
-- books -41205
-- rent 41913
-- garden -42343
