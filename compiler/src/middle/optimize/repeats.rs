//! A test that is made again at once is made once.
//!
//! Guards such as `x < y` and `x > y` on strings are two calls of one comparison:
//!
//! ```text
//! case compare x y of LT -> a                         let! c = compare x y in
//!   _ -> case compare x y of GT -> b; _ -> d     ~>   case c of LT -> a; GT -> b; _ -> d
//! ```
//!
//! The function must only inspect its arguments. Those are shared, so the second call would find all
//! choices made and all variables bound, and give the same.

use super::Optimizer;
use super::simplify::Simplifier;
use crate::base::{Name, Set};
use crate::core::{Case, Effects, Evaluation, Expr, Primitive, is_arithmetic};

/// The most functions that a test may reach.
const REACH: usize = 8;

impl Simplifier<'_, '_> {
    /// A simplified case, with a name for its scrutinee if a branch starts by computing that again.
    pub fn test_once(&mut self, mut expr: Expr) -> Expr {
        let Expr::Case(case) = &mut expr else { return expr };
        let Expr::Call(name, args, _) = &case.scrutinee else { return expr };
        let is_test =
            args.iter().all(Expr::is_atom) && case.branches.iter().all(|it| it.pattern.vars().is_empty());
        if !is_test {
            return expr;
        }
        let (name, args) = (*name, args.clone());
        let repeats = repeats(case, name, &args);
        if repeats.is_empty() || !self.optimizer.only_inspects(name) {
            return expr;
        }
        self.changed = true;
        let result = self.variables.fresh(None);
        repeats.into_iter().for_each(|call| *call = Expr::Var(result));
        let test = std::mem::replace(&mut case.scrutinee, Expr::Var(result));
        Expr::bind(result, Evaluation::Strict, test, expr)
    }
}

/// The copies of a call that the branches start with.
fn repeats<'e>(case: &'e mut Case, name: Name, args: &[Expr]) -> Vec<&'e mut Expr> {
    let firsts = case.bodies_mut().filter_map(|body| match body {
        Expr::Case(inner) => Some(&mut inner.scrutinee),
        Expr::Let(binding) if binding.evaluation == Evaluation::Strict => Some(&mut binding.value),
        _ => None,
    });
    firsts
        .filter(|first| matches!(first, Expr::Call(callee, same, _) if *callee == name && same == args))
        .collect()
}

fn only_computes(primitive: Primitive) -> bool {
    is_arithmetic(primitive) && (Effects::RAISES | Effects::FAILS).contains(primitive.effects())
}

impl Optimizer<'_> {
    /// Whether all that it reaches only matches, computes and builds.
    fn only_inspects(&self, name: Name) -> bool {
        let mut reached: Set<Name> = [name].into_iter().collect();
        for next in 0..REACH {
            let Some(&name) = reached.get_index(next) else { return true };
            let does_more = |part: &Expr| match part {
                Expr::Prim(primitive, ..) => !only_computes(*primitive),
                _ => matches!(part, Expr::Apply(..) | Expr::Or(..) | Expr::Free(..)),
            };
            let Some(done) = self.done(name).filter(|done| !done.function.body.contains(does_more)) else {
                break;
            };
            reached.extend(&done.mentions);
        }
        false
    }
}
