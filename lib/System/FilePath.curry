--- Taking paths apart and putting them together, without looking at any file. Drive letters get
--- no special treatment.
module System.FilePath
  ( FilePath, pathSeparator, pathSeparators, isPathSeparator
  , searchPathSeparator, isSearchPathSeparator, splitSearchPath, extSeparator, isExtSeparator
  , splitExtension, takeExtension, dropExtension, hasExtension, addExtension, (<.>)
  , replaceExtension, (-<.>), splitExtensions, takeExtensions, dropExtensions, isExtensionOf
  , splitFileName, takeFileName, dropFileName, replaceFileName, takeBaseName, replaceBaseName
  , takeDirectory, replaceDirectory, combine, (</>), splitPath, splitDirectories, joinPath
  , hasTrailingPathSeparator, addTrailingPathSeparator, dropTrailingPathSeparator
  , isAbsolute, isRelative, normalise, equalFilePath, makeRelative
  ) where

import Data.List (isPrefixOf, isSuffixOf, last, split)
import System.Environment (isWindows)

infixr 7 <.>, -<.>
infixr 5 </>

--- The character between the parts of a path.
pathSeparator :: Char
pathSeparator = head pathSeparators

--- All characters that are accepted there.
pathSeparators :: [Char]
pathSeparators = if isWindows then "\\/" else "/"

--- Whether a character separates the parts of a path.
isPathSeparator :: Char -> Bool
isPathSeparator c = c `elem` pathSeparators

--- The character between the directories of a search path.
searchPathSeparator :: Char
searchPathSeparator = if isWindows then ';' else ':'

--- Whether a character is that one.
isSearchPathSeparator :: Char -> Bool
isSearchPathSeparator c = c == searchPathSeparator

--- The directories of a search path. An empty one means the working directory.
splitSearchPath :: String -> [FilePath]
splitSearchPath text = map orHere (split isSearchPathSeparator text)

--- The character before an extension.
extSeparator :: Char
extSeparator = '.'

--- Whether a character is that one.
isExtSeparator :: Char -> Bool
isExtSeparator c = c == extSeparator

--- Splits off the last extension, with its dot.
splitExtension :: FilePath -> (String, String)
splitExtension path = case splitAfterLast (\c -> isExtSeparator c || isPathSeparator c) path of
  (front, back) | "." `isSuffixOf` front -> (take (length front - 1) front, '.' : back)
  _                                      -> (path, "")

--- The last extension, with its dot.
takeExtension :: FilePath -> String
takeExtension path = snd (splitExtension path)

--- A path without its last extension.
dropExtension :: FilePath -> FilePath
dropExtension path = fst (splitExtension path)

--- Whether a path has an extension.
hasExtension :: FilePath -> Bool
hasExtension path = not (null (takeExtension path))

--- Adds an extension, which may be given with or without its dot.
addExtension :: FilePath -> String -> FilePath
addExtension path extension
  | all isExtSeparator (take 1 extension) = path ++ extension
  | otherwise                             = path ++ extSeparator : extension

--- `addExtension` as an operator.
(<.>) :: FilePath -> String -> FilePath
path <.> extension = addExtension path extension

--- Puts an extension in place of the last one.
replaceExtension :: FilePath -> String -> FilePath
replaceExtension path extension = dropExtension path <.> extension

--- `replaceExtension` as an operator.
(-<.>) :: FilePath -> String -> FilePath
path -<.> extension = replaceExtension path extension

--- Splits off all extensions.
splitExtensions :: FilePath -> (FilePath, String)
splitExtensions path = (directory ++ base, extensions)
 where
  (directory, name)  = splitAfterLast isPathSeparator path
  (base, extensions) = break isExtSeparator name

--- All extensions.
takeExtensions :: FilePath -> String
takeExtensions path = snd (splitExtensions path)

--- A path without any extension.
dropExtensions :: FilePath -> FilePath
dropExtensions path = fst (splitExtensions path)

--- Whether a path ends in an extension, which may be given with or without its dot.
isExtensionOf :: String -> FilePath -> Bool
isExtensionOf extension path = ("" <.> extension) `isSuffixOf` takeExtensions path

--- The directory, with a separator at its end, and the name of the file.
splitFileName :: FilePath -> (String, String)
splitFileName path = case splitAfterLast isPathSeparator path of
  ("", name) -> ("./", name)
  parts      -> parts

--- The last part of a path.
takeFileName :: FilePath -> FilePath
takeFileName path = snd (splitFileName path)

--- A path up to its last separator.
dropFileName :: FilePath -> FilePath
dropFileName path = fst (splitFileName path)

--- Puts a name in place of the last part.
replaceFileName :: FilePath -> String -> FilePath
replaceFileName path name = fst (splitAfterLast isPathSeparator path) </> name

--- The last part without its last extension.
takeBaseName :: FilePath -> String
takeBaseName path = dropExtension (takeFileName path)

--- Puts a name in place of the last part, and keeps the last extension.
replaceBaseName :: FilePath -> String -> FilePath
replaceBaseName path base = replaceFileName path (base <.> takeExtension path)

--- The directory that holds the last part.
takeDirectory :: FilePath -> FilePath
takeDirectory path = dropTrailingPathSeparator (dropFileName path)

--- Moves the last part to another directory.
replaceDirectory :: FilePath -> String -> FilePath
replaceDirectory path directory = directory </> takeFileName path

--- The second path as seen from the first, or the second alone if it is absolute.
combine :: FilePath -> FilePath -> FilePath
combine base path
  | null base || isAbsolute path = path
  | null path                    = base
  | otherwise                    = addTrailingPathSeparator base ++ path

--- `combine` as an operator.
(</>) :: FilePath -> FilePath -> FilePath
base </> path = combine base path

--- The parts of a path, each with the separators that follow it.
splitPath :: FilePath -> [FilePath]
splitPath path = if null path then [] else (name ++ separators) : splitPath rest
 where
  (name, after)      = break isPathSeparator path
  (separators, rest) = span isPathSeparator after

--- The parts of a path without separators, except for the root.
splitDirectories :: FilePath -> [FilePath]
splitDirectories path = map dropTrailingPathSeparator (splitPath path)

--- Joins the parts of a path.
joinPath :: [FilePath] -> FilePath
joinPath parts = foldr combine "" parts

--- Whether a path ends in a separator.
hasTrailingPathSeparator :: FilePath -> Bool
hasTrailingPathSeparator path = not (null path) && isPathSeparator (last path)

--- Makes a path end in a separator.
addTrailingPathSeparator :: FilePath -> FilePath
addTrailingPathSeparator path =
  if hasTrailingPathSeparator path then path else path ++ [pathSeparator]

--- Removes the separators at the end, unless the path is the root.
dropTrailingPathSeparator :: FilePath -> FilePath
dropTrailingPathSeparator path = case splitAfterLast (not . isPathSeparator) path of
  ("", root) -> take 1 root
  (front, _) -> front

--- Whether a path starts at the root.
isAbsolute :: FilePath -> Bool
isAbsolute path = any isPathSeparator (take 1 path)

--- Whether a path starts at the working directory.
isRelative :: FilePath -> Bool
isRelative path = not (isAbsolute path)

--- Removes repeated separators and the parts that are `.`.
normalise :: FilePath -> FilePath
normalise path = if hasTrailingPathSeparator path then addTrailingPathSeparator plain else plain
 where plain = orHere (joinPath (properParts path))

--- Whether two paths are equal, apart from repeated or trailing separators and `.`.
equalFilePath :: FilePath -> FilePath -> Bool
equalFilePath a b = properParts a == properParts b

--- The second path as seen from the first if it lies below that, and otherwise as it is.
makeRelative :: FilePath -> FilePath -> FilePath
makeRelative base path
  | isAbsolute base == isAbsolute path && prefix `isPrefixOf` parts
              = orHere (joinPath (drop (length prefix) parts))
  | otherwise = path
 where
  prefix = properParts base
  parts  = properParts path

--- The parts of a path that are not `.`.
properParts :: FilePath -> [FilePath]
properParts path = filter (/= ".") (splitDirectories path)

--- The working directory in place of an empty path.
orHere :: FilePath -> FilePath
orHere path = if null path then "." else path

--- Splits a text after the last character that passes a test, or else at its start.
splitAfterLast :: (Char -> Bool) -> String -> (String, String)
splitAfterLast p text = let (back, front) = break p (reverse text) in (reverse front, reverse back)
