--- The types, classes and operations that every module sees.
---
--- The order of the rules is part of the interface: it is the order in which a function
--- narrows a free variable. What the export list leaves out serves the compiler and the
--- other modules of the library.
module Prelude
  ( -- Types
    Bool (..), Char, DET, Either (..), FilePath, Float, IO, IOError (..), Int, Maybe (..)
  , Ordering (..), ReadS, ShowS, String, Success
    -- Classes
  , Data (..), Eq ((==), (/=)), Ord (..), Show (..), Read (..), Bounded (..), Enum (..)
  , Num ((+), (-), (*), negate, abs, signum, fromInt)
  , Fractional (..), Real (..), Integral (..), RealFrac (..), Floating (..)
  , Monoid (..), Functor (..), Applicative (..), Alternative (..), Monad (..), MonadFail (..)
    -- Functions, truth values and pairs
  , (.), id, const, asTypeOf, curry, uncurry, flip, until, ($), apply
  , (&&), (||), not, otherwise, ifThenElse, fst, snd, maybe, either
    -- Evaluation
  , seq, ($!), ($!!), ($#), ($##), ensureNotFree, ensureSpine, normalForm, groundNormalForm
  , error, PEVAL
    -- Choice and constraints
  , (?), anyOf, unknown, failed, success, solve, doSolve, (&), (&>), cond
  , (=:=), constrEq, (=:<=), (=:<<=), (/==)
    -- Numbers
  , even, odd, fromIntegral, realToFrac, (^)
    -- Lists
  , head, tail, null, (++), length, (!!), map, foldl, foldl1, foldr, foldr1, filter
  , zip, zip3, zipWith, zipWith3, unzip, unzip3, concat, concatMap, iterate, repeat, replicate
  , take, drop, splitAt, takeWhile, dropWhile, span, break, reverse
  , and, or, any, all, elem, notElem, lookup
    -- Characters and strings
  , ord, chr, isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit, isOctDigit
  , isHexDigit, isSpace, eqString, lines, unlines, words, unwords
  , shows, showChar, showString, showParen, showTuple, reads, readParen, read, lex
    -- Monads
  , (<$>), (=<<), ap, liftM2, sequence, sequence_, mapM, mapM_
    -- Input and output
  , getChar, getLine, putChar, putStr, putStrLn, print, readFile, writeFile, appendFile
  , userError, ioError, catch
  ) where

infixr 9 .
infixl 7 *, /, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 6 `thenCompare`
infixr 5 ++
infixl 4 <$>, <$, <*>, *>, <*
infix  4 ==, /=, <, >, <=, >=, ===, /==, =:=, =:<=, =:<<=, `elem`, `notElem`
infixr 3 &&
infixl 3 <|>
infixr 2 ||
infixl 1 >>=, >>
infixr 1 =<<
infixr 0 $, $!, $!!, $#, $##, &, &>, ?, `seq`

-- Types ---------------------------------------------------------------------------------------

--- Whole numbers of any size.
external data Int

--- Floating-point numbers of double precision.
external data Float

--- Unicode characters.
external data Char

--- Truth values.
data Bool = False | True
  deriving (Eq, Ord, Show, Read, Enum, Bounded)

--- The results of a comparison.
data Ordering = LT | EQ | GT
  deriving (Eq, Ord, Show, Read, Enum, Bounded)

--- A value that may be absent.
data Maybe a = Nothing | Just a
  deriving (Eq, Ord, Show, Read)

--- A value of one of two types.
data Either a b = Left a | Right b
  deriving (Eq, Ord, Show, Read)

--- Text.
type String = [Char]

--- The former type of constraints.
type Success = Bool

--- Marks a result as deterministic, for a preprocessor.
type DET a = a

-- Functions, truth values and pairs -----------------------------------------------------------

--- Composition of functions.
(.) :: (b -> c) -> (a -> b) -> a -> c
(.) f g x = f (g x)

--- The argument itself.
id :: a -> a
id x = x

--- The first argument.
const :: a -> b -> a
const x _ = x

--- The first argument, at the type of the second.
asTypeOf :: a -> a -> a
asTypeOf x _ = x

--- Passes two arguments as a pair.
curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

--- Passes the parts of a pair as two arguments.
uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f (x, y) = f x y

--- Passes two arguments in the opposite order.
flip :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x

--- Applies a function again and again until the result passes a test.
until :: (a -> Bool) -> (a -> a) -> a -> a
until done f x = if done x then x else until done f (f x)

--- Application, with the lowest precedence.
($) :: (a -> b) -> a -> b
f $ x = f x

--- Application.
apply :: (a -> b) -> a -> b
apply f x = f x

--- Conjunction, from left to right.
(&&) :: Bool -> Bool -> Bool
True  && x = x
False && _ = False

--- Disjunction, from left to right.
(||) :: Bool -> Bool -> Bool
True  || _ = True
False || x = x

--- Negation.
not :: Bool -> Bool
not True  = False
not False = True

--- The guard that always holds.
otherwise :: Bool
otherwise = True

--- The conditional as a function. Like `if`, it waits for a free variable.
ifThenElse :: Bool -> a -> a -> a
ifThenElse test x y = case test of
  True  -> x
  False -> y

--- The first part of a pair.
fst :: (a, b) -> a
fst (x, _) = x

--- The second part of a pair.
snd :: (a, b) -> b
snd (_, y) = y

--- A default for `Nothing`, or a function of the value in a `Just`.
maybe :: a -> (b -> a) -> Maybe b -> a
maybe absent _ Nothing  = absent
maybe _      f (Just x) = f x

--- Applies the first function to a `Left` value and the second to a `Right` one.
either :: (a -> b) -> (c -> b) -> Either a c -> b
either f _ (Left x)  = f x
either _ g (Right y) = g y

-- Evaluation ----------------------------------------------------------------------------------

--- The second argument, once the first has a head normal form or is a free variable.
seq :: a -> b -> b
seq external

--- The argument, as soon as it is no free variable.
ensureNotFree :: a -> a
ensureNotFree external

--- The argument, fully evaluated. Free variables may remain in it.
normalForm :: a -> a
normalForm external

--- The argument, fully evaluated, as soon as all its variables are bound.
groundNormalForm :: a -> a
groundNormalForm external

--- The same list; each cell waits while it is a free variable.
ensureSpine :: [a] -> [a]
ensureSpine list = case list of
  []     -> []
  x : xs -> x : ensureSpine xs

--- Application to the head normal form of the argument.
($!) :: (a -> b) -> a -> b
f $! x = x `seq` f x

--- Application to the normal form of the argument.
($!!) :: (a -> b) -> a -> b
f $!! x = f $! normalForm x

--- Like `$!`, but waits while the argument is a free variable.
($#) :: (a -> b) -> a -> b
f $# x = f $! ensureNotFree x

--- Like `$!!`, but waits while the argument holds a free variable.
($##) :: (a -> b) -> a -> b
f $## x = f $! groundNormalForm x

--- Raises an error, which ends the search unless `catch` handles it.
error :: String -> a
error external

--- The argument itself; a mark for a partial evaluator.
PEVAL :: a -> a
PEVAL x = x

-- Choice and constraints ----------------------------------------------------------------------

--- The types without functions, whose values can be compared and guessed. The compiler
--- provides all the instances.
class Data a where
  (===)  :: a -> a -> Bool
  aValue :: a

--- The negation of `===`.
(/==) :: Data a => a -> a -> Bool
x /== y = not (x === y)

--- Any integer, the small ones first.
aValueInt :: Int
aValueInt = 0 ? anyIntBeyond 0

--- Any integer whose magnitude exceeds the given one.
anyIntBeyond :: Int -> Int
anyIntBeyond n = let m = n + 1 in m `seq` (m ? negate m ? anyIntBeyond m)

--- Any character, in the order of the codes.
aValueChar :: Char
aValueChar = anyOf (enumFromTo minBound maxBound)

--- Any floating-point number. They have no useful enumeration, so it is a free variable.
aValueFloat :: Float
aValueFloat = unknown

--- Either argument, the left one first.
(?) :: a -> a -> a
x ? _ = x
_ ? y = y

--- Any element of a list, in order.
anyOf :: [a] -> a
anyOf xs = foldr1 (?) xs

--- A fresh free variable.
unknown :: Data a => a
unknown = let x free in x

--- Has no value.
failed :: a
failed external

--- The constraint that always holds.
success :: Success
success = True

--- Holds if the argument is `True`, and fails otherwise.
solve :: Bool -> Bool
solve True = True

--- Does nothing if the argument is `True`, and fails otherwise.
doSolve :: Bool -> IO ()
doSolve constraint = constraint &> return ()

--- Concurrent conjunction: while one constraint waits for a variable, the other runs.
(&) :: Bool -> Bool -> Bool
a & b = let left = solve a in primSpawn left `seq` (solve b &> left)

--- The right side, provided that the constraint holds.
(&>) :: Bool -> a -> a
True &> x = x

--- The same as `&>`.
cond :: Bool -> a -> a
cond True x = x

--- Unifies the values of both sides.
(=:=) :: Data a => a -> a -> Bool
x =:= y = constrEq x y

--- The same as `=:=`, for any type.
constrEq :: a -> a -> Bool
constrEq external

--- Matches a functional pattern, whose variables take unevaluated parts of the right side.
(=:<=) :: Data a => a -> a -> Bool
x =:<= y = primMatch x y

--- The same as `=:<=`, for a pattern without repeated variables.
(=:<<=) :: Data a => a -> a -> Bool
x =:<<= y = primMatch x y

--- What `==` becomes where only `True` is of use: unification, if that means the same.
solveEq :: Eq a => a -> a -> Bool
solveEq x y = if structuralEq x then constrEq x y else x == y

-- Equality and order --------------------------------------------------------------------------

--- The types with an equality. An instance defines `==` or `/=`.
class Eq a where
  (==), (/=) :: a -> a -> Bool
  -- Whether `==` compares constructors and nothing else. The argument only names the type.
  structuralEq :: a -> Bool

  x == y = not (x /= y)
  x /= y = not (x == y)
  structuralEq _ = False

--- The totally ordered types. An instance defines `compare` or `<=`. As in PAKCS, `>=` and
--- `max` evaluate their right operand first, and `min` and `max` take the left of two equals.
class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (>), (<=), (>=) :: a -> a -> Bool
  min, max :: a -> a -> a

  compare x y = if x == y then EQ else if x <= y then LT else GT
  x < y = case compare x y of
    LT -> True
    _  -> False
  x <= y = case compare x y of
    GT -> False
    _  -> True
  x > y   = not (x <= y)
  x >= y  = y <= x
  min x y = if x <= y then x else y
  max x y = if x >= y then x else y

--- The first result of a comparison, or the second in case of a tie.
thenCompare :: Ordering -> Ordering -> Ordering
thenCompare LT _    = LT
thenCompare EQ next = next
thenCompare GT _    = GT

instance Eq Int where
  x == y = primEqual x y
  x /= y = primNotEqual x y
  structuralEq _ = True

instance Ord Int where
  compare x y = compareScalars x y
  x < y  = primLess x y
  x > y  = primGreater x y
  x <= y = primLessEqual x y
  x >= y = primLessEqual y x

instance Eq Char where
  x == y = primEqual x y
  x /= y = primNotEqual x y
  structuralEq _ = True

instance Ord Char where
  compare x y = compareScalars x y
  x < y  = primLess x y
  x > y  = primGreater x y
  x <= y = primLessEqual x y
  x >= y = primLessEqual y x

instance Eq Float where
  x == y = primEqual x y
  x /= y = primNotEqual x y
  structuralEq _ = True

instance Ord Float where
  compare x y = compareScalars x y
  x < y  = primLess x y
  x > y  = primGreater x y
  x <= y = primLessEqual x y
  x >= y = primLessEqual y x

--- Compares two numbers or two characters.
compareScalars :: a -> a -> Ordering
compareScalars x y = if primLess x y then LT else if primEqual x y then EQ else GT

instance Eq () where
  () == () = True
  structuralEq _ = True

instance Ord () where
  compare () () = EQ

instance Eq a => Eq [a] where
  xs == ys = equalLists xs ys
  structuralEq xs = structuralEq (head xs)

instance Ord a => Ord [a] where
  compare xs ys = compareLists xs ys

--- Whether two lists have equal elements in the same order.
equalLists :: Eq a => [a] -> [a] -> Bool
equalLists []       []       = True
equalLists []       (_ : _)  = False
equalLists (_ : _)  []       = False
equalLists (x : xs) (y : ys) = x == y && equalLists xs ys

--- The lexicographic order.
compareLists :: Ord a => [a] -> [a] -> Ordering
compareLists []       []       = EQ
compareLists []       (_ : _)  = LT
compareLists (_ : _)  []       = GT
compareLists (x : xs) (y : ys) = thenCompare (compare x y) (compareLists xs ys)

-- Enumerations --------------------------------------------------------------------------------

--- The types with a least and a greatest value.
class Bounded a where
  minBound, maxBound :: a

instance Bounded () where
  minBound = ()
  maxBound = ()

instance Bounded Char where
  minBound = chr 0
  maxBound = chr 1114111

--- The types whose values are numbered. An instance defines `toEnum` and `fromEnum`.
class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]

  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom x = map toEnum (intsFrom (fromEnum x) 1)
  enumFromThen x y = map toEnum (intsFromThen (fromEnum x) (fromEnum y))
  enumFromTo x z = map toEnum (intsFromTo (fromEnum x) (fromEnum z))
  enumFromThenTo x y z = map toEnum (intsFromThenTo (fromEnum x) (fromEnum y) (fromEnum z))

instance Enum Int where
  succ n = n + 1
  pred n = n - 1
  toEnum n = n
  fromEnum n = n
  enumFrom n = intsFrom n 1
  enumFromThen n next = intsFromThen n next
  enumFromTo n limit = intsFromTo n limit
  enumFromThenTo n next limit = intsFromThenTo n next limit

instance Enum Char where
  toEnum n = chr n
  fromEnum c = ord c
  enumFrom c = enumFromTo c maxBound
  enumFromThen c d = enumFromThenTo c d (if c <= d then maxBound else minBound)

instance Enum () where
  toEnum 0 = ()
  fromEnum () = 0
  enumFrom () = [()]
  enumFromThen () () = repeat ()

--- The endless list from a number on, with the given step.
intsFrom :: Int -> Int -> [Int]
intsFrom n step = n : intsAfter n step

--- The rest of that list. Each cell adds at once, so that no chain of sums builds up.
intsAfter :: Int -> Int -> [Int]
intsAfter n step = let m = n + step in m `seq` (m : intsAfter m step)

--- `[n, next ..]`
intsFromThen :: Int -> Int -> [Int]
intsFromThen n next = intsFrom n (next - n)

--- `[n .. limit]`
intsFromTo :: Int -> Int -> [Int]
intsFromTo n limit = if n > limit then [] else n : intsFromTo (n + 1) limit

--- `[n, next .. limit]`
intsFromThenTo :: Int -> Int -> Int -> [Int]
intsFromThenTo n next limit =
  if n <= next then intsUpTo n (next - n) limit else intsDownTo n (next - n) limit

--- The numbers from the first on, by a step, while they do not exceed a limit.
intsUpTo :: Int -> Int -> Int -> [Int]
intsUpTo n step limit = if n > limit then [] else n : intsUpTo (n + step) step limit

--- The numbers from the first on, by a negative step, while they are not below a limit.
intsDownTo :: Int -> Int -> Int -> [Int]
intsDownTo n step limit = if n < limit then [] else n : intsDownTo (n + step) step limit

-- Numbers -------------------------------------------------------------------------------------

--- Numbers. An integer literal stands for a call of `fromInt`.
class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInt :: Int -> a
  -- Each of the given integers that unifies with the number. Rules whose patterns are literals
  -- of an overloaded type branch on it, so at `Int` they cost no more than plain ones.
  narrowLiteral :: [Int] -> a -> Int

  x - y    = x + negate y
  negate x = 0 - x
  narrowLiteral ns x = x `seq` anyOf [constrEq x (fromInt n) &> n | n <- ns]

--- Numbers with division. A decimal literal stands for a call of `fromFloat`.
class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  fromFloat :: Float -> a

  x / y   = x * recip y
  recip x = 1 / x

--- Numbers on the real line.
class (Num a, Ord a) => Real a where
  toFloat :: a -> Float

--- Whole numbers. `div` and `mod` round downwards, `quot` and `rem` towards zero.
class (Enum a, Real a) => Integral a where
  div, mod, quot, rem :: a -> a -> a
  divMod, quotRem :: a -> a -> (a, a)
  toInt :: a -> Int

  div x y  = fst (divMod x y)
  mod x y  = snd (divMod x y)
  quot x y = fst (quotRem x y)
  rem x y  = snd (quotRem x y)

--- Numbers that can be rounded. `round` takes a tie to the even neighbour.
class (Fractional a, Real a) => RealFrac a where
  properFraction :: Integral b => a -> (b, a)
  truncate, round, ceiling, floor :: Integral b => a -> b

  truncate x = fst (properFraction x)
  round x    = nearestWhole (properFraction x)
  ceiling x  = case properFraction x of (n, rest) -> if rest > 0 then n + 1 else n
  floor x    = case properFraction x of (n, rest) -> if rest < 0 then n - 1 else n

--- Rounds a number that has been split into its whole part and the rest.
nearestWhole :: (Integral b, RealFrac a) => (b, a) -> b
nearestWhole (n, rest) = case compare (abs rest) 0.5 of
    LT -> n
    EQ -> if even n then n else outwards
    GT -> outwards
 where outwards = if rest < 0 then n - 1 else n + 1

--- Numbers with the elementary functions.
class Fractional a => Floating a where
  pi :: a
  exp, log, sqrt, sin, cos, tan, asin, acos, atan :: a -> a
  sinh, cosh, tanh, asinh, acosh, atanh :: a -> a
  (**), logBase :: a -> a -> a

  sqrt x      = x ** 0.5
  tan x       = sin x / cos x
  tanh x      = sinh x / cosh x
  x ** y      = exp (log x * y)
  logBase b x = log x / log b

instance Num Int where
  x + y     = primAdd x y
  x - y     = primSubtract x y
  x * y     = primMultiply x y
  negate x  = primSubtract 0 x
  abs x     = if x < 0 then primSubtract 0 x else x
  signum x  = if x < 0 then primSubtract 0 1 else if x == 0 then 0 else 1
  fromInt n = n
  narrowLiteral _ n = n

instance Real Int where
  toFloat n = primIntToFloat n

instance Integral Int where
  div x y     = primDiv x y
  mod x y     = primMod x y
  quot x y    = primQuot x y
  rem x y     = primRem x y
  divMod x y  = (primDiv x y, primMod x y)
  quotRem x y = (primQuot x y, primRem x y)
  toInt n     = n

instance Num Float where
  x + y     = primFloatAdd x y
  x - y     = primFloatSubtract x y
  x * y     = primFloatMultiply x y
  negate x  = primFloatNegate x
  abs x     = if x <= 0.0 then 0.0 - x else x
  signum x  = if x < 0.0 then primFloatNegate 1.0 else if x > 0.0 then 1.0 else x
  fromInt n = primIntToFloat n

instance Fractional Float where
  x / y       = primFloatDivide x y
  fromFloat x = x

instance Real Float where
  toFloat x = x

instance RealFrac Float where
  properFraction x = let n = primTruncate x in (fromInt n, x - primIntToFloat n)
  truncate x = fromInt (primTruncate x)
  round x    = fromInt (primRound x)
  ceiling x  = let n = primTruncate x in fromInt (if primIntToFloat n < x then n + 1 else n)
  floor x    = let n = primTruncate x in fromInt (if primIntToFloat n > x then n - 1 else n)

instance Floating Float where
  pi      = 3.141592653589793
  exp x   = primExp x
  log x   = primLog x
  sqrt x  = primSqrt x
  sin x   = primSin x
  cos x   = primCos x
  tan x   = primTan x
  asin x  = primAsin x
  acos x  = primAcos x
  atan x  = primAtan x
  sinh x  = primSinh x
  cosh x  = primCosh x
  tanh x  = primTanh x
  asinh x = primAsinh x
  acosh x = primAcosh x
  atanh x = primAtanh x
  x ** y  = primFloatPower x y

--- Whether two divides a number.
even :: Integral a => a -> Bool
even n = n `rem` 2 == 0

--- Whether two does not divide a number.
odd :: Integral a => a -> Bool
odd n = n `rem` 2 /= 0

--- Converts a whole number.
fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInt (toInt n)

--- Converts a real number, by way of `Float`.
realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = fromFloat (toFloat x)

--- A power, by repeated squaring. A negative exponent is an error.
(^) :: (Num a, Integral b) => a -> b -> a
x ^ n
  | n < 0     = error "(^): negative exponent"
  | n == 0    = 1
  | otherwise = positivePower x (toInt n)

--- A power whose exponent is at least one.
positivePower :: Num a => a -> Int -> a
positivePower x n
  | n == 1    = x
  | even n    = positivePower (x * x) (n `quot` 2)
  | otherwise = scaledPower (x * x) (n `quot` 2) x

--- Such a power, times a factor.
scaledPower :: Num a => a -> Int -> a -> a
scaledPower x n factor
  | n == 1    = x * factor
  | otherwise = scaledPower (x * x) (n `quot` 2) (if even n then factor else x * factor)

-- Lists ---------------------------------------------------------------------------------------

--- The first element. Fails on the empty list.
head :: [a] -> a
head (x : _) = x

--- All but the first element. Fails on the empty list.
tail :: [a] -> [a]
tail (_ : xs) = xs

--- Whether a list is empty.
null :: [a] -> Bool
null []      = True
null (_ : _) = False

--- One list followed by another.
(++) :: [a] -> [a] -> [a]
[]       ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

--- The number of elements.
length :: [a] -> Int
length xs = addLength 0 xs

--- Adds the length of a list to a number, in constant space.
addLength :: Int -> [a] -> Int
addLength n []       = n
addLength n (_ : xs) = let m = n + 1 in m `seq` addLength m xs

--- The element at an index, counted from 0. Fails if there is none.
(!!) :: [a] -> Int -> a
(x : xs) !! n
  | n == 0 = x
  | n > 0  = xs !! (n - 1)

--- Applies a function to each element.
map :: (a -> b) -> [a] -> [b]
map _ []       = []
map f (x : xs) = f x : map f xs

--- Combines the elements from the left: `foldl f z [a, b]` is `f (f z a) b`.
foldl :: (a -> b -> a) -> a -> [b] -> a
foldl _ z []       = z
foldl f z (x : xs) = foldl f (f z x) xs

--- Like `foldl`, starting with the first element. Fails on the empty list.
foldl1 :: (a -> a -> a) -> [a] -> a
foldl1 f (x : xs) = foldl f x xs

--- Combines the elements from the right: `foldr f z [a, b]` is `f a (f b z)`.
foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ z []       = z
foldr f z (x : xs) = f x (foldr f z xs)

--- Like `foldr`, starting with the last element. Fails on the empty list.
foldr1 :: (a -> a -> a) -> [a] -> a
foldr1 f (x : xs) = foldrFrom f x xs

--- `foldr1` on a list that is given as its head and its tail.
foldrFrom :: (a -> a -> a) -> a -> [a] -> a
foldrFrom _ x []       = x
foldrFrom f x (y : ys) = f x (foldrFrom f y ys)

--- The elements that pass a test.
filter :: (a -> Bool) -> [a] -> [a]
filter _ []       = []
filter p (x : xs) = if p x then x : filter p xs else filter p xs

--- Pairs the elements of two lists, as far as the shorter one goes.
zip :: [a] -> [b] -> [(a, b)]
zip []       _        = []
zip (_ : _)  []       = []
zip (x : xs) (y : ys) = (x, y) : zip xs ys

--- Like `zip`, for three lists.
zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 xs ys zs = zipWith3 (\x y z -> (x, y, z)) xs ys zs

--- Combines the elements of two lists, as far as the shorter one goes.
zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith _ []       _        = []
zipWith _ (_ : _)  []       = []
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys

--- Like `zipWith`, for three lists.
zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 _ []       _        _        = []
zipWith3 _ (_ : _)  []       _        = []
zipWith3 _ (_ : _)  (_ : _)  []       = []
zipWith3 f (x : xs) (y : ys) (z : zs) = f x y z : zipWith3 f xs ys zs

--- The first parts and the second parts of a list of pairs.
unzip :: [(a, b)] -> ([a], [b])
unzip []              = ([], [])
unzip ((x, y) : rest) = let (xs, ys) = unzip rest in (x : xs, y : ys)

--- Like `unzip`, for triples.
unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 []                 = ([], [], [])
unzip3 ((x, y, z) : rest) = let (xs, ys, zs) = unzip3 rest in (x : xs, y : ys, z : zs)

--- The lists, one after the other.
concat :: [[a]] -> [a]
concat []         = []
concat (xs : xss) = xs ++ concat xss

--- The lists that a function gives for the elements, one after the other.
concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ []       = []
concatMap f (x : xs) = f x ++ concatMap f xs

--- The endless list `[x, f x, f (f x), ...]`.
iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

--- The endless list of one value.
repeat :: a -> [a]
repeat x = x : repeat x

--- A list that holds one value so many times.
replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x

--- The first so many elements.
take :: Int -> [a] -> [a]
take n list = if n <= 0 then [] else fcase list of
  []     -> []
  x : xs -> x : take (n - 1) xs

--- All but the first so many elements. Unlike `take`, it waits for a free list.
drop :: Int -> [a] -> [a]
drop n list = if n <= 0 then list else case list of
  []     -> []
  _ : xs -> drop (n - 1) xs

--- The results of `take` and `drop`.
splitAt :: Int -> [a] -> ([a], [a])
splitAt n list = if n <= 0 then ([], list) else fcase list of
  []     -> ([], [])
  x : xs -> let (front, back) = splitAt (n - 1) xs in (x : front, back)

--- The longest prefix whose elements pass a test.
takeWhile :: (a -> Bool) -> [a] -> [a]
takeWhile _ []       = []
takeWhile p (x : xs) = if p x then x : takeWhile p xs else []

--- What follows the longest prefix whose elements pass a test.
dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile _ []            = []
dropWhile p list@(x : xs) = if p x then dropWhile p xs else list

--- The results of `takeWhile` and `dropWhile`.
span :: (a -> Bool) -> [a] -> ([a], [a])
span _ [] = ([], [])
span p list@(x : xs)
  | p x       = let (front, back) = span p xs in (x : front, back)
  | otherwise = ([], list)

--- Splits a list before the first element that passes a test.
break :: (a -> Bool) -> [a] -> ([a], [a])
break p xs = span (\x -> not (p x)) xs

--- The elements in the opposite order.
reverse :: [a] -> [a]
reverse xs = reverseOnto [] xs

--- Puts the second list, reversed, in front of the first.
reverseOnto :: [a] -> [a] -> [a]
reverseOnto done []       = done
reverseOnto done (x : xs) = reverseOnto (x : done) xs

--- Whether all elements are `True`.
and :: [Bool] -> Bool
and []       = True
and (x : xs) = x && and xs

--- Whether some element is `True`.
or :: [Bool] -> Bool
or []       = False
or (x : xs) = x || or xs

--- Whether some element passes a test.
any :: (a -> Bool) -> [a] -> Bool
any _ []       = False
any p (x : xs) = p x || any p xs

--- Whether all elements pass a test.
all :: (a -> Bool) -> [a] -> Bool
all _ []       = True
all p (x : xs) = p x && all p xs

--- Whether a value occurs in a list.
elem :: Eq a => a -> [a] -> Bool
elem _ []       = False
elem x (y : ys) = x == y || elem x ys

--- Whether a value does not occur in a list.
notElem :: Eq a => a -> [a] -> Bool
notElem _ []       = True
notElem x (y : ys) = x /= y && notElem x ys

--- The value that comes with the first occurrence of a key.
lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _   []              = Nothing
lookup key ((k, v) : rest) = if key == k then Just v else lookup key rest

-- Characters and strings ----------------------------------------------------------------------

--- The code of a character.
ord :: Char -> Int
ord external

--- The character with a code, which is first clamped to the range of Unicode.
chr :: Int -> Char
chr external

--- Whether a character is a capital ASCII letter.
isUpper :: Char -> Bool
isUpper c = c >= 'A' && c <= 'Z'

--- Whether a character is a small ASCII letter.
isLower :: Char -> Bool
isLower c = c >= 'a' && c <= 'z'

--- Whether a character is an ASCII letter.
isAlpha :: Char -> Bool
isAlpha c = isLower c || isUpper c

--- Whether a character is a decimal digit.
isDigit :: Char -> Bool
isDigit c = c >= '0' && c <= '9'

--- Whether a character is an ASCII letter or a decimal digit.
isAlphaNum :: Char -> Bool
isAlphaNum c = isAlpha c || isDigit c

--- Whether a character is a binary digit.
isBinDigit :: Char -> Bool
isBinDigit c = c >= '0' && c <= '1'

--- Whether a character is an octal digit.
isOctDigit :: Char -> Bool
isOctDigit c = c >= '0' && c <= '7'

--- Whether a character is a hexadecimal digit, in either case.
isHexDigit :: Char -> Bool
isHexDigit c = isDigit c || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F')

--- Whether a character is ASCII white space or one of Unicode's spaces.
isSpace :: Char -> Bool
isSpace c
  | c <= ' '   = c == ' ' || (c >= '\t' && c <= '\r')
  | c < '\xA0' = False
  | otherwise  = (c >= '\x2000' && c <= '\x200A') || c `elem` "\xA0\x1680\x202F\x205F\x3000"

--- Equality of strings.
eqString :: String -> String -> Bool
eqString s t = equalLists s t

--- The lines of a text, without their line breaks.
lines :: String -> [String]
lines []           = []
lines text@(_ : _) = let (line, rest) = break (== '\n') text in line : lines (drop 1 rest)

--- Joins lines, with a line break after each.
unlines :: [String] -> String
unlines []            = []
unlines (line : rest) = line ++ '\n' : unlines rest

--- The pieces of a text that white space separates.
words :: String -> [String]
words text = case dropWhile isSpace text of
  []    -> []
  start -> let (word, rest) = break isSpace start in word : words rest

--- Joins words, with a space between each two.
unwords :: [String] -> String
unwords []            = []
unwords (word : rest) = foldrFrom (\w text -> w ++ ' ' : text) word rest

-- Showing -------------------------------------------------------------------------------------

--- A text, as the function that puts it in front of another.
type ShowS = String -> String

--- The types whose values can be written as text. An instance defines `show` or `showsPrec`,
--- whose first argument is the precedence of the surrounding operator.
class Show a where
  show :: a -> String
  showsPrec :: Int -> a -> ShowS
  showList :: [a] -> ShowS

  show x = showsPrec 0 x ""
  showsPrec _ x rest = show x ++ rest
  showList xs rest = '[' : showCommaSeparated (map shows xs) (']' : rest)

--- Shows a value without surrounding parentheses.
shows :: Show a => a -> ShowS
shows x rest = showsPrec 0 x rest

--- A character as it is.
showChar :: Char -> ShowS
showChar c rest = c : rest

--- A string as it is.
showString :: String -> ShowS
showString s rest = s ++ rest

--- Puts parentheses around a text if the condition holds.
showParen :: Bool -> ShowS -> ShowS
showParen needed inner rest = if needed then '(' : inner (')' : rest) else inner rest

--- Texts with commas between them and parentheses around them.
showTuple :: [ShowS] -> ShowS
showTuple parts rest = '(' : showCommaSeparated parts (')' : rest)

--- Texts with commas between them.
showCommaSeparated :: [ShowS] -> ShowS
showCommaSeparated []             rest = rest
showCommaSeparated (part : parts) rest = part (foldr (\next s -> ',' : next s) rest parts)

instance Show () where
  showsPrec _ () rest = '(' : ')' : rest

instance Show Int where
  showsPrec p n rest = showParen (p > 6 && n < 0) (primShowInt n) rest

instance Show Float where
  -- Only its reciprocal tells that a zero is negative.
  showsPrec p x rest = showParen (p > 6 && (x < 0.0 || 1.0 / x < 0.0)) (primShowFloat x) rest

instance Show Char where
  showsPrec _ c rest = '\'' : showQuoted '\'' c ('\'' : rest)
  showList s rest = '"' : foldr (showQuoted '"') ('"' : rest) s

instance Show a => Show [a] where
  showsPrec _ xs rest = showList xs rest

--- A character as it is written between quotes of the given kind.
showQuoted :: Char -> Char -> ShowS
showQuoted quote c rest
  | c == quote || c == '\\' = '\\' : c : rest
  | c >= ' ' && c <= '~'    = c : rest
  | otherwise               = '\\' : showEscape c rest

--- What follows the backslash in the escape of a control or non-ASCII character.
showEscape :: Char -> ShowS
showEscape c rest = case lookup c namedEscapes of
  Nothing   -> primShowInt (ord c) (endEscape isDigit rest)
  Just name -> name ++ (if name == "SO" then endEscape (== 'H') rest else rest)

--- Puts an empty escape before a text whose first character would prolong the last one.
endEscape :: (Char -> Bool) -> ShowS
endEscape prolongs rest = if any prolongs (take 1 rest) then '\\' : '&' : rest else rest

--- The control characters with their escapes. Showing and reading both take the first entry
--- that fits, so the one-letter escapes come first, and `SOH` comes before `SO`.
namedEscapes :: [(Char, String)]
namedEscapes = zip "\n\t\r\a\b\f\v\DEL" (words "n t r a b f v DEL") ++ zip ['\NUL' ..] names
 where
  names = words "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE"
       ++ words "DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP"

-- Reading -------------------------------------------------------------------------------------

--- A parser: each way to read a value from the start of a text, with the text that remains.
type ReadS a = String -> [(a, String)]

--- The types whose values can be read from text. An instance defines `readsPrec`, whose first
--- argument is the precedence of the surrounding operator.
class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]

  readList text = readBracketedList text

--- Reads a value from the start of a text.
reads :: Read a => ReadS a
reads text = readsPrec 0 text

--- The value that a text denotes. Fails unless there is exactly one.
read :: Read a => String -> a
read text = case [x | (x, rest) <- reads text, all isSpace rest] of
  [x] -> x
  _   -> failed

--- Allows any number of parentheses around what a parser reads, and requires one pair if the
--- condition holds.
readParen :: Bool -> ReadS a -> ReadS a
readParen required parser text = if required then enclosed else parser text ++ enclosed
 where
  enclosed = [ (x, s3) | s1 <- afterPunctuation '(' text
                       , (x, s2) <- readParen False parser s1
                       , s3 <- afterPunctuation ')' s2 ]

--- The rest of a text, if it starts with the given character after any white space.
afterPunctuation :: Char -> String -> [String]
afterPunctuation mark text = case dropWhile isSpace text of
  c : rest | c == mark -> [rest]
  _                    -> []

--- Reads a value that follows the given character.
readAfter :: Read a => Char -> ReadS a
readAfter mark text = concatMap reads (afterPunctuation mark text)

--- Reads a list in the notation `[a, b, c]`.
readBracketedList :: Read a => ReadS [a]
readBracketedList text =
  readParen False (\s -> [([], rest) | inner <- afterPunctuation '[' s
                                     , rest <- afterPunctuation ']' inner]
                         ++ readElements '[' [] s) text

--- Reads the remaining elements of a list, the first of which follows the given character.
--- Those already read are given in reverse.
readElements :: Read a => Char -> [a] -> ReadS [a]
readElements mark done text = concatMap continue (readAfter mark text)
 where
  continue (x, s) = case afterPunctuation ']' s of
    []       -> readElements ',' (x : done) s
    rest : _ -> [(reverse (x : done), rest)]

instance Read () where
  readsPrec _ text = readParen False unit text
   where unit s = [((), s2) | s1 <- afterPunctuation '(' s, s2 <- afterPunctuation ')' s1]

instance Read Int where
  readsPrec _ text = readSigned natural text
   where natural token = [digitsValue 10 token | not (null token), all isDigit token]

instance Read Float where
  readsPrec _ text = readSigned unsignedFloat text

instance Read Char where
  readsPrec _ text = readParen False literal text
   where literal s = [(c, rest) | ('\'' : body, rest) <- lex s, [c] <- unquote '\'' body]
  readList text = readParen False literal text ++ readBracketedList text
   where literal s = [(cs, rest) | ('"' : body, rest) <- lex s, cs <- unquote '"' body]

instance Read a => Read [a] where
  readsPrec _ text = readList text

--- Reads a number with an optional minus sign, given the values of a token without a sign.
readSigned :: Num a => (String -> [a]) -> ReadS a
readSigned valuesOf text = readParen False signed text
 where
  signed s = case afterPunctuation '-' s of
    []       -> unsigned s
    rest : _ -> [(negate x, s1) | (x, s1) <- unsigned rest]
  unsigned s = [(x, rest) | (token, rest) <- lex s, x <- valuesOf token]

--- The floating-point number that a token denotes, if any.
unsignedFloat :: String -> [Float]
unsignedFloat token
  | token == "Infinity" = [1.0 / 0.0]
  | token == "NaN"      = [0.0 / 0.0]
  | otherwise           = [primReadFloat token | any isDigit (take 1 token)]

--- The number that digits denote in a base of at most 16.
digitsValue :: Int -> String -> Int
digitsValue base digits = foldl (\n c -> n * base + digitValue c) 0 digits

--- The value of a hexadecimal digit.
digitValue :: Char -> Int
digitValue c
  | isDigit c = ord c - ord '0'
  | isLower c = ord c - ord 'a' + 10
  | otherwise = ord c - ord 'A' + 10

--- Reads one digit or more, given their base and the test that they pass.
readDigits :: Int -> (Char -> Bool) -> ReadS Int
readDigits base isValid text = case span isValid text of
  (digits, rest) -> [(digitsValue base digits, rest) | not (null digits)]

--- The characters that a literal denotes, given what follows its opening quote. There is no
--- result if an escape is wrong.
unquote :: Char -> String -> [String]
unquote quote body = go [] body
 where
  go _    []      = []
  go done (c : s)
    | c == quote = [reverse done]
    | c == '\\'  = concatMap (\(cs, rest) -> go (cs ++ done) rest) (take 1 (readEscape s))
    | otherwise  = go (c : done) s

--- Reads what follows a backslash in a literal. It denotes one character or none.
readEscape :: ReadS String
readEscape [] = []
readEscape text@(c : s)
  | c `elem` "\\\"'" = [([c], s)]
  | c == '&'         = [("", s)]
  | isSpace c        = [("", rest) | rest <- afterPunctuation '\\' s]
  | c == '^'         = [([chr (ord d - ord '@')], rest) | d : rest <- [s], d >= '@', d <= '_']
  | c == 'x'         = coded (readDigits 16 isHexDigit s)
  | c == 'o'         = coded (readDigits 8 isOctDigit s)
  | isDigit c        = coded (readDigits 10 isDigit text)
  | otherwise        = [ ([d], rest) | (d, name) <- namedEscapes
                                     , (start, rest) <- [splitAt (length name) text]
                                     , start == name ]
 where coded codes = [([chr n], rest) | (n, rest) <- codes, n <= ord maxBound]

--- Reads one token of Curry after any white space, and the empty token at the end of the text.
lex :: ReadS String
lex text = case dropWhile isSpace text of
  []    -> [("", "")]
  c : s -> [(c : token, rest) | (token, rest) <- lexAfter c s]

--- Reads the rest of the token that starts with the given character.
lexAfter :: Char -> ReadS String
lexAfter c s
  | isDigit c             = [lexNumber s]
  | c == '\'' || c == '"' = lexQuoted c [] s
  | isNameChar c          = [span isNameChar s]
  | c `elem` ",()[]{};`"  = [("", s)]
  | isOperatorChar c      = [span isOperatorChar s]
  | otherwise             = []

--- Whether a character can be part of a name.
isNameChar :: Char -> Bool
isNameChar c = isAlphaNum c || c == '_' || c == '\'' || (c >= '\xC0' && not (isSpace c))

--- Whether a character can be part of an operator.
isOperatorChar :: Char -> Bool
isOperatorChar c = c `elem` "~!@#$%^&*+-=<>?./|\\:"

--- Reads a literal up to its closing quote. What has been read is given in reverse.
lexQuoted :: Char -> String -> ReadS String
lexQuoted quote done text = case text of
  '\\' : c : s
    | isSpace c  -> case span isSpace s of
        (_, '\\' : rest) -> lexQuoted quote ('\\' : c : '\\' : done) rest
        _                -> []
    | otherwise  -> lexQuoted quote (c : '\\' : done) s
  c : s
    | c == quote -> [(reverse (c : done), s)]
    | otherwise  -> lexQuoted quote (c : done) s
  []             -> []

--- Splits off digits, with the fraction and the exponent that may follow them.
lexNumber :: String -> (String, String)
lexNumber text = (whole ++ fraction ++ scale, rest)
 where
  (whole, s1)    = span isDigit text
  (fraction, s2) = case s1 of
    '.' : s -> digitsAfter "." s s1
    _       -> ("", s1)
  (scale, rest)  = case s2 of
    e : sign : s | e `elem` "eE" && sign `elem` "+-" -> digitsAfter [e, sign] s s2
    e : s        | e `elem` "eE"                     -> digitsAfter [e] s s2
    _                                                -> ("", s2)
  digitsAfter mark s untouched = case span isDigit s of
    ([], _)         -> ("", untouched)
    (digits, after) -> (mark ++ digits, after)

-- Monoids -------------------------------------------------------------------------------------

--- The types with an associative operation that has a neutral element.
class Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a

  mconcat xs = foldr mappend mempty xs

instance Monoid () where
  mempty = ()
  mappend _ _ = ()

instance Monoid Ordering where
  mempty = EQ
  mappend x y = thenCompare x y

instance Monoid [a] where
  mempty = []
  mappend xs ys = xs ++ ys
  mconcat xss = concat xss

instance Monoid a => Monoid (Maybe a) where
  mempty = Nothing
  mappend Nothing  m        = m
  mappend (Just x) Nothing  = Just x
  mappend (Just x) (Just y) = Just (mappend x y)

instance Monoid b => Monoid (a -> b) where
  mempty _ = mempty
  mappend f g x = mappend (f x) (g x)

instance Monoid a => Monoid (IO a) where
  mempty = return mempty
  mappend a b = liftM2 mappend a b

-- Functors and monads -------------------------------------------------------------------------

--- The type constructors whose contents a function can be applied to.
class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a

  x <$ m = fmap (const x) m

--- The functors whose effects can be put in sequence. An instance defines `pure`, and `<*>` or
--- `liftA2`.
class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c

  a <*> b = liftA2 id a b
  a *> b  = (id <$ a) <*> b
  a <* b  = liftA2 const a b
  liftA2 f a b = fmap f a <*> b

--- The applicative functors with alternatives. `some` repeats an effect once or more, and
--- `many` any number of times.
class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a
  some, many :: f a -> f [a]

  some a = fmap (:) a <*> many a
  many a = let repeated = (fmap (:) a <*> repeated) <|> pure [] in repeated

--- The applicative functors in which an effect can depend on the result of an earlier one.
class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a

  a >> b   = a >>= \_ -> b
  return x = pure x

--- The monads that allow a pattern in a `do` block not to match.
class Monad m => MonadFail m where
  fail :: String -> m a

--- `fmap` as an operator.
(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> m = fmap f m

--- `>>=` with its arguments exchanged.
(=<<) :: Monad m => (a -> m b) -> m a -> m b
k =<< m = m >>= k

--- Applies the result of one action to that of the next.
ap :: Monad m => m (a -> b) -> m a -> m b
ap a b = a >>= \f -> b >>= \x -> return (f x)

--- Combines the results of two actions.
liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 f a b = a >>= \x -> b >>= \y -> return (f x y)

--- Runs actions in order and collects their results.
sequence :: Monad m => [m a] -> m [a]
sequence []       = return []
sequence (m : ms) = liftM2 (:) m (sequence ms)

--- Runs actions in order and drops their results.
sequence_ :: Monad m => [m a] -> m ()
sequence_ []       = return ()
sequence_ (m : ms) = m >> sequence_ ms

--- Runs an action for each element and collects the results.
mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM _ []       = return []
mapM f (x : xs) = liftM2 (:) (f x) (mapM f xs)

--- Runs an action for each element and drops the results.
mapM_ :: Monad m => (a -> m b) -> [a] -> m ()
mapM_ _ []       = return ()
mapM_ f (x : xs) = f x >> mapM_ f xs

instance Functor [] where
  fmap f xs = map f xs

instance Applicative [] where
  pure x = [x]
  fs <*> xs = concatMap (\f -> map f xs) fs
  xs *> ys  = concatMap (\_ -> ys) xs

instance Alternative [] where
  empty = []
  xs <|> ys = xs ++ ys

instance Monad [] where
  xs >>= k = concatMap k xs

instance MonadFail [] where
  fail _ = []

instance Functor Maybe where
  fmap _ Nothing  = Nothing
  fmap f (Just x) = Just (f x)

instance Applicative Maybe where
  pure x = Just x
  Nothing <*> _ = Nothing
  Just f  <*> m = fmap f m
  Just _  *> m = m
  Nothing *> _ = Nothing
  liftA2 f (Just x) (Just y) = Just (f x y)
  liftA2 _ (Just _) Nothing  = Nothing
  liftA2 _ Nothing  _        = Nothing

instance Alternative Maybe where
  empty = Nothing
  Nothing <|> m = m
  Just x  <|> _ = Just x

instance Monad Maybe where
  Nothing >>= _ = Nothing
  Just x  >>= k = k x

instance MonadFail Maybe where
  fail _ = Nothing

instance Functor (Either e) where
  fmap _ (Left e)  = Left e
  fmap f (Right x) = Right (f x)

instance Applicative (Either e) where
  pure x = Right x
  Left e  <*> _ = Left e
  Right f <*> m = fmap f m
  a *> b = a >> b

instance Monad (Either e) where
  Left e  >>= _ = Left e
  Right x >>= k = k x

instance Functor ((->) r) where
  fmap f g x = f (g x)

instance Applicative ((->) r) where
  pure x _ = x
  (<*>) f g x = f x (g x)

instance Monad ((->) r) where
  (>>=) f k x = k (f x) x

-- Input and output ----------------------------------------------------------------------------

--- An action with a result. It takes effect when its function is applied to the token that
--- stands for the world.
newtype IO a = IO (() -> IOResult a)

--- The result of an action. Matching it performs the action without evaluating the result.
data IOResult a = IOResult a

--- Performs an action.
runIO :: IO a -> () -> IOResult a
runIO (IO action) world = action world

--- The action that evaluates its result to head normal form when it is performed.
evaluate :: a -> IO a
evaluate x = IO (\_ -> x `seq` IOResult x)

instance Functor IO where
  fmap f m = m >>= \x -> pure (f x)

instance Applicative IO where
  pure x = IO (\_ -> IOResult x)
  a <*> b = ap a b
  a *> b  = a >> b
  liftA2 f a b = liftM2 f a b

instance Alternative IO where
  empty = fail "empty"
  a <|> b = catch a (\_ -> b)

instance Monad IO where
  m >>= k = IO (\world -> case runIO m world of IOResult x -> runIO (k x) world)
  a >> b  = IO (\world -> case runIO a world of IOResult _ -> runIO b world)

instance MonadFail IO where
  fail message = ioError (userError message)

--- What can go wrong in an action: input or output, a call of `error` or `fail`, a computation
--- without a value, and a choice between actions.
data IOError = IOError String | UserError String | FailError String | NondetError String
  deriving Eq

instance Show IOError where
  show (IOError message)     = "i/o error: " ++ message
  show (UserError message)   = "user error: " ++ message
  show (FailError message)   = "fail error: " ++ message
  show (NondetError message) = "nondet error: " ++ message

--- An error of the program's own.
userError :: String -> IOError
userError message = UserError message

--- The action that raises an error.
ioError :: IOError -> IO a
ioError problem = IO (\_ -> raise problem)

--- Raises an error under the number by which the machine knows its kind.
raise :: IOError -> a
raise (IOError message)     = primRaise 0 message
raise (UserError message)   = primRaise 1 message
raise (FailError message)   = primRaise 2 message
raise (NondetError message) = primRaise 3 message

--- Runs an action, and the handler if that raises an error or fails.
catch :: IO a -> (IOError -> IO a) -> IO a
catch action handler = primCatch action (\kind message -> handler (raised kind message))

--- The error whose kind has the given number.
raised :: Int -> String -> IOError
raised kind message = case kind of
  0 -> IOError message
  1 -> UserError message
  2 -> FailError message
  _ -> NondetError message

--- The name of a file.
type FilePath = String

--- Reads a character from standard input.
getChar :: IO Char
getChar = primGetChar 0

--- Reads a line from standard input.
getLine :: IO String
getLine = primGetLine 0

--- Writes a character to standard output.
putChar :: Char -> IO ()
putChar c = primPutChar 1 c

--- Writes a string to standard output, each character as soon as it is known.
putStr :: String -> IO ()
putStr s = writeStream 1 s

--- Writes a string and a line break to standard output.
putStrLn :: String -> IO ()
putStrLn s = putStr s >> putChar '\n'

--- Shows a value on a line of standard output.
print :: Show a => a -> IO ()
print x = putStrLn (show x)

--- The contents of a file.
readFile :: FilePath -> IO String
readFile path = do
  stream   <- primOpen path 0
  contents <- readStream stream
  primClose stream
  return contents

--- Replaces the contents of a file.
writeFile :: FilePath -> String -> IO ()
writeFile path s = primOpen path 1 >>= \stream -> writeStream stream s >> primClose stream

--- Adds to the end of a file.
appendFile :: FilePath -> String -> IO ()
appendFile path s = primOpen path 2 >>= \stream -> writeStream stream s >> primClose stream

--- Writes a string to the stream with the given number.
writeStream :: Int -> String -> IO ()
writeStream stream s = IO (writeChars stream s)

--- The loop of `writeStream`. It takes the world itself, and so builds no action per character.
writeChars :: Int -> String -> () -> IOResult ()
writeChars _      []       _     = IOResult ()
writeChars stream (c : cs) world = case runIO (primPutChar stream c) world of
  IOResult _ -> writeChars stream cs world

--- The rest of the stream with the given number. It is read at once and unpacked on demand.
readStream :: Int -> IO String
readStream stream = primGetText stream >>= \text -> return (unpackFrom 0 text)

--- A packed string, in chunks.
external data Text

--- The characters of a packed string from the given chunk on.
unpackFrom :: Int -> Text -> String
unpackFrom chunk text
  | chunk < primTextChunks text = primTextChunk text chunk (unpackFrom (chunk + 1) text)
  | otherwise                   = []

-- Tuples --------------------------------------------------------------------------------------

instance (Eq a, Eq b) => Eq (a, b) where
  (a1, b1) == (a2, b2) = a1 == a2 && b1 == b2
  structuralEq ~(a, b) = structuralEq a && structuralEq b

instance (Ord a, Ord b) => Ord (a, b) where
  compare (a1, b1) (a2, b2) = compare a1 a2 `thenCompare` compare b1 b2

instance (Show a, Show b) => Show (a, b) where
  showsPrec _ (a, b) rest = showTuple [shows a, shows b] rest

instance (Read a, Read b) => Read (a, b) where
  readsPrec _ text = readParen False tuple text
   where
    tuple s0 =
      [ ((a, b), rest)
      | (a, s1) <- readAfter '(' s0, (b, s2) <- readAfter ',' s1
      , rest <- afterPunctuation ')' s2 ]

instance (Bounded a, Bounded b) => Bounded (a, b) where
  minBound = (minBound, minBound)
  maxBound = (maxBound, maxBound)

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)
  mappend (a1, b1) (a2, b2) = (mappend a1 a2, mappend b1 b2)

instance (Eq a, Eq b, Eq c) => Eq (a, b, c) where
  (a1, b1, c1) == (a2, b2, c2) = a1 == a2 && b1 == b2 && c1 == c2
  structuralEq ~(a, b, c) = structuralEq a && structuralEq b && structuralEq c

instance (Ord a, Ord b, Ord c) => Ord (a, b, c) where
  compare (a1, b1, c1) (a2, b2, c2) =
    compare a1 a2 `thenCompare` compare b1 b2 `thenCompare` compare c1 c2

instance (Show a, Show b, Show c) => Show (a, b, c) where
  showsPrec _ (a, b, c) rest = showTuple [shows a, shows b, shows c] rest

instance (Read a, Read b, Read c) => Read (a, b, c) where
  readsPrec _ text = readParen False tuple text
   where
    tuple s0 =
      [ ((a, b, c), rest)
      | (a, s1) <- readAfter '(' s0, (b, s2) <- readAfter ',' s1
      , (c, s3) <- readAfter ',' s2, rest <- afterPunctuation ')' s3 ]

instance (Bounded a, Bounded b, Bounded c) => Bounded (a, b, c) where
  minBound = (minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound)

instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where
  mempty = (mempty, mempty, mempty)
  mappend (a1, b1, c1) (a2, b2, c2) = (mappend a1 a2, mappend b1 b2, mappend c1 c2)

instance (Eq a, Eq b, Eq c, Eq d) => Eq (a, b, c, d) where
  (a1, b1, c1, d1) == (a2, b2, c2, d2) = a1 == a2 && b1 == b2 && c1 == c2 && d1 == d2
  structuralEq ~(a, b, c, d) =
    structuralEq a && structuralEq b && structuralEq c && structuralEq d

instance (Ord a, Ord b, Ord c, Ord d) => Ord (a, b, c, d) where
  compare (a1, b1, c1, d1) (a2, b2, c2, d2) =
    compare a1 a2 `thenCompare` compare b1 b2 `thenCompare` compare c1 c2
    `thenCompare` compare d1 d2

instance (Show a, Show b, Show c, Show d) => Show (a, b, c, d) where
  showsPrec _ (a, b, c, d) rest = showTuple [shows a, shows b, shows c, shows d] rest

instance (Read a, Read b, Read c, Read d) => Read (a, b, c, d) where
  readsPrec _ text = readParen False tuple text
   where
    tuple s0 =
      [ ((a, b, c, d), rest)
      | (a, s1) <- readAfter '(' s0, (b, s2) <- readAfter ',' s1
      , (c, s3) <- readAfter ',' s2, (d, s4) <- readAfter ',' s3
      , rest <- afterPunctuation ')' s4 ]

instance (Bounded a, Bounded b, Bounded c, Bounded d) => Bounded (a, b, c, d) where
  minBound = (minBound, minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound, maxBound)

instance (Monoid a, Monoid b, Monoid c, Monoid d) => Monoid (a, b, c, d) where
  mempty = (mempty, mempty, mempty, mempty)
  mappend (a1, b1, c1, d1) (a2, b2, c2, d2) =
    (mappend a1 a2, mappend b1 b2, mappend c1 c2, mappend d1 d2)

instance (Eq a, Eq b, Eq c, Eq d, Eq e) => Eq (a, b, c, d, e) where
  (a1, b1, c1, d1, e1) == (a2, b2, c2, d2, e2) =
    a1 == a2 && b1 == b2 && c1 == c2 && d1 == d2 && e1 == e2
  structuralEq ~(a, b, c, d, e) =
    structuralEq a && structuralEq b && structuralEq c && structuralEq d && structuralEq e

instance (Ord a, Ord b, Ord c, Ord d, Ord e) => Ord (a, b, c, d, e) where
  compare (a1, b1, c1, d1, e1) (a2, b2, c2, d2, e2) =
    compare a1 a2 `thenCompare` compare b1 b2 `thenCompare` compare c1 c2
    `thenCompare` compare d1 d2 `thenCompare` compare e1 e2

instance (Show a, Show b, Show c, Show d, Show e) => Show (a, b, c, d, e) where
  showsPrec _ (a, b, c, d, e) rest = showTuple [shows a, shows b, shows c, shows d, shows e] rest

instance (Read a, Read b, Read c, Read d, Read e) => Read (a, b, c, d, e) where
  readsPrec _ text = readParen False tuple text
   where
    tuple s0 =
      [ ((a, b, c, d, e), rest)
      | (a, s1) <- readAfter '(' s0, (b, s2) <- readAfter ',' s1
      , (c, s3) <- readAfter ',' s2, (d, s4) <- readAfter ',' s3
      , (e, s5) <- readAfter ',' s4, rest <- afterPunctuation ')' s5 ]

instance (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e) => Bounded (a, b, c, d, e) where
  minBound = (minBound, minBound, minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound, maxBound, maxBound)

instance (Monoid a, Monoid b, Monoid c, Monoid d, Monoid e) => Monoid (a, b, c, d, e) where
  mempty = (mempty, mempty, mempty, mempty, mempty)
  mappend (a1, b1, c1, d1, e1) (a2, b2, c2, d2, e2) =
    (mappend a1 a2, mappend b1 b2, mappend c1 c2, mappend d1 d2, mappend e1 e2)

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f) => Eq (a, b, c, d, e, f) where
  (a1, b1, c1, d1, e1, f1) == (a2, b2, c2, d2, e2, f2) =
    a1 == a2 && b1 == b2 && c1 == c2 && d1 == d2 && e1 == e2 && f1 == f2
  structuralEq ~(a, b, c, d, e, f) =
    structuralEq a && structuralEq b && structuralEq c && structuralEq d && structuralEq e
    && structuralEq f

instance (Show a, Show b, Show c, Show d, Show e, Show f) => Show (a, b, c, d, e, f) where
  showsPrec _ (a, b, c, d, e, f) rest =
    showTuple [shows a, shows b, shows c, shows d, shows e, shows f] rest

instance (Read a, Read b, Read c, Read d, Read e, Read f) => Read (a, b, c, d, e, f) where
  readsPrec _ text = readParen False tuple text
   where
    tuple s0 =
      [ ((a, b, c, d, e, f), rest)
      | (a, s1) <- readAfter '(' s0, (b, s2) <- readAfter ',' s1
      , (c, s3) <- readAfter ',' s2, (d, s4) <- readAfter ',' s3
      , (e, s5) <- readAfter ',' s4, (f, s6) <- readAfter ',' s5
      , rest <- afterPunctuation ')' s6 ]

-- Primitives ----------------------------------------------------------------------------------

--- Arithmetic on integers. Division by zero is an error.
primAdd, primSubtract, primMultiply, primDiv, primMod, primQuot, primRem :: Int -> Int -> Int
primAdd external
primSubtract external
primMultiply external
primDiv external
primMod external
primQuot external
primRem external

--- Equality of two integers, characters or floating-point numbers.
primEqual, primNotEqual :: a -> a -> Bool
primEqual external
primNotEqual external

--- Their order.
primLess, primLessEqual, primGreater :: a -> a -> Bool
primLess external
primLessEqual external
primGreater external

--- Arithmetic on floating-point numbers.
primFloatAdd, primFloatSubtract, primFloatMultiply, primFloatDivide :: Float -> Float -> Float
primFloatAdd external
primFloatSubtract external
primFloatMultiply external
primFloatDivide external

--- A power of a floating-point number.
primFloatPower :: Float -> Float -> Float
primFloatPower external

--- Negation, the exponential function, the natural logarithm and the square root.
primFloatNegate, primExp, primLog, primSqrt :: Float -> Float
primFloatNegate external
primExp external
primLog external
primSqrt external

--- The trigonometric functions and their inverses.
primSin, primCos, primTan, primAsin, primAcos, primAtan :: Float -> Float
primSin external
primCos external
primTan external
primAsin external
primAcos external
primAtan external

--- The hyperbolic functions and their inverses.
primSinh, primCosh, primTanh, primAsinh, primAcosh, primAtanh :: Float -> Float
primSinh external
primCosh external
primTanh external
primAsinh external
primAcosh external
primAtanh external

--- The floating-point number nearest to an integer.
primIntToFloat :: Int -> Float
primIntToFloat external

--- Rounding towards zero, and to the nearest integer.
primTruncate, primRound :: Float -> Int
primTruncate external
primRound external

--- Puts the digits of an integer in front of a string.
primShowInt :: Int -> String -> String
primShowInt external

--- Puts the digits of a floating-point number in front of a string.
primShowFloat :: Float -> String -> String
primShowFloat external

--- The floating-point number that a text denotes.
primReadFloat :: String -> Float
primReadFloat external

--- Matches a functional pattern against the second argument.
primMatch :: a -> a -> Bool
primMatch external

--- Evaluates the argument until it has to wait, and lets it go on when it can.
primSpawn :: a -> ()
primSpawn external

--- Raises an error of the given kind.
primRaise :: Int -> String -> a
primRaise external

--- Runs an action; the handler gets the kind and the text of an error.
primCatch :: IO a -> (Int -> String -> IO a) -> IO a
primCatch external

--- Opens a file to read (0), write (1) or append (2). The standard streams are 0, 1 and 2.
primOpen :: String -> Int -> IO Int
primOpen external

--- Closes a stream.
primClose :: Int -> IO ()
primClose external

--- Reads a character from a stream.
primGetChar :: Int -> IO Char
primGetChar external

--- Reads a line from a stream.
primGetLine :: Int -> IO String
primGetLine external

--- Reads the rest of a stream.
primGetText :: Int -> IO Text
primGetText external

--- The number of chunks of a packed string.
primTextChunks :: Text -> Int
primTextChunks external

--- Puts one chunk of a packed string in front of a string.
primTextChunk :: Text -> Int -> String -> String
primTextChunk external

--- Writes a character to a stream.
primPutChar :: Int -> Char -> IO ()
primPutChar external

-- Derived instances ---------------------------------------------------------------------------

--- A constructor in front of its fields, under an operator of the given precedence.
derivedShowPrefix :: Int -> String -> [ShowS] -> ShowS
derivedShowPrefix p name fields rest =
  showParen (p > 10) (\end -> name ++ foldr (\field s -> ' ' : field s) end fields) rest

--- A constructor of the second precedence between its fields.
derivedShowInfix :: Int -> Int -> String -> ShowS -> ShowS -> ShowS
derivedShowInfix p own name left right rest =
  showParen (p > own) (\end -> left (' ' : name ++ ' ' : right end)) rest

--- A record, given each field with the text before it.
derivedShowRecord :: Int -> [(String, ShowS)] -> ShowS
derivedShowRecord p fields rest =
  showParen (p > 10) (\end -> foldr (\(before, field) s -> before ++ field s) ('}' : end) fields) rest

--- Reads with any of the parsers. One whose precedence is too low needs parentheses.
derivedReadChoice :: Int -> [(Int, ReadS a)] -> ReadS a
derivedReadChoice p parsers text =
  concatMap (\(own, parser) -> readParen (p > own) parser text) parsers

--- Reads nothing.
derivedReadStart :: a -> ReadS a
derivedReadStart x text = [(x, text)]

--- Reads with a parser, and then the given token.
derivedReadToken :: ReadS a -> String -> ReadS a
derivedReadToken parser token text =
  [(x, rest) | (x, s) <- parser text, (found, rest) <- lex s, found == token]

--- Reads a constructor with some of its fields, and then the next field.
derivedReadField :: ReadS (a -> b) -> ReadS a -> ReadS b
derivedReadField parser field text = [(f x, rest) | (f, s) <- parser text, (x, rest) <- field s]

--- `enumFromThen` for a type with the given first and last value.
derivedEnumFromThen :: Enum a => a -> a -> a -> a -> [a]
derivedEnumFromThen first final x y =
  enumFromThenTo x y (if fromEnum x <= fromEnum y then final else first)
