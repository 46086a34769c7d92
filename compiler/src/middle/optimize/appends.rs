//! Appending copies its first list, which these rules avoid.
//!
//! ```text
//! (xs ++ ys) ++ zs     ~>     xs ++ (ys ++ zs)
//! "(" ++ ys            ~>     '(' : ys
//! xs ++ []             ~>     xs                  in a program without free variables
//! ```
//!
//! A function that appends the results of its own calls, as a printer of trees does, copies each element
//! once for each level. Fused with the appending, it gets the rest as a parameter and copies nothing:
//!
//! ```text
//! flat (N l x r) = flat l ++ x : flat r     ~>     flat#1 (N l x r) rest = flat#1 l (x : flat#1 r rest)
//! ```

use super::Optimizer;
use super::roles::{Consumer, opened};
use super::simplify::{Simplifier, take_bindings, wrap};
use crate::base::{Name, Span};
use crate::core::{Case, Expr, Function, Literal, Pattern, Primitive};
use crate::prelude;

/// The bytes up to which a recursive function spells out a string that it appends to.
const SPELLED: usize = 8;
/// What a cell takes of the function's room. A long written list is better left a constant.
const CELL_ROOM: usize = 4;

/// A function that copies one list, and at its end gives something that depends on the other parameters.
#[derive(Clone, Copy)]
struct Appender<'f> {
    position: usize,
    function: &'f Function,
    end: &'f Expr,
}

impl<'f> Appender<'f> {
    fn of(function: &'f Function) -> Option<Appender<'f>> {
        let Expr::Case(case) = &function.body else { return None };
        let position = function.params.iter().position(|&param| case.scrutinee == Expr::Var(param))?;
        let (cell, copy) = branch(case, prelude!(":"))?;
        let Expr::Con(_, fields) = copy else { return None };
        let [first, Expr::Call(callee, args, _)] = &fields[..] else { return None };
        let passed = |index: usize| if index == position { cell.vars()[1] } else { function.params[index] };
        let copies = is_cell(copy)
            && *first == Expr::Var(cell.vars()[0])
            && *callee == function.name
            && args.iter().enumerate().all(|(index, arg)| *arg == Expr::Var(passed(index)));
        let (_, end) = branch(case, prelude!("[]")).filter(|_| copies)?;
        Some(Appender { position, function, end })
    }

    /// The position of the parameter that an expression is, unless that is the list.
    fn parameter(self, expr: &Expr) -> Option<usize> {
        let position = self.function.params.iter().position(|&param| *expr == Expr::Var(param));
        position.filter(|&position| position != self.position)
    }
}

fn branch(case: &Case, constructor: Name) -> Option<(&Pattern, &Expr)> {
    let branch =
        case.branches.iter().find(|it| matches!(it.pattern, Pattern::Con(name, _) if name == constructor))?;
    Some((&branch.pattern, &branch.body))
}

fn is_cell(expr: &Expr) -> bool {
    matches!(expr, Expr::Con(name, _) if *name == prelude!(":"))
}

pub(super) fn is_nil(expr: &Expr) -> bool {
    matches!(expr, Expr::Con(name, _) if *name == prelude!("[]"))
}

impl Simplifier<'_, '_> {
    /// Gives the arguments back unless the function appends, and a rule spares it some copying.
    pub fn try_append(
        &mut self,
        function: &Function,
        mut args: Vec<Expr>,
        span: Span,
    ) -> Result<Expr, Vec<Expr>> {
        let Some(appender) = Appender::of(function) else { return Err(args) };
        let position = appender.position;
        // The copying would narrow a free variable.
        if !self.optimizer.inventory.has_variables() && self.optimizer.ends_in_nil(appender, &args) {
            self.changed = true;
            return Ok(args.swap_remove(position));
        }
        let mut list = args[position].take();
        let bindings = take_bindings(&mut list);
        let is_hot = self.optimizer.active.last().is_some_and(|&name| self.optimizer.is_in_a_cycle(name));
        if is_hot && matches!(&list, Expr::Lit(Literal::String(text)) if text.len() <= SPELLED) {
            list = list.unpacked();
        }
        let Some(rest) = self.optimizer.rest_of(&mut list).filter(|_| self.room >= CELL_ROOM) else {
            args[position] = wrap(bindings, list);
            return Err(args);
        };
        (self.changed, self.room) = (true, self.room - CELL_ROOM);
        args[position] = rest.take();
        *rest = self.in_branch(|simplifier| simplifier.call(function.name, args, span));
        Ok(wrap(bindings, list))
    }
}

impl Optimizer<'_> {
    fn appender(&self, name: Name) -> Option<Appender<'_>> {
        Appender::of(&self.done(name)?.function)
    }

    /// The position of the list that a function's result ends in, if it needs that for nothing else.
    fn rest_parameter(&self, name: Name) -> Option<usize> {
        self.entries[&name].rest.or_else(|| self.appender(name).and_then(|it| it.parameter(it.end)))
    }

    /// Notes that a fused function ends in the same list as its consumer, which its code no longer shows.
    pub(super) fn inherit_rest(&mut self, fused: Name, consumer: &Consumer) {
        let added = |rest: usize| rest + self.arity(fused) - consumer.function.arity();
        let rest = self.rest_parameter(consumer.function.name).filter(|&rest| rest != consumer.position);
        self.entries[&fused].rest =
            rest.map(|rest| if rest < consumer.position { rest } else { added(rest) });
    }

    /// The part of an expression that its list ends in, and that it needs for nothing else.
    fn rest_of<'e>(&self, list: &'e mut Expr) -> Option<&'e mut Expr> {
        match list {
            Expr::Con(name, parts) if *name == prelude!(":") => parts.last_mut(),
            Expr::Prim(Primitive::ShowInt, parts, _) => parts.last_mut(),
            Expr::Call(name, args, _) => args.get_mut(self.rest_parameter(*name)?),
            _ => None,
        }
    }

    /// Whether a call appends nothing: its end is `[]`, or gives `[]` for the `[]` that it matches first.
    fn ends_in_nil(&self, appender: Appender<'_>, args: &[Expr]) -> bool {
        let is_given_nil =
            |expr: &Expr| appender.parameter(expr).is_some_and(|position| is_nil(&args[position]));
        let (matched, case) = match appender.end {
            Expr::Case(case) => (&case.scrutinee, &**case),
            Expr::Call(name, passed, _)
                if let Some((position, case)) = self.done(*name).and_then(|done| opened(&done.function)) =>
            {
                (&passed[position], case)
            }
            end => return is_given_nil(end),
        };
        is_given_nil(matched) && branch(case, prelude!("[]")).is_some_and(|(_, body)| is_nil(body))
    }

    /// Whether the second function gains by fusing with the first, which appends.
    pub(super) fn takes_the_rest(&self, consumer: &Function, producer: &Function) -> bool {
        Appender::of(consumer).is_some_and(|it| it.parameter(it.end).is_some())
            && self.appends_its_results(producer)
    }

    /// Whether it calls itself in several places, and appends to one of the results.
    pub(super) fn appends_its_results(&self, function: &Function) -> bool {
        let is_own = |expr: &Expr| matches!(expr, Expr::Call(name, ..) if *name == function.name);
        let (mut own_calls, mut appends) = (0, false);
        function.body.walk(&mut |expr| match expr {
            _ if is_own(expr) => own_calls += 1,
            Expr::Call(name, args, _) if args.iter().any(is_own) => {
                appends |= self.appender(*name).is_some_and(|it| is_own(&args[it.position]));
            }
            _ => {}
        });
        own_calls > 1 && appends && !self.inventory.may_choose()
    }
}
