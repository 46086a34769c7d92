//! Simplifying calls and applications.

use super::simplify::{Simplifier, wrap};
use crate::base::{Name, Span};
use crate::core::{Expr, Function, Occurrences, Pattern, Renaming, Var};

/// A function up to this size is always inlined: a call takes two instructions and a frame.
const SMALL: usize = 24;
/// The same if the call has a known value among its arguments, or its result or an argument is applied.
const PROMISING: usize = 60;
/// The same if the program mentions the function only once, so that it moves rather than multiplies.
const MOVABLE: usize = 400;
/// The one mention may itself have been copied, so moving is free only this often.
const MOVES: usize = 3;

impl Simplifier<'_, '_> {
    /// An expression that has not been simplified, applied to arguments that have.
    pub fn simplify_applied(&mut self, function: Expr, mut args: Vec<Expr>, span: Span) -> Expr {
        match function {
            _ if args.is_empty() => self.simplify(function),
            Expr::Call(name, first, _) | Expr::Partial(name, first) => {
                args.splice(0..0, self.simplify_all(first));
                self.call(name, args, span)
            }
            Expr::Apply(function, first, _) => {
                args.splice(0..0, self.simplify_all(first));
                self.simplify_applied(*function, args, span)
            }
            Expr::Var(var) if let Some(raw) = self.take_raw(var) => self.simplify_applied(raw, args, span),
            function => {
                let function = self.simplify(function);
                self.apply(function, args, span)
            }
        }
    }

    /// The same where both have been simplified.
    fn apply(&mut self, mut function: Expr, mut args: Vec<Expr>, span: Span) -> Expr {
        if let known @ Expr::Partial(..) = self.value_of(&function)
            && matches!(function, Expr::Var(_))
        {
            function = known.clone();
        }
        match function {
            Expr::Fail(_) => function,
            Expr::Partial(name, first) | Expr::Call(name, first, _) => {
                args.splice(0..0, first);
                self.call(name, args, span)
            }
            Expr::Apply(function, first, _) => {
                args.splice(0..0, first);
                function.applied(args, span)
            }
            Expr::Let(_) | Expr::LetRec(..) | Expr::Free(..) | Expr::Or(..) | Expr::Case(_) => self
                .at_each_result(function, args, |simplifier, result, args| {
                    simplifier.apply(result, args, span)
                }),
            _ => function.applied(args, span),
        }
    }

    /// Moves what is done with the value of a simplified expression, and some arguments, to its results.
    pub fn at_each_result(
        &mut self,
        mut expr: Expr,
        mut args: Vec<Expr>,
        finish: impl Fn(&mut Self, Expr, Vec<Expr>) -> Expr,
    ) -> Expr {
        self.changed = true;
        let joins = Occurrences::of(&mut expr);
        let mut results = expr.results(&joins);
        let bindings = if results.len() > 1 { self.share_all(&mut args) } else { vec![] };
        let last = results.pop();
        for result in results {
            *result = self.in_branch(|simplifier| finish(simplifier, result.take(), args.clone()));
        }
        if let Some(result) = last {
            *result = self.in_branch(|simplifier| finish(simplifier, result.take(), args));
        }
        wrap(bindings, expr)
    }

    /// A function applied to any number of simplified arguments.
    pub fn call(&mut self, name: Name, args: Vec<Expr>, span: Span) -> Expr {
        let args = match self.raise_arity(name, args) {
            Ok((raised, args)) => return self.call(raised, args, span),
            Err(args) => args,
        };
        if self.optimizer.is_kept_constant(name) {
            return Expr::saturate(name, 0, args, span);
        }
        let source = self.optimizer.entries[&name].source.clone();
        if let Some((fields, body)) = self.method_branch(&source, &args) {
            return self.select_method(&source, fields, body, args, span);
        }
        let arity = source.arity();
        // A small function is inlined as it is, which spares a specialization for each call.
        let is_tiny = self.optimizer.entries[&name].source_size <= SMALL
            && !self.optimizer.is_in_a_cycle(name)
            && !self.optimizer.is_overloaded_constant(&source);
        let args = match self.try_inline(name, args, span, is_tiny && arity > 0) {
            Ok(inlined) => return inlined,
            Err(args) => args,
        };
        let (name, args) = self.specialize(name, args);
        if self.optimizer.is_kept_constant(name) {
            return Expr::saturate(name, 0, args, span);
        }
        self.try_inline(name, args, span, true)
            .or_else(|args| self.try_fuse(name, args, span))
            .unwrap_or_else(|args| Expr::saturate(name, self.optimizer.arity(name), args, span))
    }

    /// If the function is a method and its dictionary is known, the branch for that instance.
    fn method_branch<'f>(&self, function: &'f Function, args: &[Expr]) -> Option<(&'f [Var], &'f Expr)> {
        let (Expr::Case(case), Expr::Con(instance, _)) = (&function.body, self.value_of(args.first()?))
        else {
            return None;
        };
        if !self.optimizer.is_method(function) {
            return None;
        }
        case.branches.iter().find_map(|branch| match &branch.pattern {
            Pattern::Con(name, fields) if name == instance => Some((&fields[..], &branch.body)),
            _ => None,
        })
    }

    fn select_method(
        &mut self,
        method: &Function,
        fields: &[Var],
        body: &Expr,
        mut args: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let extra = args.split_off(1);
        let Expr::Con(_, context) = self.value_of(&args[0]).clone() else {
            return Expr::Call(method.name, args, span);
        };
        self.substitute(method, fields, body, context.into_iter().chain(extra).collect(), span)
    }

    /// Gives the arguments back unless the call is inlined.
    fn try_inline(
        &mut self,
        name: Name,
        args: Vec<Expr>,
        span: Span,
        is_wanted: bool,
    ) -> Result<Expr, Vec<Expr>> {
        let arity = self.optimizer.arity(name);
        let Some(callee) =
            (is_wanted && args.len() >= arity).then(|| self.optimizer.optimized(name)).flatten()
        else {
            return Err(args);
        };
        let gains = |(param, arg): (&Var, &Expr)| {
            self.value_of(arg).is_value() || !arg.is_atom() && callee.applied.contains(param)
        };
        let is_promising = args.len() > arity || callee.function.params.iter().zip(&args).any(gains);
        let limit = self.optimizer.inlining_limit(if is_promising { PROMISING } else { SMALL });
        // A cycle through partial applications may show only once they are applied.
        let is_kin = |other: &Name| self.optimizer.ancestor(*other) == self.optimizer.ancestor(name);
        let comes_again = self.optimizer.is_in_a_cycle(name)
            && (self.inlined.contains(&name) || callee.mentions.iter().any(is_kin));
        let entry = &mut self.optimizer.entries[&name];
        entry.is_never_inlined |= comes_again;
        if entry.is_never_inlined {
            return Err(args);
        }
        if entry.references == 1 && entry.moves < MOVES && callee.size <= MOVABLE.min(self.room) {
            self.room -= callee.size;
            entry.moves += 1;
            self.budget += 4 * entry.source_size;
        } else if callee.size <= self.budget.min(limit) {
            self.budget -= callee.size;
        } else {
            return Err(args);
        }
        let function = &callee.function;
        self.inlined.push(name);
        let inlined = self.substitute(function, &function.params, &function.body, args, span);
        self.inlined.pop();
        Ok(inlined)
    }

    /// A copy of code from a function, with the first arguments for `params`, applied to the rest.
    pub fn substitute(
        &mut self,
        function: &Function,
        params: &[Var],
        body: &Expr,
        mut args: Vec<Expr>,
        span: Span,
    ) -> Expr {
        self.changed = true;
        let is_users = !function.span.is_none() && !(self.optimizer.is_library)(function.span.file);
        let mut renaming = Renaming::new(&function.variables, &mut self.variables).at(if is_users {
            Span::NONE
        } else {
            span
        });
        let (params, mut body) = (renaming.bind_all(params), renaming.copy(body));
        self.occurrences.add(&mut body);
        let extra = args.split_off(params.len());
        let bindings = params.into_iter().zip(args).collect();
        self.bind_around(bindings, body, |simplifier, body| simplifier.simplify_applied(body, extra, span))
    }
}
