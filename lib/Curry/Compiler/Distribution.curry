--- Constants that describe this implementation of Curry.
module Curry.Compiler.Distribution where

--- The name of the compiler.
curryCompiler :: String
curryCompiler = "nvm"

--- The three parts of the compiler's version.
curryCompilerMajorVersion, curryCompilerMinorVersion, curryCompilerRevisionVersion :: Int
curryCompilerMajorVersion    = 0
curryCompilerMinorVersion    = 1
curryCompilerRevisionVersion = 0

--- The name of the run-time system, which is part of the compiler.
curryRuntime :: String
curryRuntime = curryCompiler

--- The version of the run-time system.
curryRuntimeMajorVersion, curryRuntimeMinorVersion :: Int
curryRuntimeMajorVersion = curryCompilerMajorVersion
curryRuntimeMinorVersion = curryCompilerMinorVersion

--- The version of the `base` package whose interface this library has.
baseVersion :: String
baseVersion = "3.4.0"

--- Empty, since the library is part of the executable and has no directory.
installDir :: String
installDir = ""
