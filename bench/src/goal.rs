//! Goals that are run in this process, so that compiling them is not measured.

use anyhow::Result;
use nvm::{Mode, Options, Program, Query, Stats, Streams};

use crate::bench_dir;

/// The options of a mode, with all else as the command line has it.
pub fn options(mode: Mode) -> Options {
    let mut options = Options::default();
    options.mode = mode;
    options
}

/// Compiles a goal of a program, given by its path under `bench/`.
pub fn compile(program: &str, goal: &str, options: &Options) -> Result<Query> {
    Ok(Program::load(bench_dir().join(program), &[])?.compile(goal, options)?)
}

/// Finds all answers, and gives what that cost.
pub fn exhaust(query: &Query) -> Result<Stats> {
    let mut answers = query.run(Streams::default())?;
    answers.try_for_each(|answer| answer.map(drop))?;
    Ok(answers.stats())
}
