-- Where the library departs from PAKCS on purpose, as docs/language.md lists it. Unlike those of
-- the other tests of base, these answers were not recorded from PAKCS.
module Differences where

import Control.Search.AllValues
import Data.Char
import Data.IORef
import Data.List
import Scratch
import System.IO
import System.IO.Unsafe

data T = A | B Int T

fresh :: [Bool]
fresh = [x, x, y] where x, y free

-- >>> (minBound :: Bool, minBound :: Ordering, isLatin1 '\255', transpose ["abc", "d"])
-- (False,LT,True,["ad","b","c"])
-- >>> (truncate 2.75, properFraction (-2.75), map round [0.5, 1.5, 2.5, -2.5], 2 ** 3, (-2) ** 3, pi)
-- (2,(-2,-0.75),[0,2,2,-2],8.0,-8.0,3.141592653589793)
-- >>> map show [1 / 0, sqrt (-1), 1.5e300, read "1e2"]
-- ["Infinity","NaN","1.5e+300","100.0"]
-- >>> putStrLn (show "\127\1\200\&1\SO\&H") >> return (all (\c -> read (show [c, '1']) == [c, '1']) ['\0' .. '\300'])
-- "\DEL\SOH\200\&1\SO\&H"
-- True
-- >>> lex "_a b"
-- [("_a"," b")]
-- >>> mapM_ (`catch` print) [error "a", fail "b", ioError (IOError "c")]
-- user error: a
-- user error: b
-- i/o error: c
-- >>> newIORef 0 >>= \r -> ((writeIORef r 1 >> error "late") <|> return ()) >> readIORef r
-- 1
-- >>> inScratch (writeFile "f" "" >> withFile "f" ReadMode hGetChar)
-- ! error
-- >>> inScratch (openFile "f" WriteMode >>= \h -> hClose h >> hPutStr h "x")
-- ! error
-- >>> getAllValues fresh
-- [[_a,_a,_b]]
-- >>> readAnyUnqualifiedTerm ["Differences", "Prelude"] (showAnyTerm [(Just (B (-2) A), "s", 'c', 1.5)]) :: [(Maybe T, String, Char, Float)]
-- [(Just (B (-2) A),"s",'c',1.5)]
-- >>> readsAnyUnqualifiedTerm ["Prelude"] "[1,2] rest" :: [([Int], String)]
-- [([1,2]," rest")]
