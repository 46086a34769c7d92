//! Simplifying one function: bindings, and what is known about variables.
//!
//! A round is one pass, bottom-up, after a count of each variable's uses (Peyton Jones and Marlow,
//! "Secrets of the Glasgow Haskell Compiler inliner", 2002). What a round uncovers too late is left
//! to the next one.

use super::Optimizer;
use super::sink::sink_bindings;
use super::specialize::FUNCTION_DEPTH;
use crate::base::{Map, Name, Set};
use crate::core::{Evaluation, Expr, Function, Occurrences, Var, Variables};

const MAX_ROUNDS: usize = 6;

/// Some of the work on a function is quadratic in its depth, so it does not take in others without end.
const ROOM: usize = 2000;

/// A closed value up to this size is copied to each of its uses.
const CONSTANT_SIZE: usize = 8;

/// An expression with up to so many nodes besides its atoms is copied into up to so many branches.
const SPREAD_SIZE: usize = 5;
const SPREAD_BRANCHES: u32 = 4;
/// The branches for the rest of a list, each of which may fuse with it.
const FUSING_BRANCHES: u32 = 24;

/// A value takes so many of its bindings outwards, which are then built whether or not it is needed.
const FLOATED: usize = 4;

/// What a variable is replaced by.
enum Replacement {
    /// A variable, a small constant, or something small of which no run meets two copies.
    Copy(Expr),
    /// For its only use, an expression that has not been simplified.
    Raw(Expr),
    /// The same for one that has.
    Simplified(Expr),
}

pub(super) struct Simplifier<'o, 'a> {
    pub optimizer: &'o mut Optimizer<'a>,
    pub variables: Variables,
    pub occurrences: Occurrences,
    replacements: Map<Var, Replacement>,
    /// The values of variables, with atoms as their parts. The latest are dropped at the end of a
    /// case's branch.
    pub values: Map<Var, Expr>,
    pub evaluated: Set<Var>,
    /// For the first field of a matched constructor, the variable that was matched.
    pub wholes: Map<Var, Var>,
    /// The nodes that inlining may still add.
    pub budget: usize,
    /// The same for functions that move here from elsewhere.
    pub room: usize,
    /// The functions whose inlined code is being simplified, outermost first.
    pub inlined: Vec<Name>,
    pub changed: bool,
}

impl<'o, 'a> Simplifier<'o, 'a> {
    pub fn run(optimizer: &'o mut Optimizer<'a>, mut function: Function, size: usize) -> Function {
        let (occurrences, replacements, values, evaluated, wholes) = Default::default();
        let (variables, budget) = (std::mem::take(&mut function.variables), 400 + 6 * size);
        let mut simplifier = Simplifier {
            optimizer,
            variables,
            occurrences,
            replacements,
            values,
            evaluated,
            wholes,
            budget,
            room: ROOM,
            inlined: vec![],
            changed: true,
        };
        let mut body = function.body.take();
        for round in 0..=MAX_ROUNDS {
            simplifier.occurrences = Occurrences::of(&mut body);
            if round == MAX_ROUNDS || !std::mem::take(&mut simplifier.changed) {
                break;
            }
            body = simplifier.in_branch(|simplifier| simplifier.simplify(body));
            simplifier.replacements.clear();
            simplifier.changed |= simplifier.optimizer.is_in_a_loop()
                && sink_bindings(&mut body, simplifier.optimizer.keeps_sharing);
        }
        Function { body, variables: simplifier.variables, ..function }
    }

    /// Forgets afterwards what has been learnt meanwhile.
    pub fn in_branch<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        let sizes = (self.values.len(), self.evaluated.len(), self.wholes.len());
        let result = action(self);
        self.values.truncate(sizes.0);
        self.evaluated.truncate(sizes.1);
        self.wholes.truncate(sizes.2);
        result
    }

    /// For an expression that may not be evaluated, or not before what follows it.
    pub fn simplify_apart(&mut self, expr: Expr) -> Expr {
        self.in_branch(|simplifier| simplifier.simplify(expr))
    }

    pub fn simplify_all(&mut self, exprs: Vec<Expr>) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.simplify_apart(expr)).collect()
    }

    pub fn simplify(&mut self, expr: Expr) -> Expr {
        match expr {
            Expr::Var(var) => self.variable(var),
            Expr::Lit(_) | Expr::Fail(_) => expr,
            Expr::Rule(_, body) => self.simplify(*body),
            Expr::Con(name, args) => {
                let args = self.simplify_all(args);
                self.reuse(Expr::Con(name, args))
            }
            Expr::Partial(name, args) => {
                let args = self.simplify_all(args);
                self.call(name, args, crate::base::Span::NONE)
            }
            Expr::Call(name, args, span) => {
                let args = self.simplify_all(args);
                self.call(name, args, span)
            }
            Expr::Apply(function, args, span) => {
                let args = self.simplify_all(args);
                self.simplify_applied(*function, args, span)
            }
            Expr::Prim(primitive, operands, span) => {
                let operands = self.simplify_all(operands);
                self.fold(primitive, operands, span)
            }
            Expr::Let(binding) if binding.evaluation == Evaluation::Lazy => {
                self.lazy_binding(binding.var, binding.value, binding.body)
            }
            Expr::Let(binding) => self.strict_binding(binding.var, binding.value, binding.body),
            Expr::LetRec(bindings, body) => {
                let bindings =
                    bindings.into_iter().map(|(var, value)| (var, self.simplify_apart(value))).collect();
                Expr::LetRec(bindings, Box::new(self.simplify(*body)))
            }
            Expr::Free(var, body) => Expr::Free(var, Box::new(self.simplify(*body))),
            Expr::Or(left, right, span) => match (self.simplify_apart(*left), self.simplify_apart(*right)) {
                (Expr::Fail(_), other) | (other, Expr::Fail(_)) => other,
                (left, right) => Expr::Or(Box::new(left), Box::new(right), span),
            },
            Expr::Case(case) => self.case(*case),
        }
    }

    fn variable(&mut self, var: Var) -> Expr {
        match self.replacements.get_mut(&var) {
            Some(Replacement::Copy(expr)) => expr.clone(),
            Some(Replacement::Simplified(expr)) => expr.take(),
            Some(Replacement::Raw(expr)) => {
                let expr = expr.take();
                self.simplify(expr)
            }
            None => Expr::Var(var),
        }
    }

    /// The expression that a variable will be replaced by, if that has not been simplified yet.
    pub fn take_raw(&mut self, var: Var) -> Option<Expr> {
        if let Some(Replacement::Raw(expr)) = self.replacements.get_mut(&var) {
            Some(expr.take())
        } else {
            None
        }
    }

    /// A constructor that has just been taken apart need not be built again.
    fn reuse(&self, built: Expr) -> Expr {
        let Expr::Con(_, fields) = &built else { return built };
        let whole = if let Some(Expr::Var(first)) = fields.first() { self.wholes.get(first) } else { None };
        whole.filter(|whole| self.values.get(*whole) == Some(&built)).map_or(built, |&whole| Expr::Var(whole))
    }

    /// What a simplified expression is known to evaluate to, or else the expression.
    pub fn value_of<'e>(&'e self, expr: &'e Expr) -> &'e Expr {
        if let Expr::Var(var) = expr { self.values.get(var).unwrap_or(expr) } else { expr }
    }

    /// Whether the value may move to the variable's only use in the body.
    fn may_move(&self, var: Var, value: &Expr, body: &Expr) -> bool {
        self.occurrences.uses(var) == 1 && self.may_wait(var, value, body)
    }

    /// Whether it may be copied to the variable's uses, which are in different branches.
    fn may_spread(&self, var: Var, value: &Expr, body: &Expr) -> bool {
        let may_fuse = matches!(value, Expr::Call(name, ..) if self.optimizer.is_producer(*name));
        (2..=if may_fuse { FUSING_BRANCHES } else { SPREAD_BRANCHES }).contains(&self.occurrences.uses(var))
            && !self.occurrences.is_repeated(var)
            && is_small_term(value, &mut { SPREAD_SIZE })
            && self.may_wait(var, value, body)
    }

    /// Whether nothing is lost if the value is not suspended until it is used.
    fn may_wait(&self, var: Var, value: &Expr, body: &Expr) -> bool {
        // While it is a suspension, the collector can make a selection and let go of the other parts.
        let frees_record = || selected_record(value).is_some_and(|record| self.occurrences.uses(record) != 1);
        // Making an action or another function is little work, and leaving it apart costs much.
        let outlives_choices = || {
            self.optimizer.keeps_sharing
                && !(self.occurrences.is_applied(var) || is_argument(body, var))
                && value.has_call()
                && !self.optimizer.is_steady_call(value)
        };
        self.occurrences.is_join(var) || starts_with(body, var) || !(frees_record() || outlives_choices())
    }

    fn lazy_binding(&mut self, var: Var, value: Expr, body: Expr) -> Expr {
        if self.may_move(var, &value, &body) {
            self.replacements.insert(var, Replacement::Raw(value));
            return self.simplify(body);
        }
        if matches!(&body, Expr::Case(case) if case.scrutinee == Expr::Var(var)) {
            return self.strict_binding(var, value, body);
        }
        let value = self.simplify_apart(value);
        self.bind_all(vec![(var, value)], body)
    }

    /// Binds variables to simplified values, around a body that has yet to be simplified.
    pub fn bind_all(&mut self, bindings: Vec<(Var, Expr)>, body: Expr) -> Expr {
        self.bind_around(bindings, body, Self::simplify)
    }

    pub fn bind_around(
        &mut self,
        bindings: Vec<(Var, Expr)>,
        body: Expr,
        finish: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Expr {
        let mut kept = vec![];
        for (var, value) in bindings {
            if is_copyable(&value) || matches!(value, Expr::Fail(_)) && self.occurrences.is_join(var) {
                self.replacements.insert(var, Replacement::Copy(value));
            } else if self.may_move(var, &value, &body) {
                self.replacements.insert(var, Replacement::Simplified(value));
            } else if self.may_spread(var, &value, &body) {
                self.changed = true;
                self.replacements.insert(var, Replacement::Copy(value));
            } else if self.occurrences.is_join(var) {
                kept.push((var, value));
            } else if self.occurrences.uses(var) > 0 {
                self.share(var, value, &mut kept, FUNCTION_DEPTH);
            }
        }
        let body = finish(self, body);
        wrap(kept, body)
    }

    /// Adds a binding. The parts of a value get bindings of their own, down to that depth, so that
    /// its uses can see them.
    fn share(&mut self, var: Var, mut value: Expr, bindings: &mut Vec<(Var, Expr)>, depth: usize) {
        if is_value_under(&value, FLOATED) {
            bindings.extend(take_bindings(&mut value));
        }
        if let Expr::Con(_, parts) | Expr::Partial(_, parts) = &mut value
            && depth > 0
        {
            for part in parts.iter_mut().filter(|part| !is_copyable(part)) {
                let name = self.variables.fresh(None);
                self.share(name, std::mem::replace(part, Expr::Var(name)), bindings, depth - 1);
            }
            self.values.insert(var, value.clone());
        }
        bindings.push((var, value));
    }

    /// Makes simplified arguments fit for copying, and gives the bindings that this takes.
    pub fn share_all(&mut self, args: &mut [Expr]) -> Vec<(Var, Expr)> {
        let mut bindings = vec![];
        for arg in args.iter_mut().filter(|arg| !is_copyable(arg)) {
            let var = self.variables.fresh(None);
            self.share(var, std::mem::replace(arg, Expr::Var(var)), &mut bindings, FUNCTION_DEPTH);
        }
        bindings
    }

    fn strict_binding(&mut self, var: Var, value: Expr, body: Expr) -> Expr {
        // What the value evaluates itself does not count: ``x `seq` x`` simplifies to a plain `x`.
        let earlier = self.evaluated.len();
        let value = self.simplify(value);
        match value {
            Expr::Fail(_) => value,
            _ if self.value_of(&value).is_value() => self.bind_all(vec![(var, value)], body),
            Expr::Var(other) => {
                self.replacements.insert(var, Replacement::Copy(value));
                if self.evaluated.insert_full(other).0 < earlier
                    && !self.optimizer.inventory.has_functional_patterns()
                {
                    return self.simplify(body);
                }
                match self.simplify(body) {
                    body if starts_with(&body, other) => body,
                    body => {
                        Expr::bind(self.variables.fresh(None), Evaluation::Strict, Expr::Var(other), body)
                    }
                }
            }
            _ => {
                self.evaluated.insert(var);
                match self.simplify(body) {
                    Expr::Var(result) if result == var => value,
                    Expr::Case(case) if case.scrutinee == Expr::Var(var) => {
                        self.named_case(var, value, *case)
                    }
                    body => Expr::bind(var, Evaluation::Strict, value, body),
                }
            }
        }
    }
}

pub(super) fn wrap(bindings: Vec<(Var, Expr)>, body: Expr) -> Expr {
    bindings.into_iter().rfold(body, |body, (var, value)| Expr::bind(var, Evaluation::Lazy, value, body))
}

/// Takes the lazy bindings off the front of an expression.
pub(super) fn take_bindings(expr: &mut Expr) -> Vec<(Var, Expr)> {
    let mut bindings = vec![];
    while let Expr::Let(binding) = expr
        && binding.evaluation == Evaluation::Lazy
    {
        bindings.push((binding.var, binding.value.take()));
        *expr = binding.body.take();
    }
    bindings
}

fn is_value_under(expr: &Expr, bindings: usize) -> bool {
    match expr {
        Expr::Let(binding) if binding.evaluation == Evaluation::Lazy => {
            bindings > 0 && is_value_under(&binding.body, bindings - 1)
        }
        _ => expr.is_value(),
    }
}

/// Whether the variable is among what an expression suspends before it evaluates anything.
fn is_argument(expr: &Expr, var: Var) -> bool {
    match expr {
        Expr::Var(other) => *other == var,
        Expr::Con(_, args) | Expr::Partial(_, args) | Expr::Call(_, args, _) | Expr::Apply(_, args, _) => {
            args.iter().any(|arg| is_argument(arg, var))
        }
        _ => false,
    }
}

/// The variable of which an expression only selects a field.
pub(super) fn selected_record(expr: &Expr) -> Option<Var> {
    let Expr::Case(case) = expr else { return None };
    match (&case.scrutinee, &case.branches[..]) {
        (Expr::Var(record), [branch])
            if branch.pattern.vars().iter().any(|&field| branch.body == Expr::Var(field)) =>
        {
            Some(*record)
        }
        _ => None,
    }
}

/// Whether an expression is a variable or a small closed value.
pub(super) fn is_copyable(expr: &Expr) -> bool {
    fn fits(expr: &Expr, room: &mut usize) -> bool {
        let Some(left) = room.checked_sub(1) else { return false };
        *room = left;
        match expr {
            Expr::Con(_, parts) | Expr::Partial(_, parts) => parts.iter().all(|part| fits(part, room)),
            _ => matches!(expr, Expr::Lit(_)),
        }
    }
    matches!(expr, Expr::Var(_)) || fits(expr, &mut { CONSTANT_SIZE })
}

/// Whether an expression binds nothing, and has room for the nodes that are no atoms.
fn is_small_term(expr: &Expr, room: &mut usize) -> bool {
    match expr {
        _ if expr.is_atom() => true,
        Expr::Con(_, parts) | Expr::Partial(_, parts) | Expr::Call(_, parts, _) | Expr::Prim(_, parts, _)
            if *room > 0 =>
        {
            *room -= 1;
            parts.iter().all(|part| is_small_term(part, room))
        }
        _ => false,
    }
}

/// Whether evaluating an expression starts with evaluating the variable.
pub(super) fn starts_with(expr: &Expr, var: Var) -> bool {
    match expr {
        Expr::Var(first) => *first == var,
        Expr::Case(case) => starts_with(&case.scrutinee, var),
        Expr::Apply(function, ..) => starts_with(function, var),
        Expr::Let(binding) if binding.evaluation == Evaluation::Strict => starts_with(&binding.value, var),
        Expr::Prim(primitive, operands, _) => {
            let first = operands.iter().zip(primitive.operands()).find(|(operand, _)| !operand.is_value());
            first.is_some_and(|(operand, kind)| {
                matches!(kind, crate::core::Operand::Value | crate::core::Operand::Head)
                    && starts_with(operand, var)
            })
        }
        _ => false,
    }
}
