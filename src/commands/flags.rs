//! The options that several commands share.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::console::values::{SEARCHES, parse_seconds, parse_size};
use crate::input::{module_file, source_path};
use crate::{Error, Mode, Native, Options, Program, Search};

#[derive(Args)]
pub struct ImportFlags {
    /// Look for imported modules in this folder too
    #[arg(short, long = "include", value_name = "DIR")]
    pub include: Vec<PathBuf>,
}

#[derive(Args)]
pub struct CompileFlags {
    /// When arguments are evaluated
    #[arg(long, value_parser = mode_parser(), default_value = Mode::default().name())]
    pub mode: Mode,
    /// -O0 does no optimization but the mode's own, so that counts follow the source; -O2 takes its time over a large program
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(0..=3), default_value_t = 1)]
    pub level: u8,
}

#[derive(Args)]
pub struct SearchFlags {
    /// The search strategy; fair finds an answer even beside a branch that loops
    #[arg(long, value_parser = search_parser(), default_value = "dfs")]
    pub search: Search,
    /// Stop after N answers
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub first: Option<u64>,
    /// Limit the heap and the stacks, as in 512M [default: a quarter of the memory]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub max_heap: Option<usize>,
    /// Limit the number of rule applications
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Limit the running time
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
    /// Compile hot functions to machine code, or none, or all before the run
    #[arg(long, value_name = "WHEN", value_parser = native_parser(), default_value = "auto")]
    pub native: Native,
}

impl ImportFlags {
    /// Loads a file, or the module of that name.
    pub fn load(&self, name: &Path) -> Result<Program, Error> {
        Program::load(self.file(name), &self.include)
    }

    pub fn file(&self, name: &Path) -> PathBuf {
        module_file(name, &self.include).unwrap_or_else(|| source_path(name))
    }
}

impl CompileFlags {
    pub fn options(&self) -> Options {
        Options { mode: self.mode, ..options_at(self.level) }
    }
}

/// The default options, at a level of `-O`.
pub fn options_at(level: u8) -> Options {
    Options { optimize: level > 0, is_thorough: level > 1, ..Options::default() }
}

impl SearchFlags {
    pub fn apply_to(&self, options: Options) -> Options {
        Options {
            search: self.search,
            max_heap: self.max_heap,
            max_steps: self.max_steps,
            timeout: self.timeout,
            native: self.native,
            ..options
        }
    }
}

pub fn mode_parser() -> impl TypedValueParser<Value = Mode> {
    one_of(Mode::ALL.map(|mode| (mode.name(), mode)))
}

fn search_parser() -> impl TypedValueParser<Value = Search> {
    one_of(SEARCHES)
}

fn native_parser() -> impl TypedValueParser<Value = Native> {
    one_of([("auto", Native::Auto), ("off", Native::Off), ("always", Native::Always)])
}

fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|(name, _)| name)).try_map(move |given| {
        choices.iter().find(|(name, _)| *name == given).map(|(_, value)| *value).ok_or("unknown value")
    })
}

/// Lets a goal such as `-3 + 1` pass as no option, by putting a space in front of it.
pub fn shield_goals(arguments: impl Iterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    let mut is_programs = false;
    arguments.map(move |argument| {
        is_programs |= argument == "--";
        let rest = argument.to_str().and_then(|text| text.strip_prefix('-')).unwrap_or_default();
        let is_goal = rest.starts_with(|next: char| next.is_ascii_digit() || " (".contains(next));
        if is_goal && !is_programs { format!(" -{rest}").into() } else { argument }
    })
}
