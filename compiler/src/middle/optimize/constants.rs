//! Leaving the costly constants where they are, so that the machine can compute each once.
//!
//! A constant that is a function is inlined and specialized like any other, since parsers and actions
//! live on that. The data that it holds become constants of their own first:
//!
//! ```text
//! fast = (map fib [0 ..] !!)     ~>     fast = (fast#table !!)     fast#table = map fib [0 ..]
//! ```

use std::rc::Rc;

use super::{Optimized, Optimizer, State};
use crate::base::{Map, Name};
use crate::core::{Expr, Function, Renaming, Var, Variables};

/// How many functions are looked into to tell a function from data.
const LOOKS: usize = 16;

/// The closed parts of a function-valued constant, as they are taken out.
struct Extraction<'e> {
    owner: &'e Function,
    /// The bindings that have been taken out, and what now stands for their variables.
    replaced: Map<Var, Expr>,
}

impl Optimizer<'_> {
    fn is_costly_and_pure(&self, name: Name) -> bool {
        self.constants.is_some_and(|graph| graph.is_costly_and_pure(self.ancestor(name)))
    }

    /// Whether it is a constant but for its dictionaries, and so has to be specialized before it is judged.
    pub(super) fn is_overloaded_constant(&self, function: &Function) -> bool {
        function.signature.as_ref().is_some_and(|signature| signature.dictionaries == function.arity())
            && self.is_costly_and_pure(function.name)
    }

    /// Whether calls of the function have to stay calls.
    pub(super) fn is_kept_constant(&mut self, name: Name) -> bool {
        let entry = &self.entries[&name];
        if let Some(is_kept) = entry.is_kept_constant {
            return is_kept;
        }
        if entry.source.arity() > 0 || !self.is_costly_and_pure(name) {
            return false;
        }
        let source = entry.source.clone();
        let is_function = self.is_function(&source.body, &mut { LOOKS });
        // Its own code may mention it.
        self.entries[&name].is_kept_constant = Some(is_function == Some(false));
        if is_function == Some(true)
            && let Some(function) = self.extract_data(&source)
        {
            self.replace_source(function);
        }
        let optimized =
            matches!(self.entries[&name].state, State::Waiting).then(|| self.optimized(name)).flatten();
        let function = optimized.as_ref().map_or(&*source, |done| &done.function);
        let is_function =
            is_function.or_else(|| self.is_function(&function.body, &mut { LOOKS })) == Some(true);
        // Inlining may have shown more.
        if is_function
            && optimized.is_some()
            && let Some(function) = self.extract_data(function)
        {
            self.replace_source(function.clone());
            self.entries[&name].state = State::Done(Optimized::new(function));
        }
        // Folding may have left nothing to compute.
        let is_kept =
            !is_function && optimized.is_none_or(|done| !super::simplify::is_copyable(&done.function.body));
        *self.entries[&name].is_kept_constant.insert(is_kept)
    }

    /// Whether the value of an expression is a function, if some result of it tells.
    fn is_function(&self, expr: &Expr, looks: &mut usize) -> Option<bool> {
        match expr {
            Expr::Partial(..) => Some(true),
            Expr::Lit(_) | Expr::Con(..) => Some(false),
            Expr::Prim(primitive, ..) => crate::core::is_arithmetic(*primitive).then_some(false),
            Expr::Let(binding) => self.is_function(&binding.body, looks),
            Expr::LetRec(_, body) | Expr::Free(_, body) | Expr::Rule(_, body) => {
                self.is_function(body, looks)
            }
            Expr::Case(case) => case.bodies().find_map(|body| self.is_function(body, looks)),
            Expr::Call(name, ..) => {
                *looks = looks.checked_sub(1)?;
                self.is_function(&self.entries.get(name)?.source.body, looks)
            }
            Expr::Var(_) | Expr::Apply(..) | Expr::Or(..) | Expr::Fail(_) => None,
        }
    }

    /// The constant without its data, if it has any.
    fn extract_data(&mut self, owner: &Function) -> Option<Function> {
        let (mut extraction, mut body) = (Extraction { owner, replaced: Map::default() }, owner.body.clone());
        let before = self.entries.len();
        self.extract_from(&mut body, &mut extraction);
        (self.entries.len() > before).then(|| Function { body, ..owner.clone() })
    }

    fn replace_source(&mut self, function: Function) {
        let entry = &mut self.entries[&function.name];
        (entry.source_size, entry.source) = (function.body.size(), Rc::new(function));
    }

    fn extract_from(&mut self, expr: &mut Expr, extraction: &mut Extraction<'_>) {
        match expr {
            Expr::Var(var) => extraction.replaced.get(var).into_iter().for_each(|call| *expr = call.clone()),
            Expr::Let(binding) => {
                self.extract_from(&mut binding.value, extraction);
                if matches!(&binding.value, Expr::Call(_, args, _) if args.is_empty()) {
                    extraction.replaced.insert(binding.var, binding.value.clone());
                }
                self.extract_from(&mut binding.body, extraction);
            }
            Expr::Call(name, args, _) if !args.is_empty() && self.is_costly_and_pure(*name) => {
                let mut closed = expr.clone();
                substitute(&mut closed, &extraction.replaced);
                if closed.free_vars().is_empty() && self.is_function(&closed, &mut { LOOKS }) != Some(true) {
                    *expr = self.add_constant(&closed, extraction);
                } else {
                    expr.for_each_child_mut(|child| self.extract_from(child, extraction));
                }
            }
            _ => expr.for_each_child_mut(|child| self.extract_from(child, extraction)),
        }
    }

    fn add_constant(&mut self, value: &Expr, extraction: &mut Extraction<'_>) -> Expr {
        let (owner, mut variables) = (extraction.owner, Variables::default());
        let body = Renaming::new(&owner.variables, &mut variables).copy(value);
        let name = owner.name.with_suffix(format_args!("#table{}", self.entries.len()));
        let generated = Function::generated(name, variables, vec![], body);
        self.add(Function { source_name: owner.source_name, span: value.span(), ..generated });
        self.entries[&name].is_kept_constant = Some(true);
        Expr::Call(name, vec![], value.span())
    }
}

fn substitute(expr: &mut Expr, replaced: &Map<Var, Expr>) {
    match expr {
        Expr::Var(var) => replaced.get(var).into_iter().for_each(|call| *expr = call.clone()),
        _ => expr.for_each_child_mut(|child| substitute(child, replaced)),
    }
}
