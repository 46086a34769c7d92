use serde_json::Value;

use super::Subject;

fn results(folder: &Subject, goal: &str, flags: &str) -> Value {
    let finished = folder.nvm("compare", goal, &format!("--json {flags}"));
    assert_eq!((finished.status, finished.errors.as_str()), (Some(0), ""));
    serde_json::from_str::<Value>(&finished.output).unwrap()["results"].take()
}

fn column(results: &Value, key: &str) -> String {
    let cells = results.as_array().unwrap().iter().map(|result| result[key].to_string().replace('"', ""));
    cells.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_sweep_has_each_mode_at_each_point() {
    let results = results(
        &Subject::example(),
        "sublists (rev (take n [1, 2, 3]))",
        "--sweep n=2..3 --modes lazy,shared --runs 2",
    );
    assert_eq!(column(&results, "mode"), "lazy shared lazy shared");
    assert_eq!(column(&results, "value"), "2 2 3 3");
    assert_eq!(column(&results, "answers"), "4 4 8 8");
    assert_eq!(column(&results, "agreement"), "same same same same");
    assert_eq!(column(&results, "runs"), "2 2 2 2");
    assert_eq!((&results[0]["time_ratio"], &results[0]["steps_ratio"]), (&1.0.into(), &1.0.into()));
}

#[test]
fn a_diverging_mode_is_cut_off_while_the_others_finish() {
    let folder = Subject::with("from :: Int -> [Int]\nfrom n = n : from (n + 1)\n");
    let results = results(&folder, "take n (from 1)", "--sweep n=1,2 --max-steps 5000 --runs 1");
    assert_eq!(
        column(&results, "ending"),
        "max-steps finished finished finished skipped finished finished finished"
    );
    assert!(results[0]["steps"].is_null() && results[0]["agreement"] == "unknown");
    let table = folder.nvm("compare", "head (from 1)", "--max-heap 2M --runs 1").output;
    assert!(table.contains("eager   cut off at 2 MiB of heap (--max-heap)"), "{table}");
}

#[test]
fn answers_that_disagree_are_told_apart() {
    let folder =
        Subject::with("pick :: a -> b -> a\npick x _ = x\n\nswap :: a -> b -> (b, a)\nswap x y = (y, x)\n");
    let cases = [
        ("pick 1 (failed :: Int)", "different"),
        ("pick 1 (2 ? 3)", "same-set"),
        ("swap (1 ? 2) (3 ? 4)", "reordered"),
        ("print (pick 1 2)", "same"),
    ];
    for (goal, eager) in cases {
        assert_eq!(
            column(&results(&folder, goal, "-O0 --runs 1"), "agreement"),
            format!("{eager} same same same")
        );
    }
}

#[test]
fn csv_quotes_what_needs_it() {
    let csv = Subject::example().nvm("compare", "rev [\"a\", \"b\"]", "--csv --modes lazy --runs 1").output;
    let [header, row] = csv.lines().collect::<Vec<_>>()[..] else { panic!("{csv}") };
    assert!(
        header.starts_with("goal,value,mode,ending,")
            && row.starts_with(r#""rev [""a"", ""b""]",,lazy,finished,"#),
        "{csv}"
    );
    assert_eq!(header.split(',').count() + 1, row.split(',').count());
}

#[test]
fn mistakes_have_their_statuses() {
    let folder = Subject::example();
    let status = |goal, flags| folder.nvm("compare", goal, flags).status;
    assert_eq!([status("neg True", "--sweep n=1..2"), status("neg True", "--json --csv")], [Some(64); 2]);
    assert_eq!((status("neg 'x'", ""), status("neg True", "--html missing/page.html")), (Some(3), Some(1)));
}
