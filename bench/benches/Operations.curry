-- Loops that each do one of the machine's basic operations n times, and little else.

-- A call that is not a tail call, and its return.
call :: Int -> Int
call n = if n == 0 then 0 else 1 + call (n - 1)

-- Building a suspension, entering it and updating it.
update :: Int -> Bool
update n = ends (countdown n)

countdown :: Int -> [()]
countdown n = if n == 0 then [] else () : countdown (n - 1)

ends :: [a] -> Bool
ends []       = True
ends (_ : xs) = ends xs

-- Making a variable and binding it.
bind :: Int -> Bool
bind n | n == 0    = True
       | x =:= n   = bind (x - 1)
  where x free

-- Pushing a choice point, failing and resuming it.
backtrack :: Int -> Int
backtrack n | below n < 1 = 0

below :: Int -> Int
below n | n > 0 = n - 1 ? below (n - 1)

-- As `update`, but the list stays alive, so the collector has to copy it.
collect :: Int -> Bool
collect n = ends xs && ends (reverse xs)
  where xs = countdown n
