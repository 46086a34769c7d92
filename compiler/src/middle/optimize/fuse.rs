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

use super::Optimizer;
use super::appends::is_nil;
use super::roles::{Consumer, first_match};
use super::simplify::{Simplifier, take_bindings, wrap};
use crate::base::{Name, Set, Span};
use crate::core::{Case, Evaluation, Expr, Function, Literal, Occurrences, Pattern, Renaming, Variables};

/// The size up to which a function is looked at as a consumer or a producer.
pub(super) const FUSIBLE: usize = 240;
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
}

fn may_be_list(arg: &Expr) -> bool {
    !arg.is_atom() || is_nil(arg) || matches!(arg, Expr::Lit(Literal::String(_)))
}

pub(super) fn under_bindings(expr: &Expr) -> &Expr {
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
        let walks_own = |other: Name, args: &[Expr]| {
            self.done(other).is_some_and(|other| {
                other.consumers().iter().any(|it| it.is_loop && is_own(&args[it.position]))
            })
        };
        function.body.contains(|part| matches!(part, Expr::Call(other, args, _) if *other != function.name && walks_own(*other, args)))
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
