//! Takes a record apart once, and builds none that is only taken apart.
//!
//! A match with one branch moves out of an operand or a strict binding, to where the code after it sees
//! its fields. So does the constructor that a strict binding ends in:
//!
//! ```text
//! let! v = (case p of V a b -> let! c = a - 1 in V c b)       case p of V a b ->
//! in (case v of V x _ -> x) * (case v of V _ y -> y)     ~>     let! c = a - 1 in c * b
//! ```
//!
//! Everything is evaluated in the same order. The pass comes last, since it is `early` that makes these
//! bindings strict, and the passes in between look for nested calls.

use super::effects::Inventory;
use crate::base::{Map, Span, stack};
use crate::core::{
    Case, CaseKind, Evaluation, Expr, Function, Let, Occurrences, Pattern, Primitive, Program, Var,
    Variables, is_arithmetic, is_suspended,
};

pub fn apply(program: &mut Program, inventory: &Inventory) {
    for Function { body, variables, .. } in program.functions.values_mut() {
        if body.contains(|part| matches!(part, Expr::Case(case) if is_selection(case))) {
            let (occurrences, has_variables) = (Occurrences::of(body), inventory.has_variables());
            let (values, aliases, steps) = Default::default();
            Flattener { variables, occurrences, has_variables, values, aliases, steps }.close(body);
            // This drops the records that nothing reads any more.
            Occurrences::of(body);
        }
    }
}

/// What comes before an expression.
enum Step {
    Bind(Var, Evaluation, Expr),
    /// With one branch, whose body is still to come.
    Match(Box<Case>),
}

struct Flattener<'a> {
    variables: &'a mut Variables,
    occurrences: Occurrences,
    has_variables: bool,
    /// The constructors of variables, with atoms as their fields.
    values: Map<Var, Expr>,
    /// For the fields of matches that have gone.
    aliases: Map<Var, Var>,
    steps: Vec<Step>,
}

/// Where the steps and the knowledge of an expression begin.
#[derive(Clone, Copy)]
struct Scope {
    steps: usize,
    values: usize,
}

impl Flattener<'_> {
    fn scope(&self) -> Scope {
        Scope { steps: self.steps.len(), values: self.values.len() }
    }

    /// Puts the steps of a scope back around what is left of its expression.
    fn leave(&mut self, scope: Scope, rest: Expr) -> Expr {
        self.values.truncate(scope.values);
        self.steps.drain(scope.steps..).rfold(rest, |body, step| match step {
            Step::Bind(var, evaluation, value) => Expr::bind(var, evaluation, value, body),
            Step::Match(mut case) => {
                case.branches[0].body = body;
                Expr::Case(case)
            }
        })
    }

    /// Flattens an expression out of which nothing may move.
    fn close(&mut self, expr: &mut Expr) {
        let scope = self.scope();
        let rest = self.open(expr.take());
        *expr = self.leave(scope, rest);
    }

    /// For an expression that is evaluated on the spot. Its steps stay outside if they tell of a record.
    fn operand(&mut self, expr: Expr) -> Expr {
        let scope = self.scope();
        let rest = self.open(expr);
        let tells = matches!(rest, Expr::Con(..)) || self.values.len() > scope.values;
        if tells { rest } else { self.leave(scope, rest) }
    }

    /// Adds the steps that an expression starts with, and gives the rest.
    fn open(&mut self, mut expr: Expr) -> Expr {
        stack::check(Span::NONE);
        match expr {
            Expr::Var(var) => Expr::Var(self.aliases.get(&var).copied().unwrap_or(var)),
            Expr::Let(binding) if !self.occurrences.is_join(binding.var) => {
                let Let { var, evaluation, mut value, body } = *binding;
                if evaluation == Evaluation::Strict {
                    value = self.operand(value);
                } else {
                    self.close(&mut value);
                }
                self.bind(var, evaluation, value);
                self.open(body)
            }
            Expr::Case(case) if case.kind != CaseKind::Peek => self.case(case),
            Expr::Prim(primitive, operands, span) if is_arithmetic(primitive) => {
                Expr::Prim(primitive, self.operands(operands, span), span)
            }
            _ => {
                expr.for_each_child_mut(|child| self.close(child));
                expr
            }
        }
    }

    fn bind(&mut self, var: Var, mut evaluation: Evaluation, mut value: Expr) {
        if let Expr::Con(_, fields) = &mut value
            && fields.iter().all(|field| field.is_atom() || is_suspended(field))
        {
            for field in fields.iter_mut().filter(|field| is_suspended(field)) {
                let name = self.variables.fresh(None);
                self.steps.push(Step::Bind(
                    name,
                    Evaluation::Lazy,
                    std::mem::replace(field, Expr::Var(name)),
                ));
            }
            self.values.insert(var, value.clone());
            // A lazy binding goes once it has no use.
            evaluation = Evaluation::Lazy;
        }
        self.steps.push(Step::Bind(var, evaluation, value));
    }

    fn operands(&mut self, operands: Vec<Expr>, span: Span) -> Vec<Expr> {
        let mut flat: Vec<Expr> = vec![];
        for operand in operands {
            let start = self.steps.len();
            let operand = self.operand(operand);
            if self.steps.len() > start {
                // The operands before it still come first, and are still waited for.
                for earlier in flat.iter_mut().rev().filter(|earlier| !earlier.is_value()) {
                    let var = self.variables.fresh(None);
                    let mut value = std::mem::replace(earlier, Expr::Var(var));
                    if self.has_variables {
                        value = Expr::Prim(Primitive::EnsureNotFree, vec![value], span);
                    }
                    self.steps.insert(start, Step::Bind(var, Evaluation::Strict, value));
                }
            }
            flat.push(operand);
        }
        flat
    }

    fn case(&mut self, mut case: Box<Case>) -> Expr {
        case.scrutinee = self.operand(case.scrutinee.take());
        if let Some(body) = self.known_branch(&mut case) {
            return self.open(body);
        }
        if is_selection(&case) {
            self.learn(&case.scrutinee, &case.branches[0].pattern);
            let body = case.branches[0].body.take();
            self.steps.push(Step::Match(case));
            return self.open(body);
        }
        for branch in &mut case.branches {
            let known = self.values.len();
            self.learn(&case.scrutinee, &branch.pattern);
            self.close(&mut branch.body);
            self.values.truncate(known);
        }
        case.default.iter_mut().for_each(|default| self.close(default));
        Expr::Case(case)
    }

    fn learn(&mut self, scrutinee: &Expr, pattern: &Pattern) {
        if let (Expr::Var(var), Pattern::Con(name, fields)) = (scrutinee, pattern) {
            self.values.entry(*var).or_insert_with(|| Expr::Con(*name, Expr::vars(fields)));
        }
    }

    /// If the constructor of the scrutinee is known, binds its fields and gives the body of its branch.
    fn known_branch(&mut self, case: &mut Case) -> Option<Expr> {
        let known =
            if let Expr::Var(var) = case.scrutinee { self.values.get(&var)? } else { &case.scrutinee };
        let Expr::Con(name, fields) = known else { return None };
        let branch =
            case.branches.iter_mut().find(|it| matches!(&it.pattern, Pattern::Con(it, _) if it == name))?;
        for (&var, field) in branch.pattern.vars().iter().zip(fields.clone()) {
            match field {
                Expr::Var(alias) => _ = self.aliases.insert(var, alias),
                _ => self.bind(var, Evaluation::Lazy, field),
            }
        }
        Some(branch.body.take())
    }
}

/// Whether it has one way to go, on which it gets fields.
fn is_selection(case: &Case) -> bool {
    matches!(&case.branches[..], [only] if !only.pattern.vars().is_empty()) && case.default.is_none()
}
