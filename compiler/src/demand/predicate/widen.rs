//! Widening: guessing the limit of a growing sequence of predicates.
//!
//! The iteration for `len` gives `[]`, then `[] \/ any : []`, and would go on for ever. The inner
//! `[]` is included in the whole, so it may be replaced by the whole: `p = [] \/ any : p`. The
//! guess only ever adds values, and the solver goes on until it is a solution.

use super::{Alternative, Grammar, Label, Pred, is_recursive};

/// The most nonterminals that a widened predicate keeps.
const SIZE: usize = 40;

struct Ancestor {
    original: Pred,
    /// Its replacement, once a descendant has been folded into it.
    folded: Option<Pred>,
}

struct Folding {
    ancestors: Vec<Ancestor>,
    fuel: usize,
}

impl Grammar<'_> {
    /// A predicate that includes `pred`, with one alternative for each label and its repetitions
    /// turned into recursion.
    pub fn widen(&mut self, pred: Pred) -> Pred {
        self.fold(pred, 0, &mut Folding { ancestors: vec![], fuel: SIZE })
    }

    /// Only the ancestors from `first` on may have the type of `pred`.
    fn fold(&mut self, pred: Pred, first: usize, folding: &mut Folding) -> Pred {
        if pred.is_constant() {
            return pred;
        }
        for ancestor in folding.ancestors[first..].iter_mut().rev() {
            if self.is_subset(pred, ancestor.original) {
                return *ancestor.folded.get_or_insert_with(|| self.declare());
            }
        }
        let constant = self.round(pred);
        if folding.fuel == 0 {
            return constant;
        }
        if self.is_subset(constant, pred) {
            return self.data_type(pred).map_or(constant, |data| self.at_type(constant, data));
        }
        folding.fuel -= 1;
        folding.ancestors.push(Ancestor { original: pred, folded: None });
        let mut alternatives: Vec<Alternative> = vec![];
        for Alternative { label, fields } in self.alternatives(pred).iter() {
            if alternatives.iter().all(|done| done.label != *label) {
                let merged = self.project(pred, *label, fields.len()).unwrap_or_default();
                let fields = merged.into_iter().enumerate().map(|(index, field)| {
                    let nested = self.is_nested(*label, index, field);
                    self.fold(field, if nested { folding.ancestors.len() } else { first }, folding)
                });
                alternatives.push(Alternative { label: *label, fields: fields.collect() });
            }
        }
        match folding.ancestors.pop().and_then(|ancestor| ancestor.folded) {
            Some(folded) => {
                self.define(folded, alternatives);
                folded
            }
            None => self.union(alternatives),
        }
    }

    /// Whether a field has its parent's constructors but another type, as in a list of lists.
    fn is_nested(&self, label: Label, index: usize, field: Pred) -> bool {
        self.declaration(label).is_some_and(|(data, position)| {
            !is_recursive(data, &data.constructors[position].fields[index])
                && self.data_type(field).is_some_and(|inner| inner.name == data.name)
        })
    }
}
