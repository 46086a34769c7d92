//! The complete strategies, and encapsulated search that has no end.

use crate::process::Folder;

const PROGRAM: &str = "
import Control.Search.SetFunctions
import Control.Search.Unsafe

left :: Int
left = left + 1 ? 0

spin, from, depth :: Int -> Int
spin n = spin (n + 1)
from n = n ? from (n + 1)
depth n = if n == 0 then 0 else 1 + someValue (depth (n - 1) ? failed)
";

fn in_each_mode(arguments: &[&str], output: &str) {
    let folder = Folder::with(&[("M.curry", PROGRAM)]);
    for mode in ["eager", "lazy", "demand", "shared"] {
        let is_lazy = arguments.iter().any(|argument| argument.contains("from"));
        if mode != "eager" || !is_lazy {
            folder.run(&[&["run", "M", "--mode", mode], arguments].concat()).prints(output);
        }
    }
}

#[test]
fn complete_strategies_get_past_left_recursion() {
    for search in ["bfs", "iddfs", "fair"] {
        in_each_mode(&["--search", search, "--first", "3", "left"], "0\n1\n2\n");
    }
}

#[test]
fn fair_search_gets_past_a_loop() {
    in_each_mode(&["--search", "fair", "--first", "1", "spin 0 ? 7"], "7\n");
    in_each_mode(&["--search", "fair", "--first", "1", "someValue (spin 0) ? 7"], "7\n");
}

#[test]
fn sets_of_values_are_lazy() {
    in_each_mode(&["(isEmpty (set1 from 0), take 3 (allValues (from 5)))"], "(False,[5,6,7])\n");
}

#[test]
fn searches_nest_deeply() {
    in_each_mode(&["depth 3000"], "3000\n");
}
