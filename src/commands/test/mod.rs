//! `nvm test`.

mod flags;
mod suites;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use flags::PropertyFlags;

use super::flags::{ImportFlags, SearchFlags, mode_parser, options_at};
use super::subject::{current_package, files};
use crate::console::status::{self, Status};
use crate::input::exists;
use crate::package::is_module_name;
use crate::testing::{Finding, Tester, Verdict};
use crate::{Error, Mode, Options, render};

/// So that one test that loops does not hold up the others for ever.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(20);

#[derive(Args)]
pub struct Test {
    /// Files, modules or folders [default: the test suites of the package here]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Run each test in each of these modes
    #[arg(long = "mode", visible_alias = "modes", value_name = "MODES", value_delimiter = ',')]
    #[arg(value_parser = mode_parser(), default_value = Mode::default().name())]
    modes: Vec<Mode>,
    /// -O0 does no optimization but the mode's own
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(0..=3), default_value_t = 1)]
    level: u8,
    /// Skip the goals that a trial run finds to take more steps than this
    #[arg(long, value_name = "STEPS")]
    skip_over: Option<u64>,
    /// Tests run in the current folder, and it is no failure if there are none.
    #[arg(long, hide = true)]
    as_curry_check: bool,
    #[command(flatten)]
    properties: PropertyFlags,
    #[command(flatten)]
    imports: ImportFlags,
    #[command(flatten)]
    search: SearchFlags,
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
    skipped: usize,
}

impl Test {
    pub fn execute(self) -> Result<Status, Error> {
        let mut tally = Tally::default();
        if self.paths.is_empty() {
            self.test_package(&current_package()?, &mut tally)?;
        }
        for path in &self.paths {
            self.test_files(&self.tester(), &self.files(path)?, &mut tally)?;
        }
        let Tally { passed, failed, skipped } = tally;
        if passed + failed + skipped == 0 && !self.as_curry_check {
            status::tell(
                "no tests found: they are `-- >>>` goals, and functions that give a Prop or a PropIO",
            );
            return Ok(Status::ERROR);
        }
        let skipped = if skipped > 0 { format!(", {skipped} skipped") } else { String::new() };
        status::print(&format!("{passed} passed, {failed} failed{skipped}\n"))?;
        Ok(if failed == 0 { Status::SUCCESS } else { Status::ERROR })
    }

    fn files(&self, path: &Path) -> Result<Vec<PathBuf>, Error> {
        let is_module = path.to_str().is_some_and(is_module_name);
        // `curry-check` takes no folders, and a module `A` may lie beside the folder of `A.B`.
        if is_module && self.as_curry_check {
            return Ok(vec![self.imports.file(path)]);
        }
        let is_elsewhere = is_module && !path.is_dir() && !exists(&self.imports.file(path));
        let found = is_elsewhere.then(|| suites::test_module(path)).flatten();
        found.map_or_else(|| files(path, &self.imports), |file| Ok(vec![file]))
    }

    fn test_files(&self, tester: &Tester, files: &[PathBuf], tally: &mut Tally) -> Result<(), Error> {
        files
            .iter()
            .try_for_each(|file| tester.test_file(file, &mut |finding| self.record(file, finding, tally)))
    }

    fn tester(&self) -> Tester {
        let options = self.search.apply_to(options_at(self.level));
        Tester {
            options: Options { timeout: options.timeout.or(Some(DEFAULT_TIMEOUT)), ..options },
            modes: self.modes.clone(),
            include: self.imports.include.clone(),
            first: self.search.first,
            step_budget: self.skip_over,
            properties: self.properties.options(None),
            folder: self.as_curry_check.then(PathBuf::new),
        }
    }

    fn record(&self, file: &Path, finding: Finding, tally: &mut Tally) -> Result<(), Error> {
        let (count, word, colour, remark) = match &finding.verdict {
            Verdict::Passed(remark) => (&mut tally.passed, "ok", 32, remark),
            Verdict::Skipped(remark) => (&mut tally.skipped, "skip", 33, remark),
            Verdict::Failed(remark) => (&mut tally.failed, "FAIL", 31, remark),
        };
        *count += 1;
        if remark.is_empty() && !self.properties.verbose {
            return Ok(());
        }
        let mut text = format!("{word:<4}");
        if render::use_colour(io::stdout().is_terminal()) {
            text = format!("\x1b[{colour}m{text}\x1b[0m");
        }
        text += &format!(" {}:{}: {}", file.display(), finding.line, finding.title);
        if let Some(mode) = finding.mode.filter(|_| self.modes.len() > 1) {
            text += &format!(" [{}]", mode.name());
        }
        let mut lines = remark.lines();
        if !matches!(finding.verdict, Verdict::Failed(_)) {
            text.extend(lines.next().map(|summary| format!(" ({summary})")));
        }
        text.extend(lines.map(|line| format!("\n     {line}")));
        status::print(&(text + "\n"))
    }
}
