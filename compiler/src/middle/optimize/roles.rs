//! Which functions take a recursive structure apart, and which build one, in the way that `fuse` needs.

use crate::base::Name;
use crate::core::{Case, Evaluation, Expr, Function, Occurrences, Pattern, Var, is_arithmetic};
use crate::prelude;

/// A function that matches one parameter, and passes on a field of it that it needs for nothing else:
/// `map`, `foldl`, `take`, or `zip` in either list. Or one that only carries the parameter along, as the
/// inner loop of a comprehension does with the rest of the outer list.
#[derive(Clone)]
pub(super) struct Consumer {
    pub position: usize,
    /// The function, with the parameter mentioned only in that match.
    pub function: Function,
    pub matches: bool,
    /// Whether it matches, and passes the field to itself.
    pub is_loop: bool,
    /// The other functions that it passes the rest to, each with the position.
    pub receivers: Vec<(Name, usize)>,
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
    function.body.walk(&mut |expr| {
        if let Expr::Call(name, args, _) = expr {
            calls.push((*name, &args[..]));
        }
    });
    if calls.is_empty() {
        return vec![];
    }
    let mut copy = function.clone();
    let occurrences = Occurrences::of(&mut copy.body);
    let consumer = |position: usize| match first_match(&mut copy.body, function.params[position]) {
        Some(_) => matcher(function, position, &calls),
        None => carrier(function, position, &calls, &occurrences),
    };
    (0..function.arity()).filter_map(consumer).collect()
}

type Calls<'e> = [(Name, &'e [Expr])];

/// The calls of other functions that have the variable as an argument.
fn receivers(function: Name, var: Var, calls: &Calls<'_>) -> Vec<(Name, usize)> {
    let position = |args: &[Expr]| args.iter().position(|arg| *arg == Expr::Var(var));
    let others = calls.iter().filter(|(name, _)| *name != function);
    others.filter_map(|(name, args)| Some((*name, position(args)?))).collect()
}

/// What a function passes to itself in one position, if those are all variables.
fn passed_to_itself(function: Name, position: usize, calls: &Calls<'_>) -> Option<Vec<Var>> {
    let own = calls.iter().filter(|(name, _)| *name == function);
    own.map(|(_, args)| if let Expr::Var(var) = args[position] { Some(var) } else { None }).collect()
}

fn matcher(function: &Function, position: usize, calls: &Calls<'_>) -> Option<Consumer> {
    let mut fields = passed_to_itself(function.name, position, calls)?;
    let (mut function, param, is_loop) = (function.clone(), function.params[position], !fields.is_empty());
    let Expr::Case(case) = first_match(&mut function.body, param)? else { return None };
    let is_field = |var: &Var| case.branches.iter().any(|branch| branch.pattern.vars().contains(var));
    if !fields.iter().all(is_field) {
        return None;
    }
    if !is_loop {
        fields.push(case.branches.iter().find_map(|branch| match &branch.pattern {
            Pattern::Con(name, cell) if *name == prelude!(":") => Some(cell[1]),
            _ => None,
        })?);
    }
    let receivers = receivers(function.name, fields[0], calls);
    rebuild_in_branches(case, param);
    let occurrences = Occurrences::of(&mut function.body);
    (occurrences.uses(param) == 1 && !fields.iter().any(|&field| occurrences.is_repeated(field)))
        .then_some(Consumer { position, function, matches: true, is_loop, receivers })
}

fn carrier(
    function: &Function,
    position: usize,
    calls: &Calls<'_>,
    occurrences: &Occurrences,
) -> Option<Consumer> {
    let param = function.params[position];
    let (own, receivers) =
        (passed_to_itself(function.name, position, calls)?, receivers(function.name, param, calls));
    let only_carries = !receivers.is_empty()
        && own.iter().all(|&var| var == param)
        && occurrences.uses(param) as usize == own.len() + receivers.len()
        && !occurrences.is_repeated(param);
    only_carries.then(|| Consumer {
        position,
        function: function.clone(),
        matches: false,
        is_loop: false,
        receivers,
    })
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
