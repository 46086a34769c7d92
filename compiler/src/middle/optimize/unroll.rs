//! Running a consumer on a list that is written out, so that its cells are not built.
//!
//! ```text
//! all p [a, b]     ~>     p a && p b
//! ```

use super::Optimized;
use super::appends::is_nil;
use super::branches::branch_for;
use super::fuse::under_bindings;
use super::roles::{Consumer, first_match, opened};
use super::simplify::Simplifier;
use crate::base::Span;
use crate::core::{Branch, Expr, Function, Literal, Occurrences};
use crate::prelude;

/// The size up to which a consumer is copied, once for each cell that a call writes out.
const UNROLLED: usize = 120;
/// The same if the elements pick its branches, so that the copies differ and dissolve into each other.
const INTERPRETED: usize = 320;
/// A call is copied to so many results of its argument, of which so many may be other than `[]`.
const RESULTS: usize = 8;
const FULL_RESULTS: usize = 2;

impl Simplifier<'_, '_> {
    /// The consumer's code for the first of so many written cells, if copying it for each is affordable.
    pub fn step(&mut self, consumer: &Consumer, cells: usize, list: &Expr) -> Option<Expr> {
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
    pub fn try_open(
        &mut self,
        callee: &Optimized,
        mut args: Vec<Expr>,
        span: Span,
    ) -> Result<Expr, Vec<Expr>> {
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
    pub fn written_cells(&self, list: &Expr, consumer: &Optimized) -> Option<usize> {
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
