--- Messages on standard error and assertions, for finding faults.
module Debug.Trace
  ( trace, traceId, traceShow, traceShowId, traceIO, assert, assertIO
  ) where

import Prelude.Internal (IOResult (..), runIO)

--- The second argument, after writing the first as a line.
trace :: String -> a -> a
trace message x = case runIO (traceIO message) () of IOResult _ -> x

--- The argument, after writing it.
traceId :: String -> String
traceId message = trace message message

--- The second argument, after showing the first.
traceShow :: Show a => a -> b -> b
traceShow shown x = trace (show shown) x

--- The argument, after showing it.
traceShowId :: Show a => a -> a
traceShowId x = traceShow x x

--- Writes a line.
traceIO :: String -> IO ()
traceIO message = primTrace message

--- The last argument if the condition holds, and otherwise an error with the given text.
assert :: Bool -> String -> a -> a
assert condition message x = if condition then x else error message

--- Raises an error with the given text unless the condition holds.
assertIO :: Bool -> String -> IO ()
assertIO condition message = assert condition message (return ())

--- Writes a line on standard error, in any branch of a search.
primTrace :: String -> IO ()
primTrace external
