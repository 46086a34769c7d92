//! Code generation from demand: the program again, as versions that evaluate early.

mod body;
mod evaluated;
mod forcer;
mod growth;
mod plan;
mod versions;

use super::GoalDemand;
use super::effects::EffectAnalysis;
use crate::base::Name;
use crate::core::Program;
use versions::Versions;

/// Replaces the functions of a program by the versions that the roots reach.
pub fn rewrite(program: &mut Program, roots: &[Name], result: GoalDemand, with_notes: bool) {
    let mut effects = EffectAnalysis::new(program);
    let entries: Vec<_> = roots.iter().map(|root| effects.enter(&program.functions[root])).collect();
    let mut versions = Versions::new(program, &effects, with_notes);
    for entry in entries {
        versions.add_root(entry, result);
    }
    let mut functions = versions.generate();
    evaluated::mark_parameters(&mut functions, roots);
    program.functions = functions;
}
