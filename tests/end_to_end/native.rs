//! Generated code gives what the interpreter gives. `cases` and `tests/generated` show that on short runs.

use crate::process::{Finished, nvm, run};

const HOT: &str = "tests/end_to_end/programs/Hot.curry";

fn hot(goal: &str, flags: &[&str]) -> Finished {
    run(nvm(&["run", HOT, goal]).args(flags))
}

/// What the interpreter gives in the last mode.
#[track_caller]
fn agreed(goal: &str) -> Finished {
    let [_, last] = ["lazy", "shared"].map(|mode| {
        let [off, auto, always] =
            ["off", "auto", "always"].map(|it| hot(goal, &["--mode", mode, "--native", it]));
        for other in [auto, always] {
            assert_eq!((other.status, &other.output, &other.errors), (off.status, &off.output, &off.errors));
        }
        off
    });
    last
}

#[test]
fn integers_grow_and_shrink() {
    agreed("swell 300000 0").prints("150000\n");
    agreed("roundings").ends(0, &[]);
}

#[test]
fn floats() {
    agreed("(orbit 300000 0.0 0.0, orbit 300000 3000.0 2.5)").prints("(0.0,2.5)\n");
    assert_eq!(agreed("spin 20000 1 2 3 4 5 6 7 8 9").output.lines().count(), 16);
    assert_eq!(agreed("climb 200000 0.0").output.lines().count(), 4);
    agreed("wander 200001 0.0").prints("4.0\n");
    agreed("compareFloats").ends(0, &[]);
}

#[test]
fn errors_have_their_places() {
    agreed("unneeded 300000 1").prints("0\n");
    agreed("countdown 300000").ends(1, &["Hot.curry:"]);
    agreed("misread 300000").ends(1, &["wrong type"]);
}

#[test]
fn deep_recursion() {
    let goal = "[descend n how (swell 20 n) | n <- [0, 1, 50000], how <- [0, 1]] ? [descend 200000 2 0]";
    assert_eq!(agreed(goal).output.lines().count(), 5);
}

#[test]
fn searches() {
    agreed("sums 16").ends(0, &[]);
}

#[test]
fn a_fair_search_compiles_for_itself() {
    hot("orbit 12000000 0.0 0.0 ? orbit 10 3000.0 2.5", &["--search", "fair"]).prints("2.5\n0.0\n");
}

#[test]
fn limits() {
    for goal in ["forever 0 =:= 1", "unneeded (-1) 1", "orbit (-1) 0.0 0.0"] {
        hot(goal, &["--native", "always", "--timeout", "0.3"]).ends(4, &["--timeout"]);
    }
    hot("countdown (-1)", &["--native", "always", "--max-heap", "4M"]).ends(4, &["--max-heap"]);
}

#[cfg(all(feature = "native", target_os = "linux", target_arch = "x86_64"))]
mod generated_code {
    use std::fs;
    use std::io::{BufRead, BufReader};

    use super::HOT;
    use crate::process::{nvm, start};

    /// The names and the mappings of a process that has run a loop, and waits for input.
    fn after_a_loop(when: &str) -> (String, String) {
        let goal = "print (swell 1000 0) >> getLine";
        let mut child = start(nvm(&["run", HOT, goal, "--native", when]).env("NVM_PERF_MAP", "1"));
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        let path = format!("/tmp/perf-{}.map", child.id());
        let names = fs::read_to_string(&path).and_then(|names| fs::remove_file(&path).map(|()| names));
        let mappings = fs::read_to_string(format!("/proc/{}/maps", child.id())).unwrap();
        child.kill().and_then(|()| child.wait()).unwrap();
        (names.unwrap_or_default(), mappings)
    }

    #[test]
    fn has_names_and_is_not_writable() {
        let (names, mappings) = after_a_loop("always");
        let line = names.lines().find(|line| line.contains("Hot.swell")).expect("it is named");
        let number = |text| usize::from_str_radix(text, 16).unwrap();
        let address = number(line.split(' ').next().unwrap());
        let access = mappings.lines().find_map(|line| {
            let (start, rest) = line.split_once('-')?;
            let (end, rest) = rest.split_once(' ')?;
            (number(start)..number(end)).contains(&address).then(|| &rest[..3])
        });
        assert_eq!(access, Some("r-x"));
        assert!(!mappings.contains(" rwx"), "{mappings}");
    }

    #[test]
    fn is_not_made_for_a_short_run() {
        assert_eq!(after_a_loop("auto").0, "");
    }
}
