--- Clocks for measuring a program.
module System.CPUTime (getCPUTime, getElapsedTime) where

--- Gives the processor time used so far, in milliseconds.
getCPUTime :: IO Int
getCPUTime external

--- Gives the time since the program started, in milliseconds.
getElapsedTime :: IO Int
getElapsedTime external
