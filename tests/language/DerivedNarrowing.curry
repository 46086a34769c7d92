-- Derived methods, selectors and updates on free variables.
-- The answers were recorded from PAKCS 3.10.0.

data T = A | B Bool | C Bool Bool deriving (Eq, Ord, Show)
data E = X | Y | Z deriving (Eq, Ord, Show, Enum, Bounded)
data R = R1 { flag :: Bool } | R2 { count :: Int } | R3 { count :: Int, flag :: Bool } deriving Show
data Rec0 = Rec0 {} deriving Show

-- >>> x <= B True where x free
-- {x=A} True
-- {x=B False} True
-- {x=B True} True
-- {x=C _a _b} False

-- >>> x < B y where x, y free
-- {x=A, y=y} True
-- {x=B False, y=False} False
-- {x=B False, y=True} True
-- {x=B True, y=False} False
-- {x=B True, y=True} False
-- {x=C _a _b, y=y} False

-- >>> compare x (C True y) where x, y free
-- {x=A, y=y} LT
-- {x=B _a, y=y} LT
-- {x=C False _a, y=y} LT
-- {x=C True False, y=False} EQ
-- {x=C True False, y=True} LT
-- {x=C True True, y=False} GT
-- {x=C True True, y=True} EQ

-- >>> compare (x::E) y where x, y free
-- {x=X, y=X} EQ
-- {x=X, y=Y} LT
-- {x=X, y=Z} LT
-- {x=Y, y=X} GT
-- {x=Y, y=Y} EQ
-- {x=Y, y=Z} LT
-- {x=Z, y=X} GT
-- {x=Z, y=Y} GT
-- {x=Z, y=Z} EQ

-- >>> (x::E) > y where x, y free
-- {x=X, y=X} False
-- {x=X, y=Y} False
-- {x=X, y=Z} False
-- {x=Y, y=X} True
-- {x=Y, y=Y} False
-- {x=Y, y=Z} False
-- {x=Z, y=X} True
-- {x=Z, y=Y} True
-- {x=Z, y=Z} False

-- >>> (x::E) <= y where x, y free
-- {x=X, y=X} True
-- {x=X, y=Y} True
-- {x=X, y=Z} True
-- {x=Y, y=X} False
-- {x=Y, y=Y} True
-- {x=Y, y=Z} True
-- {x=Z, y=X} False
-- {x=Z, y=Y} False
-- {x=Z, y=Z} True

-- >>> B x /= y where x, y free
-- {x=x, y=A} True
-- {x=False, y=B False} False
-- {x=False, y=B True} True
-- {x=True, y=B False} True
-- {x=True, y=B True} False
-- {x=x, y=C _a _b} True

-- >>> flag r where r free
-- {r=R1 _a} _a
-- {r=R3 _a _b} _b

-- >>> r { flag = True } where r free
-- {r=R1 _a} R1 True
-- {r=R3 _a _b} R3 _a True

-- >>> fromEnum (x :: E) where x free
-- {x=X} 0
-- {x=Y} 1
-- {x=Z} 2

-- >>> succ (x :: E) where x free
-- {x=X} Y
-- {x=Y} Z

-- >>> toEnum x :: E where x free
-- {x=0} X
-- {x=1} Y
-- {x=2} Z

-- >>> show (x :: E) where x free
-- {x=X} "X"
-- {x=Y} "Y"
-- {x=Z} "Z"

-- >>> show Rec0
-- "Rec0"
