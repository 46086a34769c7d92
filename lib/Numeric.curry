--- Readers for integers. They skip leading white space and know no prefixes such as `0x`.
module Numeric (readInt, readNat, readHex, readOct, readBin) where

import Prelude.Internal (readDigits)

--- Reads decimal digits with an optional minus sign.
readInt :: ReadS Int
readInt text = case dropWhile isSpace text of
  '-' : s -> [(negate n, rest) | (n, rest) <- readNat s]
  s       -> readDigits 10 isDigit s

--- Reads decimal digits.
readNat :: ReadS Int
readNat text = readDigits 10 isDigit (dropWhile isSpace text)

--- Reads hexadecimal digits, in either case.
readHex :: ReadS Int
readHex text = readDigits 16 isHexDigit (dropWhile isSpace text)

--- Reads octal digits.
readOct :: ReadS Int
readOct text = readDigits 8 isOctDigit (dropWhile isSpace text)

--- Reads binary digits.
readBin :: ReadS Int
readBin text = readDigits 2 isBinDigit (dropWhile isSpace text)
