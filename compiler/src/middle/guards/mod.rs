//! Testing guards before a choice point is pushed.
//!
//! Overlapping rules are a choice, yet mostly one side fails at its first test:
//!
//! ```text
//! merge []       ys = ys          either  fcase xs of [] -> ys; x:xs' -> fcase ys of y:ys' -> ...
//! merge xs       [] = xs          or      fcase ys of [] -> xs
//! merge (x:xs') (y:ys') = ...
//! ```
//!
//! This pass puts those tests in front, as peeks that evaluate nothing. Where they refute one side,
//! the other runs without a choice point; where the arguments are not evaluated yet, or both sides
//! stand (`merge [] []`), the choice stays. With demand, the tested arguments are first attempted,
//! which recovers sequential dispatch unless they make choices of their own.
//!
//! Where several alternatives test the same argument and nothing else, one peek goes to those that
//! are left for each constructor, as Prolog's indexing does.

mod refute;

use super::effects::Inventory;
use crate::base::{Set, Span};
use crate::core::{Branch, Case, CaseKind, Evaluation, Expr, Pattern, Program, Var, Variables};

/// The most alternatives that one peek tells apart.
const MAX_INDEXED: usize = 16;

pub fn apply(program: &mut Program, inventory: &Inventory, attempts: bool) {
    // An attempt might make a free variable, which an encapsulated search would otherwise make for itself.
    let attempts = attempts && !(inventory.has_searches() && inventory.has_variables());
    let mut functions = std::mem::take(&mut program.functions);
    for function in functions.values_mut() {
        let evaluated = function.evaluated.iter().copied().collect();
        Guards { program, attempts, variables: &mut function.variables, evaluated }
            .rewrite(&mut function.body);
    }
    program.functions = functions;
}

struct Guards<'a> {
    program: &'a Program,
    attempts: bool,
    variables: &'a mut Variables,
    evaluated: Set<Var>,
}

/// For each alternative of a choice, the constructors of one variable that make it fail.
struct Index {
    subject: Var,
    refuted_by: Vec<Vec<Pattern>>,
}

impl Guards<'_> {
    fn rewrite(&mut self, expr: &mut Expr) {
        if let Some(index) = self.index(expr) {
            *expr = self.dispatch(index, expr.take());
            return;
        }
        let Expr::Or(left, right, span) = expr else {
            return expr.for_each_child_mut(|child| self.rewrite(child));
        };
        let [go_left, go_right, left_stands, both_stand] = [(); 4].map(|()| self.variables.fresh(None));
        let (left_tests, mut tested) = self.refute(left, go_right, left_stands);
        let (right_tests, tested_right) = self.refute(right, go_left, both_stand);
        self.rewrite(left);
        self.rewrite(right);
        if left_tests.is_none() && right_tests.is_none() {
            return;
        }
        let choice = either(go_left, Expr::Var(go_right), *span);
        let mut body = join(
            left_stands,
            right_tests.unwrap_or(Expr::Var(both_stand)),
            left_tests.unwrap_or(Expr::Var(left_stands)),
        );
        body = join(go_right, right.take(), join(go_left, left.take(), join(both_stand, choice, body)));
        tested.extend(tested_right);
        *expr = self.attempted(tested, body);
    }

    fn attempted(&mut self, tested: Set<Var>, mut body: Expr) -> Expr {
        for var in tested.into_iter().rev().filter(|var| self.attempts && !self.evaluated.contains(var)) {
            body = Expr::bind(self.variables.fresh(None), Evaluation::BoundedAttempt, Expr::Var(var), body);
        }
        body
    }

    fn refute(&mut self, expr: &Expr, refuted: Var, undecided: Var) -> (Option<Expr>, Set<Var>) {
        refute::tests(self.program, self.variables, &self.evaluated, expr, refuted, undecided)
    }

    fn index(&mut self, choice: &Expr) -> Option<Index> {
        let (mut alternatives, mut rest) = (vec![], choice);
        while let Expr::Or(left, right, _) = rest
            && alternatives.len() < MAX_INDEXED
        {
            alternatives.push(&**left);
            rest = right;
        }
        if !(1..MAX_INDEXED).contains(&alternatives.len()) {
            return None;
        }
        let [refuted, undecided] = [(); 2].map(|()| self.variables.fresh(None));
        let (mut subjects, mut refuted_by) = (vec![], vec![]);
        for alternative in alternatives.into_iter().chain([rest]) {
            let mut patterns = vec![];
            if let (Some(tests), _) = self.refute(alternative, refuted, undecided) {
                let Expr::Case(case) = tests else { return None };
                let Expr::Var(subject) = case.scrutinee else { return None };
                for Branch { pattern, body } in case.branches {
                    let is_final = body == Expr::Var(refuted) && matches!(pattern, Pattern::Con(..));
                    patterns.push(is_final.then_some(pattern)?);
                }
                subjects.push(subject);
            }
            refuted_by.push(patterns);
        }
        let [subject, others @ ..] = &subjects[..] else { return None };
        let is_shared = !others.is_empty() && others.iter().all(|other| other == subject);
        is_shared.then_some(Index { subject: *subject, refuted_by })
    }

    fn dispatch(&mut self, Index { subject, refuted_by }: Index, mut choice: Expr) -> Expr {
        let (mut alternatives, span) = (vec![], choice.span());
        while let Expr::Or(left, right, span) = choice {
            alternatives.push((self.variables.fresh(None), *left, span));
            choice = *right;
        }
        alternatives.push((self.variables.fresh(None), choice, span));
        let left_by = |pattern: Option<&Pattern>| {
            let stands = |refuting: &Vec<Pattern>| {
                pattern.is_none_or(|found| !refuting.iter().any(|it| is_alike(it, found)))
            };
            let mut standing = alternatives.iter().zip(&refuted_by).filter(|it| stands(it.1)).map(|it| it.0);
            // If none stands, the first one tells why.
            let last = standing.next_back().unwrap_or(&alternatives[0]);
            standing.rfold(Expr::Var(last.0), |right, left| either(left.0, right, left.2))
        };
        let mut branches: Vec<Branch> = vec![];
        for pattern in refuted_by.iter().flatten() {
            if !branches.iter().any(|branch| is_alike(&branch.pattern, pattern)) {
                branches.push(Branch { pattern: pattern.clone(), body: left_by(Some(pattern)) });
            }
        }
        let all_stand = self.variables.fresh(None);
        let (scrutinee, default) = (Expr::Var(subject), Some(Expr::Var(all_stand)));
        let peek = Expr::Case(Box::new(Case { kind: CaseKind::Peek, scrutinee, branches, default, span }));
        let mut body = join(all_stand, left_by(None), peek);
        for (var, mut alternative, _) in alternatives {
            self.rewrite(&mut alternative);
            body = join(var, alternative, body);
        }
        self.attempted(Set::from_iter([subject]), body)
    }
}

fn is_alike(one: &Pattern, other: &Pattern) -> bool {
    matches!((one, other), (Pattern::Con(one, _), Pattern::Con(other, _)) if one == other)
}

fn join(var: Var, value: Expr, body: Expr) -> Expr {
    Expr::bind(var, Evaluation::Lazy, value, body)
}

fn either(left: Var, right: Expr, span: Span) -> Expr {
    Expr::Or(Box::new(Expr::Var(left)), Box::new(right), span)
}
