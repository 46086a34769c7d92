//! Makes a program smaller while it keeps its fault. Edits ignore types and scopes: the compiler
//! refuses those that break them.

use crate::syntax::{Binding, Expr, Function, Module, Rule};

/// Counts down to the edit that is to be made.
struct Editor {
    skip: usize,
    is_done: bool,
}

pub fn shrink(mut module: Module, is_faulty: impl Fn(&Module) -> bool) -> Module {
    loop {
        let (before, mut number) = (module.clone(), 0);
        while let Some(smaller) = edited(&module, number) {
            if is_faulty(&smaller) { module = smaller } else { number += 1 }
        }
        if module == before {
            return module;
        }
    }
}

fn edited(module: &Module, number: usize) -> Option<Module> {
    let (mut module, mut editor) = (module.clone(), Editor { skip: number, is_done: false });
    if !module.instances.is_empty() && editor.is_due() {
        module.instances.clear();
    }
    module.functions.reverse();
    editor.drop_one(&mut module.functions, 0);
    module.functions.reverse();
    let methods = module.instances.iter_mut().flat_map(|instance| &mut instance.methods);
    for Function { rules, .. } in
        module.goals.iter_mut().chain(module.functions.iter_mut().rev()).chain(methods)
    {
        editor.rules(rules);
    }
    editor.is_done.then_some(module)
}

impl Editor {
    fn is_due(&mut self) -> bool {
        let is_due = !self.is_done && self.skip == 0;
        self.skip = self.skip.saturating_sub(1);
        self.is_done |= is_due;
        is_due
    }

    fn drop_one<T>(&mut self, items: &mut Vec<T>, at_least: usize) {
        if items.len() > at_least {
            items.retain(|_| !self.is_due());
        }
    }

    fn rules(&mut self, rules: &mut Vec<Rule>) {
        self.drop_one(rules, 1);
        rules.iter_mut().for_each(|rule| self.rule(rule));
    }

    fn rule(&mut self, rule: &mut Rule) {
        self.drop_one(&mut rule.results, 1);
        if let [(guard @ Some(_), _)] = &mut rule.results[..]
            && self.is_due()
        {
            *guard = None;
        }
        for (guard, result) in &mut rule.results {
            guard.iter_mut().chain([result]).for_each(|expr| self.expr(expr));
        }
        self.bindings(&mut rule.locals);
    }

    fn bindings(&mut self, bindings: &mut Vec<Binding>) {
        self.drop_one(bindings, 0);
        for binding in bindings {
            match binding {
                Binding::Value(_, _, value) | Binding::Pattern(_, value) => self.expr(value),
                Binding::Function(function) => self.rules(&mut function.rules),
                Binding::Free(..) => {}
            }
        }
    }

    fn expr(&mut self, expr: &mut Expr) {
        if self.is_done {
            return;
        }
        if let Some(smaller) = replacements(expr).into_iter().find(|_| self.is_due()) {
            *expr = smaller;
            return;
        }
        match expr {
            Expr::Apply(_, arguments) => arguments.iter_mut().for_each(|it| self.expr(it)),
            Expr::If(parts) => parts.iter_mut().for_each(|it| self.expr(it)),
            Expr::Lambda(rule) => self.rule(rule),
            Expr::Typed(inner, _) => self.expr(inner),
            Expr::Case(_, subject, rules) => {
                self.expr(subject);
                self.rules(rules);
            }
            Expr::Let(bindings, body) => {
                self.expr(body);
                self.bindings(bindings);
            }
            Expr::Int(_) | Expr::Var(_) | Expr::Global(..) | Expr::Error(_) => {}
        }
    }
}

/// Constants, and the expression's own parts. An annotation stays, as a method's instance is noted by it.
fn replacements(expr: &Expr) -> Vec<Expr> {
    let results = |rule: &Rule| rule.results.iter().map(|(_, result)| result.clone()).collect::<Vec<_>>();
    let parts = match expr {
        Expr::Int(_) | Expr::Var(_) | Expr::Global(..) | Expr::Error(_) | Expr::Typed(..) => return vec![],
        Expr::Apply(_, arguments) => arguments.clone(),
        Expr::If(parts) => parts.to_vec(),
        Expr::Lambda(_) => vec![],
        Expr::Case(_, subject, rules) => {
            rules.iter().flat_map(results).chain([Expr::clone(subject)]).collect()
        }
        Expr::Let(_, body) => vec![Expr::clone(body)],
    };
    let constants = ["[]", "True", "Z", "failed"].map(|name| Expr::call(name, []));
    [Expr::Int(0)].into_iter().chain(constants).chain(parts).collect()
}
