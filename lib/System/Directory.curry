--- Files and directories.
module System.Directory
  ( doesFileExist, doesDirectoryExist, doesPathExist, getFileSize
  , listDirectory, getDirectoryContents, getCurrentDirectory, setCurrentDirectory
  , getHomeDirectory, getTemporaryDirectory, getAbsolutePath
  , createDirectory, createDirectoryIfMissing, removeDirectory, renameDirectory
  , removeFile, renameFile
  ) where

import Control.Monad (unless, when)
import System.Environment (getEnv, isWindows)
import System.FilePath

--- Tells whether there is a file, not a directory, of that name.
doesFileExist :: FilePath -> IO Bool
doesFileExist external

--- Tells whether there is a directory of that name.
doesDirectoryExist :: FilePath -> IO Bool
doesDirectoryExist external

--- Tells whether there is a file or a directory of that name.
doesPathExist :: FilePath -> IO Bool
doesPathExist path = liftM2 (||) (doesFileExist path) (doesDirectoryExist path)

--- Gives the size of a file in bytes.
getFileSize :: FilePath -> IO Int
getFileSize external

--- Gives the names in a directory, sorted, without `.` and `..`.
listDirectory :: FilePath -> IO [FilePath]
listDirectory external

--- Like `listDirectory`, with `.` and `..` in front.
getDirectoryContents :: FilePath -> IO [FilePath]
getDirectoryContents path = fmap ([".", ".."] ++) (listDirectory path)

--- Gives the working directory.
getCurrentDirectory :: IO FilePath
getCurrentDirectory external

--- Changes the working directory.
setCurrentDirectory :: FilePath -> IO ()
setCurrentDirectory external

--- Gives the user's home directory.
getHomeDirectory :: IO FilePath
getHomeDirectory = getEnv (if isWindows then "USERPROFILE" else "HOME")

--- Gives the directory for temporary files.
getTemporaryDirectory :: IO FilePath
getTemporaryDirectory = do
  chosen <- getEnv (if isWindows then "TEMP" else "TMPDIR")
  return (if null chosen then "/tmp" else chosen)

--- Gives the absolute form of a path, in which a leading `~` is the home directory.
getAbsolutePath :: FilePath -> IO FilePath
getAbsolutePath path = case splitDirectories path of
  "~" : rest -> fmap (\home -> joinPath (home : rest)) getHomeDirectory
  _          -> fmap (\here -> normalise (here </> path)) getCurrentDirectory

--- Makes a directory.
createDirectory :: FilePath -> IO ()
createDirectory external

--- Makes a directory unless it exists, and its missing parents too if the flag is set.
createDirectoryIfMissing :: Bool -> FilePath -> IO ()
createDirectoryIfMissing withParents path = do
    when (withParents && length parent < length path) (createDirectoryIfMissing True parent)
    exists <- doesDirectoryExist path
    unless exists (createDirectory path)
 where parent = takeDirectory path

--- Removes an empty directory.
removeDirectory :: FilePath -> IO ()
removeDirectory external

--- Gives a directory another name.
renameDirectory :: FilePath -> FilePath -> IO ()
renameDirectory old new = renameFile old new

--- Removes a file.
removeFile :: FilePath -> IO ()
removeFile external

--- Gives a file another name.
renameFile :: FilePath -> FilePath -> IO ()
renameFile external
