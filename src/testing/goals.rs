//! Running a goal and comparing what it prints with what is recorded.

use std::io::{self, Cursor};

use super::canonical::canonical;
use super::capture::Capture;
use super::marks::{Case, Ending};
use super::{Tester, Verdict};
use crate::answers::excerpt;
use crate::{Error, Limit, Mode, Options, Program, Search, Streams};

/// How many bytes a goal may print beyond twice its record before it is stopped.
const SURPLUS_BYTES: usize = 1 << 16;
/// How many lines of each side a failure shows.
const SHOWN_LINES: usize = 8;

/// What a goal did.
struct Observed {
    output: Vec<String>,
    /// Why it has no answer, if it has none.
    ending: Result<Option<NoValue>, Error>,
}

enum NoValue {
    Failed,
    Suspended(String),
}

impl Tester {
    pub(super) fn check_goal(&self, program: &Program, case: &Case, mode: Mode) -> Verdict {
        let (options, first) = (Options { mode, ..self.options.clone() }, case.first.or(self.first));
        // Counting runs other code, so the trial cannot stand for the test.
        if let Some(budget) = self.step_budget {
            let trial =
                observe(program, case, first, &Options { max_steps: Some(budget), ..options.clone() });
            if matches!(trial.ending, Err(Error::Limit(Limit::Steps))) {
                return Verdict::Skipped(String::new());
            }
        }
        let observed = observe(program, case, first, &options);
        let spelled =
            |lines: &[String]| lines.iter().map(|line| canonical(line, &case.goal)).collect::<Vec<_>>();
        let (mut expected, mut found) = (spelled(&case.output), spelled(&observed.output));
        let agreed = expected.iter().zip(&found).take_while(|(one, other)| one == other).count();
        // The record is in depth-first order, which also decides what comes before an error or a cut.
        let is_same = match options.search {
            Search::DepthFirst => expected == found,
            _ if case.ending == Ending::Error => true,
            _ if first.is_some() => expected.len() == found.len(),
            _ => {
                expected.sort();
                found.sort();
                expected == found
            }
        };
        if is_same && observed.ends_as(case.ending) {
            return Verdict::Passed(String::new());
        }
        let from = agreed.saturating_sub(SHOWN_LINES / 2);
        let expected = listing(&case.output, from, case.ending.mark().map(str::to_owned));
        Verdict::Failed(format!(
            "expected:{expected}\nfound:{}",
            listing(&observed.output, from, observed.remark())
        ))
    }
}

fn observe(program: &Program, case: &Case, first: Option<u64>, options: &Options) -> Observed {
    let output =
        Capture::new(2 * case.output.iter().map(|line| line.len() + 1).sum::<usize>() + SURPLUS_BYTES);
    let streams = Streams {
        input: Some(Box::new(Cursor::new(case.input.clone()))),
        output: Some(Box::new(output.clone())),
        error: Some(Box::new(io::sink())),
    };
    let run = || {
        let mut answers = program.compile(&case.goal, options)?.run(streams)?;
        answers.print_all(first)?;
        let reason = answers.suspension().map_or(NoValue::Failed, NoValue::Suspended);
        Ok((answers.stats().answers == 0).then_some(reason))
    };
    let ending = run();
    Observed { output: output.lines(), ending }
}

impl Observed {
    /// Endings are told apart as exit statuses do, so `! no value` admits a suspension.
    fn ends_as(&self, expected: Ending) -> bool {
        matches!(
            (expected, &self.ending),
            (Ending::Answered, Ok(None) | Err(Error::Exit(0)))
                | (Ending::NoValue, Ok(Some(_)))
                | (Ending::Suspended, Ok(Some(NoValue::Suspended(_))))
                | (Ending::Error, Err(Error::Runtime { .. } | Error::Exit(1)))
        )
    }

    fn remark(&self) -> Option<String> {
        Some(match &self.ending {
            Ok(None) => return None,
            Ok(Some(NoValue::Failed)) => "! no value".into(),
            Ok(Some(NoValue::Suspended(reason))) => format!("! suspended: {reason}"),
            Err(Error::OutputClosed) => "! stopped, since it prints far more than is recorded".into(),
            Err(error) => format!("! {error}"),
        })
    }
}

/// Some of the lines and the ending, each on a new, indented line.
fn listing(lines: &[String], from: usize, ending: Option<String>) -> String {
    const WIDTH: usize = 400;
    let gap = |count: usize| (count > 0).then(|| format!("... ({count} more)"));
    let shown = lines.iter().skip(from).take(SHOWN_LINES);
    let shown = shown.map(|line| if line.len() > WIDTH { excerpt(line) } else { line.clone() });
    let rest = lines.len().saturating_sub(from + SHOWN_LINES);
    let all = gap(from).into_iter().chain(shown).chain(gap(rest)).chain(ending);
    let text: String = all.map(|line| format!("\n{line}").replace('\n', "\n  ")).collect();
    if text.is_empty() { " no output".into() } else { text }
}
