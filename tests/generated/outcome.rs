//! What a run printed and how it ended, in a form that can be compared.

use std::fmt;

/// A search is cut off here.
pub const MAX_ANSWERS: usize = 40;

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// The output of an action, and the answers.
    pub lines: Vec<String>,
    pub ending: Ending,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Answered,
    Failed,
    Suspended,
    Error(String),
    /// It was stopped at a limit, or found to loop.
    Cut,
}

impl Ending {
    /// How a search ends that has run out of branches.
    pub fn exhausted(answers: &[String], has_suspended: bool) -> Ending {
        match (answers, has_suspended) {
            ([], true) => Ending::Suspended,
            ([], false) => Ending::Failed,
            _ => Ending::Answered,
        }
    }

    pub fn is_exhausted(&self) -> bool {
        matches!(self, Ending::Answered | Ending::Failed | Ending::Suspended)
    }
}

impl Outcome {
    /// Whether this could be the start of the other run.
    pub fn leads_to(&self, other: &Outcome) -> bool {
        self.ending == Ending::Cut && other.lines.starts_with(&self.lines)
    }

    pub fn sorted(mut self) -> Outcome {
        self.lines.sort();
        self
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.lines.iter().try_for_each(|line| writeln!(f, "    {line:.200}"))?;
        write!(f, "    {:?}", self.ending)
    }
}

/// The values of the goal's variables and its result, as one line: without punctuation, with `Nil` at
/// the end of a list, and with the free variables numbered as they appear.
pub fn canonical(terms: &[String]) -> String {
    let text = terms
        .join(" ; ")
        .replace("[]", " Nil ")
        .replace(']', " Nil ")
        .replace(['(', ')', '[', ',', ':'], " ");
    let mut variables = vec![];
    let rename = |word: &str| {
        if !word.starts_with(['_', 'x', 'y', 'z']) {
            return word.to_owned();
        }
        let number = variables.iter().position(|known| known == word).unwrap_or_else(|| {
            variables.push(word.to_owned());
            variables.len() - 1
        });
        format!("_{number}")
    };
    text.split_whitespace().map(rename).collect::<Vec<_>>().join(" ")
}
