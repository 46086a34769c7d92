-- Set functions, nested as deep as the game is long: the winning moves of Nim.

import Control.Search.SetFunctions

below :: Int -> Int
below n | n > 0 = (n - 1) ? below (n - 1)

move :: [Int] -> [Int]
move (h : hs) = below h : hs ? h : move hs

-- A move wins when it leaves the other player no winning move.
winningMove :: [Int] -> [Int]
winningMove heaps | isEmpty (set1 winningMove next) = next
  where next = move heaps

winningMoves :: [Int] -> [[Int]]
winningMoves heaps = sortValues (set1 winningMove heaps)

goal :: Int -> [[Int]]
goal n = winningMoves [n, 5, 4]

-- >>> winningMoves [3, 2, 2]
-- [[0,2,2],[3,1,2],[3,2,1]]
