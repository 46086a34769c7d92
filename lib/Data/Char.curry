--- Classes of characters and conversions between them.
module Data.Char
  ( ord, chr, isAlpha, isAlphaNum, isUpper, isLower, isSpace
  , isDigit, isBinDigit, isOctDigit, isHexDigit
  , isAscii, isLatin1, isAsciiUpper, isAsciiLower, isControl
  , toUpper, toLower, digitToInt, intToDigit
  ) where

import Prelude.Internal (digitValue)

--- Whether a character is one of the first 128.
isAscii :: Char -> Bool
isAscii c = c <= '\DEL'

--- Whether a character is one of the first 256.
isLatin1 :: Char -> Bool
isLatin1 c = c <= '\xFF'

--- Whether a character is a capital ASCII letter.
isAsciiUpper :: Char -> Bool
isAsciiUpper c = isUpper c

--- Whether a character is a small ASCII letter.
isAsciiLower :: Char -> Bool
isAsciiLower c = isLower c

--- Whether a character is a control character.
isControl :: Char -> Bool
isControl c = c < ' ' || (c >= '\DEL' && c <= '\x9F')

--- The capital of a small ASCII letter; any other character as it is.
toUpper :: Char -> Char
toUpper c = if isLower c then chr (ord c - ord 'a' + ord 'A') else c

--- The small form of a capital ASCII letter; any other character as it is.
toLower :: Char -> Char
toLower c = if isUpper c then chr (ord c - ord 'A' + ord 'a') else c

--- The value of a hexadecimal digit. Any other character is an error.
digitToInt :: Char -> Int
digitToInt c
  | isHexDigit c = digitValue c
  | otherwise    = error ("digitToInt: " ++ show c ++ " is not a digit")

--- The hexadecimal digit for a number from 0 to 15, in capitals. Any other number is an error.
intToDigit :: Int -> Char
intToDigit n
  | n >= 0 && n <= 9   = chr (ord '0' + n)
  | n >= 10 && n <= 15 = chr (ord 'A' + n - 10)
  | otherwise          = error ("intToDigit: " ++ show n ++ " is not between 0 and 15")
