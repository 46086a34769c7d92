--- Properties of operations that may have any number of values, for `nvm test`.
---
--- Each operator searches the values of its operands depth-first, and only as far as its verdict
--- needs. A refuted test shows the values of each operand: one as it is, others in braces.
module Test.Prop
  ( Prop, PropIO, returns, sameReturns, toError, toIOError
  , (-=-), (<~>), (~>), (<~), (<~~>), (<=>), (#), (#<), (#>)
  , is, isAlways, isEventually, uniquely, always, eventually, failing, successful, deterministic
  , (==>), for, forAll, label, classify, trivial, collect, collectAs, valuesOf, solutionOf
  ) where

import Control.Search.AllValues (getAllValues)
import Control.Search.Unsafe (allValues)
import Data.List (delete, intercalate, nub)
import Test.Prop.Types

infix  1 -=-, <~>, ~>, <~, <~~>, <=>, #, #<, #>
infix  1 `is`, `isAlways`, `isEventually`, `returns`, `sameReturns`, `trivial`
infixr 0 ==>

--- The action gives the expected result.
returns :: (Eq a, Show a) => IO a -> a -> PropIO
returns action expected = sameReturns action (return expected)

--- Both actions give equal results.
sameReturns :: (Eq a, Show a) => IO a -> IO a -> PropIO
sameReturns first second = checkIO (check `catch` \problem -> return (Just (show problem)))
 where
  check = do
    x <- first
    y <- second
    return $!! (if x == y then Nothing else Just ("got " ++ show x ++ ", not " ++ show y))

--- Evaluating the expression raises an error.
toError :: a -> PropIO
toError x = toIOError (getAllValues x)

--- Running the action raises an error.
toIOError :: IO a -> PropIO
toIOError action = checkIO (quietEnd `catch` \_ -> return Nothing)
 where quietEnd = action >> return (Just "no error was raised")

--- The property that holds unless an action gives a complaint.
checkIO :: IO (Maybe String) -> PropIO
checkIO check = PropIO (\_ _ -> check)

--- Each side has one value, and they are equal.
(-=-) :: (Eq a, Show a) => a -> a -> Prop
x -=- y = relate (\xs ys -> isSingle xs && isSingle ys && xs == ys) x y

--- Both sides have the same set of values.
(<~>) :: (Eq a, Show a) => a -> a -> Prop
x <~> y = relate (\xs ys -> includes ys xs && includes xs ys) x y

--- The left side has all values of the right.
(~>) :: (Eq a, Show a) => a -> a -> Prop
x ~> y = relate includes x y

--- The right side has all values of the left.
(<~) :: (Eq a, Show a) => a -> a -> Prop
x <~ y = relate (flip includes) x y

--- Both sides have the same values, equally often.
(<~~>) :: (Eq a, Show a) => a -> a -> Prop
x <~~> y = relate isRearranged x y

--- Two operations are interchangeable. Its type gives no way to apply or compare them, so this
--- is a test that does not apply.
(<=>) :: a -> a -> Prop
_ <=> _ = label "equivalence of operations" undecided

--- There are so many distinct values.
(#) :: (Eq a, Show a) => a -> Int -> Prop
x # n = judge (\xs -> distinctUpTo (n + 1) xs == n) x

--- There are fewer distinct values.
(#<) :: (Eq a, Show a) => a -> Int -> Prop
x #< n = judge (\xs -> distinctUpTo n xs < n) x

--- There are more distinct values.
(#>) :: (Eq a, Show a) => a -> Int -> Prop
x #> n = judge (\xs -> distinctUpTo (n + 1) xs > n) x

--- There is one value, and it passes the test.
is :: Show a => a -> (a -> Bool) -> Prop
is x p = judge (\xs -> isSingle xs && all p xs) x

--- Every value passes the test.
isAlways :: Show a => a -> (a -> Bool) -> Prop
isAlways x p = judge (all p) x

--- Some value passes the test.
isEventually :: Show a => a -> (a -> Bool) -> Prop
isEventually x p = judge (any p) x

--- `True` is the only value.
uniquely :: Bool -> Prop
uniquely condition = condition `is` id

--- Every value is `True`.
always :: Bool -> Prop
always condition = condition `isAlways` id

--- Some value is `True`.
eventually :: Bool -> Prop
eventually condition = condition `isEventually` id

--- There is no value.
failing :: Show a => a -> Prop
failing x = judge null x

--- There is a value.
successful :: Show a => a -> Prop
successful x = judge (not . null) x

--- There is exactly one value.
deterministic :: Show a => a -> Prop
deterministic x = judge isSingle x

--- The property applies only if the condition can be `True`.
(==>) :: Bool -> Prop -> Prop
condition ==> property = if or (valuesOf condition) then property else undecided

--- The property holds of every value of the expression.
for :: Show a => a -> (a -> Prop) -> Prop
for x property = forAll (valuesOf x) property

--- The property holds of every element.
forAll :: Show a => [a] -> (a -> Prop) -> Prop
forAll xs property = Prop [ Test result (show x : arguments) labels
                          | x <- xs, Test result arguments labels <- testsOf (property x) ]

--- Gives each test a label, for statistics.
label :: String -> Prop -> Prop
label name property = Prop [ Test result arguments (name : labels)
                           | Test result arguments labels <- testsOf property ]

--- Gives each test a label if the condition holds.
classify :: Bool -> String -> Prop -> Prop
classify condition name property = if condition then label name property else property

--- Labels each test as trivial if the condition holds.
trivial :: Bool -> Prop -> Prop
trivial condition property = classify condition "trivial" property

--- Labels each test with a value.
collect :: Show a => a -> Prop -> Prop
collect x property = label (show x) property

--- Labels each test with a name and a value.
collectAs :: Show a => String -> a -> Prop -> Prop
collectAs name x property = label (name ++ ": " ++ show x) property

--- All values of an expression.
valuesOf :: a -> [a]
valuesOf x = allValues x

--- Any argument that makes the test `True`.
solutionOf :: Data a => (a -> Bool) -> a
solutionOf p = let x free in p x &> x

--- The tests of a property.
testsOf :: Prop -> [Test]
testsOf (Prop tests) = tests

--- The property whose one test does not apply.
undecided :: Prop
undecided = Prop [Test Undef [] []]

--- The test that the values of an expression meet a condition.
judge :: Show a => ([a] -> Bool) -> a -> Prop
judge condition x = let xs = valuesOf x in verdict (condition xs) [showValues xs]

--- The test that the values of two expressions are in a relation.
relate :: Show a => ([a] -> [a] -> Bool) -> a -> a -> Prop
relate relation x y = verdict (relation xs ys) [showValues xs, showValues ys]
 where
  xs = valuesOf x
  ys = valuesOf y

--- The test of a condition, given what to show if it does not hold. A user's predicate can make
--- the condition fail or choose, so it is searched as well.
verdict :: Bool -> [String] -> Prop
verdict condition shown = Prop [Test result [] []]
 where
  result = case take 2 (nub (valuesOf condition)) of
    [True]           -> Ok
    both@(_ : _ : _) -> Ambigious both shown
    _                -> Falsified shown

--- One value as it is, or the first few in braces.
showValues :: Show a => [a] -> String
showValues values = case splitAt 20 (map show values) of
  ([one], _)  -> one
  (few, rest) -> "{" ++ intercalate ", " (few ++ ["..." | not (null rest)]) ++ "}"

--- Whether a list has exactly one element.
isSingle :: [a] -> Bool
isSingle xs = length (take 2 xs) == 1

--- Whether the first list has all elements of the second.
includes :: Eq a => [a] -> [a] -> Bool
includes xs ys = all (`elem` xs) ys

--- Whether two lists have the same elements, equally often.
isRearranged :: Eq a => [a] -> [a] -> Bool
isRearranged []       ys = null ys
isRearranged (x : xs) ys = x `elem` ys && isRearranged xs (delete x ys)

--- The number of distinct elements, counted no further than a limit.
distinctUpTo :: Eq a => Int -> [a] -> Int
distinctUpTo limit xs = length (take limit (nub xs))
