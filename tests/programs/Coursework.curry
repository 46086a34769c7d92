{- Exercise sheets, solved as students do:
   odd layout, no signatures, clashing names and every bit of syntax. -}
import Data.List
import Data.Char
import Data.Maybe
import Data.Function(on)

-- sheet 1: names that the libraries have too
sum [] = 0
sum (x:xs) = x+sum xs
data Maybe' a = Nothing' | Just' a deriving Show
insert x [] = [x]
insert x l@(y:ys) | x<=y = x:l
                  | True = y:insert x ys
isort l = foldr insert [] l
avg xs = fromIntegral(sum xs)/fromIntegral(length xs)
roots a b c | d<0 = []
            | d==0 = [r 0] | otherwise = map r[-sqrt d,sqrt d]
  where { d = b^2-4*a*c ; r s = (-b+s)/(2*a) }
collatz 1 = [1]
collatz n | n>1 = n:collatz(if even n then n`div`2 else 3*n+1)
sign (-1) = "minus"
sign 0 = "zero"
half 0.5 = True
greet "" = "nobody"
greet ('M':'r':_) = "sir"

-- >>> (isort "haskell", avg [1,2,4], roots 1 (-3) 2, length (collatz 27), sign (-1), half 0.5, greet "Mr X")
-- ("aehklls",2.3333333333333335,[1.0,2.0],112,"minus",True,"sir")

-- sheet 2: Huffman codes
data Huff = Tip{weight::Int,sym::Char}|Fork{weight::Int,left,right::Huff}
 deriving(Eq,Show)

freqs = map(\g->Tip(length g)(head g)).group . sort
build [t] = t
build ts@(_:_:_) = let a:b:r = sortBy((<=)`on`weight)ts
                   in build$Fork{left=a,right=b,weight=weight a+weight b}:r
codes Tip{sym=c} = [(c,"")]
codes t@Fork{} = [(c,b:w)|(b,f)<-[('0',left),('1',right)],(c,w)<-codes$f t]
encode t = concatMap(fromJust . flip lookup(codes t))
decode t bits = go t bits where
  go (Tip _ c) bs = c:if null bs then""else go t bs
  go (Fork _ l r) (b:bs) = go(case b of{'0'->l;_->r})bs

-- >>> let { s = "abracadabra"; t = build (freqs s) } in (codes t, encode t s, decode t (encode t s))
-- ([('a',"0"),('r',"10"),('c',"1100"),('d',"1101"),('b',"111")],"01111001100011010111100","abracadabra")
-- >>> sym (build (freqs "ab"))
-- ! no value

-- sheet 3: nested types, rose trees, classes
data Nested a = Flat a | Nest (Nested [a])
depth :: Nested a -> Int
depth (Flat _) = 0
depth (Nest n) = 1+depth n

data Rose a = a :< [Rose a] deriving (Eq,Ord,Show)
data Fix f = In (f (Fix f))
data ListF a r = NilF | ConsF a r
instance Functor (ListF a) where
 fmap _ NilF = NilF
 fmap f (ConsF a r) = ConsF a (f r)
cata alg (In t) = alg (fmap (cata alg) t)

class Foldable t where
    foldMap :: Monoid m => (a->m) -> t a -> m
    toList :: t a -> [a]
    toList = foldMap (:[])
instance Foldable [] where foldMap f = mconcat . map f
instance Foldable Rose where
    foldMap f (x:<ts) = f x `mappend` foldMap (foldMap f) ts

class (Show a) => Shape a where
  area,perimeter :: a -> Float
  name :: a -> String
  name x = takeWhile isAlpha (show x)
data Circle = Circle Float deriving Show
instance Shape Circle where area (Circle r) = pi*r*r
                            perimeter (Circle r) = 2*pi*r
instance (Shape a,Shape b) => Shape (Either a b) where
  area = either area area

-- >>> (depth (Nest (Nest (Flat [[1]]))), toList (1 :< [2 :< [], 3 :< [4 :< []]]), show (Just ('a' :< [])))
-- (2,[1,2,3,4],"Just ('a' :< [])")
-- >>> cata (\l -> case l of { NilF -> 0; ConsF a r -> a + r }) (foldr (\a -> In . ConsF a) (In NilF) [1 .. 10])
-- 55
-- >>> (name (Circle 1), area (Left (Circle 0) :: Either Circle Circle))
-- ("Circle",0.0)
-- >>> perimeter (Left (Circle 1) :: Either Circle Circle)
-- ! error

-- sheet 4: laziness
hamming = let h = 1 : map(2*)h # map(3*)h # map(5*)h in h
  where
    infixr 6 #
    xxs@(x:xs) # yys@(y:ys) = case compare x y of
     LT -> x:xs#yys
     EQ -> x:xs#ys
     GT -> y:xxs#ys
pascal = iterate (\r->zipWith(+)(0:r)(r++[0])) [1]
lcs xs ys = head(head table) where
        table = foldr row [map (const "") (' ':ys)] xs
        row x rs@(below:_) = let
            cur = zipWith3 cell ys (zip below (tail below)) (tail cur) ++ [""]
            cell y (d,dg) r | x==y = x:dg
                            | length d>length r = d
                            | otherwise = r
          in scanr (\(y,p) r -> cell y p r) "" (zip ys (zip below (tail below))) : rs
(f <.> g) x y = f (g x y)
(|>) = flip ($)
x ==> y = not x||y

-- >>> (take 15 hamming, pascal !! 5, lcs "nematode" "empty bottle", (negate <.> (+)) 1 2, 3 |> succ |> show, [a ==> b | a <- [False ..], b <- [False ..]])
-- ([1,2,3,4,5,6,8,9,10,12,15,16,18,20,24],[1,5,10,10,5,1],"emtoe",(-3),"4",[True,True,False,True])

-- sheet 5: output
table n = do
 let width = 1+length(show(n*n))
     pad s = replicate(width-length s)' '++s
 flip mapM_ [1..n] $ \i -> do
     mapM_ (putStr . pad . show . (i*)) [1..n]
     putChar '\n'
 if n>3 then putStrLn "big" else do
   putStr "sm"
   putStrLn "all"
 let in return ()
 where unused = ()

caesar n = map shift where
   shift c | isLower c = rot 'a' | isUpper c = rot 'A'
           | otherwise = c
     where rot b = chr $ ord b + (ord c - ord b + n) `mod` 26

-- >>> table 3
--  1 2 3
--  2 4 6
--  3 6 9
-- small
-- >>> (caesar 3 "Veni, vidi", (`caesar` "Abz") (-1), (\(Just x) ~(y:_) _ -> x) (Just 0x1F) [] 0o7, [x | Just x <- [Just 1e2, Nothing], let y = x, y > 0])
-- ("Yhql, ylgl","Zay",31,[100.0])
