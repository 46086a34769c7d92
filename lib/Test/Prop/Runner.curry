--- What `nvm test` puts around a property. Programs have no use for it.
module Test.Prop.Runner (Report, report, perform, anyInt, anyChar, anyFloat) where

import Control.Search.Unsafe (allValues)
import Test.Prop.Types

--- For each test: its result, its arguments, its labels and the values that refute it. Texts are
--- lists of code points, so that a printed report is JSON.
type Report = [[[[Int]]]]

--- The first tests of a property, up to the first that is refuted. Choices and failures of the
--- property itself are kept from the search for arguments.
report :: Int -> Prop -> Report
report limit property = case allValues (entries limit (testsOf property)) of
  []      -> [entry "no value" [] [] []]
  reports -> concat (take limit reports)
 where testsOf (Prop tests) = tests

--- Tests that do not apply count a hundredth as much towards the limit.
entries :: Int -> [Test] -> Report
entries limit tests = go (100 * limit) tests
 where
  go budget rest = case (if budget > 0 then rest else []) of
    []                                  -> []
    Test result arguments labels : more -> case result of
      Ok                -> entry "ok" [] labels [] : go (budget - 100) more
      Undef             -> entry "undecided" [] [] [] : go (budget - 1) more
      Falsified shown   -> [entry "falsified" arguments labels shown]
      Ambigious _ shown -> [entry "ambiguous" arguments labels shown]

--- Runs a test of actions.
perform :: String -> PropIO -> IO Report
perform name (PropIO check) = fmap (maybe [entry "ok" [] [] []] complain) (check True name)
 where complain text = [entry "complaint" [] [] [text]]

--- One test of a report.
entry :: String -> [String] -> [String] -> [String] -> [[[Int]]]
entry result arguments labels shown = map (map (map ord)) [[result], arguments, labels, shown]

--- Any integer. Each binary digit is a choice, so breadth-first search gives the small ones first.
anyInt :: Int
anyInt = 0 ? (positive ? negate positive)

--- Any positive integer.
positive :: Int
positive = from 1
 where from n = n ? from (2 * n + (0 ? 1))

--- Any printable ASCII character, some white space, and a few others. Different kinds come first.
anyChar :: Char
anyChar = pick 0 1
 where
  pick index step | index < length alphabet = alphabet !! index ? pick (index + step * (1 ? 2)) (2 * step)
  alphabet = common ++ filter (`notElem` common) [' ' .. '~']
  common   = "abA 0\nzZ9.\"\\\t\233\955"

--- Any multiple of a quarter.
anyFloat :: Float
anyFloat = fromInt anyInt + (0 ? (0.5 ? (0.25 ? 0.75)))
