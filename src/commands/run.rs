//! `nvm run`, and the printing of answers that `eval` shares.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use super::flags::{CompileFlags, ImportFlags, SearchFlags};
use super::status::{self, Status};
use super::study::StudyFlags;
use crate::answers::named_counts;
use crate::{Answers, Error, Options, Program, Stats};

#[derive(Args)]
pub struct Run {
    /// The program; `.curry` may be left off
    file: PathBuf,
    /// An expression, which may end in `where x, y free`
    #[arg(default_value = "main")]
    goal: String,
    #[command(flatten)]
    imports: ImportFlags,
    #[command(flatten)]
    flags: GoalFlags,
}

#[derive(Args)]
pub struct GoalFlags {
    #[command(flatten)]
    compile: CompileFlags,
    #[command(flatten)]
    search: SearchFlags,
    /// Print counts on standard error
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, require_equals = true, default_missing_value = "text")]
    stats: Option<StatsFormat>,
    /// What the program's `getArgs` gives
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<String>,
    #[command(flatten)]
    study: StudyFlags,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum StatsFormat {
    Text,
    Json,
}

impl Run {
    pub fn execute(self) -> Result<Status, Error> {
        self.flags.answer(&self.imports.load(&self.file)?, &self.goal)
    }
}

impl GoalFlags {
    pub fn answer(self, program: &Program, goal: &str) -> Result<Status, Error> {
        let options = self.study.apply_to(self.search.apply_to(self.compile.options()));
        if let Some(conflict) = self.study.conflict(&options) {
            status::tell(conflict);
            return Ok(Status::USAGE);
        }
        let mut answers = program
            .ask(goal, &Options { count: self.stats.is_some(), arguments: self.arguments, ..options })?;
        let status = print_answers(&mut answers, self.search.first);
        let status = self.study.report(&answers).map_or_else(|error| status::report(&error), |()| status);
        match self.stats {
            Some(StatsFormat::Json) => status::tell(&stats_json(&answers.stats()).to_string()),
            Some(StatsFormat::Text) => status::tell(&stats_text(&answers.stats())),
            None => {}
        }
        Ok(status)
    }
}

/// Prints the answers, up to that many, and says why if there is none or something goes wrong.
pub fn print_answers(answers: &mut Answers, first: Option<u64>) -> Status {
    let printed = answers.print_all(first);
    conclude(answers, printed)
}

/// The status of a goal whose answers have been printed, with a message unless all is well.
pub fn conclude(answers: &Answers, printed: Result<(), Error>) -> Status {
    if let Err(error) = printed {
        return status::report(&error);
    }
    if answers.stats().answers > 0 {
        return Status::SUCCESS;
    }
    status::tell(&match answers.suspension() {
        Some(reason) => format!("no value: the goal suspended: {reason}"),
        None => "no value: the goal failed".into(),
    });
    Status::NO_VALUE
}

pub fn stats_json(stats: &Stats) -> Value {
    let mut object = json!({ "answers": stats.answers });
    named_counts(&stats.counts).into_iter().for_each(|(key, count)| object[key] = count.into());
    object["compile_seconds"] = stats.compile_time.as_secs_f64().into();
    object["run_seconds"] = stats.run_time.as_secs_f64().into();
    object
}

pub fn stats_text(stats: &Stats) -> String {
    let Value::Object(fields) = stats_json(stats) else { return String::new() };
    let line = |(key, value): (String, Value)| {
        let value = value
            .as_f64()
            .filter(|_| value.is_f64())
            .map_or_else(|| value.to_string(), |seconds| format!("{seconds:.6}"));
        format!("{:<16}{value:>14}", key.replace('_', " "))
    };
    fields.into_iter().map(line).collect::<Vec<_>>().join("\n")
}
