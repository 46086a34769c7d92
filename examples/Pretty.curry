-- A pretty printer after Wadler, "A prettier printer", applied to JSON.
-- It shows laziness at work: of all the layouts of a document only one is ever built.
module Pretty where

import Data.List (intersperse)

infixr 6 <>, <+>
infixr 5 </>

-- Documents -----------------------------------------------------------------

data Doc = Nil
         | Doc :<> Doc
         | Nest Int Doc
         | Text String
         | Break String -- a line break, or this text when flattened
         | Doc :| Doc   -- two layouts, the flatter one first

instance Monoid Doc where
  mempty  = Nil
  mappend = (:<>)

(<>), (<+>), (</>) :: Doc -> Doc -> Doc
(<>)    = mappend
x <+> y = x <> Text " " <> y
x </> y = x <> line <> y

line, softline :: Doc
line     = Break " "
softline = Break ""

-- Puts a document on one line if it fits.
group :: Doc -> Doc
group x = flatten x :| x

flatten :: Doc -> Doc
flatten doc = case doc of
  x :<> y  -> flatten x <> flatten y
  Nest _ x -> flatten x
  Break s  -> Text s
  x :| _   -> x
  _        -> doc

-- Items between brackets: all on one line, or one a line.
enclose :: Char -> Char -> [Doc] -> Doc
enclose open close items
  | null items = Text [open, close]
  | otherwise  = group $ Text [open] <> Nest 2 (softline <> body) <> softline <> Text [close]
  where body = mconcat (intersperse (Text "," <> line) items)

-- As many words on each line as fit.
fill :: [Doc] -> Doc
fill []       = Nil
fill (x : xs) = foldl (\doc y -> doc <> group (line <> y)) x xs

-- Layout --------------------------------------------------------------------

data Token = Word String | Newline Int

best :: Int -> Doc -> [Token]
best width doc = go 0 [(0, doc)]
 where
  go _ []              = []
  go k ((i, d) : rest) = case d of
    Nil      -> go k rest
    x :<> y  -> go k ((i, x) : (i, y) : rest)
    Nest j x -> go k ((i + j, x) : rest)
    Text s   -> Word s : go (k + length s) rest
    Break _  -> Newline i : go i rest
    x :| y   -> let flat = go k ((i, x) : rest)
                in if fits (width - k) flat then flat else go k ((i, y) : rest)

  fits room tokens = room >= 0 && case tokens of
    Word s : rest -> fits (room - length s) rest
    _             -> True

render :: Int -> Doc -> ShowS
render width = foldr (.) id . map token . best width
 where token (Word s)    = showString s
       token (Newline i) = showChar '\n' . showString (replicate i ' ')

class Pretty a where
  pretty :: a -> Doc

display :: Pretty a => Int -> a -> IO ()
display width x = putStrLn (render width (pretty x) "")

-- JSON ----------------------------------------------------------------------

data Json = Null | Bool Bool | Number Float | String String | Array [Json] | Object [(String, Json)]

instance Pretty Json where
  pretty Null        = Text "null"
  pretty (Bool b)    = Text (if b then "true" else "false")
  pretty (Number x)  = Text (if x == fromInt (round x) then show (round x :: Int) else show x)
  pretty (String s)  = Text (show s)
  pretty (Array xs)  = enclose '[' ']' (map pretty xs)
  pretty (Object ps) = enclose '{' '}' [Text (show key ++ ":") <+> pretty x | (key, x) <- ps]

instance Show Json where
  showsPrec _ = render 1000 . pretty

newtype Prose = Prose String

instance Pretty Prose where
  pretty (Prose s) = fill (map Text (words s))

package :: Json
package = Object
  [ ("name", String "pretty"), ("version", Array (map Number [1, 2.5])), ("license", Null)
  , ("modules", Array [Object [("path", String p), ("exposed", Bool (p /= "Layout"))]
                      | p <- ["Doc", "Layout"]]) ]

-- >>> display 50 package
-- {
--   "name": "pretty",
--   "version": [1, 2.5],
--   "license": null,
--   "modules": [
--     {"path": "Doc", "exposed": true},
--     {"path": "Layout", "exposed": false}
--   ]
-- }
-- >>> display 24 (Array [Array [], Array (map Number [1, 2, 3]), String "a \"quoted\" word"])
-- [
--   [],
--   [1, 2, 3],
--   "a \"quoted\" word"
-- ]
-- >>> display 28 (Prose "Of all the layouts of a document only one is ever built, and that one lazily.")
-- Of all the layouts of a
-- document only one is ever
-- built, and that one lazily.
-- >>> length (show (Array (replicate 20 package)))
-- 2902
