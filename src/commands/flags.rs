//! The options that several commands share.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::{Error, Mode, Options, Program, Search};

pub const SEARCHES: [(&str, Search); 4] = [
    ("dfs", Search::DepthFirst),
    ("bfs", Search::BreadthFirst),
    ("iddfs", Search::IterativeDeepening),
    ("fair", Search::Fair),
];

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
    /// -O0 does no optimization but the mode's own, so that counts follow the source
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
}

impl ImportFlags {
    pub fn load(&self, file: &Path) -> Result<Program, Error> {
        Program::load(file, &self.include)
    }
}

impl CompileFlags {
    pub fn options(&self) -> Options {
        Options { mode: self.mode, optimize: self.level > 0, ..Options::default() }
    }
}

impl SearchFlags {
    pub fn apply_to(&self, options: Options) -> Options {
        Options {
            search: self.search,
            max_heap: self.max_heap,
            max_steps: self.max_steps,
            timeout: self.timeout,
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

/// A number of bytes, perhaps with K, M, G or T for a power of 1024.
pub fn parse_size(text: &str) -> Result<usize, String> {
    let upper = text.trim().to_ascii_uppercase();
    let bare = upper.strip_suffix("IB").or_else(|| upper.strip_suffix('B')).unwrap_or(&upper);
    let (number, power) = match bare.chars().last().and_then(|unit| "KMGT".find(unit)) {
        Some(index) => (&bare[..bare.len() - 1], index as i32 + 1),
        None => (bare, 0),
    };
    let bytes = number.trim().parse::<f64>().map(|number| number * 1024f64.powi(power));
    bytes
        .ok()
        .filter(|bytes| bytes.is_finite() && *bytes >= 1.0)
        .map(|bytes| bytes as usize)
        .ok_or_else(|| "expected a size such as 512M or 2G".into())
}

pub fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds| *seconds > 0.0)
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a positive number of seconds".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_binary_units() {
        let sizes = ["512M", "1.5g", "64KiB", "100", "2 GB"].map(parse_size);
        assert_eq!(sizes, [512 << 20, 3 << 29, 64 << 10, 100, 2 << 30].map(Ok));
        assert!(["", "M", "-1", "0", "12Q", "inf"].map(parse_size).iter().all(Result::is_err));
    }
}
