//! A match in progress, as it is known before the run.
//!
//! Its *unknowns* are the pattern's variables that are still unbound. They exist only here: binding
//! one is a substitution.

use crate::base::{Name, Set};
use crate::core::{Expr, Var};

#[derive(Clone)]
pub struct State {
    /// What is left of the pattern, each part with the variable that holds its term. The next is first.
    pub pairs: Vec<(Expr, Var)>,
    /// What the rule's variables stand for, if the match returns them.
    pub results: Vec<Expr>,
    /// Free variables of the run, with what they are to be bound to. The `xs` of `xs ++ ys` is one: it
    /// grows at its end in each round, and to return it would take a walk back for every answer.
    pub holes: Vec<(Var, Expr)>,
}

impl State {
    pub fn substitute(&mut self, var: Var, value: &Expr) {
        let patterns = self.pairs.iter_mut().map(|(pattern, _)| pattern);
        let outputs = self.results.iter_mut().chain(self.holes.iter_mut().map(|(_, value)| value));
        patterns.chain(outputs).for_each(|expr| expr.substitute(var, value));
    }

    /// The part of the next pattern that has to be evaluated first.
    pub fn redex(&mut self) -> &mut Expr {
        redex(&mut self.pairs[0].0)
    }

    /// Puts something in the place from which the redex has been taken.
    pub fn with(mut self, expr: Expr) -> State {
        *self.redex() = expr;
        self
    }

    /// Settles the pairs whose pattern is an unknown that no other pattern mentions. They evaluate
    /// nothing, so they need not wait for their turn. Gives the terms.
    pub fn settle(&mut self, unknowns: &Set<Var>) -> Vec<Var> {
        let (mut terms, mut position) = (vec![], 0);
        while let Some(&(ref pattern, term)) = self.pairs.get(position) {
            let mentions = |var| self.pairs.iter().filter(|pair| uses_on_a_path(&pair.0, var) > 0).count();
            match *pattern {
                Expr::Var(var) if unknowns.contains(&var) && (position == 0 || mentions(var) == 1) => {
                    self.pairs.remove(position);
                    self.substitute(var, &Expr::Var(term));
                    terms.push(term);
                }
                _ => position += 1,
            }
        }
        terms
    }

    /// All of it as one expression, for comparing states.
    pub fn summary(&self) -> Expr {
        let group = |parts: Vec<Expr>| Expr::Con(Name::tuple(0), parts);
        let pairs = self.pairs.iter().flat_map(|(pattern, term)| [pattern.clone(), Expr::Var(*term)]);
        let holes = self.holes.iter().flat_map(|(hole, value)| [Expr::Var(*hole), value.clone()]);
        group(vec![group(pairs.collect()), group(self.results.clone()), group(holes.collect())])
    }
}

fn redex(expr: &mut Expr) -> &mut Expr {
    let is_head = |expr: &Expr| expr.is_value() || matches!(expr, Expr::Var(_));
    match expr {
        Expr::Case(case) if is_head(&case.scrutinee) => expr,
        Expr::Apply(function, ..) if is_head(function) => expr,
        Expr::Case(case) => redex(&mut case.scrutinee),
        Expr::Apply(function, ..) => redex(function),
        _ => expr,
    }
}

/// How often one evaluation of the expression may use a variable.
pub fn uses_on_a_path(expr: &Expr, var: Var) -> usize {
    let uses = |part| uses_on_a_path(part, var);
    match expr {
        Expr::Var(other) => usize::from(*other == var),
        Expr::Or(left, right, _) => uses(left).max(uses(right)),
        Expr::Case(case) => uses(&case.scrutinee) + case.bodies().map(uses).max().unwrap_or(0),
        _ => {
            let mut sum = 0;
            expr.for_each_child(|child| sum += uses(child));
            sum
        }
    }
}
