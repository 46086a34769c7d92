//! Which of the linked functions lead back to themselves.
//!
//! A method names all its instances, so by the call graph every monad transformer is recursive. Those
//! mentions do not count here: they are gone once the dictionary is known.

use super::{Optimizer, for_each_reference};
use crate::base::{Name, components};
use crate::core::{Branch, Expr, Function, Origin, Pattern};

impl Optimizer<'_> {
    /// Notes how often each function is mentioned, and whether it is in a cycle.
    pub(super) fn follow_references(&mut self) {
        let mut edges = vec![];
        for index in 0..self.entries.len() {
            let (source, mut named) = (self.entries[index].source.clone(), vec![]);
            for_each_reference(&source.body, |name| named.extend(self.entries.get_index_of(&name)));
            named.iter().for_each(|&other: &usize| self.entries[other].references += 1);
            edges.push(if self.is_method(&source) { vec![] } else { named });
        }
        for members in components(&edges) {
            let is_cycle = members.len() > 1 || edges[members[0]].contains(&members[0]);
            members.into_iter().for_each(|member| self.entries[member].is_in_a_cycle = is_cycle);
        }
    }

    pub(super) fn is_in_a_cycle(&self, name: Name) -> bool {
        self.entries[&self.ancestor(name)].is_in_a_cycle
    }

    /// Whether the linker has written it, as a case over the instances of a class.
    pub(super) fn is_method(&self, function: &Function) -> bool {
        let (Expr::Case(case), &[param]) = (&function.body, &function.params[..]) else { return false };
        let is_instance =
            |it: &Branch| matches!(it.pattern, Pattern::Con(name, _) if self.is_dictionary(name));
        function.origin == Origin::Generated
            && case.scrutinee == Expr::Var(param)
            && case.branches.first().is_some_and(is_instance)
    }
}
