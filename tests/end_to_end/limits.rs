//! Runs that do not end by themselves. A limit that is not noticed shows as a test that hangs.

use crate::process::{Finished, Folder, nvm, run, start};

const ENDLESS: &str = "
import Control.Search.SetFunctions
import Control.Search.Unsafe

deep, spin, square, nest :: Int -> Int
deep n = 1 + deep n
spin n = spin n
square n = square $! n * n
nest n = 1 + someValue (nest n)

ones :: [Int]
ones = let xs = 1 : xs in xs
";

const HEAP: [&str; 2] = ["--max-heap", "4M"];
const STEPS: [&str; 2] = ["--max-steps", "20000"];
const TIME: [&str; 2] = ["--timeout", "0.05"];

fn reaches(limits: &[[&str; 2]], goal: &str) {
    let folder = Folder::with(&[("M.curry", ENDLESS)]);
    for [flag, value] in limits {
        for mode in ["lazy", "demand", "shared"] {
            folder.run(&["run", "M", goal, flag, value, "--mode", mode]).ends(4, &[flag]);
        }
    }
}

#[test]
fn endless_recursion() {
    reaches(&[HEAP, STEPS, TIME], "deep 0");
    reaches(&[STEPS, TIME], "spin 0");
}

#[test]
fn cyclic_terms() {
    for goal in ["ones =:= ones", "x =:= ones where x free", "ones === ones", "ones"] {
        reaches(&[STEPS, TIME], goal);
    }
    reaches(&[HEAP], "x =:= ones where x free");
}

#[test]
fn huge_numbers() {
    reaches(&[HEAP, STEPS, TIME], "square 3");
}

#[test]
fn encapsulated_searches() {
    reaches(&[HEAP, STEPS, TIME], "nest 0");
    reaches(&[STEPS, TIME], "isEmpty (set1 spin 0)");
}

#[test]
#[cfg(unix)]
fn a_blocked_read() {
    let mut child = start(nvm(&["eval", "getLine"]).args(TIME));
    let _silent = child.stdin.take();
    Finished::from(child.wait_with_output().unwrap()).ends(4, &["--timeout"]);
}

#[test]
fn garbage_does_not_count() {
    for mode in ["lazy", "demand", "shared"] {
        run(nvm(&["eval", "--mode", mode, "length (filter even [1 .. 1000000])"]).args(HEAP))
            .prints("500000\n");
    }
}

#[test]
fn deep_recursion_needs_no_host_stack() {
    run(&mut nvm(&["eval", "foldr (+) 0 [1 .. 500000]"])).prints("125000250000\n");
}
