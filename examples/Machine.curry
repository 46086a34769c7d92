-- A small functional language: types by unification, a compiler to a stack machine, and the
-- machine. Object-level type variables are Curry's own free variables, so inference is a
-- transcription of the typing rules, and it can run backwards to find a program for a type.
module Machine where

import Control.Search.SetFunctions
import Data.List (elemIndex)
import Data.Maybe (fromJust)

infixl 8 :@
infixr 5 :->

data Term = Var String | Lam String Term | Term :@ Term | Fix String String Term
          | Lit Int | Prim Op Term Term | If Term Term Term
  deriving (Eq, Show)

data Op = Plus | Minus | Times | Less
  deriving (Eq, Show)

-- Types ---------------------------------------------------------------------

data Type = TInt | TBool | Type :-> Type
  deriving (Eq, Show)

typeOf :: [(String, Type)] -> Term -> Type
typeOf env (Var v)       = maybe failed id (lookup v env)
typeOf env (Lam v body)  = a :-> typeOf ((v, a) : env) body where a free
typeOf env (f :@ e)      | typeOf env f =:= (typeOf env e :-> b) = b where b free
typeOf env (Fix f v e)   | typeOf ((f, t) : env) (Lam v e) =:= t = t where t free
typeOf _   (Lit _)       = TInt
typeOf env (Prim op a b) | map (typeOf env) [a, b] =:= [TInt, TInt] = if op == Less then TBool else TInt
typeOf env (If c a b)    | map (typeOf env) [c, a, b] =:= [TBool, t, t] = t where t free

wellTyped :: Term -> Bool
wellTyped = notEmpty . set2 typeOf []

twice, compose, factorial :: Term
twice     = Lam "f" (Lam "x" (Var "f" :@ (Var "f" :@ Var "x")))
compose   = foldr Lam (Var "f" :@ (Var "g" :@ Var "x")) ["f", "g", "x"]
factorial = Fix "fac" "n" $ If (Prim Less n (Lit 1)) (Lit 1)
                               (Prim Times n (Var "fac" :@ Prim Minus n (Lit 1)))
  where n = Var "n"

-- >>> typeOf [] (twice ? compose ? factorial)
-- (_a :-> _a) :-> (_a :-> _a)
-- (_a :-> _b) :-> ((_c :-> _a) :-> (_c :-> _b))
-- TInt :-> TInt
-- >>> map wellTyped [twice :@ factorial, Lam "x" (Var "x" :@ Var "x"), If (Lit 0) twice twice]
-- [True,False,False]

-- Any term of at most the given depth.
anyTerm :: Int -> [String] -> Term
anyTerm _ scope = Var (anyOf scope)
anyTerm d scope | d > 0 = Lam v (anyTerm (d - 1) (v : scope)) ? anyTerm (d - 1) scope :@ anyTerm (d - 1) scope
  where v = [['a' ..] !! length scope]

inhabitant :: Int -> Type -> Term
inhabitant depth t | typeOf [] e =:= t = e where e = anyTerm depth []

-- >>> inhabitant 3 (TInt :-> (TInt :-> TBool) :-> TBool)
-- Lam "a" (Lam "b" ((Var "b") :@ (Var "a")))

-- The compiler --------------------------------------------------------------

data Instruction = Access Int | Push Int | Close Code | Apply | Return | Operate Op | Branch Code Code
  deriving Show

type Code = [Instruction]

-- Puts the code of a term in front of other code. A closure sees its argument and itself.
compile :: [String] -> Term -> Code -> Code
compile scope term = case term of
    Var v       -> emit (Access (fromJust (elemIndex v scope)))
    Lit n       -> emit (Push n)
    Lam v e     -> compile scope (Fix "" v e)
    Fix f v e   -> emit (Close (compile (v : f : scope) e [Return]))
    f :@ e      -> here f . here e . emit Apply
    Prim op a b -> here a . here b . emit (Operate op)
    If c a b    -> \next -> here c [Branch (here a next) (here b next)]
  where emit = (:)
        here = compile scope

-- >>> compile [] (Lam "x" (Prim Plus (Var "x") (Lit 1)) :@ Lit 2) []
-- [Close [Access 0,Push 1,Operate Plus,Return],Push 2,Apply]

-- The machine ---------------------------------------------------------------

data Value = Number Int | Closure Code [Value]

data State = State { code :: Code, env, stack :: [Value], dump :: [(Code, [Value])] }

step :: Instruction -> State -> State
step (Access i)   s = s { stack = env s !! i : stack s }
step (Push n)     s = s { stack = Number n : stack s }
step (Close c)    s = s { stack = Closure c (env s) : stack s }
step Apply        s@State { stack = arg : f@(Closure c e) : rest } =
  State { code = c, env = arg : f : e, stack = rest, dump = (code s, env s) : dump s }
step Return       s@State { dump = (c, e) : rest } = s { code = c, env = e, dump = rest }
step (Branch a b) s@State { stack = Number n : rest } = s { code = if n /= 0 then a else b, stack = rest }
step (Operate op) s@State { stack = Number b : Number a : rest } = s { stack = Number result : rest }
  where result = case op of Plus  -> a + b
                            Minus -> a - b
                            Times -> a * b
                            Less  -> fromEnum (a < b)

-- The value of a term of type TInt, and the number of steps that it took.
run :: Term -> (Int, Int)
run term | typeOf [] term == TInt = loop 0 (State (compile [] term []) [] [] [])
 where
  loop n s = case s of
    State { code = i : rest }    -> (loop $! n + 1) (step i s { code = rest })
    State { stack = [Number v] } -> (v, n)

-- >>> run (factorial :@ Lit 20)
-- (2432902008176640000,249)
-- >>> run (twice :@ twice :@ Lam "n" (Prim Times (Var "n") (Lit 3)) :@ Lit 1)
-- (81,53)
-- >>> run factorial
-- ! no value
