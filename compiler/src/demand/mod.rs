//! Demand analysis: how far a function needs its arguments to give a result evaluated so far.
//!
//! After Mariño, Herranz and Moreno-Navarro, "Demand Analysis with Partial Predicates". A degree of
//! evaluation is a set of partial values (`predicate`). From
//!
//! ```text
//! len []       = Zero
//! len (_ : ts) = Succ (len ts)
//! ```
//!
//! and the demand `nf`, the `rules` give the constraint `nf•len ⊆ [] ∪ (any : nf•len)`, and the
//! `solver` finds `len : spine <= nf`.
//!
//! The paper does not tell failure from looping, so its typings do not license early evaluation.
//! The code generator (`rewrite`) reads the same rules with the `effects` of each step in mind,
//! and adds what a function forces first anyway (`order`). The user's questions (`query`) keep
//! the paper's reading, and go on to fold/unfold (`unfold`) where a grammar cannot decide them.

mod effects;
mod notation;
mod order;
mod outline;
mod predicate;
mod query;
mod rewrite;
mod rules;
mod solver;
#[cfg(test)]
mod tests;
mod types;
mod unfold;

use crate::base::Name;
use crate::core::Program;

pub use query::{Constraint, Inferred, System, Typing, Verdict, check, infer};
pub use unfold::DerivationStep;

/// How far the machine evaluates the result of a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GoalDemand {
    /// An action that has been applied to the world.
    HeadNormalForm,
    /// An answer to print.
    NormalForm,
}

/// Makes the program evaluate early what it demands, wherever that changes neither its answers
/// nor their order. The entry keeps its name; other functions give way to their versions.
pub fn apply(program: &mut Program, entry: Name, result: GoalDemand) {
    rewrite::rewrite(program, &[entry], result, false);
}

/// Like [`apply`], for showing. The roots may have parameters, which are taken to have no effects,
/// and each function's notes give its typing and say why arguments stay lazy.
pub fn apply_with_notes(program: &mut Program, roots: &[Name], result: GoalDemand) {
    rewrite::rewrite(program, roots, result, true);
}
