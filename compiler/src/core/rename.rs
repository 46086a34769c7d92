//! Copying code from one function into another.

use super::{Expr, Pattern, Var, Variables};
use crate::base::{Map, Span};

/// Gives the variables that copied code binds new identities, so that each stays bound once.
pub struct Renaming<'a> {
    /// Where the copied code's variables have their names, if not in `to`.
    from: Option<&'a Variables>,
    to: &'a mut Variables,
    renamed: Map<Var, Var>,
    /// If set, replaces every place in the copy: library code is blamed on the user's call.
    place: Span,
}

impl<'a> Renaming<'a> {
    pub fn new(from: &'a Variables, to: &'a mut Variables) -> Renaming<'a> {
        Renaming { from: Some(from), to, renamed: Map::default(), place: Span::NONE }
    }

    /// For a second copy in the same function. Free variables stay as they are.
    pub fn within(variables: &'a mut Variables) -> Renaming<'a> {
        Renaming { from: None, to: variables, renamed: Map::default(), place: Span::NONE }
    }

    pub fn at(self, place: Span) -> Renaming<'a> {
        Renaming { place, ..self }
    }

    pub fn bind(&mut self, var: Var) -> Var {
        let name = self.from.unwrap_or(self.to).name(var);
        let fresh = self.to.fresh(name);
        self.renamed.insert(var, fresh);
        fresh
    }

    pub fn bind_all(&mut self, vars: &[Var]) -> Vec<Var> {
        vars.iter().map(|&var| self.bind(var)).collect()
    }

    pub fn copy(&mut self, expr: &Expr) -> Expr {
        let mut copy = expr.clone();
        self.rename(&mut copy);
        copy
    }

    pub fn rename(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Var(var) => *var = self.renamed.get(var).copied().unwrap_or(*var),
            Expr::Let(binding) => binding.var = self.bind(binding.var),
            Expr::LetRec(bindings, _) => bindings.iter_mut().for_each(|(var, _)| *var = self.bind(*var)),
            Expr::Free(var, _) => *var = self.bind(*var),
            Expr::Case(case) => {
                case.span = self.place.or(case.span);
                for branch in &mut case.branches {
                    if let Pattern::Con(_, vars) = &mut branch.pattern {
                        *vars = self.bind_all(vars);
                    }
                }
            }
            Expr::Call(.., span)
            | Expr::Apply(.., span)
            | Expr::Prim(.., span)
            | Expr::Or(.., span)
            | Expr::Fail(span) => {
                *span = self.place.or(*span);
            }
            Expr::Lit(_) | Expr::Con(..) | Expr::Partial(..) | Expr::Rule(..) => {}
        }
        expr.for_each_child_mut(|child| self.rename(child));
    }
}
