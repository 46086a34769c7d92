-- Queries and transformations of XML by functional patterns, after Hanus, "Declarative
-- processing of semistructured web data". A pattern is built by ordinary functions, and says
-- only what matters: `with` skips other children, `deep` skips ancestors.
module Xml where

import Control.Search.SetFunctions
import Data.List (sum)

data Xml = Text String | Elem String [(String, String)] [Xml]
  deriving (Eq, Show)

xml :: String -> [Xml] -> Xml
xml tag = Elem tag []

leaf :: String -> String -> Xml
leaf tag s = xml tag [Text s]

render :: Xml -> String
render (Text s) = concatMap escape s
  where escape c = maybe [c] id (lookup c [('<', "&lt;"), ('&', "&amp;")])
render (Elem tag attributes children) =
  "<" ++ unwords (tag : [key ++ "=" ++ show value | (key, value) <- attributes])
      ++ if null children then "/>" else ">" ++ concatMap render children ++ "</" ++ tag ++ ">"

catalogue :: Xml
catalogue = xml "catalogue"
  [ Elem "shelf" [("topic", "logic")]
      [ book "1986" "Clauses & Cuts" ["Ada", "Bo"] "30"
      , book "1994" "Narrow Paths" ["Bo"] "45" ]
  , Elem "shelf" [("topic", "functions")]
      [ book "1994" "Folding" ["Cy", "Ada"] "25"
      , xml "box" [xml "book" [leaf "price" "5", leaf "title" "Loose Leaves"]] ] ]
 where
  book year title authors price =
    Elem "book" [("year", year)]
         (leaf "title" title : map (leaf "author") authors ++ [leaf "price" price])

-- A vocabulary of patterns --------------------------------------------------

-- An element with any attributes.
node :: String -> [Xml] -> Xml
node tag children = Elem tag _ children

-- Any list that holds these elements, in this order.
with :: Data a => [a] -> [a]
with []       = _
with (x : xs) = _ ++ x : with xs

-- These elements in any order.
anyOrder :: [a] -> [a]
anyOrder []       = []
anyOrder (x : xs) = insert (anyOrder xs)
 where insert ys       = x : ys
       insert (y : ys) = y : insert ys

-- Any document that holds this one.
deep :: Xml -> Xml
deep x = x
deep x = Elem _ _ (_ ++ deep x : _)

-- Queries -------------------------------------------------------------------

title :: Xml -> String
title (deep (leaf "title" t)) = t

priced :: Xml -> (String, Int)
priced (deep (node "book" (with (anyOrder [leaf "title" t, leaf "price" p])))) = (t, read p)

wrote :: Xml -> (String, String)
wrote (deep (node "book" (with [leaf "title" t, leaf "author" a]))) = (a, t)

topic :: String -> Xml -> String
topic t (deep (Elem "shelf" (with [("topic", name)]) (with [deep (leaf "title" t)]))) = name

-- >>> title catalogue
-- "Clauses & Cuts"
-- "Narrow Paths"
-- "Folding"
-- "Loose Leaves"
-- >>> priced catalogue
-- ("Clauses & Cuts",30)
-- ("Narrow Paths",45)
-- ("Folding",25)
-- ("Loose Leaves",5)
-- >>> wrote catalogue =:= ("Ada", t) where t free
-- {t="Clauses & Cuts"} True
-- {t="Folding"} True
-- >>> topic "Loose Leaves" catalogue
-- "functions"

-- A repeated variable is a join: two books of one year.
sameYear :: Xml -> (String, String, String)
sameYear doc = pair doc doc
 where
  pair (deep (bookOf year a)) (deep (bookOf year b)) | a < b = (year, a, b)

bookOf :: String -> String -> Xml
bookOf year t = Elem "book" (with [("year", year)]) (with [leaf "title" t])

-- >>> sameYear catalogue
-- ("1994","Folding","Narrow Paths")

-- Set functions give aggregation and negation.
total :: Xml -> Int
total = sum . map snd . sortValues . set1 priced

anonymous :: Xml -> String
anonymous (deep book@(node "book" _)) | isEmpty (set1 wrote book) = title book

-- >>> total catalogue
-- 105
-- >>> anonymous catalogue
-- "Loose Leaves"

-- Transformations -----------------------------------------------------------

data Position = First | After Position

-- The second document with the first put in at a path.
plug :: Xml -> [Position] -> Xml -> Xml
plug new []      _                      = new
plug new (i : p) (Elem tag as children) = Elem tag as (at i children)
 where at First     (x : xs) = plug new p x : xs
       at (After j) (x : xs) = x : at j xs

-- The pattern finds the path to a box, and the right side uses it.
unbox :: Xml -> Xml
unbox doc@(plug (xml "box" [x]) path _) = plug x path doc

index :: Xml -> Xml
index doc = xml "ul" [Elem "li" [("by", a)] [Text t] | (a, t) <- sortValues (set1 wrote doc), a < "C"]

-- >>> putStrLn (render (index catalogue))
-- <ul><li by="Ada">Clauses &amp; Cuts</li><li by="Ada">Folding</li><li by="Bo">Clauses &amp; Cuts</li><li by="Bo">Narrow Paths</li></ul>
-- >>> render (unbox (xml "a" [xml "b" [], xml "c" [xml "box" [Text "x"]]]))
-- "<a><b/><c>x</c></a>"
