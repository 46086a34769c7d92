-- Lets a goal write files, even while other runs of it go on.
module Scratch (inScratch) where

import System.Directory
import System.FilePath

-- Runs an action in a new, empty directory, and removes that afterwards.
inScratch :: IO a -> IO a
inScratch action = do
  home    <- getCurrentDirectory
  scratch <- getTemporaryDirectory >>= \parent -> claim parent 0
  let leave = setCurrentDirectory home >> removeTree scratch
  setCurrentDirectory scratch
  (action `catch` \problem -> leave >> ioError problem) <* leave

claim :: FilePath -> Int -> IO FilePath
claim parent n | n < 1000 = (createDirectory path >> return path) <|> claim parent (n + 1)
  where path = parent </> "nvm-scratch-" ++ show n

removeTree :: FilePath -> IO ()
removeTree path = doesDirectoryExist path >>= \isDirectory ->
  if isDirectory then listDirectory path >>= mapM_ (removeTree . (path </>)) >> removeDirectory path
                 else removeFile path
