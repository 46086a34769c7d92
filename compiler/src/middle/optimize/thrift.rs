//! Where copying code does not pay.
//!
//! Every run compiles the whole program, and each later pass pays for each node that the optimizer
//! adds. A large program therefore gets a fixed allowance for specializations, with a part kept for
//! loops, and outside its loops only the smallest functions are inlined, and nothing is fused or raised
//! in arity.
//!
//! In a program of any size, a function in continuation-passing style calls itself with another
//! function in each branch, and so does each of its specializations. They would multiply, and none
//! is the loop that runs.

use super::Optimizer;
use super::specialize::{Growth, Lineage};
use crate::base::Name;
use crate::core::{Expr, Program};
use crate::middle::effects::CallGraph;

/// About 5,000 lines of code that the goal reaches.
const LARGE: usize = 12_000;
/// The nodes that each kind of specialization may copy in a large program, and the loops' part of them.
const ALLOWANCE: usize = 15_000;
const FOR_LOOPS: usize = 7_000;

/// The specializations of a function that its own may call for: so many in any case, and more until
/// they take so many nodes. The first nodes of each are not counted, since combinators nest freely.
const REENTRIES: usize = 3;
const REENTRY_NODES: usize = 300;
const REENTRY_DISCOUNT: usize = 32;

pub(super) fn is_large(program: &Program) -> bool {
    program.size() > LARGE
}

impl<'a> Optimizer<'a> {
    pub(super) fn be_thrifty(&mut self, loops: &'a CallGraph) {
        (self.loops, self.growth) = (Some(loops), Growth::fixed(ALLOWANCE));
    }

    pub(super) fn deserves_full_effort(&self, name: Name) -> bool {
        self.loops.is_none_or(|loops| loops.is_recursive(self.ancestor(name)))
    }

    pub(super) fn is_in_a_loop(&self) -> bool {
        self.active.last().is_none_or(|&name| self.deserves_full_effort(name))
    }

    /// The size up to which functions are inlined into the one that is being optimized.
    pub(super) fn inlining_limit(&self, usual: usize) -> usize {
        if self.is_in_a_loop() { usual } else { usual / 2 }
    }

    /// The part of the allowance that a specialization of this function may not use. The library's
    /// loops are called everywhere, and get it only inside another.
    pub(super) fn withheld_from(&self, callee: Name) -> usize {
        let span = self.entries[&callee].source.span;
        let is_users = !span.is_none() && !(self.is_library)(span.file);
        if self.is_in_a_loop() || is_users && self.deserves_full_effort(callee) { 0 } else { FOR_LOOPS }
    }

    /// Counts a specialization that its own function has led to, and tells whether there are few enough.
    pub(super) fn affords_reentry(&mut self, lineage: Lineage) -> bool {
        let name = lineage.ancestor;
        let is_reentry = self.active.iter().any(|&active| self.ancestor(active) == name)
            || self.forerunners(lineage).any(|other| other.ancestor == name);
        let entry = &mut self.entries[&name];
        let calls_itself = |part: &Expr| matches!(part, Expr::Call(callee, ..) if *callee == name);
        if !is_reentry || !entry.source.body.contains(calls_itself) {
            return true;
        }
        entry.reentries += 1;
        entry.reentries <= REENTRIES
            || entry.reentries * entry.source_size.saturating_sub(REENTRY_DISCOUNT) <= REENTRY_NODES
    }
}
