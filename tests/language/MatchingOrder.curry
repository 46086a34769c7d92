-- The order in which rules, functional patterns and case expressions inspect their arguments.
-- The answers were recorded from PAKCS 3.10.0.

scattered _ True _ = 1
scattered True _ _ = 2
scattered _ False True = 3
scattered _ _ False = 4
scattered _ _ _ = 5

-- >>> scattered a b c where a, b, c free
-- {a=True, b=b, c=c} 2
-- {a=a, b=True, c=c} 1
-- {a=a, b=False, c=True} 3
-- {a=a, b=b, c=False} 4
-- {a=a, b=b, c=c} 5

nested (Just _) True = 1
nested _ False = 2
nested (Just True) _ = 3
nested Nothing _ = 4

-- >>> nested a b where a, b free
-- {a=Just True, b=b} 3
-- {a=Just _a, b=True} 1
-- {a=Nothing, b=b} 4
-- {a=a, b=False} 2

twoCalls (a ++ b) (c ++ d) = (a, b, c, d)
crosswise (a ++ b) (b ++ a) = (a, b)
three x x x = x

-- >>> twoCalls "a" "b"
-- ([],"a",[],"b")
-- ([],"a","b",[])
-- ("a",[],[],"b")
-- ("a",[],"b",[])

-- >>> crosswise "ab" "ba"
-- ("a","b")

-- >>> three (1?2) (2?1) (1?2)
-- 1
-- 2

secondColumn p = case p of
  (_, True) -> 1
  (True, False) -> 2
  _ -> 3
firstColumn p = case p of
  (True, True) -> 1
  (_, False) -> 2
  (False, _) -> 3
bothColumns p = case p of
  (_, True) -> 1
  (True, _) -> 2
  _ -> 3

-- >>> secondColumn (True ? False, False ? True)
-- 2
-- 3
-- 1

-- >>> firstColumn (True ? False, False ? True)
-- 2
-- 1
-- 2
-- 3

-- >>> bothColumns (True ? False, False ? True)
-- 2
-- 3
-- 1

-- >>> firstColumn (failed, False)
-- ! no value

overloaded 1 = 'a'
overloaded _ = 'b'
overloaded 2 = 'c'

-- >>> overloaded (2 ? 1)
-- 'c'
-- 'a'
-- 'b'

-- >>> [x | Just x <- [m]] where m free
-- ! suspended

-- >>> take 1 [() | _ <- l] where l free
-- {l=[]} []
-- {l=_a:_b} [()]

-- >>> do { (a, b) <- Just p; return (not a && b) } where p free
-- ! suspended
