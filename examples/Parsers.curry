-- One grammar of arithmetic, parsed in two ways: by monadic combinators, which compute lists
-- of successes, and by logical ones, which leave the search to the language and so can also
-- run backwards.
module Parsers where

import Control.Search.SetFunctions
import Data.Char (digitToInt)

data Expr = Num Int | Var Char | Bin Op Expr Expr
  deriving (Eq, Ord, Show)

data Op = Add | Sub | Mul
  deriving (Eq, Ord, Show)

eval :: [(Char, Int)] -> Expr -> Maybe Int
eval _   (Num n)      = pure n
eval env (Var x)      = lookup x env
eval env (Bin op a b) = meaning op <$> eval env a <*> eval env b
  where meaning Add = (+)
        meaning Sub = (-)
        meaning Mul = (*)

-- Monadic parsers -----------------------------------------------------------

newtype Parser a = Parser { runParser :: String -> [(a, String)] }

instance Functor Parser where
  fmap f p = p >>= return . f

instance Applicative Parser where
  pure x = Parser $ \s -> [(x, s)]
  (<*>)  = ap

instance Monad Parser where
  p >>= k = Parser $ \s -> concat [runParser (k x) rest | (x, rest) <- runParser p s]

-- The choice commits to the first parser that succeeds.
instance Alternative Parser where
  empty   = Parser (const [])
  p <|> q = Parser $ \s -> case runParser p s of
                             []      -> runParser q s
                             results -> results

satisfy :: (Char -> Bool) -> Parser Char
satisfy ok = Parser $ \s -> [(c, cs) | c : cs <- [s], ok c]

token :: Parser a -> Parser a
token p = p <* many (satisfy isSpace)

symbol :: Char -> Parser Char
symbol = token . satisfy . (==)

chainl1 :: Parser a -> Parser (a -> a -> a) -> Parser a
p `chainl1` op = p >>= more
  where more x = (do f <- op
                     y <- p
                     more (f x y))
                 <|> return x

expr, term, factor :: Parser Expr
expr   = term `chainl1` (Bin Add <$ symbol '+' <|> Bin Sub <$ symbol '-')
term   = factor `chainl1` (Bin Mul <$ symbol '*')
factor = Num . read <$> token (some (satisfy isDigit))
     <|> Var <$> token (satisfy isLower)
     <|> symbol '(' *> expr <* symbol ')'

parse :: String -> Either String Expr
parse s = case runParser expr s of
  [(e, "")]   -> Right e
  [(_, rest)] -> Left ("unexpected " ++ show rest)
  _           -> Left "no expression"

-- >>> parse "2 * (x + 10) - y"
-- Right (Bin Sub (Bin Mul (Num 2) (Bin Add (Var 'x') (Num 10))) (Var 'y'))
-- >>> fmap (eval [('x', 4)]) (parse "10 - 3 - x * x")
-- Right (Just (-9))
-- >>> map parse ["1 + ", "+"]
-- [Left "unexpected \"+ \"",Left "no expression"]

-- Logical parsers -----------------------------------------------------------

-- A rule takes a sentence to what remains of it. What it has read is an argument.
type Rule = String -> String

infixr 4 &&&

(&&&) :: Rule -> Rule -> Rule
(p &&& q) s | p s =:= rest = q rest where rest free

terminal :: Char -> Rule
terminal c (d : s) | c =:= d = s

-- An ambiguous grammar in which the operators have no precedence.
sumOf :: Int -> Expr -> Rule
sumOf _ (Num n)      = digit n
sumOf _ (Var x)      = \s -> x =:= anyOf "xy" &> terminal x s
sumOf d (Bin op a b) | d > 0 = sumOf (d - 1) a &&& operator op &&& sumOf (d - 1) b

digit :: Int -> Rule
digit n s | n =:= digitToInt c = terminal c s where c = anyOf "0123456789"

operator :: Op -> Rule
operator Add = terminal '+'
operator Sub = terminal '-'
operator Mul = terminal '*'

-- Any reading of a sentence, and the sentence for an expression, from the same grammar.
reading :: String -> Expr
reading s | sumOf (length s `div` 2) e s =:= "" = e where e free

unparse :: Expr -> String
unparse e | sumOf 9 e s =:= "" = s where s free

-- >>> reading "1-x-3"
-- Bin Sub (Num 1) (Bin Sub (Var 'x') (Num 3))
-- Bin Sub (Bin Sub (Num 1) (Var 'x')) (Num 3)
-- >>> sortValues (mapValues (eval []) (set1 reading "8-4-2*2"))
-- [Just 0,Just 4,Just 4,Just 8,Just 12]
-- >>> unparse (Bin Mul (Var 'y') (Bin Add (Num 1) (Num 2)))
-- "y*1+2"
-- >>> sumOf 1 (Bin op (Num 1) (Var x)) s =:= "" where op, x, s free
-- {op=Add, x='x', s="1+x"} True
-- {op=Add, x='y', s="1+y"} True
-- {op=Sub, x='x', s="1-x"} True
-- {op=Sub, x='y', s="1-y"} True
-- {op=Mul, x='x', s="1*x"} True
-- {op=Mul, x='y', s="1*y"} True
-- >>> reading "1+"
-- ! no value
