--- The representation of properties, for the tools that check them.
module Test.Prop.Types (Prop (..), PropIO (..), Test (..), Result (..)) where

--- A property: the tests that it stands for. There may be no end to them.
data Prop = Prop [Test]

--- A property of actions. Given whether to be quiet and its own name, it gives `Nothing` if it
--- holds, and otherwise what went wrong.
data PropIO = PropIO (Bool -> String -> IO (Maybe String))

--- One test: its result, its arguments as text, and its labels.
data Test = Test Result [String] [String]

--- How a test ends: it does not apply, it holds, it is refuted by the values shown, or its
--- condition has several values.
data Result = Undef | Ok | Falsified [String] | Ambigious [Bool] [String]
