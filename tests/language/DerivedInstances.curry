-- Derived instances of wide, recursive and oddly written types, and == as unification.

newtype Rose = Rose [Rose] deriving (Eq, Ord, Show, Read)

-- >>> show (read "Rose [Rose []]" :: Rose)
-- "Rose [Rose []]"

data Big = C0 | C1 Int | C2 | C3 | C4 | C5 | C6 Bool Char | C7 | C8 | C9 deriving (Eq, Ord, Show)

-- >>> [compare a b | a <- [C0, C1 1, C6 True 'a'], b <- [C1 0, C6 True 'b', C0]]
-- [LT,LT,EQ,GT,LT,GT,GT,LT,GT]

-- >>> [C6 True 'a' == C6 True 'a', C1 1 == C1 2, C9 == C0]
-- [True,False,False]

data P a = P { val :: a, nm :: String } deriving (Show, Eq)

-- >>> show ((P 1 "a") { val = True })
-- "P {val = True, nm = \"a\"}"

data Mod = Mod Int
instance Eq Mod where Mod a == Mod b = a `mod` 2 == b `mod` 2
data W a = W a | V [W a] deriving Eq
same x y | x == y = 'y'

-- >>> (same (V [W (Mod 1)]) (V [W (Mod 3)]), same (W x) (W True)) where x free
-- {x=True} ('y','y')

data Op = Int `Plus` Int | (:*) Int Int | R { (<+>) :: Int } deriving (Show, Read)

-- >>> show (read "[Plus 1 2, 1 :* 2, R {(<+>) = 3}]" :: [Op])
-- "[Plus 1 2,1 :* 2,R {(<+>) = 3}]"
