//! Sums and products that wait for a recursive call become loops.
//!
//! ```text
//! total []       = 0                        total' []       sum = sum + 0
//! total (x : xs) = x + total xs     ~>      total' (x : xs) sum = let! s = sum + x in total' xs s
//! ```
//!
//! Integers are exact, so the result is the same, and so is the order of evaluation. It matters under
//! a choice point, where each answer would return through all the waiting frames again. The pass comes
//! last, and so leaves alone the calls that are evaluated before a choice, or remembered across one.

use super::effects::Inventory;
use crate::base::{Name, Set};
use crate::core::{Evaluation, Expr, Function, Occurrences, Primitive, Program, Var};

pub fn apply(program: &mut Program, inventory: &Inventory) {
    if !inventory.may_choose() {
        return;
    }
    let mut loops = vec![];
    for function in program.functions.values_mut() {
        if !inventory.has_variables() {
            let mut values = function.evaluated.iter().copied().collect();
            call_last(&mut function.body, function.name, &mut values);
        }
        loops.extend(split(function));
    }
    loops.into_iter().for_each(|function| program.add_function(function));
}

/// Turns `let! y = f xs in x + y` into `x + f xs` where `x` is among the values.
fn call_last(expr: &mut Expr, function: Name, values: &mut Set<Var>) {
    let known = values.len();
    if let Expr::Let(binding) = expr
        && binding.evaluation == Evaluation::Strict
    {
        let is_value = |operand: &Expr| match operand {
            Expr::Var(var) => values.contains(var),
            other => matches!(other, Expr::Lit(_)),
        };
        if matches!(binding.value, Expr::Call(callee, ..) if callee == function)
            && let Expr::Prim(Primitive::Add | Primitive::Multiply, operands, _) = &mut binding.body
            && let Some(result) = operands.iter().position(|operand| *operand == Expr::Var(binding.var))
            && is_value(&operands[1 - result])
        {
            operands.swap(result, 1);
            operands[1] = binding.value.take();
            *expr = binding.body.take();
            return;
        }
        call_last(&mut binding.value, function, values);
        values.insert(binding.var);
        if let Expr::Var(alias) = binding.value {
            values.insert(alias);
        }
        call_last(&mut binding.body, function, values);
    } else {
        expr.for_each_child_mut(|child| call_last(child, function, values));
    }
    values.truncate(known);
}

/// The operation that waits for a call of the function, and the position of its other operand.
fn waiting(result: &Expr, function: Name) -> Option<(Primitive, usize)> {
    let Expr::Prim(operation @ (Primitive::Add | Primitive::Multiply), operands, _) = result else {
        return None;
    };
    match operands[..] {
        [_, Expr::Call(callee, ..)] if callee == function => Some((*operation, 0)),
        [Expr::Call(callee, ..), Expr::Lit(_)] if callee == function => Some((*operation, 1)),
        _ => None,
    }
}

/// Gives the loop, and makes the function enter it at its first operation. Until then, the result may
/// be a free variable, which an operation would wait for.
fn split(function: &mut Function) -> Option<Function> {
    let name = function.name;
    if !function.body.contains(|expr| waiting(expr, name).is_some()) {
        return None;
    }
    let occurrences = Occurrences::of(&mut function.body);
    let ends = function.body.results(&occurrences);
    let (operation, place) = ends.iter().find_map(|end| Some((waiting(end, name)?.0, end.span())))?;
    // A recursion without an end should still run into the heap's limit.
    if ends.iter().all(|end| waiting(end, name).is_some()) {
        return None;
    }
    let mut worker = Function { name: name.with_suffix("#loop"), signature: None, ..function.clone() };
    let sum = worker.variables.fresh(None);
    worker.params.push(sum);
    worker.evaluated.push(sum);
    let looped = worker.name;
    for (Function { body, variables, .. }, sum) in
        [(&mut *function, None), (&mut worker, Some(Expr::Var(sum)))]
    {
        for end in body.results(&occurrences) {
            let add = |operand, span| match sum.clone() {
                Some(sum) => Expr::Prim(operation, vec![sum, operand], span),
                None => Expr::Prim(Primitive::EnsureNotFree, vec![operand], span),
            };
            *end = match (waiting(end, name).filter(|it| it.0 == operation), end.take()) {
                (Some((_, position)), Expr::Prim(_, mut operands, span)) => {
                    let (operand, next) = (operands.remove(position), variables.fresh(None));
                    let again = enter(looped, operands.remove(0), Expr::Var(next));
                    Expr::bind(next, Evaluation::Strict, add(operand, span), again)
                }
                (_, other) => match (&sum, &other) {
                    (None, _) => other,
                    (Some(sum), Expr::Call(callee, ..)) if *callee == name => {
                        enter(looped, other, sum.clone())
                    }
                    (Some(_), _) => add(other, place),
                },
            };
        }
    }
    Some(worker)
}

/// Turns a call of the function into one of its loop.
fn enter(looped: Name, call: Expr, sum: Expr) -> Expr {
    let Expr::Call(_, mut args, span) = call else { unreachable!("it has been found to be a call") };
    args.push(sum);
    Expr::Call(looped, args, span)
}
