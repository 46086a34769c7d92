-- A text adventure: an I/O loop with references, records, Read instances and a saved game.
module Adventure(main, Game(..)) where

import Control.Monad ( when, unless, forM_ )
import Data.Char     ( toUpper, toLower )
import Data.IORef
import Data.List     hiding ( find )
import Data.Maybe    ( fromMaybe )
import Scratch
import System.IO

data Dir  = North | East | South | West deriving (Eq, Show, Read, Enum, Bounded)
data Room = Hall | Library | Cellar | Garden deriving (Eq, Ord, Show, Read)
data Item = Key | Lamp | Coins Int deriving (Eq, Ord, Show, Read)

data Command = Go Dir | Take | Drop Item | Look | Roll | Save | Load | Quit
  deriving (Read, Eq)

data Game = Game
  { room      :: Room
  , inventory :: [Item]
  , lying     :: [(Room, Item)]
  , seed      :: Int
  } deriving (Show, Read)

start = Game Hall [] [(Library,Key), (Library,Lamp), (Cellar,Coins 12)] 2024

doors :: [((Room,Dir),Room)]
doors = concat [ [((a,d),b), ((b,opposite d),a)]
               | (a,d,b) <- [(Hall,North,Library), (Hall,East,Garden), (Hall,South,Cellar)] ]
  where opposite d = toEnum $ (fromEnum d + 2) `mod` 4

saveFile = "adventure" ++ ".tmp"

parseCommand :: String -> Maybe Command
parseCommand s = case reads (unwords (map capitalize (words s))) of
                   [(c,"")] -> Just c
                   _        -> Nothing
  where capitalize []     = []
        capitalize (c:cs) = toUpper c : map toLower cs

describe :: Game -> String
describe g@Game{room=r}
  | r == Cellar && Lamp `notElem` inventory g = "It is dark."
  | otherwise = "You are in the " ++ lower r ++ ". " ++
                "Exits: " ++ enumerate [d | d <- [minBound ..], (r,d) `elem` map fst doors] ++ "." ++
                (if null here then "" else " You see " ++ enumerate here ++ ".")
  where here = [i | (r',i) <- lying g, r' == r]
        lower :: Show a => a -> String
        lower x = map toLower (show x)
        enumerate xs = case map lower xs of
          [x] -> x
          ws  -> intercalate ", " (init ws) ++ " and " ++ last ws

random :: IORef Game -> Int -> IO Int
random ref n = do
  modifyIORef ref $ \g -> g { seed = (seed g * 1103515245 + 12345) `mod` 2^31 }
  (\g -> seed g `div` 65536 `mod` n + 1) <$> readIORef ref

execute :: IORef Game -> Command -> IO ()
execute ref cmd = do
  g <- readIORef ref
  let say = putStrLn
      update g' = writeIORef ref g'
  case cmd of
    Go d -> case lookup (room g, d) doors of
      Nothing -> say "You can't go that way."
      Just Cellar | Key `notElem` inventory g -> say "The door is locked."
      Just r -> do update g{room=r}
                   execute ref Look
    Take -> do
      let (mine, rest) = partition ((== room g) . fst) (lying g)
      update g { inventory = sort (map snd mine ++ inventory g), lying = rest }
      forM_ (zip [1..] mine) $ \(n,(_,i)) ->
        say $ show n ++ ". " ++ show i
      when (null mine) $
        say "Nothing here."
    Drop i
      | i `elem` inventory g -> update g { inventory = delete i (inventory g)
                                         , lying = (room g,i) : lying g }
      | otherwise -> say "You don't have that."
    Look -> say (describe g)
    Roll -> sequence (replicate 3 (random ref 6)) >>= print
    Save -> do h <- openFile saveFile WriteMode
               hPrint h g
               hClose h
    Load -> catch (do s <- readFile saveFile
                      update $!! read s
                      execute ref Look)
                  (\_ -> say "No saved game.")
    Quit -> return ()

main :: IO ()
main = do
  writeFile saveFile "garbage"
  ref <- newIORef start
  turns <- newIORef (0::Int)
  let loop = do
        putStr "? " >> hFlush stdout
        line <- getLine
        putStrLn line
        let cmd = parseCommand line
        maybe (putStrLn "Pardon?") (execute ref) cmd
        modifyIORef turns (+1)
        unless (fromMaybe Look cmd == Quit) loop
  execute ref Look
  loop
  n <- readIORef turns
  Game { inventory = items } <- readIORef ref
  putStrLn $ "Score: " ++ show (sum [c | Coins c <- items]) ++ " in " ++ show n ++ " turns\
             \."
  readFile saveFile >>= putStr

-- >>> inScratch main
-- <<< load
-- <<< go south
-- <<< GO North
-- <<< take
-- <<< go south
-- <<< drop lamp
-- <<< go south
-- <<< take
-- <<< roll
-- <<< save
-- <<< drop (Coins 12)
-- <<< xyzzy
-- <<< go west
-- <<< go north
-- <<< load
-- <<< quit
-- You are in the hall. Exits: north, east and south.
-- ? load
-- No saved game.
-- ? go south
-- The door is locked.
-- ? GO North
-- You are in the library. Exits: south. You see key and lamp.
-- ? take
-- 1. Key
-- 2. Lamp
-- ? go south
-- You are in the hall. Exits: north, east and south.
-- ? drop lamp
-- ? go south
-- It is dark.
-- ? take
-- 1. Coins 12
-- ? roll
-- [3,1,3]
-- ? save
-- ? drop (Coins 12)
-- Pardon?
-- ? xyzzy
-- Pardon?
-- ? go west
-- You can't go that way.
-- ? go north
-- You are in the hall. Exits: north, east and south. You see lamp.
-- ? load
-- It is dark.
-- ? quit
-- Score: 12 in 16 turns.
-- Game {room = Cellar, inventory = [Key,Coins 12], lying = [(Hall,Lamp)], seed = 153100007}
