//! Counts against closed forms, for `sublists (rev [1, 2, ..., n])` with the list written out.
//!
//! In every mode `sublists` is called at each node of a full binary tree of height n, which is
//! 2^(n+1) - 1 steps and 2^n - 1 choices, and `rev` takes n + 1 steps before the first choice.
//!
//! `rev` leaves n nested calls of `append`, and element k of the result takes one step in each of
//! the outer n - k + 1. Evaluated once, those are n(n+1)/2 steps. Lazily, element k is needed under
//! k - 1 choices, so 2^(k-1) times, which sums to 2^(n+1) - n - 2. From k = 2 on, its suspensions
//! are built just before a choice and entered in both alternatives, so half of those steps are
//! reevaluations: 2^n - n - 1 in all. The list depends on no choice, so each is avoidable.

use super::{Subject, json_lines, sum};

fn goal(n: u64) -> String {
    format!("sublists (rev {:?})", Vec::from_iter(1..=n))
}

#[test]
fn sublists_meet_their_closed_forms() {
    let folder = Subject::example();
    for n in [1, 2, 3, 5, 8] {
        let (leaves, common) = (1 << n, (2 << n) - 1 + n + 1);
        let (lazy, once) = ((common + (2 << n) - n - 2, leaves - n - 1), (common + n * (n + 1) / 2, 0));
        for (mode, (steps, redone)) in [("lazy", lazy), ("demand", once), ("shared", once), ("eager", once)] {
            let finished = folder.run(&goal(n), &format!("--mode {mode} -O0 --stats=json"));
            let stats = &json_lines(&finished.errors)[0];
            let found = ["answers", "choice_points", "backtracks", "steps", "reevaluations"]
                .map(|key| stats[key].as_u64());
            assert_eq!(found, [leaves, leaves - 1, leaves - 1, steps, redone].map(Some), "{mode}, n = {n}");
        }
    }
}

/// The larger size collects many times, so the notes on cells have to move with them.
#[test]
fn the_profile_of_sublists_meets_them_too() {
    let example = std::fs::read_to_string(super::EXAMPLE).unwrap();
    let folder =
        Subject::with(&format!("{example}\nafter :: Int -> a -> a\nafter n x | length [1 .. n] == n = x\n"));
    let churn = if cfg!(feature = "checked") { 1 } else { 3000 };
    for (n, goal) in [(8, goal(8)), (4, format!("after {churn} $!! {}", goal(4)))] {
        let finished = folder.run(&goal, "--mode lazy --profile=json --stats=json");
        let [profile, stats] = &json_lines(&finished.errors)[..] else { panic!("{finished:?}") };
        let keys = ["steps", "avoidable_steps", "reevaluations", "avoidable_reevaluations"];
        assert_eq!(keys.map(|key| sum(&profile["expressions"], key)), [(1 << n) - n - 1; 4]);
        assert_eq!(profile["steps"], stats["steps"]);
        assert!(n == 8 || stats["collections"].as_u64() > Some(0));
    }
}

#[test]
fn counts_are_the_same_in_every_run_and_under_study() {
    let folder = Subject::example();
    for mode in ["eager", "lazy", "demand", "shared"] {
        let counts = |flags: &str| {
            let finished = folder.run("allSublists 6", &format!("--mode {mode} --stats=json {flags}"));
            let stats = json_lines(finished.errors.lines().last().unwrap()).remove(0);
            ["steps", "suspensions", "reevaluations", "choice_points", "backtracks"]
                .map(|key| stats[key].clone())
        };
        assert_eq!(
            [counts("-O0"), counts("--profile"), counts("--trace all")],
            [(); 3].map(|()| counts("-O0"))
        );
    }
}
