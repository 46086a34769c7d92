-- Files, handles, references, the environment and errors.
import Curry.Compiler.Distribution
import Data.IORef
import Scratch
import System.CPUTime
import System.Environment
import System.IO

-- Tells how an action ends.
attempt :: IO a -> IO ()
attempt action = (action >> putStrLn "done") `catch` \problem -> putStrLn $ case problem of
  FailError _   -> "failed"
  NondetError _ -> "chose"
  _             -> "raised"

readLines :: Handle -> IO [String]
readLines h = do
  end <- hIsEOF h
  if end then return [] else liftM2 (:) (hGetLine h) (readLines h)

-- >>> inScratch $ writeFile "a.tmp" "one\n" >> appendFile "a.tmp" "two" >> readFile "a.tmp" >>= print >> withFile "a.tmp" ReadMode readLines
-- "one\ntwo"
-- ["one","two"]
-- >>> inScratch $ do { h <- openFile "b.tmp" WriteMode; hPutChar h 'a'; hPutStr h "b"; hPutStrLn h "c"; hPrint h [1]; hFlush h; r <- hIsReadable h; w <- hIsWritable h; t <- hIsTerminalDevice h; hClose h; s <- readFile "b.tmp"; return (r, w, t, s) }
-- (False,True,False,"abc\n[1]\n")
-- >>> inScratch $ writeFile "c.tmp" "abcdef" >> withFile "c.tmp" ReadMode (\h -> do { a <- hGetChar h; hSeek h AbsoluteSeek 3; b <- hGetChar h; hSeek h RelativeSeek (-2); c <- hGetChar h; hSeek h SeekFromEnd (-1); d <- hGetChar h; e <- hIsEOF h; return ([a,b,c,d], e) })
-- ("adcf",True)
-- >>> inScratch $ writeFile "d.tmp" "x\ny" >> openFile "d.tmp" ReadMode >>= \h -> do { r <- hReady h; w <- hWaitForInput h 10; i <- hWaitForInputs [h] 0; l <- hGetLine h; s <- hGetContents h; return (r, w, i, l, s) }
-- (True,True,0,"x","y")
-- >>> inScratch $ writeFile "e.tmp" "a" >> withFile "e.tmp" AppendMode (\h -> hPutStr h "\228\955") >> readFile "e.tmp" >>= return . map ord
-- [97,228,955]
-- >>> inScratch $ writeFile "f.tmp" "a\r\nb\r\n" >> withFile "f.tmp" ReadMode readLines >>= print . map (map ord) >> readFile "f.tmp" >>= print . length
-- [[97,13],[98,13]]
-- 6
-- >>> inScratch $ writeFile "g.tmp" "" >> withFile "g.tmp" ReadMode (attempt . hGetLine)
-- done
-- >>> mapM_ attempt [readFile "absent/x" >>= putStr, writeFile "absent/x" "", openFile "absent/x" ReadMode >> return ()]
-- raised
-- raised
-- raised
-- >>> mapM_ attempt [failed, error "e", ioError (userError "u"), fail "f", empty, print (1 `div` 0), return failed, doSolve False]
-- failed
-- raised
-- raised
-- raised
-- raised
-- raised
-- done
-- failed
-- >>> attempt (putStrLn (head [])) >> attempt (do { Just x <- return Nothing; putStrLn x })
-- failed
-- raised
-- >>> (fail "a" <|> return 1) >>= print >> (failed <|> return 2) >>= print >> (return 3 <|> error "b")
-- 1
-- 2
-- 3
-- >>> attempt (attempt failed >> error "outer") >> (error "a" `catch` \_ -> error "b") `catch` \_ -> putStrLn "second"
-- failed
-- raised
-- second
-- >>> (stdin == stdin, stdout == stderr)
-- (True,False)
-- >>> hPutStrLn stdout "out" >> mapM hIsReadable [stdin, stdout] >>= print >> mapM hIsWritable [stdin, stdout, stderr]
-- out
-- [True,False]
-- [False,True,True]
-- >>> (,) <$> getChar <*> getLine
-- <<< abc
-- ('a',"bc")
-- >>> (putStr "a" *> putStr "b") <* putStrLn "c" >> ('x' <$ putStrLn "d") >>= \c -> liftA2 (,) (return c) (pure 1)
-- abc
-- d
-- ('x',1)
-- >>> newIORef failed >>= \r -> writeIORef r 1 >> modifyIORef r (* 2) >> readIORef r
-- 2
-- >>> newIORef 0 >>= \r -> newIORef r >>= readIORef >>= \s -> writeIORef s 5 >> readIORef r
-- 5
-- >>> setEnv "CURRY_TEST" "1" >> getEnv "CURRY_TEST" >>= print >> unsetEnv "CURRY_TEST" >> getEnv "CURRY_TEST" >>= print >> getArgs
-- "1"
-- ""
-- []
-- >>> do { c <- getCPUTime; e <- getElapsedTime; h <- getHostname; _ <- getProgName; return (c >= 0, e >= 0, null h, isPosix /= isWindows, baseVersion) }
-- (True,True,False,True,"3.4.0")
