//! `nvm run`, and the printing of answers that `eval` shares.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;
use nvm_compiler::base::Lints;

use super::flags::{CompileFlags, ImportFlags, SearchFlags};
use super::study::{StatsFormat, StudyFlags};
use super::subject::Subject;
use crate::console::interrupt;
use crate::console::outcome::{conclude, stats_json, stats_text};
use crate::console::status::{self, Status};
use crate::{Error, Options, Program, Streams, render};

#[derive(Args)]
pub struct Run {
    /// A file, a module, a package's folder or one of its executables [default: the package here]
    pub file: Option<PathBuf>,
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
    arguments: Vec<OsString>,
    #[command(flatten)]
    study: StudyFlags,
}

impl Run {
    pub fn execute(self) -> Result<Status, Error> {
        let subject = Subject::find(self.file.as_deref(), &self.imports)?;
        let program = Program::load(subject.file, &self.imports.include)?;
        if io::stderr().is_terminal() {
            warn_of_misleading(&program);
        }
        self.flags.answer(&program, &self.goal)
    }
}

/// The other warnings are left to `nvm check`.
fn warn_of_misleading(program: &Program) {
    let mut warnings = program.warnings();
    warnings.retain(|warning| warning.lint.intersects(Lints::MISLEADING));
    if !warnings.is_empty() {
        status::tell(&render::render(&warnings, program.workspace.sources(), status::colours_errors()));
    }
}

impl GoalFlags {
    pub fn answer(self, program: &Program, goal: &str) -> Result<Status, Error> {
        let options = self.search.apply_to(self.compile.options());
        if let Some(conflict) = self.study.conflict(&options) {
            status::tell(conflict);
            return Ok(Status::USAGE);
        }
        let arguments = self.arguments.iter().map(|word| nvm_vm::from_system(word)).collect();
        let options = Options { count: self.stats.is_some(), arguments, ..options };
        let (mut answers, recorder) =
            self.study.study().start(program, goal, &options, Streams::default())?;
        answers.keep_code_until_exit();
        let printed = interrupt::deferred(&options.interrupt, || answers.print_all(self.search.first));
        let explainer = (!self.study.study().reports.failures).then_some("--explain-failure");
        let mut status = conclude(&answers, printed, explainer);
        if let Some(recorder) = recorder
            && let Err(error) = self.study.report(&recorder.borrow())
        {
            status = status::report(&error);
        }
        match self.stats {
            Some(StatsFormat::Json) => status::tell(&stats_json(&answers.stats()).to_string()),
            Some(StatsFormat::Text) => status::tell(&stats_text(&answers.stats())),
            None => {}
        }
        Ok(status)
    }
}
