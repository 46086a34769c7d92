//! The user's questions: which typings a function has, and whether a claimed one holds.

mod check;
mod constraints;
mod formula;
mod infer;
mod parser;
mod subject;
mod typed;

pub use check::{Verdict, check};
pub use constraints::{Constraint, System};
pub(super) use formula::{Definitions, Formula};
pub use infer::{Inferred, Typing, infer};

#[cfg(test)]
pub(super) use {
    formula::Meanings,
    parser::{Entity, parse},
};
