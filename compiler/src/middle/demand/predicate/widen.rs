//! Widening: guessing the limit of a growing sequence of predicates.
//!
//! The iteration for `len` gives `[]`, then `[] \/ any : []`, and would go on for ever. The inner
//! `[]` is included in the whole, so it may be replaced by the whole: `p = [] \/ any : p`. The
//! guess only ever adds values, and the solver goes on until it is a solution.

use super::{Alternative, Grammar, Label, Pred};
use crate::core::Type;
use crate::middle::demand::types::{UNKNOWN, field_types, general, size};

/// The most nonterminals that a widened predicate keeps.
const SIZE: usize = 40;
/// The most nodes of a type that is followed. That of `Deeper (Nested (a, a))` doubles at each level.
const TYPE_SIZE: usize = 64;

struct Ancestor {
    original: Pred,
    ty: Type,
    /// Its replacement, once a descendant has been folded into it.
    folded: Option<Pred>,
}

struct Folding {
    ancestors: Vec<Ancestor>,
    fuel: usize,
    type_variables: u32,
}

impl Grammar<'_> {
    /// A predicate that includes `pred`, with one alternative for each label and its repetitions
    /// turned into recursion.
    pub fn widen(&mut self, pred: Pred) -> Pred {
        self.fold(pred, UNKNOWN, &mut Folding { ancestors: vec![], fuel: SIZE, type_variables: 0 })
    }

    /// Types are followed from the root, so that a list is not folded into a list of lists.
    fn fold(&mut self, pred: Pred, mut ty: Type, folding: &mut Folding) -> Pred {
        if pred.is_constant() {
            return pred;
        }
        if let Some(data) = self.data_type(pred)
            && (!matches!(ty, Type::Con(name, _) if name == data.name) || size(&ty) > TYPE_SIZE)
        {
            ty = general(data, folding.type_variables);
            folding.type_variables += data.parameters;
        }
        for ancestor in folding.ancestors.iter_mut().rev() {
            if ancestor.ty == ty && self.is_subset(pred, ancestor.original) {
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
        folding.ancestors.push(Ancestor { original: pred, ty: ty.clone(), folded: None });
        let mut alternatives: Vec<Alternative> = vec![];
        for Alternative { label, fields } in self.alternatives(pred).iter() {
            if alternatives.iter().all(|done| done.label != *label) {
                let merged = self.project(pred, *label, fields.len()).unwrap_or_default();
                let types =
                    if let Label::Con(name) = label { field_types(self.program, *name, &ty) } else { vec![] };
                let fields = merged.into_iter().zip(types).map(|(field, ty)| self.fold(field, ty, folding));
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
}
