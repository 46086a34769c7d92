-- Concurrency by residuation. A process is a constraint, a channel is a list whose tail is
-- still free, and a process that looks at a free variable sleeps until another one binds it.
module Dataflow where

-- Objects -------------------------------------------------------------------

-- A message may carry a free variable for the reply.
data Message = Deposit Int | Withdraw Int Bool | Balance Int

-- An object is a function of its state and of the stream of its messages.
account :: Int -> [Message] -> Bool
account balance messages = case messages of
  []                    -> True
  Deposit n : rest      -> account (balance + n) rest
  Balance reply : rest  -> reply =:= balance & account balance rest
  Withdraw n ok : rest
    | n <= balance      -> ok =:= True & account (balance - n) rest
    | otherwise         -> ok =:= False & account balance rest

-- A client that saves until it can pay. Its next message depends on the last reply.
saver :: Int -> Int -> [Message] -> Bool
saver price left channel = channel =:= Withdraw price paid : rest & continue
 where
  paid, rest, later free
  continue = if paid then rest =:= [Balance left]
                     else rest =:= Deposit 70 : later & saver price left later

-- >>> account 10 m & saver 100 left m where m, left free
-- {m=[Withdraw 100 False,Deposit 70,Withdraw 100 False,Deposit 70,Withdraw 100 True,Balance 50], left=50} True
-- >>> account 10 (Deposit 5 : Balance b : more) where b, more free
-- ! suspended

-- Streams -------------------------------------------------------------------

-- Sends the elements of a list, one at a time.
send :: Data a => [a] -> [a] -> Bool
send []       out = out =:= []
send (x : xs) out = out =:= x : rest & send xs rest where rest free

-- Passes on what a test accepts.
relay :: (Int -> Bool) -> [Int] -> [Int] -> Bool
relay keep input out = case input of
  []     -> out =:= []
  x : xs -> if keep x then let rest free in out =:= x : rest & relay keep xs rest
                      else relay keep xs out

-- The sieve of Eratosthenes, as a pipeline that grows by one process for each prime.
sieve :: [Int] -> [Int] -> Bool
sieve input out = case input of
  []     -> out =:= []
  p : xs -> let sifted, rest free
            in out =:= p : rest & sieve sifted rest & relay (\x -> x `mod` p > 0) xs sifted

primesTo :: Int -> [Int]
primesTo n | sieve numbers primes & send [2 .. n] numbers = primes
  where numbers, primes free

-- >>> primesTo 60
-- [2,3,5,7,11,13,17,19,23,29,31,37,41,43,47,53,59]

-- Circuits ------------------------------------------------------------------

-- A gate fires when its inputs are known, so the gates can be written in any order.
gate :: (Bool -> Bool -> Bool) -> Bool -> Bool -> Bool -> Bool
gate f a b out = out =:= f (ensureNotFree a) (ensureNotFree b)

fullAdder :: Bool -> Bool -> Bool -> Bool -> Bool -> Bool
fullAdder a b carryIn digit carryOut =
    gate (||) both passed carryOut
  & gate (&&) one carryIn passed
  & gate (/=) one carryIn digit
  & gate (&&) a b both
  & gate (/=) a b one
  where one, both, passed free

-- Adds two numbers whose lowest digit comes last. The carries flow against the recursion.
adder :: [Bool] -> [Bool] -> [Bool] -> Bool -> Bool
adder []       []       []       carry = carry =:= False
adder (a : as) (b : bs) (d : ds) carry = fullAdder a b c d carry & adder as bs ds c
  where c free

bit :: Bool -> Bool
bit x = x =:= (False ? True)

-- >>> adder [False, True, True] [True, False, True] digits carry where digits, carry free
-- {digits=[False,False,False], carry=True} True

-- With generators after it, the circuit is a test that runs as early as it can.
-- >>> adder [a, b] [False, True] [True, True] False & bit a & bit b where a, b free
-- {a=True, b=False} True

-- A spreadsheet -------------------------------------------------------------

data Invoice = Invoice { net, tax, discount, gross :: Float }

invoice :: Invoice -> Bool
invoice (Invoice n t d g) =
    g =:= n - d + t
  & t =:= (n - d) * 0.25
  & d =:= (if n > 100 then n / 8 else 0)

bill :: Float -> Invoice
bill amount | invoice sheet & net sheet =:= amount = sheet
  where sheet free

-- >>> bill (80 ? 200)
-- Invoice 80.0 20.0 0.0 100.0
-- Invoice 200.0 43.75 25.0 218.75

-- Nothing flows backwards through arithmetic.
-- >>> invoice (Invoice n t d 100) where n, t, d free
-- ! suspended
