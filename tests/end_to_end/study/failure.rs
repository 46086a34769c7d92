use super::Subject;

const PROGRAM: &str = "\
data Nat = Z | S Nat

previous :: Nat -> Nat
previous (S n) = n

positive :: Int -> Int
positive n | n > 0 = n

first :: [a] -> a
first xs = head xs

either' :: Bool -> Bool -> Bool
either' True _ = True
either' _ True = True
";

#[test]
fn each_kind_of_failure_is_named_at_the_users_place() {
    let folder = Subject::with(PROGRAM);
    let cases = [
        ("S (previous (previous (S Z)))", "P.curry:4:1: `previous Z` matches no rule"),
        ("positive (1 - 2)", "P.curry:7:14: `positive (-1)` fails at `n > 0`"),
        ("1 + first (tail [1])", "`head []` matches no rule"),
        ("[Z, Z] =:= [Z, S n] where n free", "<goal>:1:1: `Z` does not unify with `S n`"),
        ("either' False False", "`either' False False` misses one of its overlapping rules"),
        ("n + 1 :: Int where n free", "all threads wait"),
    ];
    for mode in ["lazy", "demand"] {
        for (goal, reason) in cases {
            let finished = folder.run(goal, &format!("--explain-failure --mode {mode}"));
            assert!(
                finished.errors.contains(reason) && !finished.errors.contains("Prelude"),
                "{mode}: {finished:?}"
            );
            assert_eq!(finished.status, Some(2));
        }
    }
}

#[test]
fn failures_at_one_place_are_gathered() {
    let errors = Subject::with(PROGRAM).run("positive (anyOf [-50 .. 0])", "--explain-failure").errors;
    assert!(errors.contains("and 50 more like it") && errors.lines().count() < 15, "{errors}");
}
