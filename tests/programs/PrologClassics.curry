-- Classics of logic programming, carried over clause by clause.

import Control.Search.AllValues

-- family database
data Person = Christine | Maria | Monica | Alice | Susan
            | Antony | Bill | John | Frank | Peter | Andrew
 deriving (Eq,Show)

married Christine Antony = True
married Maria Bill = True
married Monica John = True
married Alice Frank = True

mother Christine John = True
mother Christine Alice = True
mother Maria Frank = True
mother Monica Susan = True
mother Monica Peter = True
mother Alice Andrew = True

father f c | married m f && mother m c = True where m free
parent p c = mother p c ? father p c
ancestor a p = parent a p
ancestor a p | parent a q && ancestor q p = True  where q free
descendant a | ancestor a c = c where c free
cousins x y = let g,p,q free in parent p x & parent q y & mother g p & mother g q & p/=q

-- >>> father f Peter where f free
-- {f=John} True
-- >>> ancestor a Andrew where a free
-- {a=Alice} True
-- {a=Frank} True
-- {a=Christine} True
-- {a=Maria} True
-- {a=Antony} True
-- {a=Bill} True
-- >>> cousins Andrew c where c free
-- {c=Susan} True
-- {c=Peter} True
-- >>> getAllValues (descendant Antony) >>= print
-- [John,Alice,Susan,Peter,Andrew]

-- difference lists with logical variables
data DList a = [a] :- [a]

appendD (xs:-ys) (ys':-zs) | ys=:=ys' = xs:-zs
closeD (xs:-[]) = xs

data Tree a = Leaf a | Node (Tree a) (Tree a)

flat (Leaf x) = let t free in (x:t):-t
flat (Node l r) = flat l `appendD` flat r

qsortD [] (xs:-ys) = xs =:= ys
qsortD (p:l) (xs:-zs) = split p l lo hi &> qsortD lo (xs:-(p:ys)) &> qsortD hi (ys:-zs)
  where lo,hi,ys free

split _ [] [] [] = True
split p (x:xs) (y:lo) hi | x<=p && x=:=y = split p xs lo hi
split p (x:xs) lo (y:hi) | x>p  && x=:=y = split p xs lo hi

-- >>> closeD (flat (Node (Node (Leaf 1) (Leaf 2)) (Leaf 3)))
-- [1,2,3]
-- >>> flat (Node (Leaf 'a') (Leaf 'b'))
-- ('a':'b':_a) :- _a
-- >>> qsortD [27,74,17,33,94,18,46,83,65,2] (s :- []) where s free
-- {s=[2,17,18,27,33,46,65,74,83,94]} True

-- a dictionary with an open end
lookupD k v ((k',v'):d) = if k =:= k' then v =:= v' else failed
lookupD k v ((k',_):d) | k /= k' = lookupD k v d

-- replace all leaves by the minimum, in one pass
repmin t | walk t =:= (t',m) = t'
 where t', m free
       walk (Leaf x) = (Leaf m, x)
       walk (Node l r) = let (l',a) = walk l; (r',b) = walk r in (Node l' r', min a b)

-- >>> repmin (Node (Leaf 3) (Node (Leaf 1) (Leaf 2)))
-- Node (Leaf 1) (Node (Leaf 1) (Leaf 1))

-- a definite clause grammar with agreement
data Number = Sg | Pl
data S = S NP VP
data NP = NP String String | Name String | Rel NP VP
data VP = Intr String | Tr String NP

word w (x:xs) ys = w=:=x & xs=:=ys

sentence (S np vp) s0 s = nounPhrase n np s0 s1 && verbPhrase n vp s1 s where n,s1 free
nounPhrase Sg (Name w) s0 s = w =:= ("ann" ? "bob") && word w s0 s
nounPhrase n (NP d w) s0 s = det n d && word d s0 s1 && noun n w && word w s1 s where s1 free
nounPhrase n (Rel np@(NP _ _) vp) s0 s =
  nounPhrase n np s0 ("that":s1) && verbPhrase n vp s1 s where s1 free
verbPhrase n (Intr v) s0 s = verb n v && word v s0 s
verbPhrase n (Tr v o) s0 s = verb n v && word v s0 s1 && nounPhrase _ o s1 s where s1 free

det _ "the" = True
det Sg "a" = True
noun Sg "cat" = True
noun Pl "cats" = True
noun _ "sheep" = True
verb Sg "sees" = True
verb Pl "see" = True

-- >>> sentence t (words "the sheep that see a cat see bob") [] where t free
-- {t=S (Rel (NP "the" "sheep") (Tr "see" (NP "a" "cat"))) (Tr "see" (Name "bob"))} True
-- >>> sentence _ ["the", n, v] [] where n, v free
-- {n="cat", v="sees"} True
-- {n="cats", v="see"} True
-- {n="sheep", v="sees"} True
-- {n="sheep", v="see"} True
-- >>> sentence _ (words "a cats see") []
-- ! no value

-- symbolic differentiation
data E = X | N Int | E :+ E | E :* E | Pow E Int | Ln E
infixl 6 :+
infixl 7 :*

d X = N 1
d (N _) = N 0
d (u:+v) = d u :+ d v
d (u:*v) = d u:*v :+ u:*d v
d (Pow u n) = N n :* Pow u (n-1) :* d u
d (Ln u) = d u :* Pow u (-1)

-- >>> d (Ln (X :* X))
-- (((N 1) :* X) :+ (X :* (N 1))) :* (Pow (X :* X) (-1))
-- >>> d e =:= N 1 :+ N 0 where e free
-- {e=X :+ (N _a)} True

-- the towers of Hanoi, and SEND+MORE=MONEY column by column
hanoi n a b c | n==0 = id
              | n>0  = hanoi (n-1) a c b . ((a,b):) . hanoi (n-1) c b a

sel (x:xs) = (x,xs)
sel (x:xs) = let (y,ys) = sel xs in (y,x:ys)

money | (d+e) `mod` 10 == y && (n+r+c1) `mod` 10 == e && (e+o+c2) `mod` 10 == n && s+1+c3 == 10+o
      = map (foldl1 (\a b -> 10*a+b)) [[s,e,n,d],[1,o,r,e],[1,o,n,e,y]]
  where (d,r1) = sel (0:[2..9]); (e,r2) = sel r1; (y,r3) = sel r2
        (n,r4) = sel r3; (r,r5) = sel r4; (o,r6) = sel r5; (s,_) = sel r6
        c1 = (d+e) `div` 10
        c2 = (n+r+c1) `div` 10
        c3 = (e+o+c2) `div` 10

-- >>> hanoi 3 'a' 'b' 'c' []
-- [('a','b'),('a','c'),('b','c'),('a','b'),('c','a'),('c','b'),('a','b')]
-- >>> money
-- [9567,1085,10652]
