//! Results that need given values in every branch, which expressions drawn at random seldom do.
//! These are what the demand analysis acts on: `f (x : xs) acc | x <= 2 = f xs (acc + x)`.

use super::{Generator, Scope, int, list};
use crate::library::constructors;
use crate::syntax::{Binding, Expr, Matching, Pattern, Rule, Type};

/// The values that an expression has to use.
type Needs = Vec<(Expr, Type)>;

/// A form may turn out not to fit the type or the needs.
type Form = fn(&mut Generator, &Type, Needs, &Scope) -> Option<Expr>;

impl Generator {
    /// A result that uses nearly all variables of the patterns, and recurses if it can.
    pub(super) fn strict_result(&mut self, patterns: &[Pattern], of: &Type, scope: &Scope) -> Expr {
        let variables = |pattern: &Pattern| -> Needs {
            let bound = scope.variables.iter().filter(|it| pattern.variables().contains(&&it.0));
            bound.map(|(name, of)| (Expr::Var(name.clone()), of.clone())).collect()
        };
        let mut groups: Vec<Needs> = patterns.iter().map(variables).collect();
        let plain = Scope { variables: scope.variables.clone(), ..Scope::default() };
        let mut needs = vec![];
        self.forms_left = 12;
        if let Some(recursion) = self.random.pick(&scope.recursions) {
            let mut parts = std::mem::take(&mut groups[recursion.position]);
            parts.retain(|part| part.0 != recursion.smaller);
            let mut arguments = vec![];
            for (position, parameter) in recursion.parameters.iter().enumerate() {
                let mut passed = std::mem::take(&mut groups[position]);
                arguments.push(if position == recursion.position {
                    recursion.smaller.clone()
                } else {
                    passed.extend(parts.pop_if(|_| self.random.percent(60)));
                    self.using(parameter, passed, &plain)
                });
            }
            needs.extend(parts.into_iter().chain([(recursion.callee.apply(arguments), recursion.result)]));
        }
        needs.extend(groups.into_iter().flatten().filter(|_| self.random.percent(92)));
        self.using(of, needs, &plain)
    }

    fn using(&mut self, of: &Type, mut needs: Needs, scope: &Scope) -> Expr {
        match &needs[..] {
            [] if self.random.percent(70) => return self.constant(of, &Scope::default()),
            [] => return self.expr(of, scope, 1),
            [(value, own)] if own == of && self.random.percent(75) => return value.clone(),
            _ => {}
        }
        let first = self.random.below(needs.len());
        needs.swap(0, first);
        // Some forms add needs. In the end, only one that uses them up is left.
        if self.forms_left == 0 {
            return self.sequenced(of, needs, scope).expect("it always fits");
        }
        self.forms_left -= 1;
        let forms: [(usize, Form); 7] = [
            (50, Self::combined),
            (25, Self::inspected),
            (20, Self::traversed),
            (6, Self::sequenced),
            (12, Self::named),
            (12, Self::passed_on),
            (if self.has("choices") { 4 } else { 0 }, Self::in_both_choices),
        ];
        loop {
            let form = self.random.weighted(forms).expect("there are forms");
            if let Some(expr) = form(self, of, needs.clone(), scope) {
                return expr;
            }
        }
    }

    /// Arguments among which the needs are divided.
    fn divided(&mut self, types: &[Type], needs: Needs, scope: &Scope) -> Vec<Expr> {
        let (mut shares, start) = (vec![vec![]; types.len()], self.random.below(types.len()));
        for (index, need) in needs.into_iter().enumerate() {
            shares[(start + index) % types.len()].push(need);
        }
        types.iter().zip(shares).map(|(of, share)| self.using(of, share, scope)).collect()
    }

    fn combined(&mut self, of: &Type, needs: Needs, scope: &Scope) -> Option<Expr> {
        let (name, operands) = match of.head() {
            "Int" if self.sometimes("errors", 10) => ("div", vec![int(); 2]),
            "Int" => (self.random.pick(&["+", "+", "-"])?, vec![int(); 2]),
            "Bool" => (self.random.pick(&["<=", "<", ">="])?, vec![int(); 2]),
            "List" if self.random.percent(25) => ("++", vec![of.clone(); 2]),
            _ => constructors(of).pop().filter(|it| !it.1.is_empty())?,
        };
        Some(Expr::call(name, self.divided(&operands, needs, scope)))
    }

    /// A case on the first need, which may leave a branch out or stop in it.
    fn inspected(&mut self, of: &Type, mut needs: Needs, scope: &Scope) -> Option<Expr> {
        let (mut subject, mut inspected) = needs.remove(0);
        if inspected == int() {
            subject = Expr::call("<=", [subject, Expr::Int(self.random.below(4) as i64)]);
            inspected = super::bool();
        }
        let all = Some(constructors(&inspected)).filter(|all| !all.is_empty() && needs.len() < 4)?;
        let stopping = self.random.below(all.len());
        let mut rules = vec![];
        for (index, (name, fields)) in all.iter().enumerate() {
            let (mut scope, may_stop) = (scope.clone(), index == stopping && all.len() > 1);
            let names: Vec<_> = fields.iter().map(|field| self.variable(field, &mut scope)).collect();
            let parts = names.iter().cloned().map(Expr::Var).zip(fields.iter().cloned());
            let needs = parts.filter(|_| self.random.percent(30)).chain(needs.clone()).collect();
            if may_stop && self.sometimes("failure", 50) {
                continue;
            }
            let raises = may_stop && self.sometimes("errors", 30);
            let result =
                if raises { Expr::Error(self.random.below(10)) } else { self.using(of, needs, &scope) };
            let pattern = Pattern::Con((*name).into(), names.into_iter().map(Pattern::Var).collect());
            rules.push(Rule::plain(vec![pattern], result));
        }
        let matching = if self.random.percent(50) { Matching::Rigid } else { Matching::Flexible };
        Some(Expr::Case(matching, Box::new(subject), rules))
    }

    /// Needs the spine of a list or all of it, or the result of a function.
    fn traversed(&mut self, of: &Type, mut needs: Needs, scope: &Scope) -> Option<Expr> {
        let (value, own) = needs[0].clone();
        needs[0] = match (own.head(), own.arguments()) {
            ("Fun", [parameter, result]) => {
                (value.apply(vec![self.expr(parameter, scope, 1)]), result.clone())
            }
            _ if own == list(int()) && self.random.percent(60) => (
                Expr::call(
                    self.random.pick(&["foldr", "foldl"])?,
                    [Expr::call("+", []), Expr::Int(0), value],
                ),
                int(),
            ),
            ("List", _) => (Expr::call("length", [value]), int()),
            _ => return None,
        };
        Some(self.using(of, needs, scope))
    }

    fn sequenced(&mut self, of: &Type, mut needs: Needs, scope: &Scope) -> Option<Expr> {
        let (value, own) = needs.remove(0);
        let value =
            if own.is_data() && self.random.percent(30) { Expr::call("normalForm", [value]) } else { value };
        Some(Expr::call("seq", [value, self.using(of, needs, scope)]))
    }

    fn named(&mut self, of: &Type, mut needs: Needs, scope: &Scope) -> Option<Expr> {
        let (bound, mut inner) =
            (if self.random.percent(60) { int() } else { self.data_type() }, scope.clone());
        let first = needs.remove(0);
        let value = self.using(&bound, vec![first], scope);
        let name = self.variable(&bound, &mut inner);
        needs.push((Expr::Var(name.clone()), bound.clone()));
        Some(Expr::Let(vec![Binding::Value(name, bound, value)], Box::new(self.using(of, needs, &inner))))
    }

    /// Hands the first need, or all of them, to an earlier function.
    fn passed_on(&mut self, of: &Type, mut needs: Needs, scope: &Scope) -> Option<Expr> {
        let callee =
            self.random.pick(&self.functions).filter(|it| it.signature.is_closed() && it.arity() > 0)?;
        let result = callee.signature.results().nth(callee.arity())?.clone();
        let mut others = needs.split_off(if self.random.percent(50) { 1 } else { needs.len() });
        let arguments = self.divided(&callee.signature.parameters()[..callee.arity()], needs, scope);
        others.push((Expr::call(&callee.name, arguments), result));
        Some(self.using(of, others, scope))
    }

    fn in_both_choices(&mut self, of: &Type, needs: Needs, scope: &Scope) -> Option<Expr> {
        (needs.len() < 4).then(|| Expr::call("?", [(); 2].map(|()| self.using(of, needs.clone(), scope))))
    }
}
