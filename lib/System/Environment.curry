--- The arguments and the surroundings of the running program.
module System.Environment
  ( getArgs, getProgName, getEnv, setEnv, unsetEnv, getHostname, isPosix, isWindows
  ) where

--- Gives the arguments of the program.
getArgs :: IO [String]
getArgs external

--- Gives the name of the program.
getProgName :: IO String
getProgName external

--- Gives the value of an environment variable, or the empty string if it is not set.
getEnv :: String -> IO String
getEnv external

--- Sets an environment variable.
setEnv :: String -> String -> IO ()
setEnv external

--- Removes an environment variable.
unsetEnv :: String -> IO ()
unsetEnv external

--- Gives the name of this computer.
getHostname :: IO String
getHostname external

--- Whether the operating system is a kind of Unix.
isPosix :: Bool
isPosix = not isWindows

--- Whether the operating system is Windows.
isWindows :: Bool
isWindows external
