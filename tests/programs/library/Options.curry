-- System.Console.GetOpt.
import System.Console.GetOpt

data Flag = Verbose | Version | Output (Maybe String) | Input String | Other String deriving Show

options :: [OptDescr Flag]
options =
  [ Option "v"  ["verbose"]         (NoArg Verbose)        "say more"
  , Option "V?" ["version", "release"] (NoArg Version)     "show the version\nand stop"
  , Option "o"  ["output"]          (OptArg Output "FILE") "where to write"
  , Option "i"  []                  (ReqArg Input "FILE")  "what to read"
  , Option ""   ["input"]           (ReqArg Input "FILE")  ""
  ]

parse :: String -> ([Flag], [String], [String])
parse = getOpt Permute options . words

-- >>> putStr (usageInfo "Usage: tool [OPTION...]" options)
-- Usage: tool [OPTION...]
--   -v        --verbose             say more
--   -V, -?    --version, --release  show the version
--                                   and stop
--   -o[FILE]  --output[=FILE]       where to write
--   -i FILE                         what to read
--             --input=FILE          
-- >>> usageInfo "none" []
-- "none\n"
-- >>> map parse ["", "-v a -V", "-vV?", "-ofile -o file", "-ifile -i file", "-vi x", "- a", "a -- -v --"]
-- [([],[],[]),([Verbose,Version],["a"],[]),([Verbose,Version,Version],[],[]),([Output (Just "file"),Output Nothing],["file"],[]),([Input "file",Input "file"],[],[]),([Verbose,Input "x"],[],[]),([],["-","a"],[]),([],["a","-v","--"],[])]
-- >>> map parse ["--verbose --rel", "--output --output=f --out=", "--input f --input=g=h", "--verb"]
-- [([Verbose,Version],[],[]),([Output Nothing,Output (Just "f"),Output (Just [])],[],[]),([Input "f",Input "g=h"],[],[]),([Verbose],[],[])]
-- >>> map parse ["-i", "--input", "--verbose=1", "-x", "-vx", "--nothing=1"]
-- [([],[],["option `-i' requires an argument FILE\n"]),([],[],["option `--input' requires an argument FILE\n"]),([],[],["option `--verbose' doesn't allow an argument\n"]),([],[],["unrecognized option `-x'\n"]),([Verbose],[],["unrecognized option `-x'\n"]),([],[],["unrecognized option `--nothing=1'\n"])]
-- >>> parse "--ver"
-- ([],[],["option `--ver' is ambiguous; could be one of:\n  -v      --verbose             say more\n  -V, -?  --version, --release  show the version\n                                and stop\n"])
-- >>> getOpt RequireOrder options (words "-v a -V -- b")
-- ([Verbose],["a","-V","--","b"],[])
-- >>> getOpt (ReturnInOrder Other) options (words "a -v b -- -V c")
-- ([Other "a",Verbose,Other "b",Other "-V",Other "c"],[],[])
-- >>> getOpt' Permute options (words "-x --no -v a -i")
-- ([Verbose],["a"],["-x","--no"],["option `-i' requires an argument FILE\n"])
