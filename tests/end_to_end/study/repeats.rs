//! Work that depends on no choice: what each mode repeats of it, and whether the counts say so.

use serde_json::Value;

use super::{Subject, json_lines};

const SIZE: u64 = 1000;
/// What the goals take besides `slow`, for their 50 branches.
const OVERHEAD: u64 = 800;

fn repeats() -> Subject {
    let source = std::fs::read_to_string("tests/end_to_end/programs/Repeats.curry").unwrap();
    Subject::with(&source.replace("slow 100000", &format!("slow {SIZE}")))
}

fn stats(subject: &Subject, function: &str, flags: &str) -> Value {
    stats_of_goal(subject, &format!("{function} {SIZE}"), flags)
}

fn stats_of_goal(subject: &Subject, goal: &str, flags: &str) -> Value {
    let finished = subject.run(goal, &format!("{flags} --stats=json"));
    json_lines(finished.errors.lines().last().unwrap()).remove(0)
}

fn count(stats: &Value, key: &str) -> u64 {
    stats[key].as_u64().unwrap_or_else(|| panic!("no {key} in {stats}"))
}

#[test]
fn shared_does_the_work_once_wherever_it_is_written() {
    let subject = repeats();
    for flags in ["", "-O0"] {
        let once = count(&stats(&subject, "slow", flags), "steps");
        for goal in ["operand", "bound", "body", "prefix", "argument", "inside", "constant", "lookups"] {
            let steps = count(&stats(&subject, goal, flags), "steps");
            assert!((once..once + OVERHEAD).contains(&steps), "{goal} {flags}: {steps} steps for {once}");
        }
    }
}

#[test]
fn shared_remembers_a_call_at_the_end_of_a_loop() {
    let subject = repeats();
    for flags in ["", "-O0"] {
        let steps = |goal| count(&stats_of_goal(&subject, goal, flags), "steps");
        assert!(steps("afterLoop 100000") < steps("slow 100000") * 3 / 2, "{flags}");
    }
}

#[test]
fn copies_of_an_inlined_pipeline_share_its_result() {
    let subject = Subject::with(
        "squares :: Int -> Int\nsquares n = foldl (+) 0 [i * i | i <- [1 .. n]]\n\
         one, both :: Int -> Int\none n = if True ? False then squares n else 0\n\
         both n = if True ? False then squares n else 1 + squares n\n",
    );
    let steps = |goal| count(&stats(&subject, goal, ""), "steps");
    assert!(steps("both") < steps("one") + SIZE / 10);
}

#[test]
fn demand_evaluates_an_operand_before_its_neighbour_chooses() {
    let subject = repeats();
    for flags in ["", "-O0"] {
        let steps = |mode| count(&stats(&subject, "operand", &format!("--mode {mode} {flags}")), "steps");
        assert!(20 * steps("demand") <= steps("lazy"), "{flags}");
    }
}

#[test]
fn lazy_admits_its_repeats_whether_or_not_a_suspension_holds_them() {
    let subject = repeats();
    for goal in ["operand", "bound", "body", "argument"] {
        let lazy = stats(&subject, goal, "--mode lazy -O0");
        assert!(10 * count(&lazy, "repeated_steps") >= 9 * count(&lazy, "steps"), "{goal}: {lazy}");
        assert!(goal != "bound" || count(&lazy, "reevaluations") >= 49);
        assert!(count(&stats(&subject, goal, "-O0"), "repeated_steps") < SIZE / 4, "{goal}");
    }
}

#[test]
fn repeats_are_counted_only_without_the_optimizer() {
    assert_eq!(stats(&repeats(), "bound", "--mode lazy")["repeated_steps"], Value::Null);
}

#[test]
fn demand_repeats_less_than_lazy_on_queens() {
    let subject = Subject::with(&std::fs::read_to_string("bench/workloads/Queens.curry").unwrap());
    let repeated =
        |mode| count(&stats_of_goal(&subject, "goal 5", &format!("--mode {mode} -O0")), "repeated_steps");
    assert!(repeated("demand") < repeated("lazy"));
}
