//! What the workspace tells about a module.

use insta::assert_snapshot;
use nvm_compiler::base::Symbol;

use crate::{accepted, workspace};

#[test]
fn exports() {
    let (workspace, module) = accepted(
        "module Main (Tree (..), Stack, Table, Sized (..), Age (..), (+++), Maybe (Just)) where
data Tree a = Leaf | Node { left :: Tree a, value :: a }
newtype Stack a = Stack [a]
newtype Age = Age Int
type Table k = [(k, String)]
class Eq a => Sized a where size :: a -> Int
xs +++ ys = xs ++ reverse ys",
    );
    let lines: Vec<_> =
        workspace.exports(module).iter().map(|it| format!("{:?}: {}", it.kind, it.text)).collect();
    assert_snapshot!(lines.join("\n"));
}

#[test]
fn definitional_trees() {
    let (workspace, module) = accepted(
        "data Nat = Z | S Nat
leq Z     _     = True
leq (S _) Z     = False
leq (S m) (S n) = leq m n
por True  _     = True
por _     True  = True
por False False = False
gate _     False = 0
gate False True  = 1
sign (-1) = 'm'
sign 0    = 'z'
final (_ ++ [x]) = x",
    );
    assert_snapshot!(
        workspace.trees(module).into_iter().map(|(_, tree)| tree).collect::<Vec<_>>().join("\n")
    );
}

#[test]
fn the_scope_of_a_goal() {
    let (workspace, module) =
        accepted("import qualified Data.List as L\nimport Data.Char (toUpper)\nown = 1");
    let names = workspace.names_in_scope(Some(module), &[Symbol::new("Data.Maybe")]);
    let seen = ["own", "toUpper", "map", "fromJust", "nub", "toLower", "solveEq"]
        .map(|it| names.contains(&Symbol::new(it)));
    assert_eq!(seen, [true, true, true, true, false, false, false]);
    let found = ["own", "L.nub", "(.)", "nub"]
        .map(|name| workspace.lookup(Some(module), name).map(|it| it.to_string()));
    assert_eq!(
        found.each_ref().map(Option::as_deref),
        [Some("Main.own"), Some("Data.List.nub"), Some("Prelude.."), None]
    );
}

#[test]
fn a_goal_decodes_only_the_prelude() {
    let mut workspace = workspace();
    workspace.goal(None, &[], "1 + 1").unwrap();
    assert_eq!(workspace.modules(), [Symbol::new("Prelude")]);
}
