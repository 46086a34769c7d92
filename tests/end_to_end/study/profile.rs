use super::{Subject, json_lines};

const PROGRAM: &str = "\
double :: Int -> Int
double x = x + x

-- Evaluates both, in this order.
both :: a -> b -> b
both x y = seq x y

coin :: Int
coin = 0 ? 1

bit :: Bool -> Int
bit False = 0
bit True  = 1
";

/// The reevaluations of an expression, and how many of them were avoidable.
fn verdicts(goal: &str, expression: &str) -> [u64; 2] {
    let finished = Subject::with(PROGRAM).run(goal, "--mode lazy --profile=json");
    let profile = json_lines(&finished.errors).remove(0);
    let row = profile["expressions"].as_array().unwrap().iter().find(|row| row["expression"] == expression);
    let row = row.unwrap_or_else(|| panic!("{profile}"));
    ["reevaluations", "avoidable_reevaluations"].map(|key| row[key].as_u64().unwrap())
}

#[test]
fn work_that_ignores_the_choice_is_avoidable() {
    assert_eq!(verdicts("both coin (double 2)", "double 2"), [1, 1]);
}

#[test]
fn work_that_reads_the_choice_is_not() {
    assert_eq!(verdicts("let c = coin in both c (double c)", "double c"), [1, 0]);
    assert_eq!(verdicts("both (bit b) (double (bit b)) where b free", "double (bit b)"), [1, 0]);
    assert_eq!(verdicts("let c = coin; d = double c in both d (negate d)", "negate d"), [1, 0]);
    assert_eq!(verdicts("let c = coin in both c ([[c]] =:= x) where x free", "[[c]] =:= x"), [1, 0]);
}

#[test]
fn work_that_chooses_itself_is_not() {
    assert_eq!(verdicts("both coin (double coin)", "double coin"), [1, 0]);
}

/// Of the three repeats, the two that stay under the same `c` are avoidable.
#[test]
fn work_that_reads_an_older_choice_is_avoidable_while_that_stands() {
    assert_eq!(verdicts("let c = coin in both (both c coin) (double c)", "double c"), [3, 2]);
}

#[test]
fn the_librarys_work_is_blamed_on_the_users_expression() {
    let goal = "let xs = map double [1, 2, 3] in both (both xs coin) (length xs)";
    let profile = Subject::with(PROGRAM).run(goal, "--mode lazy --profile").errors;
    assert!(
        profile.contains("map double [1, 2, 3]  -- <goal>:1:10, in map") && !profile.contains("Prelude"),
        "{profile}"
    );
}
