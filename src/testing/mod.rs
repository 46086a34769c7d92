//! The tests inside Curry files: properties, goals with recorded answers, and expected rejections.

mod canonical;
mod capture;
mod goals;
mod marks;
mod properties;

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::input::{has_source_extension, read_source, source_path};
use crate::{Error, Mode, Options, Program};

/// How tests are run.
pub struct Tester {
    pub options: Options,
    /// Each test runs once in each.
    pub modes: Vec<Mode>,
    pub include: Vec<PathBuf>,
    /// The number of answers for goals that state none.
    pub first: Option<u64>,
    /// A goal that takes more steps than this is skipped.
    pub step_budget: Option<u64>,
    /// How many tests of a property have to pass.
    pub max_tests: usize,
}

/// One test in one mode.
pub struct Finding {
    pub line: usize,
    pub title: String,
    pub mode: Option<Mode>,
    pub verdict: Verdict,
}

/// Each with a remark of any number of lines. Only a failure needs one.
pub enum Verdict {
    Passed(String),
    Failed(String),
    Skipped(String),
}

type Reporter<'a> = &'a mut dyn FnMut(Finding) -> Result<(), Error>;

impl Tester {
    /// Runs the tests of a file, with its folder as the process's current directory meanwhile.
    pub fn test_file(&self, path: &Path, report: Reporter) -> Result<(), Error> {
        let source = read_source(path).map_err(Error::refused)?;
        let loaded = Program::load(path, &self.include);
        if let Some(line) = marks::rejection_line(&source.text) {
            let verdict = check_rejection(loaded, &source.path, line);
            return report(Finding { line, title: "is rejected".into(), mode: None, verdict });
        }
        let program = match loaded {
            Ok(program) => program,
            Err(error) => {
                let verdict = Verdict::Failed(error.to_string());
                return report(Finding { line: 1, title: "compiles".into(), mode: None, verdict });
            }
        };
        for property in properties::properties(&program) {
            for &mode in &self.modes {
                let verdict = in_folder_of(path, || self.check_property(&program, &property, mode))?;
                report(Finding {
                    line: property.line,
                    title: property.name.clone(),
                    mode: Some(mode),
                    verdict,
                })?;
            }
        }
        for case in marks::cases(&source.text) {
            for &mode in &self.modes {
                let verdict = in_folder_of(path, || self.check_goal(&program, &case, mode))?;
                report(Finding { line: case.line, title: case.goal.clone(), mode: Some(mode), verdict })?;
            }
        }
        Ok(())
    }
}

fn check_rejection(loaded: Result<Program, Error>, path: &str, line: usize) -> Verdict {
    /// Parsers differ in where they notice a mistake.
    const TOLERANCE: usize = 2;
    let Err(error) = loaded else { return Verdict::Failed("the file is accepted".into()) };
    if let Error::Rejected(rejection) = &error {
        let spans = rejection
            .diagnostics
            .iter()
            .flat_map(|diagnostic| diagnostic.labels.iter().map(|label| label.span).chain([diagnostic.span]));
        let mut places = spans.filter_map(|span| rejection.sources.locate(span));
        if places.any(|place| place.path == path && place.line.abs_diff(line) <= TOLERANCE) {
            return Verdict::Passed(String::new());
        }
    }
    Verdict::Failed(format!("the file is rejected elsewhere:\n{error}"))
}

fn in_folder_of<T>(file: &Path, work: impl FnOnce() -> T) -> Result<T, Error> {
    let refusal = |error| Error::refused(format!("cannot enter the folder of {}: {error}", file.display()));
    let before = env::current_dir().map_err(refusal)?;
    env::set_current_dir(before.join(file.parent().unwrap_or(Path::new("")))).map_err(refusal)?;
    let result = work();
    env::set_current_dir(before).map_err(refusal)?;
    Ok(result)
}

/// The path itself, or the Curry files below a folder in alphabetical order. Hidden folders, which
/// hold installed packages, and links to folders are left out.
pub fn source_files(path: &Path) -> Result<Vec<PathBuf>, Error> {
    if !path.is_dir() {
        return Ok(vec![source_path(path)]);
    }
    let entries = fs::read_dir(path).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries =
        entries.map_err(|error| Error::refused(format!("cannot read {}: {error}", path.display())))?;
    entries.retain(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut files = vec![];
    for entry in entries {
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) || has_source_extension(&entry.path()) {
            files.extend(source_files(&entry.path())?);
        }
    }
    Ok(files)
}
