//! What the optimizer does not build, by the counts of a run.

use serde_json::Value;

use crate::process::{nvm, run};

/// The rounds that each goal makes.
const ROUNDS: u64 = 20_000;

const PROGRAM: &str = "tests/end_to_end/programs/Fusible.curry";

/// Checks the answer against that without optimization, and gives a count of the run for each round.
fn per_round(function: &str, count: &str) -> u64 {
    let goal = format!("{function} {ROUNDS}");
    let with = |flag| run(&mut nvm(&["run", PROGRAM, &goal, flag]));
    let optimized = with("--stats=json");
    with("-O0").prints(&optimized.ends(0, &[]).output);
    let stats: Value = serde_json::from_str(optimized.errors.lines().last().unwrap()).unwrap();
    stats[count].as_u64().unwrap() / ROUNDS
}

fn bytes_per_round(function: &str) -> u64 {
    per_round(function, "allocated_bytes")
}

/// The optimized core of a function and of all that it reaches.
fn core(function: &str) -> String {
    run(&mut nvm(&["show", "core", PROGRAM, function, "--all"])).ends(0, &[]).output.clone()
}

#[test]
fn lists_between_a_producer_and_a_consumer_are_not_built() {
    for function in ["pipeline", "comprehension", "zipped", "ownFunctions", "guarded"] {
        assert_eq!(bytes_per_round(function), 0, "{function}");
    }
}

#[test]
fn results_that_are_taken_apart_at_once_are_not_built() {
    for function in ["pairedLoop", "maybes"] {
        assert_eq!(bytes_per_round(function), 0, "{function}");
    }
}

/// A round still builds its text and the results of the recursive parser.
#[test]
fn a_parser_behind_a_newtype_builds_no_closures() {
    assert!(bytes_per_round("parsed") <= 200);
}

#[test]
fn a_consumer_may_be_several_functions() {
    for function in ["concatenated", "nested"] {
        assert_eq!(bytes_per_round(function), 0, "{function}");
    }
}

#[test]
fn a_record_that_is_only_read_is_not_built() {
    assert_eq!(bytes_per_round("vectors"), 0);
}

#[test]
fn a_written_list_of_commands_is_not_built() {
    assert_eq!(bytes_per_round("interpreted"), 0);
}

/// The tree has 15 levels.
#[test]
fn appending_in_a_tree_does_not_copy_at_each_level() {
    assert!(per_round("flattened", "steps") <= 6);
}

#[test]
fn appending_nothing_copies_nothing() {
    assert!(!core("appendedNothing").contains("++"));
}

#[test]
fn neighbouring_guards_compare_once() {
    let core = core("rank");
    let body = core.split("\n\n").find(|function| function.contains("rank x_0")).unwrap();
    assert_eq!(body.matches("compareLists").count(), 1, "{core}");
}

#[test]
fn recursive_parsers_stay_small() {
    for function in ["continued", "quoted"] {
        let core = core(function);
        assert!(core.lines().count() < 200, "{core}");
    }
}

#[test]
fn a_continuation_calls_its_known_parts_by_name() {
    let core = core("continued");
    assert!(core.contains("bind.lambda2#") && !core.contains("apply k_"), "{core}");
    assert!(bytes_per_round("continued") < 250);
}
