--- Command-line options in the GNU style: short ones can be bundled, long ones can be shortened
--- to a unique prefix, and `--` ends them.
module System.Console.GetOpt
  ( OptDescr (..), ArgDescr (..), ArgOrder (..), getOpt, getOpt', usageInfo
  ) where

import Data.List (intercalate, isPrefixOf, maximum)

--- An option: its short names, its long names, its argument and its explanation.
data OptDescr a = Option [Char] [String] (ArgDescr a) String

--- Whether an option takes no argument, requires one or allows one, and what to call it.
data ArgDescr a = NoArg a | ReqArg (String -> a) String | OptArg (Maybe String -> a) String

--- What a word that is no option does: it ends the options, is set aside, or is made an option.
data ArgOrder a = RequireOrder | Permute | ReturnInOrder (String -> a)

--- What is found on a command line.
data Item a = Found a | Operand String | Unknown String | Complaint String

--- The options, the other words and the complaints.
getOpt :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String])
getOpt order options args = (found, operands, complaints ++ map unrecognized unknowns)
 where
  (found, operands, unknowns, complaints) = getOpt' order options args
  unrecognized name = "unrecognized option `" ++ name ++ "'\n"

--- The options, the other words, the unknown options and the other complaints.
getOpt' :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String], [String])
getOpt' order options args =
  ( [x | Found x <- items], [word | Operand word <- items]
  , [name | Unknown name <- items], [text | Complaint text <- items] )
 where items = scan order options args

--- The items of a command line.
scan :: ArgOrder a -> [OptDescr a] -> [String] -> [Item a]
scan _     _       []            = []
scan order options (word : rest) = case word of
    "--"             -> map operand rest
    '-' : '-' : text -> continue (longOption options text rest)
    '-' : c : text   -> continue (shortOptions options c text rest)
    _                -> case order of
      RequireOrder -> map Operand (word : rest)
      _            -> continue ([operand word], rest)
 where
  continue (items, remaining) = items ++ scan order options remaining
  operand text = case order of
    ReturnInOrder wrap -> Found (wrap text)
    _                  -> Operand text

--- Reads a long option, given without its dashes. Also gives the words that remain.
longOption :: [OptDescr a] -> String -> [String] -> ([Item a], [String])
longOption options text rest = case candidates of
    []                 -> ([Unknown ("--" ++ text)], rest)
    [Option _ _ arg _] -> case (arg, attached) of
      (NoArg x, Nothing) -> ([Found x], rest)
      (NoArg _, Just _)  -> ([complain flag "doesn't allow an argument\n"], rest)
      _                  -> withArgument flag arg attached rest
    _                  -> ([ambiguous flag candidates], rest)
 where
  (name, suffix) = break (== '=') text
  flag           = "--" ++ name
  attached       = if null suffix then Nothing else Just (tail suffix)
  named test     = [option | option@(Option _ names _ _) <- options, any test names]
  exact          = named (== name)
  candidates     = if null exact then named (isPrefixOf name) else exact

--- Reads a short option and the rest of its word. Also gives the words that remain.
shortOptions :: [OptDescr a] -> Char -> String -> [String] -> ([Item a], [String])
shortOptions options c text rest = case candidates of
    []                       -> bundled (Unknown flag)
    [Option _ _ (NoArg x) _] -> bundled (Found x)
    [Option _ _ arg _]       -> withArgument flag arg attached rest
    _                        -> ([ambiguous flag candidates], rest)
 where
  flag         = ['-', c]
  attached     = if null text then Nothing else Just text
  candidates   = [option | option@(Option letters _ _ _) <- options, c `elem` letters]
  bundled item = case text of
    []       -> ([item], rest)
    d : more -> let (items, remaining) = shortOptions options d more rest
                in (item : items, remaining)

--- Gives an option the argument that is attached to it, or else the next word if it needs one.
withArgument :: String -> ArgDescr a -> Maybe String -> [String] -> ([Item a], [String])
withArgument _    (NoArg x)          _        rest = ([Found x], rest)
withArgument _    (OptArg make _)    attached rest = ([Found (make attached)], rest)
withArgument flag (ReqArg make what) attached rest = case maybe rest (: rest) attached of
  value : remaining -> ([Found (make value)], remaining)
  []                -> ([complain flag ("requires an argument " ++ what ++ "\n")], [])

--- A complaint about an option.
complain :: String -> String -> Item a
complain flag problem = Complaint ("option `" ++ flag ++ "' " ++ problem)

--- The complaint about a name that fits several options.
ambiguous :: String -> [OptDescr a] -> Item a
ambiguous flag candidates = complain flag (usageInfo "is ambiguous; could be one of:" candidates)

--- A heading and a table of the options.
usageInfo :: String -> [OptDescr a] -> String
usageInfo heading options = unlines (heading : map layOut rows)
 where
  rows       = concatMap optionRows options
  shortWidth = maximum [length short | (short, _, _) <- rows]
  longWidth  = maximum [length long | (_, long, _) <- rows]
  layOut (short, long, text) = column shortWidth short ++ column longWidth long ++ "  " ++ text
  column width cell = "  " ++ take width (cell ++ repeat ' ')

--- The rows for an option: its short forms, its long forms and a line of its explanation.
optionRows :: OptDescr a -> [(String, String, String)]
optionRows (Option letters names arg explanation) =
  zip3 (shortForms : repeat "") (longForms : repeat "")
       (if null explanation then [""] else lines explanation)
 where
  shortForms = intercalate ", " ['-' : c : afterShort | c <- letters]
  longForms  = intercalate ", " ["--" ++ name ++ afterLong | name <- names]
  (afterShort, afterLong) = case arg of
    NoArg _       -> ("", "")
    ReqArg _ what -> (' ' : what, '=' : what)
    OptArg _ what -> ("[" ++ what ++ "]", "[=" ++ what ++ "]")
