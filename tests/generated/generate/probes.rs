//! Goals that show whether, when and how far a function evaluates its arguments. They call it on
//! small data with traps in it: `f [1 ? 2, loop] (error "e3") ? 0`.

use super::{Generator, Scope, int};
use crate::library::constructors;
use crate::syntax::{Expr, Function, Pattern, Rule, Type};

#[derive(Clone, Copy)]
enum Trap {
    Choice,
    Failure,
    Error,
    Loop,
    Variable,
}

/// The traps of one goal, which has few kinds so that they do not hide each other.
struct Traps {
    kinds: Vec<Trap>,
    variables: Scope,
}

impl Generator {
    pub(super) fn probe(&mut self) -> Option<Function> {
        let instance = self.shape_type();
        let signature = |function: &Function| function.signature.substitute(&[('s', instance.clone())]);
        let is_printable = |function: &&Function| signature(function).results().any(Type::is_data);
        let callee = self
            .random
            .weighted(self.functions.iter().filter(is_printable).map(|it| (it.arity().pow(2), it)))?;
        let (name, signature) = (callee.name.clone(), signature(callee));
        let all = [Trap::Choice, Trap::Choice, Trap::Failure, Trap::Error, Trap::Loop, Trap::Variable];
        let allowed = &all[..all.len() - usize::from(!self.has_variables)];
        let kinds = (0..2).filter_map(|_| self.random.pick(allowed)).collect();
        let mut traps = Traps { kinds, variables: Scope::default() };
        let (parameters, style) = (signature.parameters(), self.random.below(3));
        let victim = self.random.below(parameters.len());
        if style == 1 {
            traps.kinds.retain(|kind| matches!(kind, Trap::Variable | Trap::Failure));
        }
        let argument = |(position, of): (usize, &Type)| {
            let value = match style {
                // The order of the answers shows the order of evaluation.
                0 => Expr::call("?", [(); 2].map(|()| self.data(of, &mut traps, 1))),
                // The goal ends only if the function stops before it needs this one.
                1 if position == victim => Expr::call("loop", []),
                _ => self.trapped(of, &mut traps, 0),
            };
            Expr::Typed(Box::new(value), of.clone())
        };
        let arguments = parameters.iter().enumerate().map(argument).collect();
        let mut body = Expr::Global(name, Some(instance)).apply(arguments);
        let result = signature.results().last()?.clone();
        if self.random.percent(30) {
            body = Expr::call("?", [body, self.constant(&result, &Scope::default())]);
        }
        let (names, parameters): (Vec<_>, Vec<_>) = traps.variables.variables.into_iter().unzip();
        let rules = vec![Rule::plain(names.into_iter().map(Pattern::Var).collect(), body)];
        Some(Function { name: self.name("goal"), signature: Type::function(&parameters, result), rules })
    }

    fn trapped(&mut self, of: &Type, traps: &mut Traps, depth: usize) -> Expr {
        let chance = if depth == 0 { 45 } else { 15 };
        let value = match self.random.pick(&traps.kinds).filter(|_| depth < 6 && self.random.percent(chance))
        {
            Some(Trap::Choice) => Expr::call("?", [(); 2].map(|()| self.trapped(of, traps, depth + 1))),
            Some(Trap::Failure) => Expr::call("failed", []),
            Some(Trap::Error) => Expr::Error(self.random.below(10)),
            Some(Trap::Loop) => Expr::call("loop", []),
            Some(Trap::Variable) if of.is_data() && traps.variables.variables.len() < 3 => {
                Expr::Var(self.variable(of, &mut traps.variables))
            }
            _ => self.data(of, traps, depth),
        };
        // As a call, it is a suspension that could be evaluated early.
        match self.random.below(10) {
            0..3 if *of == int() => Expr::call("+", [value, Expr::Int(0)]),
            0 => Expr::call("id", [value]),
            _ => value,
        }
    }

    fn data(&mut self, of: &Type, traps: &mut Traps, depth: usize) -> Expr {
        let weighted = constructors(of).into_iter().map(|it| match it.1.len() {
            0 => (1 + depth * depth, it),
            _ => (5usize.saturating_sub(depth).max(usize::from(of.head() == "Pair")), it),
        });
        let Some((name, fields)) = self.random.weighted(weighted) else {
            return self.constant(of, &Scope::default());
        };
        Expr::call(name, fields.iter().map(|it| self.trapped(it, traps, depth + 1)).collect::<Vec<_>>())
    }
}
