//! Specializing the partial applications that are left when a function is finished.
//!
//! While one may still get its last argument, it stays as it is. One that escapes, as a continuation
//! does, would call the functions in it blindly each time:
//!
//! ```text
//! andThen k ok x = k x ok
//! ... (andThen (lambda a) ok) ...     ~>     ... (andThen#1 a ok) ...     andThen#1 a ok x = lambda a x ok
//! ```

use std::rc::Rc;

use super::simplify::Simplifier;
use super::specialize::{DICTIONARY_DEPTH, Shape};
use super::{Optimized, Optimizer, State};
use crate::base::{Name, Set};
use crate::core::Expr;

impl Optimizer<'_> {
    /// The function as it is to run.
    pub(super) fn finished(&mut self, name: Name) -> Option<Rc<Optimized>> {
        let done = self.optimized(name)?;
        if !self.deserves_full_effort(name) || !nests_closures(&done.function.body) {
            return Some(done);
        }
        self.finishing = Some(name);
        let done = self.simplify(done.function.clone(), 0);
        self.entries[&name].state = State::Done(done.clone());
        Some(done)
    }
}

fn nests_closures(body: &Expr) -> bool {
    let (mut closures, mut nests) = (Set::default(), false);
    body.walk(&mut |expr| match expr {
        Expr::Let(binding) if matches!(binding.value, Expr::Partial(..)) => _ = closures.insert(binding.var),
        Expr::Partial(_, parts) => {
            nests |= parts.iter().any(|part| {
                matches!(part, Expr::Partial(..)) || matches!(part, Expr::Var(var) if closures.contains(var))
            });
        }
        _ => {}
    });
    nests
}

impl Simplifier<'_, '_> {
    pub fn is_finishing(&self) -> bool {
        self.optimizer.active.last() == self.optimizer.finishing.as_ref()
    }

    /// What a closure's copy knows of a function that it applies. A chain of closures is not made into one,
    /// since that could go on for ever.
    pub fn shape_in_closure(&self, arg: &Expr) -> Shape {
        let is_chain = match self.value_of(arg) {
            Expr::Partial(name, parts) => !parts.is_empty() && self.optimizer.knows_functions(*name),
            _ => false,
        };
        self.shape(arg, if is_chain { 0 } else { 1 }, DICTIONARY_DEPTH)
    }
}
