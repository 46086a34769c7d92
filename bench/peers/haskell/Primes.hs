-- Higher-order functions on an infinite list: the n-th prime by a lazy sieve.

import System.Environment (getArgs)

sieve :: [Int] -> [Int]
sieve (p : xs) = p : sieve (filter (\x -> x `mod` p /= 0) xs)

goal :: Int -> Int
goal n = sieve [2 ..] !! n

main :: IO ()
main = do
  [n] <- getArgs
  print (goal (read n))
