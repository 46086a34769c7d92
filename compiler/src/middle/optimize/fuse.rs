//! Fusion: a function that is called on the result of another becomes one loop, and no list is built.
//!
//! The consumer's match moves into each result of the producer (Wadler, "Deforestation", 1990):
//!
//! ```text
//! count n []       = n                          count#1 n a b = if a > b then n
//! count n (_ : xs) = count (n + 1) xs     ~>                    else count (n + 1) (range (a + 1) b)
//! range a b = if a > b then [] else a : range (a + 1) b
//! ```
//!
//! The call that is left has the same shape, and so becomes `count#1 (n + 1) (a + 1) b`. No function
//! is known by name: `roles` tells consumers and producers by their code, so the user's own fuse too.
//! A consumer may be several functions that pass the rest of the list to each other, as `concat` is.
//!
//! Each cell was a suspension with one use, which now runs at that use. So everything is evaluated in
//! the same order, and choices are made as before. But a suspension may outlive a choice and save its
//! work, so where the program may choose, only a producer that is no dearer than a walk is fused.

use std::rc::Rc;

use super::appends::is_nil;
use super::branches::branch_for;
use super::roles::{Consumer, first_match, opened};
use super::simplify::{Simplifier, take_bindings, wrap};
use super::{Optimized, Optimizer};
use crate::base::{Name, Set, Span};
use crate::core::{
    Branch, Case, Evaluation, Expr, Function, Literal, Occurrences, Pattern, Renaming, Variables,
};
use crate::prelude;

/// The size up to which a function is looked at as a consumer or a producer.
pub(super) const FUSIBLE: usize = 240;
/// The size up to which a consumer is copied, once for each cell that a call writes out.
const UNROLLED: usize = 120;
/// The same if the elements pick its branches, so that the copies differ and dissolve into each other.
const INTERPRETED: usize = 320;
/// A call is copied to so many results of its argument, of which so many may be other than `[]`.
const RESULTS: usize = 8;
const FULL_RESULTS: usize = 2;
/// The most functions that one consumer or producer is made of.
const MEMBERS: usize = 6;

/// A consumer, the position of its argument, and the producer of that.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Pair(Name, usize, Name);

impl Simplifier<'_, '_> {
    /// Gives the arguments back unless the call is fused with one of them.
    pub fn try_fuse(&mut self, name: Name, args: Vec<Expr>, span: Span) -> Result<Expr, Vec<Expr>> {
        if args.len() != self.optimizer.arity(name)
            || !args.iter().any(may_be_list)
            || !self.optimizer.is_in_a_loop()
        {
            return Err(args);
        }
        let Some(callee) = self.optimizer.optimized(name) else { return Err(args) };
        let mut args = match self.try_append(&callee.function, args, span) {
            Ok(appended) => return Ok(appended),
            Err(args) => args,
        };
        for consumer in callee.consumers() {
            let position = consumer.position;
            if !may_be_list(&args[position]) || !self.optimizer.leads_to_a_loop(consumer) {
                continue;
            }
            let fused = match under_bindings(&args[position]) {
                Expr::Call(producer, ..) => self.optimizer.fusion(consumer, *producer),
                _ => None,
            };
            let cells =
                self.written_cells(under_bindings(&args[position]), &callee).filter(|_| consumer.matches);
            let step = cells
                .filter(|_| fused.is_none())
                .and_then(|cells| self.step(consumer, cells, &args[position]));
            if fused.is_none() && step.is_none() {
                continue;
            }
            self.changed = true;
            let bindings = take_bindings(&mut args[position]);
            let call = if let Some(step) = step {
                self.substitute(&consumer.function, &consumer.function.params, &step, args, span)
            } else {
                let (Some(fused), Expr::Call(_, inner, _)) = (fused, args[position].take()) else {
                    unreachable!("it was a call")
                };
                args.splice(position..=position, inner);
                self.call(fused, args, span)
            };
            return Ok(wrap(bindings, call));
        }
        self.try_open(&callee, args, span)
    }

    /// The consumer's code for the first of so many written cells, if copying it for each is affordable.
    fn step(&mut self, consumer: &Consumer, cells: usize, list: &Expr) -> Option<Expr> {
        let mut body = consumer.function.body.clone();
        let place = first_match(&mut body, consumer.function.params[consumer.position])?;
        let limit =
            if select_for_element(place, under_bindings(list)).is_some() { INTERPRETED } else { UNROLLED };
        let size = body.size();
        (cells * size <= limit.min(self.budget)).then(|| {
            self.budget -= size;
            body
        })
    }

    /// Runs the first match of a function on a short list, or takes the call to where that list is made.
    fn try_open(&mut self, callee: &Optimized, mut args: Vec<Expr>, span: Span) -> Result<Expr, Vec<Expr>> {
        let function = &callee.function;
        let Some((position, case)) = (callee.size <= UNROLLED).then(|| opened(function)).flatten() else {
            return Err(args);
        };
        let list = &mut args[position];
        if is_short_list(list) {
            let taken = branch_for(case, list).and_then(|index| case.bodies().nth(index));
            let Some(budget) = self.budget.checked_sub(1 + taken.map_or(0, Expr::size)) else {
                return Err(args);
            };
            self.budget = budget;
            Ok(self.substitute(function, &function.params, &function.body, args, span))
        } else if matches!(list, Expr::Case(_) | Expr::Let(_))
            && self.budget >= callee.size
            && gives_short_lists(list)
        {
            let list = args.remove(position);
            Ok(self.at_each_result(list, args, |simplifier, result, mut args| {
                args.insert(position, result);
                simplifier.call(function.name, args, span)
            }))
        } else {
            Err(args)
        }
    }

    /// The number of cells in a list that is written out up to its end, or up to a producer.
    fn written_cells(&self, list: &Expr, consumer: &Optimized) -> Option<usize> {
        match list {
            Expr::Con(name, fields) if *name == prelude!(":") => match &fields[1] {
                Expr::Call(producer, ..) => self.optimizer.is_producer(*producer).then_some(1),
                Expr::Con(_, none) if none.is_empty() => Some(1),
                rest => Some(1 + self.written_cells(rest, consumer)?),
            },
            // A string is compact, so it is only worth spelling out for a test, as in ``c `elem` "+-"``.
            Expr::Lit(Literal::String(text)) if is_test(&consumer.function) => Some(text.len().max(1)),
            _ => None,
        }
    }
}

/// If the match of a list goes on to match the first element, drops the branches that this does not take.
fn select_for_element(matching: &mut Expr, list: &Expr) -> Option<()> {
    let (Expr::Case(outer), Expr::Con(_, cell)) = (matching, list) else { return None };
    let index = branch_for(outer, list)?;
    let Branch { pattern, body: Expr::Case(inner) } = outer.branches.get_mut(index)? else { return None };
    let is_element = inner.scrutinee == Expr::Var(*pattern.vars().first()?);
    let taken = branch_for(inner, &cell[0]).filter(|&taken| is_element && taken < inner.branches.len())?;
    (inner.bodies().count() > 1)
        .then(|| (inner.branches, inner.default) = (vec![inner.branches.swap_remove(taken)], None))
}

fn may_be_list(arg: &Expr) -> bool {
    !arg.is_atom() || is_nil(arg) || matches!(arg, Expr::Lit(Literal::String(_)))
}

/// Whether it is a list of at most one element, as a parser gives it.
fn is_short_list(expr: &Expr) -> bool {
    is_nil(expr) || matches!(expr, Expr::Con(name, cell) if *name == prelude!(":") && is_nil(&cell[1]))
}

/// Whether it ends in a few ways, most of them `[]`, and some of them a short list.
fn gives_short_lists(expr: &mut Expr) -> bool {
    let occurrences = Occurrences::of(expr);
    let results = expr.results(&occurrences);
    results.len() <= RESULTS
        && results.iter().any(|result| is_short_list(result))
        && results.iter().filter(|result| !is_nil(result)).count() <= FULL_RESULTS
}

fn is_test(function: &Function) -> bool {
    let is_truth = |body: &Expr| *body == Expr::bool(true) || *body == Expr::bool(false);
    matches!(&function.body, Expr::Case(case) if case.bodies().any(is_truth))
}

fn under_bindings(expr: &Expr) -> &Expr {
    match expr {
        Expr::Let(binding) if binding.evaluation == Evaluation::Lazy => under_bindings(&binding.body),
        _ => expr,
    }
}

impl Optimizer<'_> {
    /// Whether it builds a structure, or leads to a function that does, and may be fused.
    pub(super) fn is_producer(&self, name: Name) -> bool {
        let producer = |name: Name| self.done(name).and_then(|done| done.producer());
        let Some(first) = producer(name) else { return false };
        if self.inventory.may_choose() {
            return first.builds && first.is_steady;
        }
        let mut reached: Set<Name> = [name].into_iter().collect();
        for next in 0..MEMBERS {
            let Some(&name) = reached.get_index(next) else { break };
            match producer(name) {
                Some(producer) if producer.builds => return true,
                producer => reached.extend(producer.iter().flat_map(|it| &it.partners)),
            }
        }
        false
    }

    /// Whether it calls a steady producer on arguments that call nothing, so that sharing it saves little.
    pub(super) fn is_steady_call(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Call(name, args, _)
            if self.is_producer(*name) && !args.iter().any(Expr::has_call))
    }

    /// Whether the list is walked to its end, by the function or by those that it passes the rest to.
    fn leads_to_a_loop(&self, consumer: &Consumer) -> bool {
        let mut path = vec![consumer];
        while let Some(&last) = path.last().filter(|last| !last.is_loop) {
            let next = last.receivers.iter().find_map(|&(name, position)| {
                self.done(name)?.consumers().iter().find(|it| it.position == position)
            });
            let Some(next) = next.filter(|_| path.len() <= MEMBERS) else { return false };
            if let Some(start) = path.iter().position(|&earlier| std::ptr::eq(earlier, next)) {
                return path[start..].iter().any(|it| it.matches);
            }
            path.push(next);
        }
        true
    }

    /// Whether it walks along what its recursive call gives, as naive reversal does. That outweighs its input.
    fn reworks_its_result(&self, function: &Function) -> bool {
        let is_own = |arg: &Expr| matches!(arg, Expr::Call(name, ..) if *name == function.name);
        function.body.contains(|part| {
            matches!(part, Expr::Call(other, args, _) if *other != function.name
                && self.done(*other).is_some_and(|other| other.consumers().iter().any(|it| it.is_loop && is_own(&args[it.position]))))
        })
    }

    /// The function that does the work of both, unless it is not worth making.
    fn fusion(&mut self, consumer: &Consumer, producer: Name) -> Option<Name> {
        let pair = Pair(consumer.function.name, consumer.position, producer);
        if let Some(&fused) = self.fusions.get(&pair) {
            return fused;
        }
        let producer = Rc::clone(self.done(producer)?);
        let takes_the_rest =
            || producer.size <= FUSIBLE && self.takes_the_rest(&consumer.function, &producer.function);
        if !self.is_producer(pair.2) && !takes_the_rest() {
            return None;
        }
        // A constant may be kept, and then has other readers.
        let may_gain = producer.function.arity() > 0 && !self.reworks_its_result(&consumer.function);
        let fused = may_gain.then(|| compose(consumer, &producer.function));
        let fused = fused.and_then(|function| self.add_fusion(function, pair.2));
        fused.into_iter().for_each(|fused| self.inherit_rest(fused, consumer));
        self.fusions.insert(pair, fused);
        fused
    }
}

/// The consumer with the producer's code in place of its match, and the producer's parameters in place
/// of its own. It has the consumer's name yet.
fn compose(consumer: &Consumer, producer: &Function) -> Function {
    let Function { name, mut params, mut body, mut variables, source_name, span, .. } =
        consumer.function.clone();
    let position = consumer.position;
    let mut renaming = Renaming::new(&producer.variables, &mut variables);
    let inner_params = renaming.bind_all(&producer.params);
    if let Some(place) = first_match(&mut body, params[position]) {
        let mut production = renaming.copy(&producer.body);
        let Expr::Case(case) = place.take() else { unreachable!("a match is a case") };
        let occurrences = Occurrences::of(&mut production);
        for result in production.results(&occurrences) {
            *result = match result.take() {
                cell @ Expr::Con(..) => matched(cell, &case, &mut variables),
                other => {
                    let mut args = Expr::vars(&params);
                    args[position] = other;
                    Expr::Call(name, args, case.span)
                }
            };
        }
        *place = production;
    } else {
        body.substitute(params[position], &Expr::Call(producer.name, Expr::vars(&inner_params), Span::NONE));
    }
    params.splice(position..=position, inner_params);
    Function { source_name, span, ..Function::generated(name, variables, params, body) }
}

/// A copy of as much of the case as the constructor needs.
fn matched(cell: Expr, case: &Case, variables: &mut Variables) -> Expr {
    let fits =
        |pattern: &Pattern| matches!((pattern, &cell), (Pattern::Con(a, _), Expr::Con(b, _)) if a == b);
    let branches: Vec<_> = case.branches.iter().filter(|branch| fits(&branch.pattern)).cloned().collect();
    let default = case.default.as_ref().filter(|_| branches.is_empty()).cloned();
    let mut copy = Expr::Case(Box::new(Case { scrutinee: cell, branches, default, ..*case }));
    Renaming::within(variables).rename(&mut copy);
    copy
}
