use std::path::Path;
use std::process::Stdio;

use super::{FIGURE_1, Subject, json_lines};
use crate::process::{nvm, run};

#[test]
fn the_papers_example_is_reevaluated_once_and_only_lazily() {
    let trace = |mode| {
        let file = "tests/conformance/demand/PaperExamples.curry";
        run(&mut nvm(&["run", "--mode", mode, "--trace", "reeval", file, FIGURE_1])).errors
    };
    let lazy = trace("lazy");
    assert!(lazy.lines().count() == 1 && lazy.matches("neg True").count() == 1, "{lazy}");
    assert!(lazy.contains("<goal>:1:4"), "{lazy}");
    assert_eq!(trace("demand"), "");
}

/// The first goals of each file on narrowing, waiting, encapsulation and the like.
#[test]
fn answers_are_the_same_with_tracing_on() {
    let folders = ["advanced", "demand", "narrowing"].map(|name| Path::new("tests/conformance").join(name));
    let mut compared = 0;
    for file in
        folders.iter().flat_map(|folder| folder.read_dir().unwrap()).map(|entry| entry.unwrap().path())
    {
        let (text, path) = (std::fs::read_to_string(&file).unwrap_or_default(), file.to_str().unwrap());
        let goals = text.lines().filter_map(|line| line.strip_prefix("-- >>> "));
        for (goal, mode) in goals.zip(["lazy", "demand", "shared"]) {
            let outcome = |flags: &[&str]| {
                let mut command = nvm(&["run", path, goal, "--mode", mode, "--max-steps", "2000"]);
                let finished = run(command.args(flags).stderr(Stdio::null()));
                (finished.status, finished.output)
            };
            let studied = outcome(&["--trace", "all", "--profile", "--explain-failure"]);
            assert_eq!(studied, outcome(&["-O0"]), "{path}: {goal}");
            compared += 1;
        }
    }
    assert!(compared >= 20, "{compared}");
}

fn calls(folder: &Subject, goal: &str, function: &str) -> Vec<String> {
    let finished =
        folder.run(goal, &format!("--mode lazy --trace steps --trace-only {function} --trace-format jsonl"));
    json_lines(&finished.errors).iter().map(|event| event["call"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn terms_are_shown_as_in_the_source_and_never_evaluated() {
    let folder = Subject::with(
        "see :: Eq a => a -> b -> Int\nsee _ _ = 0\n\nboth :: Ord a => a -> Int\nboth x = see x (max x x)\n",
    );
    assert_eq!(
        calls(&folder, "see (Just (-1), \"a\") (error \"no\")", "see"),
        ["see (Just (-1),\"a\") (error \"no\")"]
    );
    assert_eq!(calls(&folder, "both [True]", "see"), ["see [True] (max [True] [True])"]);
}

#[test]
fn large_and_cyclic_terms_are_cut_short() {
    let folder = Subject::with("data T = T T T\n\nsee :: a -> Int\nsee x = seq x 0\n");
    let goals = [
        "let xs = 1 : xs in see xs",
        "let t = T t t in see t",
        "see $!! [1 .. 200]",
        "see $!! replicate 200 'x'",
        "see $! 7 ^ 999",
    ];
    for goal in goals {
        let call = calls(&folder, goal, "see").remove(0);
        assert!(call.len() < 200 && (call.contains("...") || call.contains("<large number>")), "{call}");
    }
}

#[test]
fn a_choice_among_three_constructors_is_one_choice() {
    let folder = Subject::with("data C = R | G | B\n\nn :: C -> Int\nn R = 1\nn G = 2\nn B = 3\n");
    let events = json_lines(&folder.run("n c where c free", "--trace choices --trace-format jsonl").errors);
    let outline: Vec<_> =
        events.iter().map(|it| format!("{}{}", it["event"].as_str().unwrap(), it["depth"])).collect();
    assert_eq!(outline.join(" "), "choice0 bind1 answer1 retry0 bind1 answer1 retry0 bind1 answer1");
}

#[test]
fn a_variable_keeps_its_name_while_a_thread_waits_for_it() {
    let trace =
        run(&mut nvm(&["eval", "x + 1 =:= y & x =:= 1 where x, y free", "--trace", "steps,choices"])).errors;
    assert!(trace.contains("wait   for x ") && trace.contains("bind   x = 1 "), "{trace}");
}

#[test]
fn the_library_is_traced_at_the_users_places_even_after_a_tail_call() {
    let trace =
        Subject::with("main :: IO ()\nmain = mapM_ print [1, 2]\n").run("main", "--trace steps").errors;
    assert!(
        trace.contains("library rule") && trace.lines().all(|line| line.contains("P.curry:2:")),
        "{trace}"
    );
}

#[test]
fn a_reevaluation_belongs_to_the_function_that_it_calls() {
    let trace = |function| {
        Subject::example().run(FIGURE_1, &format!("--mode lazy --trace reeval --trace-only {function}"))
    };
    assert_eq!(["neg", "f"].map(|function| trace(function).errors.lines().count()), [1, 0]);
}

#[test]
fn instructions_are_traced_with_their_function() {
    let trace = Subject::example().run("neg True", "--trace instructions --trace-only neg").errors;
    assert!(
        trace.contains("Step") && trace.lines().all(|line| line.starts_with("exec") && line.contains("neg")),
        "{trace}"
    );
}

#[test]
fn wrong_flags_are_refused() {
    let folder = Subject::example();
    for flags in [
        "--trace step",
        "--trace-only neg",
        "--trace steps --trace-format xml",
        "--search-tree t.dot --search bfs",
    ] {
        assert_eq!(folder.run("neg True", flags).status, Some(64), "{flags}");
    }
    let finished = folder.run("neg True", "--trace steps --trace-only nag");
    assert!(finished.status == Some(3) && finished.errors.contains("`nag`"), "{finished:?}");
}

#[test]
fn an_endless_trace_ends_when_nobody_reads_it() {
    let mut child =
        nvm(&["eval", "length [1 ..]", "--trace", "steps"]).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stderr.take());
    assert_eq!(child.wait().unwrap().code(), Some(0));
}
