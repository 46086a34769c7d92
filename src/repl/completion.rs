//! What Tab offers: commands, options, paths, modules, or the names in scope.

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::commands::{self, Argument};
use super::scope::Scope;
use super::settings;
use crate::input::has_source_extension;
use crate::lexemes::is_name_part;

pub struct Completion {
    scope: Scope,
}

impl Completion {
    pub fn new(scope: &Scope) -> Completion {
        Completion { scope: scope.clone() }
    }

    fn modules(&self) -> Vec<String> {
        let workspace = &self.scope.loaded.workspace;
        workspace.library_modules().iter().chain(&workspace.modules()).map(ToString::to_string).collect()
    }
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(&self, line: &str, end: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..end];
        let (first, rest) = typed.trim_start().split_once(' ').unzip();
        let argument = match first {
            Some("import") => Argument::Module,
            Some(first) => first.strip_prefix(':').map_or(Argument::Expression, commands::argument_of),
            None if typed.trim_start().starts_with(':') => {
                return Ok(among(typed, |next| next != ':', commands::names()));
            }
            None => Argument::Expression,
        };
        Ok(match argument {
            Argument::Expression => among(typed, is_name_part, self.scope.names()),
            Argument::Module => among(typed, |next| next != ' ', self.modules()),
            Argument::Setting => {
                among(typed, |next| !" ,".contains(next), settings::words(rest.unwrap_or("")))
            }
            Argument::Source | Argument::Path => {
                let (start, mut paths) = FilenameCompleter::new().complete_path(line, end)?;
                let is_source = |path: &str| {
                    path.ends_with(std::path::is_separator) || has_source_extension(path.as_ref())
                };
                paths.retain(|path| argument == Argument::Path || is_source(&path.replacement));
                (start, paths)
            }
        })
    }
}

/// The start of the last word, and the candidates that go on from it.
fn among(typed: &str, is_part: impl Fn(char) -> bool, mut candidates: Vec<String>) -> (usize, Vec<Pair>) {
    let start = typed.trim_end_matches(is_part).len();
    candidates.retain(|candidate| candidate.starts_with(&typed[start..]));
    candidates.sort();
    candidates.dedup();
    (start, candidates.into_iter().map(|word| Pair { display: word.clone(), replacement: word }).collect())
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}
impl Validator for Completion {}
impl Helper for Completion {}
