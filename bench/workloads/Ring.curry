-- Residuation: a token goes n times round a ring of n processes. Each waits on an unbound stream.

relay :: Int -> [Int] -> [Int] -> Bool
relay k input output = case input of
  []     -> output =:= []
  x : xs -> let rest free
            in output =:= (x * 31 + k) `mod` 1000003 : rest && relay k xs rest

relays :: Int -> [Int] -> [Int] -> Bool
relays k input output | k == 1    = relay k input output
                      | otherwise = let link free
                                    in relay k link output & relays (k - 1) input link

-- Sends the token, and sends it again when it comes back.
start :: Int -> Int -> [Int] -> [Int] -> Int -> Bool
start laps token input output result
  | laps == 0 = output =:= [] && result =:= token
  | otherwise = let rest free
                in output =:= token : rest && case input of
                     x : xs -> start (laps - 1) x xs rest result

goal :: Int -> Int
goal n | relays n there back & start n 1 back there result = result
  where there, back, result free

-- >>> goal 10
-- 579242
