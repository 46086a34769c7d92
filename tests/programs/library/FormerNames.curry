-- The names that the modules for search had before they moved to Control.Search.
import Control.AllValues
import Control.Findall
import Control.SearchTree (allValuesDFS, someSearchTree)
import Control.SetFunctions hiding (getSomeValue)

-- >>> (sortValues (set1 anyOf "ba"), allValues (1 ? 2), oneValue 'a', allValuesDFS (someSearchTree (1 ? 2)))
-- ("ab",[1,2],Just 'a',[1,2])
-- >>> (allSolutions (\(xs, ys) -> xs ++ ys =:= "a"), someSolution not)
-- ([("","a"),("a","")],False)
-- >>> (,) <$> getAllValues (1 ? 2) <*> getSomeValue (3 ? 4)
-- ([1,2],3)
-- >>> (,) <$> getAllSolutions (\x -> x ? not x) <*> getOneSolution not
-- ([True,False],Just False)
