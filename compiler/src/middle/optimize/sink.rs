//! Moving lazy bindings inwards, to the one branch that needs them.
//!
//! The other branches then build no suspension, and in its own the value is often demanded. A selection
//! that is needed first becomes a match, which the selections of the other fields then follow into:
//!
//! ```text
//! let p = next s                          let p = next s in
//!     x = fst p                    ~>     case p of (x, t) -> if x then go t else t
//!     t = snd p
//! in if x then go t else t
//! ```

use super::simplify::{selected_record, starts_with};
use crate::core::{Evaluation, Expr, Let, Var};

/// How many nodes may be searched for each one of the function.
const EFFORT: usize = 16;

/// A value that has found no better place comes back.
type Moved = Result<(), Expr>;

struct Sinker {
    /// Whether a call has to stay where it is, since a choice may come before its use.
    keeps_calls: bool,
    effort: usize,
    has_uncovered: bool,
}

/// Tells whether that has left work for the simplifier.
pub(super) fn sink_bindings(body: &mut Expr, keeps_calls: bool) -> bool {
    let mut sinker = Sinker { keeps_calls, effort: EFFORT * body.size(), has_uncovered: false };
    sinker.visit(body);
    sinker.has_uncovered
}

impl Sinker {
    fn visit(&mut self, expr: &mut Expr) {
        expr.for_each_child_mut(|child| self.visit(child));
        let Expr::Let(binding) = expr else { return };
        let Let { var, evaluation: Evaluation::Lazy, value, body } = &mut **binding else { return };
        if self.effort == 0 || self.keeps_calls && value.has_call() {
            return;
        }
        let (var, value) = (*var, value.take());
        *expr = body.take();
        let moved = match selected_record(&value) {
            Some(record) => self.sink_selection(var, value, record, expr),
            None => self.sink(var, value, expr),
        };
        bind_unless_moved(var, moved, expr);
    }

    /// Once the effort is spent, everything may.
    fn mentions(&mut self, expr: &Expr, var: Var) -> bool {
        self.effort = self.effort.saturating_sub(1);
        let mut found = self.effort == 0 || *expr == Expr::Var(var);
        expr.for_each_child(|child| found = found || self.mentions(child, var));
        found
    }

    /// Binds the variable as deep in the expression as all its uses are, if that passes an evaluation.
    fn sink(&mut self, var: Var, value: Expr, expr: &mut Expr) -> Moved {
        let inner = match expr {
            Expr::Case(case) if !self.mentions(&case.scrutinee, var) => {
                let mut users = case.bodies_mut().filter(|body| self.mentions(body, var));
                let (Some(only), None) = (users.next(), users.next()) else { return Err(value) };
                only
            }
            Expr::Let(binding) if !self.mentions(&binding.value, var) => match binding.evaluation {
                Evaluation::Lazy => return self.sink(var, value, &mut binding.body),
                _ => &mut binding.body,
            },
            _ => return Err(value),
        };
        bind_unless_moved(var, self.sink(var, value, inner), inner);
        Ok(())
    }

    /// A selection passes no evaluation but that of its record: until it is built, it holds all the fields.
    fn sink_selection(&mut self, var: Var, mut selection: Expr, record: Var, expr: &mut Expr) -> Moved {
        if starts_with(expr, var)
            && let Some(field) = only_branch(&mut selection, record)
        {
            *field = Expr::bind(var, Evaluation::Lazy, field.take(), expr.take());
            *expr = selection;
        } else if let Some(body) = only_branch(expr, record) {
            *body = Expr::bind(var, Evaluation::Lazy, selection, body.take());
        } else {
            return match expr {
                Expr::Let(binding)
                    if binding.evaluation == Evaluation::Lazy && !self.mentions(&binding.value, var) =>
                {
                    self.sink_selection(var, selection, record, &mut binding.body)
                }
                _ => Err(selection),
            };
        }
        self.has_uncovered = true;
        Ok(())
    }
}

fn bind_unless_moved(var: Var, moved: Moved, expr: &mut Expr) {
    if let Err(value) = moved {
        *expr = Expr::bind(var, Evaluation::Lazy, value, expr.take());
    }
}

/// The body of a case on the record that has no other way to go.
fn only_branch(expr: &mut Expr, record: Var) -> Option<&mut Expr> {
    let Expr::Case(case) = expr else { return None };
    let is_only = case.scrutinee == Expr::Var(record) && case.branches.len() == 1 && case.default.is_none();
    is_only.then(|| &mut case.branches[0].body)
}
