------------------------------------------------------------------------------
--- Programs in the manner of the early Curry report: constraints of type
--- Success, few signatures, lower-case constructors and upper-case variables.
---
--- @version 0.8
------------------------------------------------------------------------------
{-# OPTIONS_CYMAKE -Wno-incomplete-patterns -Wno-overlapping #-}

infixr 5 +++
infixl 0 `suchThat`

data nat = z | s nat

add z     N = N
add (s M) N = s (add M N)

leq z _ = True
leq (s _) z = False
leq (s X) (s Y) = leq X Y

sub X Y | add Y Z =:= X = Z where Z free

-- >>> sub (s (s (s z))) (s z)
-- s (s z)
-- >>> leq (add x x) (s (s z)) =:= True where x free
-- {x=z} True
-- {x=s z} True

[] +++ ys = ys
(x:xs) +++ ys = x : xs+++ys

last l | _+++[e] =:= l = e  where e free

x `suchThat` c | c = x

member :: Data a => a -> [a] -> Success
member x (y:ys) = x=:=y ? member x ys

andC :: [Success] -> Success
andC = foldr (&) success

-- >>> last "curry"
-- 'y'
-- >>> (x, y) `suchThat` andC [member x [1,2,3], member y [2,3], x + y =:= 4] where x, y free
-- {x=1, y=3} (1,3)
-- {x=2, y=2} (2,2)

-- map colouring: the tests come first and wait for the generators
data Color = Red | Green | Yellow deriving Eq

isColor :: Color -> Success
isColor Red    = success
isColor Yellow = success
isColor Green  = success

diff :: Color -> Color -> Success
diff x y = (ensureNotFree x == ensureNotFree y) =:= False

correct l1 l2 l3 l4 = diff l1 l2 & diff l1 l3 & diff l2 l4 & diff l3 l4 & diff l2 l3
coloring l1 l2 l3 l4 = isColor l1 & isColor l2 & isColor l3 & isColor l4

-- >>> correct a b c d & coloring a b c d where a, b, c, d free
-- {a=Red, b=Yellow, c=Green, d=Red} True
-- {a=Red, b=Green, c=Yellow, d=Red} True
-- {a=Yellow, b=Red, c=Green, d=Yellow} True
-- {a=Yellow, b=Green, c=Red, d=Yellow} True
-- {a=Green, b=Red, c=Yellow, d=Green} True
-- {a=Green, b=Yellow, c=Red, d=Green} True
-- >>> coloring a b c d & correct a b c d where a, b, c, d free
-- {a=Red, b=Yellow, c=Green, d=Red} True
-- {a=Red, b=Green, c=Yellow, d=Red} True
-- {a=Yellow, b=Red, c=Green, d=Yellow} True
-- {a=Yellow, b=Green, c=Red, d=Yellow} True
-- {a=Green, b=Red, c=Yellow, d=Green} True
-- {a=Green, b=Yellow, c=Red, d=Green} True

-- the Dutch national flag
data Stripe = R | W | B

solveFlag flag | flag =:= x ++ [W] ++ y ++ [R] ++ zs = solveFlag (x ++ [R] ++ y ++ [W] ++ zs) where x,y,zs free
solveFlag flag | flag =:= x ++ [B] ++ y ++ [R?W] ++ zs = solveFlag (x ++ [flag!!(length x+length y+1)] ++ y ++ [B] ++ zs) where x,y,zs free
solveFlag flag | flag =:= uni R ++ uni W ++ uni B = flag
  where uni _     = []
        uni color = color : uni color

-- >>> solveFlag [B,R,W]
-- [R,W,B]
-- [R,W,B]

-- constrained constructors: the water jugs
data Jugs = Jugs Int Int deriving (Eq, Show)

jugs a b | a>=0 && a<=4 && b>=0 && b<=3 = Jugs a b

move (Jugs _ b) = jugs 4 b
move (Jugs a _) = jugs a 3
move (Jugs _ b) = jugs 0 b
move (Jugs a _) = jugs a 0
move (Jugs a b) = let t = min a (3-b) in jugs (a-t) (b+t)
move (Jugs a b) = let t = min b (4-a) in jugs (a+t) (b-t)

extend n path@(st@(Jugs a _):_)
  = if a==2 then reverse path
            else if n>0 && all (/=next) path then extend (n-1) (next:path) else failed
  where next = move st

-- >>> extend 6 [Jugs 0 0]
-- [Jugs 0 0,Jugs 4 0,Jugs 1 3,Jugs 1 0,Jugs 0 1,Jugs 4 1,Jugs 2 3]
-- [Jugs 0 0,Jugs 0 3,Jugs 3 0,Jugs 3 3,Jugs 4 2,Jugs 0 2,Jugs 2 0]

-- locally defined global identifiers: nodes are named by free variables
data Graph = Graph [Int] [(Int,Int)]

triangle = Graph [a,b,c] [(a,b),(b,c),(c,a)] where a,b,c free
joinG (Graph n1@(a:_) e1) (Graph n2@(b:_) e2) = Graph (n1++n2) ((a,b):e1++e2)
finalize g@(Graph ns _) | ns =:= take (length ns) [1..] = g

-- >>> joinG triangle triangle
-- Graph [_a,_b,_c,_d,_e,_f] [(_a,_d),(_a,_b),(_b,_c),(_c,_a),(_d,_e),(_e,_f),(_f,_d)]
-- >>> finalize (joinG triangle triangle)
-- Graph [1,2,3,4,5,6] [(1,4),(1,2),(2,3),(3,1),(4,5),(5,6),(6,4)]
-- >>> let t = triangle in joinG t t
-- Graph [_a,_b,_c,_a,_b,_c] [(_a,_a),(_a,_b),(_b,_c),(_c,_a),(_a,_b),(_b,_c),(_c,_a)]

-- sorting by a constraint on lazily built permutations
perm [] = []
perm (x:xs) | u++v =:= perm xs = u++(x:v) where u,v free

sorted [] = success
sorted [_] = success
sorted (x:y:ys) = (x<=y) =:= True & sorted (y:ys)

psort xs | sorted ys = ys where ys = perm xs

-- >>> perm [1,2,3]
-- [1,2,3]
-- [1,3,2]
-- [2,1,3]
-- [2,3,1]
-- [3,1,2]
-- [3,2,1]
-- >>> psort [3,1,2,1]
-- [1,1,2,3]
-- [1,1,2,3]

-- regular expressions as a non-deterministic semantics
data RE a = Lit a | Alt (RE a) (RE a) | Conc (RE a) (RE a) | Star (RE a)

sem (Lit c)    = [c]
sem (Alt  a b) = sem a ? sem b
sem (Conc a b) = sem a ++ sem b
sem (Star a)   = [] ? sem (Conc a (Star a))

grep r str | xs ++ m ++ _ =:= str = (length xs, m) where { xs free; m = sem r }

-- >>> grep (Conc (Lit 'a') (Star (Lit 'b' `Alt` Lit 'c'))) "xabca"
-- (1,"a")
-- (1,"ab")
-- (1,"abc")
-- (4,"a")
