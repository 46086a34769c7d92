//! Traversals that every pass over core shares.

use super::{Expr, Occurrences, Primitive, Var};
use crate::base::{Set, Span, stack};

/// One definition serves shared and mutable access: they differ in `mut` alone.
macro_rules! children {
    ($(#[$doc:meta])* $name:ident $($mut:ident)?) => {
        $(#[$doc])*
        pub fn $name<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Expr)) {
            stack::check(Span::NONE);
            match self {
                Expr::Var(_) | Expr::Lit(_) | Expr::Fail(_) => {}
                Expr::Con(_, args) | Expr::Call(_, args, _) | Expr::Partial(_, args) | Expr::Prim(_, args, _) => {
                    args.into_iter().for_each(visit);
                }
                Expr::Apply(function, args, _) => {
                    visit(function);
                    args.into_iter().for_each(visit);
                }
                Expr::Let(binding) => {
                    visit(&$($mut)? binding.value);
                    visit(&$($mut)? binding.body);
                }
                Expr::LetRec(bindings, body) => {
                    bindings.into_iter().for_each(|(_, value)| visit(value));
                    visit(body);
                }
                Expr::Free(_, body) | Expr::Rule(_, body) => visit(body),
                Expr::Or(left, right, _) => {
                    visit(left);
                    visit(right);
                }
                Expr::Case(case) => {
                    visit(&$($mut)? case.scrutinee);
                    (&$($mut)? case.branches).into_iter().for_each(|branch| visit(&$($mut)? branch.body));
                    (&$($mut)? case.default).into_iter().for_each(visit);
                }
            }
        }
    };
}

impl Expr {
    children! {
        /// Visits the immediate subexpressions from left to right.
        for_each_child
    }
    children! { for_each_child_mut mut }

    /// Visits the expression and everything in it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.for_each_child(|child| child.walk(visit));
    }

    /// Visits the variables that this node itself binds.
    pub fn for_each_binder(&self, mut visit: impl FnMut(Var)) {
        match self {
            Expr::Let(binding) => visit(binding.var),
            Expr::LetRec(bindings, _) => bindings.iter().for_each(|(var, _)| visit(*var)),
            Expr::Free(var, _) => visit(*var),
            Expr::Case(case) => {
                case.branches.iter().flat_map(|branch| branch.pattern.vars()).copied().for_each(visit)
            }
            _ => {}
        }
    }

    /// The places that give its result, apart from failures, errors and jumps to join points.
    pub fn results(&mut self, occurrences: &Occurrences) -> Vec<&mut Expr> {
        let (mut found, mut pending) = (vec![], vec![self]);
        while let Some(expr) = pending.pop() {
            match expr {
                Expr::Fail(_) | Expr::Prim(Primitive::Error, ..) => {}
                Expr::Var(var) if occurrences.is_join(*var) => {}
                Expr::Let(binding) => {
                    pending.push(&mut binding.body);
                    pending.extend(occurrences.is_join(binding.var).then_some(&mut binding.value));
                }
                Expr::LetRec(_, body) | Expr::Free(_, body) => pending.push(body),
                Expr::Or(left, right, _) => pending.extend([&mut **left, &mut **right]),
                Expr::Case(case) => pending.extend(case.bodies_mut()),
                _ => found.push(expr),
            }
        }
        found
    }

    /// The variables bound outside the expression, in order of first use.
    pub fn free_vars(&self) -> Set<Var> {
        let (mut bound, mut free) = (Set::default(), Set::default());
        self.walk(&mut |expr| match expr {
            Expr::Var(var) if !bound.contains(var) => _ = free.insert(*var),
            _ => expr.for_each_binder(|var| _ = bound.insert(var)),
        });
        free
    }

    /// Whether the test holds for the expression or for anything in it.
    pub fn contains(&self, test: impl Fn(&Expr) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |expr| found = found || test(expr));
        found
    }

    /// Whether it calls or applies a function anywhere.
    pub fn has_call(&self) -> bool {
        self.contains(|part| matches!(part, Expr::Call(..) | Expr::Apply(..)))
    }

    /// Puts a copy of the value in the place of each use of the variable.
    pub fn substitute(&mut self, var: Var, value: &Expr) {
        match self {
            Expr::Var(other) if *other == var => *self = value.clone(),
            _ => self.for_each_child_mut(|child| child.substitute(var, value)),
        }
    }

    /// Removes the marks of rules.
    pub fn unmark(&mut self) {
        while let Expr::Rule(_, body) = self {
            *self = body.take();
        }
        self.for_each_child_mut(Expr::unmark);
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }
}
