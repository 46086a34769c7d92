--- Input and output through handles.
module System.IO
  ( Handle, IOMode (..), SeekMode (..), stdin, stdout, stderr
  , openFile, withFile, hClose, hFlush, hSeek
  , hIsEOF, isEOF, hReady, hWaitForInput, hWaitForInputs
  , hGetChar, hGetLine, hGetContents, getContents, hPutChar, hPutStr, hPutStrLn, hPrint
  , hIsReadable, hIsWritable, hIsTerminalDevice
  ) where

import Prelude.Internal
  (primClose, primGetChar, primGetLine, primOpen, primPutChar, readStream, writeStream)

--- An open file or a standard stream.
newtype Handle = Handle Int
  deriving Eq

--- What a file is opened for.
data IOMode = ReadMode | WriteMode | AppendMode

--- Where an offset counts from: the start, the current position or the end.
data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd

--- The standard streams.
stdin, stdout, stderr :: Handle
stdin  = Handle 0
stdout = Handle 1
stderr = Handle 2

--- Opens a file.
openFile :: String -> IOMode -> IO Handle
openFile path mode = fmap Handle (primOpen path (code mode))
 where
  code ReadMode   = 0
  code WriteMode  = 1
  code AppendMode = 2

--- Runs an action on a file, and closes the file afterwards, even after an error.
withFile :: String -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode use = do
  handle <- openFile path mode
  result <- use handle `catch` \problem -> hClose handle >> ioError problem
  hClose handle
  return result

--- Closes a handle.
hClose :: Handle -> IO ()
hClose (Handle stream) = primClose stream

--- Writes out what is buffered.
hFlush :: Handle -> IO ()
hFlush (Handle stream) = primFlush stream

--- Moves to an offset, in bytes.
hSeek :: Handle -> SeekMode -> Int -> IO ()
hSeek (Handle stream) mode offset = primSeek stream (origin mode) offset
 where
  origin AbsoluteSeek = 0
  origin RelativeSeek = 1
  origin SeekFromEnd  = 2

--- Tells whether the input has ended.
hIsEOF :: Handle -> IO Bool
hIsEOF (Handle stream) = primIsEOF stream

--- Tells whether standard input has ended.
isEOF :: IO Bool
isEOF = hIsEOF stdin

--- Tells whether input can be read without waiting.
hReady :: Handle -> IO Bool
hReady handle = hWaitForInput handle 0

--- Waits for input for so many milliseconds, or without limit if the number is negative, and
--- tells whether there is any.
hWaitForInput :: Handle -> Int -> IO Bool
hWaitForInput handle limit = fmap (>= 0) (hWaitForInputs [handle] limit)

--- The same for several handles. Gives the index of one with input, or -1.
hWaitForInputs :: [Handle] -> Int -> IO Int
hWaitForInputs handles limit = primWaitForInput [stream | Handle stream <- handles] limit

--- Reads a character. The end of the input is an error.
hGetChar :: Handle -> IO Char
hGetChar (Handle stream) = primGetChar stream

--- Reads a line, and gives it without its line break. At the end of the input it is empty.
hGetLine :: Handle -> IO String
hGetLine (Handle stream) = primIsEOF stream >>= \end -> if end then return "" else primGetLine stream

--- Reads all remaining input and closes the handle.
hGetContents :: Handle -> IO String
hGetContents (Handle stream) = readStream stream <* primClose stream

--- Reads all remaining standard input.
getContents :: IO String
getContents = hGetContents stdin

--- Writes a character.
hPutChar :: Handle -> Char -> IO ()
hPutChar (Handle stream) c = primPutChar stream c

--- Writes a string.
hPutStr :: Handle -> String -> IO ()
hPutStr (Handle stream) s = writeStream stream s

--- Writes a string and a line break.
hPutStrLn :: Handle -> String -> IO ()
hPutStrLn handle s = hPutStr handle s >> hPutChar handle '\n'

--- Shows a value on a line.
hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

--- Tells whether a handle is open for reading.
hIsReadable :: Handle -> IO Bool
hIsReadable (Handle stream) = primHandleIs stream 0

--- Tells whether a handle is open for writing.
hIsWritable :: Handle -> IO Bool
hIsWritable (Handle stream) = primHandleIs stream 1

--- Tells whether a handle is connected to a terminal.
hIsTerminalDevice :: Handle -> IO Bool
hIsTerminalDevice (Handle stream) = primHandleIs stream 2

--- Writes out the buffer of a stream.
primFlush :: Int -> IO ()
primFlush external

--- Moves in a stream, given the origin and the offset.
primSeek :: Int -> Int -> Int -> IO ()
primSeek external

--- Tells whether a stream has ended.
primIsEOF :: Int -> IO Bool
primIsEOF external

--- Gives the index of a stream with input, or -1 after so many milliseconds.
primWaitForInput :: [Int] -> Int -> IO Int
primWaitForInput external

--- Tells whether a stream is readable (0), writable (1) or a terminal (2).
primHandleIs :: Int -> Int -> IO Bool
primHandleIs external
