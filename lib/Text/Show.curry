--- Combinators for building text. They are definitions of their own, not the Prelude's.
module Text.Show (ShowS, showString, showChar, showParen, shows) where

--- A text, as the function that puts it in front of another.
type ShowS = String -> String

--- A string as it is.
showString :: String -> ShowS
showString s rest = Prelude.showString s rest

--- A character as it is.
showChar :: Char -> ShowS
showChar c rest = Prelude.showChar c rest

--- Puts parentheses around a text if the condition holds.
showParen :: Bool -> ShowS -> ShowS
showParen needed inner rest = Prelude.showParen needed inner rest

--- Shows a value without surrounding parentheses.
shows :: Show a => a -> ShowS
shows x rest = Prelude.shows x rest
