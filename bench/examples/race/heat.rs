//! One workload, run by every entrant in turn, so that a change in the machine's load meets them all.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use nvm_bench::process::{self, Finished};
use nvm_bench::stats;
use nvm_bench::workload::Workload;

use crate::entrant::Entrant;

#[derive(Debug)]
pub struct Heat {
    pub workload: Workload,
    /// One for each entrant.
    pub outcomes: Vec<Outcome>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timing {
    /// The median of the rounds.
    pub seconds: f64,
    pub spread: f64,
    pub peak_bytes: u64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Timed(Timing),
    TimedOut(Duration),
    /// It did not build, or ended with an error.
    Failed(String),
    /// It ended normally with the wrong output.
    Wrong(String),
    /// The entrant has no version of the workload.
    Absent,
}

/// An entrant in one setting.
struct Lane {
    command: Command,
    /// The good runs so far, or what ended the attempt.
    runs: Result<Vec<Finished>, Outcome>,
}

impl Heat {
    pub fn run(
        workload: &Workload,
        entrants: &[Entrant],
        scratch: &Path,
        rounds: u32,
        timeout: Duration,
    ) -> Heat {
        let lanes_of = |entrant: &Entrant| {
            let commands = entrant.prepare(workload, scratch)?;
            Ok(commands.into_iter().map(|command| Lane { command, runs: Ok(Vec::new()) }).collect())
        };
        let mut lanes: Vec<Result<Vec<Lane>>> = entrants.iter().map(lanes_of).collect();
        for _ in 0..rounds {
            for lane in lanes.iter_mut().flatten().flatten() {
                lane.take_turn(workload, timeout);
            }
        }
        let outcomes = lanes.into_iter().map(|lanes| match lanes {
            Ok(lanes) => best(lanes.into_iter().map(Lane::outcome)),
            Err(error) => Outcome::Failed(format!("{error:#}")),
        });
        Heat { workload: workload.clone(), outcomes: outcomes.collect() }
    }

    pub fn has_failure(&self) -> bool {
        self.outcomes.iter().any(|outcome| outcome.complaint().is_some())
    }
}

impl Outcome {
    pub fn timing(&self) -> Option<Timing> {
        if let Outcome::Timed(timing) = self { Some(*timing) } else { None }
    }

    pub fn complaint(&self) -> Option<&str> {
        if let Outcome::Failed(why) | Outcome::Wrong(why) = self { Some(why) } else { None }
    }
}

impl Lane {
    fn take_turn(&mut self, workload: &Workload, timeout: Duration) {
        if let Ok(runs) = &mut self.runs {
            match checked_run(&mut self.command, workload, timeout) {
                Ok(run) => runs.push(run),
                Err(outcome) => self.runs = Err(outcome),
            }
        }
    }

    fn outcome(self) -> Outcome {
        match self.runs {
            Ok(runs) => summarize(&runs).map_or(Outcome::Absent, Outcome::Timed),
            Err(outcome) => outcome,
        }
    }
}

fn checked_run(command: &mut Command, workload: &Workload, timeout: Duration) -> Result<Finished, Outcome> {
    let run = process::measure(command, timeout)
        .map_err(|error| Outcome::Failed(format!("cannot run {}: {error}", command.get_program().display())))?
        .ok_or(Outcome::TimedOut(timeout))?;
    if !run.status.success() {
        let message = run.stderr.lines().next().unwrap_or("no message");
        return Err(Outcome::Failed(format!("{} ({message})", run.status)));
    }
    workload.check(&run.stdout).map_err(|error| Outcome::Wrong(error.to_string()))?;
    Ok(run)
}

fn summarize(runs: &[Finished]) -> Option<Timing> {
    let seconds: Vec<f64> = runs.iter().map(|run| run.seconds).collect();
    Some(Timing {
        seconds: stats::median(&seconds)?,
        spread: stats::spread(&seconds)?,
        peak_bytes: runs.iter().map(|run| run.peak_bytes).max()?,
    })
}

/// The fastest setting counts, even if another ran out of heap. Nothing excuses a wrong answer.
fn best(settings: impl Iterator<Item = Outcome>) -> Outcome {
    let rank = |outcome: &Outcome| match outcome {
        Outcome::Wrong(_) => f64::NEG_INFINITY,
        Outcome::Timed(timing) => timing.seconds,
        Outcome::TimedOut(limit) => limit.as_secs_f64(),
        Outcome::Failed(_) | Outcome::Absent => f64::INFINITY,
    };
    settings.min_by(|a, b| rank(a).total_cmp(&rank(b))).unwrap_or(Outcome::Absent)
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub fn timed(seconds: f64) -> Outcome {
        Outcome::Timed(Timing { seconds, spread: 0.0, peak_bytes: 8 << 20 })
    }

    #[test]
    fn the_better_setting_counts_unless_one_answers_wrongly() {
        let (failed, wrong) = (Outcome::Failed("no heap".into()), Outcome::Wrong("line 1".into()));
        assert_eq!(best([timed(2.0), timed(1.0)].into_iter()), timed(1.0));
        assert_eq!(best([failed, timed(2.0)].into_iter()), timed(2.0));
        assert_eq!(best([timed(2.0), wrong.clone()].into_iter()), wrong);
        assert_eq!(best([].into_iter()), Outcome::Absent);
    }
}
