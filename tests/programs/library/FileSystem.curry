-- System.FilePath, System.Directory and System.Process. They are not part of base.
import Scratch
import System.Directory
import System.FilePath
import System.Process

-- >>> (splitExtension "a.b/c.tar.gz", splitExtensions "a.b/c.tar.gz", takeExtension "a.b/c", "a" <.> "b", "a.b" -<.> ".c")
-- (("a.b/c.tar",".gz"),("a.b/c",".tar.gz"),"","a.b","a.c")
-- >>> (splitFileName "a/b.c", splitFileName "b", takeBaseName "a/b.c", map takeDirectory ["a/b/c", "a", "/a", "a/b/"])
-- (("a/","b.c"),("./","b"),"b",["a/b",".","/","a/b"])
-- >>> ("a" </> "b", "a/" </> "/b", "" </> "b", splitPath "/a/b/", splitDirectories "/a//b/", joinPath ["/", "a", "b"])
-- ("a/b","/b","b",["/","a/","b/"],["/","a","b"],"/a/b")
-- >>> (map normalise ["./a//b/./c", "a/../b", "."], makeRelative "/a" "/a/b/c", equalFilePath "a/b/" "a/./b", splitSearchPath "a:b")
-- (["a/b/c","a/../b","."],"b/c",True,["a","b"])
-- >>> inScratch (do { createDirectoryIfMissing True "a/b"; writeFile "a/f" "abc"; renameFile "a/f" "a/g"; (,,) <$> getDirectoryContents "a" <*> getFileSize "a/g" <*> mapM doesFileExist ["a/f", "a/g", "a/b"] })
-- ([".","..","b","g"],3,[False,True,False])
-- >>> inScratch (createDirectory "a" >> renameDirectory "a" "b" >> removeDirectory "b" >> listDirectory ".")
-- []
-- >>> inScratch (removeFile "absent")
-- ! error
-- >>> inScratch ((,) <$> system "echo made > f; exit 3" <*> fmap words (readFile "f"))
-- (3,["made"])
-- >>> fmap isAbsolute (getAbsolutePath "x") <* sleep 0
-- True
-- >>> putStrLn "before" >> (exitWith 0 `catch` \_ -> putStrLn "caught") >> putStrLn "after"
-- before
