-- System.IO.Unsafe and Debug.Trace.
module Unsafe where

import Data.IORef
import Debug.Trace (assert, assertIO)
import System.IO.Unsafe

infixr 5 :>

data T = A | B Int T | T :> T | R { field :: Char } deriving (Eq, Show)

-- >>> unsafePerformIO (newIORef 1 >>= \r -> modifyIORef r (+ 1) >> readIORef r)
-- 2
-- >>> let x = unsafePerformIO (putStrLn "once" >> return 2) in x + x
-- once
-- 4
-- >>> const 1 (unsafePerformIO (putStrLn "never"))
-- 1
-- >>> spawnConstraint (y =:= x + 1) (x =:= 1) where x, y free
-- {y=2, x=1} True
-- >>> spawnConstraint (x > 1) (x =:= (1 ? 2 ? 3)) where x free
-- {x=1} True
-- {x=2} True
-- {x=3} True
-- >>> (isVar (x :: Bool), isVar [x], isVar (id x), isGround [x], isGround [A], identicalVar x x, identicalVar x y, identicalVar A A) where x, y free
-- {x=x, y=y} (True,False,True,False,True,True,False,False)
-- >>> x =:= y &> identicalVar x (y :: Bool) where x, y free
-- {x=x, y=x} True
-- >>> x =:= A &> (isVar x, isGround [x]) where x free
-- {x=A} (False,True)
-- >>> [compareAnyTerm A (B 1 A), compareAnyTerm (B 2 A) (B 1 A), compareAnyTerm "ab" "ab", compareAnyTerm [1] [], compareAnyTerm 1.5 2.5, compareAnyTerm 'b' 'a', compareAnyTerm (2 ^ 70) 1]
-- [LT,GT,EQ,GT,LT,GT,GT]
-- >>> (compareAnyTerm x A, compareAnyTerm A x, compareAnyTerm x x) where x free
-- {x=x} (LT,GT,EQ)
-- >>> [showAnyTerm (B (-1) A), showAnyTerm (A :> A), showAnyTerm (R 'x'), showAnyTerm [1,2], showAnyTerm "a\n", showAnyTerm (1, 'a', 2.5), showAnyTerm (), showAnyTerm (Just [A])]
-- ["(B (-1) A)","(:> A A)","(R 'x')","[1,2]","\"a\\n\"","(1,'a',2.5)","()","(Just [A])"]
-- >>> [showAnyTerm "", showAnyTerm (-1.5), showAnyTerm [Just (Left 1 :: Either Int ())], showAnyTerm (1 + 2)]
-- ["[]","(-1.5)","[(Just (Left 1))]","3"]
-- >>> [showAnyExpression A, showAnyExpression (Just 'a')]
-- ["A","(Just 'a')"]
-- >>> readAnyUnqualifiedTerm ["Prelude"] "[1," :: [Int]
-- ! error
-- >>> assert True "fine" 1
-- 1
-- >>> assert False "broken" 1
-- ! error
-- >>> assertIO True "fine" >> putStrLn "on" >> assertIO False "broken"
-- on
-- ! error
