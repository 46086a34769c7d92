-- Allocation and suspension traffic: quadratic reversal of a list.

import System.Environment (getArgs)

append :: [a] -> [a] -> [a]
append []       ys = ys
append (x : xs) ys = x : append xs ys

rev :: [a] -> [a]
rev []       = []
rev (x : xs) = append (rev xs) [x]

checksum :: Int -> [Int] -> Int
checksum h []       = h
checksum h (x : xs) = checksum ((h * 31 + x) `mod` 1000003) xs

goal :: Int -> Int
goal n = checksum 0 (rev [1 .. n])

main :: IO ()
main = do
  [n] <- getArgs
  print (goal (read n))
