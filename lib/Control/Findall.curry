--- A still older name of Control.AllValues.
module Control.Findall (getSomeValue, module Control.AllValues) where

import Control.AllValues

--- Gives the first value. Fails if there is none.
getSomeValue :: a -> IO a
getSomeValue e = getOneValue e >>= maybe failed return
