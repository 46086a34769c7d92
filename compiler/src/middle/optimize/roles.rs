//! Which functions take a recursive structure apart, and which build one, in the way that `fuse` needs.

use crate::base::Name;
use crate::core::{Case, Evaluation, Expr, Function, Occurrences, Pattern, Var, is_arithmetic};

/// A function that matches one parameter, and calls itself on a field of it that it needs for nothing
/// else: `map`, `foldl`, `take`, or `zip` in either list.
#[derive(Clone)]
pub(super) struct Consumer {
    pub position: usize,
    /// The function, with the parameter mentioned only in that match.
    pub function: Function,
}

/// A function that calls itself only as its result, or in a field of its result.
#[derive(Clone, Default)]
pub(super) struct Producer {
    /// Whether it does call itself in a field.
    pub builds: bool,
    /// The other functions that it calls in those places.
    pub partners: Vec<Name>,
    /// Whether a cell is no more work than a step along a list, as in a range and unlike in `map` or `filter`.
    pub is_steady: bool,
}

pub(super) fn consumers(function: &Function) -> Vec<Consumer> {
    let mut calls = vec![];
    function.body.walk(&mut |expr| match expr {
        Expr::Call(name, args, _) if *name == function.name => calls.push(args),
        _ => {}
    });
    let consumer = |position: usize| {
        let field = |args: &&Vec<Expr>| if let Expr::Var(var) = args[position] { Some(var) } else { None };
        let fields: Vec<Var> = calls.iter().map(field).collect::<Option<_>>()?;
        if fields.is_empty() || fields.iter().any(|field| function.params.contains(field)) {
            return None;
        }
        let (mut function, param) = (function.clone(), function.params[position]);
        let Expr::Case(case) = first_match(&mut function.body, param)? else { return None };
        let is_field = |var: &Var| case.branches.iter().any(|branch| branch.pattern.vars().contains(var));
        if !fields.iter().all(is_field) {
            return None;
        }
        rebuild_in_branches(case, param);
        let occurrences = Occurrences::of(&mut function.body);
        (occurrences.uses(param) == 1 && !fields.iter().any(|&field| occurrences.is_repeated(field)))
            .then_some(Consumer { position, function })
    };
    (0..function.arity()).filter_map(consumer).collect()
}

/// The case on a variable, if all that comes before it is so cheap that it may be done again.
pub(super) fn first_match(expr: &mut Expr, var: Var) -> Option<&mut Expr> {
    let is_trivial = |expr: &Expr| match expr {
        Expr::Prim(primitive, operands, _) => is_arithmetic(*primitive) && operands.iter().all(Expr::is_atom),
        _ => expr.is_atom(),
    };
    if matches!(expr, Expr::Case(case) if case.scrutinee == Expr::Var(var)) {
        return Some(expr);
    }
    match expr {
        Expr::Case(case) if is_trivial(&case.scrutinee) => {
            case.bodies_mut().find_map(|body| first_match(body, var))
        }
        Expr::Let(binding) if binding.evaluation == Evaluation::Strict && is_trivial(&binding.value) => {
            first_match(&mut binding.body, var)
        }
        _ => None,
    }
}

/// Writes `list@(x : xs) -> f list` as `x : xs -> f (x : xs)`.
fn rebuild_in_branches(case: &mut Case, whole: Var) {
    for branch in &mut case.branches {
        if let Pattern::Con(name, fields) = &branch.pattern {
            branch.body.substitute(whole, &Expr::Con(*name, Expr::vars(fields)));
        }
    }
}

pub(super) fn producer(function: &Function) -> Option<Producer> {
    let mut body = function.body.clone();
    let occurrences = Occurrences::of(&mut body);
    let (mut producer, mut in_fields, mut as_results) = (Producer::default(), 0, 0);
    let mut does_more = false;
    for result in body.results(&occurrences) {
        let is_field = result.is_value();
        does_more |= is_field && suspends_work(result);
        for_each_outer_call(result, &mut |name| match name == function.name {
            true if is_field => in_fields += 1,
            true => as_results += 1,
            false => producer.partners.push(name),
        });
    }
    let mut own_calls = 0;
    body.walk(&mut |expr| match expr {
        Expr::Call(name, ..) | Expr::Partial(name, _) if *name == function.name => own_calls += 1,
        Expr::Call(..) | Expr::Apply(..) | Expr::Or(..) | Expr::Free(..) => does_more = true,
        Expr::Prim(primitive, ..) => does_more |= !is_arithmetic(*primitive),
        _ => {}
    });
    (producer.builds, producer.is_steady) = (in_fields > 0, as_results == 0 && !does_more);
    (own_calls == in_fields + as_results).then_some(producer)
}

/// Whether a value has a part that is neither there already nor a call.
fn suspends_work(expr: &Expr) -> bool {
    match expr {
        Expr::Con(_, fields) => fields.iter().any(suspends_work),
        _ => !(expr.is_atom() || matches!(expr, Expr::Call(..))),
    }
}

/// The parameter that a function matches before all else, unless it passes itself a list of its own there.
pub(super) fn opened(function: &Function) -> Option<(usize, &Case)> {
    let Expr::Case(case) = &function.body else { return None };
    let position = function.params.iter().position(|&param| case.scrutinee == Expr::Var(param))?;
    let feeds_itself = |part: &Expr| matches!(part, Expr::Call(name, args, _) if *name == function.name && !matches!(args[position], Expr::Var(_)));
    (!function.body.contains(feeds_itself)).then_some((position, case))
}

/// Visits the calls that have only constructors above them.
fn for_each_outer_call(expr: &Expr, visit: &mut impl FnMut(Name)) {
    match expr {
        Expr::Call(name, ..) => visit(*name),
        Expr::Con(_, fields) => fields.iter().for_each(|field| for_each_outer_call(field, visit)),
        _ => {}
    }
}
