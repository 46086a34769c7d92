//! Evaluating a pattern before the run, by narrowing its unknowns.

use super::drive::{Driver, Obstacle, Outcome};
use super::state::{State, uses_on_a_path};
use crate::core::{Branch, Case, CaseKind, Evaluation, Expr, Literal, Pattern, Renaming, Var, is_suspended};

const LARGEST_PATTERN: usize = 1000;

impl Driver<'_> {
    /// Makes unknowns of the variables that an expression's arguments declare.
    pub(super) fn declare_unknowns(&mut self, expr: &mut Expr) {
        while let Expr::Free(var, body) = expr {
            self.unknowns.insert(*var);
            *expr = body.take();
        }
        if let Expr::Con(_, args) | Expr::Call(_, args, _) | Expr::Partial(_, args) = expr {
            args.iter_mut().for_each(|arg| self.declare_unknowns(arg));
        }
    }

    /// Takes a step in the next pattern.
    pub(super) fn reduce(&mut self, mut state: State) -> Outcome {
        let next = match state.redex().take() {
            Expr::Fail(_) => return Ok(Expr::Fail(self.span)),
            Expr::Or(left, right, _) => {
                let left = self.drive(state.clone().with(*left))?;
                return Ok(Expr::Or(Box::new(left), Box::new(self.drive(state.with(*right))?), self.span));
            }
            call @ Expr::Call(name, ..) if self.graph.is_costly(name) => return self.call(state.with(call)),
            call @ Expr::Call(..) => return self.unfold(state.with(call)),
            Expr::Case(case) => return self.case(state, *case),
            Expr::Rule(_, body) => *body,
            Expr::Free(var, body) => {
                self.unknowns.insert(var);
                *body
            }
            Expr::Let(binding) if binding.evaluation == Evaluation::Lazy || binding.value.is_value() => {
                self.bind([(binding.var, binding.value)], binding.body)?
            }
            Expr::Apply(function, args, span) => {
                let Expr::Partial(name, first) = *function else { return Err(Obstacle::Unknown) };
                Expr::saturate(name, self.program.functions[&name].arity(), [first, args].concat(), span)
            }
            _ => return Err(Obstacle::Unknown),
        };
        self.drive(state.with(next))
    }

    /// The redex is a call.
    pub(super) fn unfold(&mut self, mut state: State) -> Outcome {
        let Expr::Call(name, args, _) = state.redex().take() else { unreachable!("the redex is a call") };
        let function = &self.program.functions[&name];
        let mut renaming = Renaming::new(&function.variables, &mut self.variables).at(self.span);
        let (params, mut body) = (renaming.bind_all(&function.params), renaming.copy(&function.body));
        body.unmark();
        let body = self.bind(params.into_iter().zip(args), body)?;
        self.drive(state.with(body))
    }

    /// Substitutes, unless that would copy a computation, and so a choice.
    fn bind(&mut self, bindings: impl IntoIterator<Item = (Var, Expr)>, mut body: Expr) -> Outcome {
        for (var, mut value) in bindings {
            self.declare_unknowns(&mut value);
            if uses_on_a_path(&body, var) > 1 && value.contains(is_suspended) {
                return Err(Obstacle::Unknown);
            }
            body.substitute(var, &value);
        }
        if body.size() > LARGEST_PATTERN { Err(Obstacle::Unknown) } else { Ok(body) }
    }

    fn case(&mut self, state: State, mut case: Case) -> Outcome {
        let (position, fields) = match case.scrutinee.take().unpacked() {
            Expr::Var(var) if self.unknowns.contains(&var) => return self.narrow(state, var, case),
            Expr::Var(var) => return self.inspect(state, var, case),
            Expr::Con(name, fields) => {
                let fits =
                    |branch: &Branch| matches!(branch.pattern, Pattern::Con(other, _) if other == name);
                (case.branches.iter().position(fits), fields)
            }
            Expr::Lit(literal) if !matches!(literal, Literal::Float(_)) => {
                let pattern = Pattern::Lit(literal);
                (case.branches.iter().position(|branch| branch.pattern == pattern), vec![])
            }
            _ => return Err(Obstacle::Unknown),
        };
        let body = match position.map(|position| case.branches.swap_remove(position)) {
            Some(Branch { pattern, body }) => self.bind(pattern.vars().iter().copied().zip(fields), body)?,
            None => case.default.unwrap_or(Expr::Fail(self.span)),
        };
        self.drive(state.with(body))
    }

    /// Narrowing an unknown is a choice among substitutions.
    fn narrow(&mut self, state: State, unknown: Var, case: Case) -> Outcome {
        if case.kind != CaseKind::Flexible {
            return Err(Obstacle::Unknown);
        }
        let mut alternatives = vec![];
        for Branch { pattern, body } in case.branches {
            self.unknowns.extend(pattern.vars());
            let value = match pattern {
                Pattern::Con(name, fields) => Expr::Con(name, Expr::vars(&fields)),
                Pattern::Lit(literal) => Expr::Lit(literal),
            };
            let mut state = state.clone().with(body);
            state.substitute(unknown, &value);
            alternatives.push(self.drive(state)?);
        }
        let either = |right, left| Expr::Or(Box::new(left), Box::new(right), self.span);
        Ok(alternatives.into_iter().rev().reduce(either).unwrap_or(Expr::Fail(self.span)))
    }

    /// A case on a variable of the run stays a case.
    fn inspect(&mut self, state: State, subject: Var, mut case: Case) -> Outcome {
        for Branch { pattern, body } in &mut case.branches {
            if let Pattern::Con(_, fields) = pattern {
                for field in fields {
                    let fresh = self.variables.fresh(None);
                    body.substitute(std::mem::replace(field, fresh), &Expr::Var(fresh));
                    if self.terms.contains(&subject) {
                        self.terms.insert(fresh);
                    }
                }
            }
        }
        for body in case.bodies_mut() {
            *body = self.drive(state.clone().with(body.take()))?;
        }
        Ok(Expr::Case(Box::new(Case { scrutinee: Expr::Var(subject), ..case })))
    }
}
