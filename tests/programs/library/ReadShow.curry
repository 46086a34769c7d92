-- Show, Read and lex, and the modules Data.Char and Text.Show.
import Data.Char
import qualified Text.Show as S

infixl 6 :+:
infixr 5 `Cons`

data E = Lit Int | E :+: E | Neg E deriving (Eq, Show, Read)
data L = Nil | Int `Cons` L deriving (Eq, Show, Read)
data R a = R { name :: String, item :: a } | U deriving (Eq, Show, Read)
newtype W = W { unW :: Maybe Int } deriving (Eq, Show, Read)
data T = A | B deriving (Eq, Show, Read)

-- A type with its own notation for lists.
data Bit = O | I
instance Show Bit where
  show O = "0"
  show I = "1"
  showList bits = showString (concatMap show bits)

roundTrip :: (Eq a, Show a, Read a) => a -> (String, Bool)
roundTrip x = (show x, read (show x) == x)

tokens :: String -> [String]
tokens s = case lex s of
  [("", _)]       -> []
  [(token, rest)] -> token : tokens rest
  _               -> ["?"]

-- >>> (roundTrip (), roundTrip True, roundTrip LT, roundTrip 'a', roundTrip (-3), roundTrip 2.5, roundTrip "a\"b\\\n")
-- (("()",True),("True",True),("LT",True),("'a'",True),("-3",True),("2.5",True),("\"a\\\"b\\\\\\n\"",True))
-- >>> (roundTrip (Just (Just (-1))), roundTrip [Left 1, Right "x"], roundTrip [[], [1]], roundTrip ["", "'"], roundTrip '\'', roundTrip '"')
-- (("Just (Just (-1))",True),("[Left 1,Right \"x\"]",True),("[[],[1]]",True),("[\"\",\"'\"]",True),("'\\''",True),("'\"'",True))
-- >>> (roundTrip (1,'a'), roundTrip (1,2,3), roundTrip (1,2,3,4), roundTrip (1,2,3,4,5), roundTrip (1,2,3,4,5,"6"))
-- (("(1,'a')",True),("(1,2,3)",True),("(1,2,3,4)",True),("(1,2,3,4,5)",True),("(1,2,3,4,5,\"6\")",True))
-- >>> roundTrip (Neg (Lit (-1) :+: Lit 2 :+: (Lit 3 :+: Lit 4)))
-- ("Neg ((Lit (-1) :+: Lit 2) :+: (Lit 3 :+: Lit 4))",True)
-- >>> show (1 `Cons` 2 `Cons` Nil)
-- "Cons 1 (Cons 2 Nil)"
-- >>> (roundTrip (R "n" (-1)), roundTrip (Just (R "" (R "m" A))), roundTrip (W (Just 1)), roundTrip (Just (U :: R ())))
-- (("R {name = \"n\", item = -1}",True),("Just (R {name = \"\", item = R {name = \"m\", item = A}})",True),("W {unW = Just 1}",True),("Just U",True))
-- >>> (show [I,O], show [[I],[]], show (Just I), showsPrec 11 I "!", show ([] :: [Int]), show "")
-- ("10","[1,]","Just 1","1!","[]","\"\"")
-- >>> (show "\t\r\a\b\f\v", shows 1 "x", showChar 'a' "b", showString "a" "b", showParen True (shows 1) "", showTuple [shows 1, shows 'a'] "", showList [1,2] "")
-- ("\"\\t\\r\\a\\b\\f\\v\"","1x","ab","ab","(1)","(1,'a')","[1,2]")
-- >>> (S.shows 1 "x", S.showChar 'a' "b", S.showString "a" "b", S.showParen True (S.shows 1) "")
-- ("1x","ab","ab","(1)")
-- >>> map show [IOError "a", UserError "b", FailError "c", NondetError "d", userError "e"]
-- ["i/o error: a","user error: b","fail error: c","nondet error: d","user error: e"]
-- >>> show (x :: T) where x free
-- {x=A} "A"
-- {x=B} "B"
-- >>> show (x :: Maybe Bool) where x free
-- {x=Nothing} "Nothing"
-- {x=Just False} "Just False"
-- {x=Just True} "Just True"
-- >>> show (x :: Int) where x free
-- ! suspended
-- >>> show (x :: ()) where x free
-- {x=()} "()"
-- >>> show (1 ? 2, A ? B)
-- "(1,A)"
-- "(1,B)"
-- "(2,A)"
-- "(2,B)"
-- >>> map reads ["1", " 12 x", "-3", "(4)", "( -5 )", "- 6", "", "x", "1e3", "((7))"] :: [[(Int, String)]]
-- [[(1,[])],[(12," x")],[((-3),[])],[(4,[])],[((-5),[])],[((-6),[])],[],[],[],[(7,[])]]
-- >>> map reads ["1.5", "1.5e2x", "-2.0", "(3.25)", "1.0e-2", ".5"] :: [[(Float, String)]]
-- [[(1.5,[])],[(150.0,"x")],[((-2.0),[])],[(3.25,[])],[(0.01,[])],[]]
-- >>> map reads ["3", "2."] :: [[(Float, String)]]
-- [[(3.0,[])],[(2.0,".")]]
-- >>> map reads ["0x1F", "1.5", "12abc"] :: [[(Int, String)]]
-- [[(0,"x1F")],[],[(12,"abc")]]
-- >>> map reads ["'a'b", "'\\n'", "'\\65'", "'ab'", "a", "'\\''"] :: [[(Char, String)]]
-- [[('a',"b")],[('\n',[])],[('A',[])],[],[],[('\'',[])]]
-- >>> map reads ["\"a\" b", "\"\\65\\t\"", "['a','b']", "\"open", "[]"] :: [[(String, String)]]
-- [[("a"," b")],[("A\t",[])],[("ab",[])],[],[([],[])]]
-- >>> map reads ["[1,2]x", " [ 1 , 2 ] ", "[]", "[1,]", "([1])", "[1"] :: [[([Int], String)]]
-- [[([1,2],"x")],[([1,2]," ")],[([],[])],[],[([1],[])],[]]
-- >>> map reads ["Just 1", "Just -1", "(Just (1)) 2", "Nothing1", "Just Just"] :: [[(Maybe Int, String)]]
-- [[(Just 1,[])],[(Just (-1),[])],[(Just 1," 2")],[],[]]
-- >>> map reads ["(1,A)", "( 1 , B ) x", "((1,A))", "(1,A,A)"] :: [[((Int, T), String)]]
-- [[((1,A),[])],[((1,B)," x")],[((1,A),[])],[]]
-- >>> (reads "()" :: [((), String)], reads "( )" :: [((), String)], reads "(())" :: [((), String)], readsPrec 11 "Just 1" :: [(Maybe Int, String)])
-- ([((),[])],[((),[])],[((),[])],[])
-- >>> (readParen True reads "(1) 2" :: [(Int, String)], readParen True reads "1" :: [(Int, String)], readList "[A]" :: [([T], String)])
-- ([(1," 2")],[],[([A],[])])
-- >>> reads "Lit 1 :+: Lit 2" :: [(E, String)]
-- [(Lit 1," :+: Lit 2"),((Lit 1) :+: (Lit 2),[])]
-- >>> read " 5 \n" :: Int
-- 5
-- >>> read "5 x" :: Int
-- ! no value
-- >>> read "" :: T
-- ! no value
-- >>> map tokens ["f x_1' = [1,2.5e3] ++ 'a':\"b c\"", "a.b ->>= (`x`;{})", "1.x 1..2", ""]
-- [["f","x_1'","=","[","1",",","2.5e3","]","++","'a'",":","\"b c\""],["a",".","b","->>=","(","`","x","`",";","{","}",")"],["1",".","x","1","..","2"],[]]
-- >>> (lex "  ", lex "'a", lex "\"a", lex "<=1")
-- ([([],[])],[],[],[("<=","1")])
-- >>> [filter p ['\0' .. '\127'] | p <- [isUpper, isLower, isDigit, isBinDigit, isOctDigit, isHexDigit, isAsciiLower, isAsciiUpper]]
-- ["ABCDEFGHIJKLMNOPQRSTUVWXYZ","abcdefghijklmnopqrstuvwxyz","0123456789","01","01234567","0123456789ABCDEFabcdef","abcdefghijklmnopqrstuvwxyz","ABCDEFGHIJKLMNOPQRSTUVWXYZ"]
-- >>> [length (filter p ['\0' .. '\254']) | p <- [isAlpha, isAlphaNum, isAscii, isControl, isLatin1, isUpper, isLower]]
-- [52,62,128,65,255,26,26]
-- >>> map ord (filter isSpace ['\0' .. '\255'])
-- [9,10,11,12,13,32,160]
-- >>> (map toUpper "az{`1\228", map toLower "AZ[@1", map digitToInt "09afAF", map intToDigit [0, 9, 10, 15], ord (chr (-1)), ord (chr 2000000)) == ("AZ{`1\228", "az[@1", [0,9,10,15,10,15], "09AF", 0, 1114111)
-- True
-- >>> digitToInt 'g'
-- ! error
-- >>> intToDigit 16
-- ! error
-- >>> isDigit c where c free
-- ! suspended
-- >>> toUpper ('a' ? 'B')
-- 'A'
-- 'B'
-- >>> ("a\nb\t\"\\", '\n', '\'', '"', "'")
-- ("a\nb\t\"\\",'\n','\'','"',"'")
-- >>> ("\228\955", '\955', "\0\1\127", '\0')
-- ("\228\955",'\955',"\00\01\127",'\00')
