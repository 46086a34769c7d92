-- Rules with existential guards, over a truth type that shadows the Prelude's.
{-# LANGUAGE KernelRules #-}

data Two = True
type PP a = a -> Two
data Nat = Zero | Succ Nat
(&&), (||) :: Two -> Two -> Two
True && True = True
True || y = True;                   x || True = True
any, nothing :: PP a
any x = True;                       nothing x = nothing x
(/\), (\/) :: PP a -> PP a -> PP a
(p /\ q) x = (p x) && (q x);        (p \/ q) x = (p x) || (q x)
prj1 :: PP (a,b) -> PP a
prj1 p x = p (x, y) -> True;        prj2 p y = p (x, y) -> True
samelength :: PP ([a],[b])
samelength ([],[]) = True;    samelength (x:xs,y:ys) = samelength (xs,ys)

-- >>> prj1 samelength [Zero]
-- True
