-- Loops as users write them. Each makes about n rounds; see ../optimizer.rs.

import Data.List

pipeline, comprehension, zipped, ownFunctions, guarded, pairedLoop, maybes, parsed :: Int -> Int
pipeline n      = sum (map (\x -> x * x) (filter odd [1 .. n]))
comprehension n = length [(a, b) | a <- [1 .. 10], b <- [1 .. n `div` 10], (a + b) `mod` 3 == 0]
zipped n        = maximum (zipWith (*) [1 .. n] [7, 9 ..])

ownFunctions n = total 0 (downFrom n)
 where downFrom k = if k == 0 then [] else k : downFrom (k - 1)
       total s []       = s
       total s (x : xs) = total (s + x) xs

guarded n = length [k | k <- [1 .. n], k > 1, k /= 5, odd k, k < n, k `mod` 7 > 0, k `mod` 5 > 0]

pairedLoop n = go n (0, 1)
 where go k (a, b) = if k == 0 then a else go (k - 1) (b, (a + b) `mod` 1009)

maybes n = sum [maybe 0 id (divide k (k `mod` 7) >>= \q -> divide q (k `mod` 5)) | k <- [1 .. n]]
 where divide a b = if b == 0 then Nothing else Just (a `div` b)

newtype Parser a = Parser (String -> [(a, String)])

parse :: Parser a -> String -> [(a, String)]
parse (Parser p) = p

andThen :: Parser a -> Parser b -> Parser b
andThen p q = Parser (\s -> [result | (_, rest) <- parse p s, result <- parse q rest])

orElse :: Parser a -> Parser a -> Parser a
orElse p q = Parser (\s -> case parse p s of []      -> parse q s
                                             results -> results)

char :: Char -> Parser ()
char c = Parser (\s -> case s of d : rest | c == d -> [((), rest)]
                                 _                 -> [])

bracketed :: Parser () -> Parser ()
bracketed p = char '(' `andThen` (p `andThen` char ')')

item :: Parser ()
item = char 'x' `orElse` bracketed item

parsed n = sum [length (parse item ['(', c, ')']) | c <- replicate n 'x']

concatenated, nested, vectors, interpreted, flattened, continued :: Int -> Int
concatenated n = length (concat [[1 .. k `mod` 3] | k <- [1 .. n]])
nested n       = length [a | a <- [1 .. n `div` 4], b <- [1 .. 2], c <- [b .. 2], odd (a + c)]

data Vector = Vector { vx :: Int, vy :: Int }

vectors n = go n (Vector 3 4) 0
 where go k v total = if k == 0 then total else go (k - 1) v (total + norm (shift k v))
       shift k v = case v of Vector x y -> Vector (x + k) (y - k)
       norm v = vx v * vx v + vy v * vy v

data Command = Add Int | Times Int | Modulo Int | Negate | Square | Clamp Int

interpreted n = foldl (\x k -> perform x [Add k, Square, Modulo 1009, Negate, Times 3, Clamp 500]) 0 [1 .. n]
 where perform x []       = x
       perform x (c : cs) = case c of
         Add k    -> perform (x + k) cs
         Times k  -> perform (x * k) cs
         Modulo k -> perform (x `mod` k) cs
         Negate   -> perform (0 - x) cs
         Square   -> perform (x * x) cs
         Clamp k  -> perform (max x (0 - k)) cs

flattened n = length (between 1 n)
 where between a b | a > b     = []
                   | otherwise = let m = (a + b) `div` 2 in between a (m - 1) ++ [m] ++ between (m + 1) b

appendedNothing :: [Int] -> [Int]
appendedNothing xs = xs ++ []

rank :: String -> String -> Int
rank x y | x > y     = 1
         | x < y     = 2
         | otherwise = 3

newtype Cps a = Cps (String -> (a -> String -> Int) -> Int -> Int)

runCps :: Cps a -> String -> (a -> String -> Int) -> Int -> Int
runCps (Cps p) = p

bind :: Cps a -> (a -> Cps b) -> Cps b
bind p k = Cps (\s ok no -> runCps p s (\a t -> runCps (k a) t ok no) no)

unit :: a -> Cps a
unit a = Cps (\s ok _ -> ok a s)

alt :: Cps a -> Cps a -> Cps a
alt p q = Cps (\s ok no -> runCps p s ok (runCps q s ok no))

sign :: Char -> Cps Int
sign c = Cps (\s ok no -> case s of d : rest | c == d -> ok 1 rest
                                    _                 -> no)

terms, factor :: Cps Int
terms  = factor `bind` \a -> (sign '+' `bind` \_ -> terms `bind` \b -> unit (a + b)) `alt` unit a
factor = sign '1' `alt` (sign '(' `bind` \_ -> terms `bind` \a -> sign ')' `bind` \_ -> unit a)

continued n = sum [runCps terms text const 0 | text <- replicate n "(1+1)+1"]

satisfy :: (Char -> Bool) -> Parser Char
satisfy ok = Parser (\s -> [(c, rest) | c : rest <- [s], ok c])

into :: Parser a -> (a -> Parser b) -> Parser b
into p k = Parser (\s -> concat [parse (k a) rest | (a, rest) <- parse p s])

giving :: a -> Parser a
giving a = Parser (\s -> [(a, s)])

many0, many1 :: Parser a -> Parser [a]
many0 p = many1 p `orElse` giving []
many1 p = p `into` \x -> many0 p `into` \xs -> giving (x : xs)

quoted :: String -> [(String, String)]
quoted text = parse (satisfy (== '"') `into` \_ -> many0 (satisfy (/= '"'))) text
