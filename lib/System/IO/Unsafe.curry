--- Operations whose results depend on the order of evaluation, or that go around the types.
module System.IO.Unsafe
  ( unsafePerformIO, trace, spawnConstraint, isVar, identicalVar, isGround, compareAnyTerm
  , showAnyTerm, showAnyExpression, readsAnyUnqualifiedTerm, readAnyUnqualifiedTerm
  ) where

import qualified Debug.Trace
import Prelude.Internal (IOResult (..), afterPunctuation, primSpawn, runIO)

--- The result of an action, which is performed when that result is needed.
unsafePerformIO :: IO a -> a
unsafePerformIO action = case runIO action () of IOResult x -> x

--- The second argument, after writing the first as a line on standard error.
trace :: String -> a -> a
trace message x = Debug.Trace.trace message x

--- The second argument, while the constraint is evaluated alongside. Only a failure of that
--- has an effect, not the value `False`.
spawnConstraint :: Bool -> a -> a
spawnConstraint constraint x = primSpawn constraint `seq` x

--- Whether the head normal form is an unbound variable.
isVar :: Data a => a -> Bool
isVar x = primIsVariable x

--- Whether both arguments are the same unbound variable.
identicalVar :: Data a => a -> a -> Bool
identicalVar x y = primSameVariable x y

--- Whether the normal form has no variables.
isGround :: Data a => a -> Bool
isGround x = primIsGround $!! x

--- Compares normal forms by their constructors, then by the arguments. Variables are allowed.
compareAnyTerm :: a -> a -> Ordering
compareAnyTerm x y = compare (primCompareTerms (normalForm x) (normalForm y)) 0

--- The normal form in prefix notation, variables included.
showAnyTerm :: a -> String
showAnyTerm x = primShowTerm $!! x

--- Like `showAnyTerm`, without evaluating anything.
showAnyExpression :: a -> String
showAnyExpression x = primShowTerm x

--- Reads what `showAnyTerm` writes for a term without variables, given the modules in which to
--- look for its constructors. Nothing checks that it has the expected type.
readsAnyUnqualifiedTerm :: [String] -> String -> [(a, String)]
readsAnyUnqualifiedTerm modules text =
  [(primCoerce x, rest) | (x, rest) <- readTerm modules text]

--- The same for a whole text. It is an error if that is not one term.
readAnyUnqualifiedTerm :: [String] -> String -> a
readAnyUnqualifiedTerm modules text =
  case [x | (x, rest) <- readsAnyUnqualifiedTerm modules text, all isSpace rest] of
    [x] -> x
    _   -> error ("readAnyUnqualifiedTerm: " ++ show text ++ " is not a term")

--- A value whose type is not known.
data Term

--- Reads a constructor with its arguments, or a term that needs none.
readTerm :: [String] -> ReadS Term
readTerm modules text = case readConstructor modules text of
  []                        -> readAtom modules text
  ((name, arity), rest) : _ ->
    [(construct modules name args, s) | (args, s) <- readAtoms modules arity rest]

--- Reads the name of a constructor, which may be in parentheses, and finds its arity.
readConstructor :: [String] -> ReadS (String, Int)
readConstructor modules text =
  [ ((name, arity), rest) | (name, rest) <- lex text ++ enclosed
                          , arity <- [arityOf name], arity >= 0 ]
 where
  enclosed = [ (name, s3) | s1 <- afterPunctuation '(' text, (name, s2) <- lex s1
                          , s3 <- afterPunctuation ')' s2 ]
  arityOf name = if name == ":" then 2 else primConstructorArity modules name

--- Applies the constructor with the given name.
construct :: [String] -> String -> [Term] -> Term
construct modules name args = case args of
  [x, xs] | name == ":" -> primCoerce (x : primCoerce xs)
  _                     -> primMakeTerm modules name args

--- Reads so many terms that can stand as arguments.
readAtoms :: [String] -> Int -> ReadS [Term]
readAtoms modules n text
  | n == 0    = [([], text)]
  | otherwise = [ (x : xs, rest) | (x, s) <- readAtom modules text
                                 , (xs, rest) <- readAtoms modules (n - 1) s ]

--- Reads a literal, a list, a tuple, a term in parentheses or a constructor without arguments.
readAtom :: [String] -> ReadS Term
readAtom modules text = case dropWhile isSpace text of
  '[' : s  -> coerced (readTermsUpTo ']' modules s)
  '(' : s  -> [(tuple modules xs, rest) | (xs, rest) <- readTermsUpTo ')' modules s]
  '\'' : _ -> coerced (reads text :: [(Char, String)])
  '"' : _  -> coerced (reads text :: [(String, String)])
  _        -> take 1 (coerced (reads text :: [(Int, String)])
                      ++ coerced (reads text :: [(Float, String)]) ++ constants)
 where
  constants = [ (construct modules name [], rest)
              | ((name, 0), rest) <- readConstructor modules text ]

--- Forgets the type of what has been read.
coerced :: [(a, String)] -> [(Term, String)]
coerced results = [(primCoerce x, rest) | (x, rest) <- results]

--- Reads terms with commas between them, and the given closing bracket.
readTermsUpTo :: Char -> [String] -> ReadS [Term]
readTermsUpTo bracket modules text = close [] text ++ items [] text
 where
  close done s = [(reverse done, rest) | rest <- afterPunctuation bracket s]
  items done s = concat [ close (x : done) s1
                          ++ concatMap (items (x : done)) (afterPunctuation ',' s1)
                        | (x, s1) <- readTerm modules s ]

--- What some terms in parentheses denote.
tuple :: [String] -> [Term] -> Term
tuple modules parts = case parts of
  []        -> primCoerce ()
  [x]       -> x
  [x, y]    -> primCoerce (x, y)
  [x, y, z] -> primCoerce (x, y, z)
  _ : rest  -> primMakeTerm ("Prelude" : modules) ('(' : (',' <$ rest) ++ ")") parts

--- Whether the argument is an unbound variable, and whether its evaluated part has none.
primIsVariable, primIsGround :: a -> Bool
primIsVariable external
primIsGround external

--- Whether both arguments are the same unbound variable.
primSameVariable :: a -> a -> Bool
primSameVariable external

--- The order of two normal forms, as -1, 0 or 1.
primCompareTerms :: a -> a -> Int
primCompareTerms external

--- The evaluated part of the argument, in prefix notation.
primShowTerm :: a -> String
primShowTerm external

--- The arity of the constructor of that name in one of the modules, or -1.
primConstructorArity :: [String] -> String -> Int
primConstructorArity external

--- That constructor applied to arguments.
primMakeTerm :: [String] -> String -> [a] -> b
primMakeTerm external

--- The argument, at any type.
primCoerce :: a -> b
primCoerce external
