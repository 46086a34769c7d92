//! Pattern matching, straight from the rules: no tree is built beforehand.

use super::{Branch, Cell, Env, Node, Step, Stop};
use crate::syntax::{Pattern, Rule};

/// A rule that may still apply, with its patterns for the terms that are not inspected yet.
#[derive(Clone)]
struct Candidate<'m> {
    rule: usize,
    patterns: Vec<&'m Pattern>,
}

#[derive(Clone, Copy, PartialEq)]
enum Head<'m> {
    Int(i128),
    Con(&'m str, usize),
}

/// What a pattern asks of the top of a term, and the patterns for the fields.
fn inspection(pattern: &Pattern) -> Option<(Head<'_>, &[Pattern])> {
    match pattern {
        Pattern::Int(value) => Some((Head::Int((*value).into()), &[])),
        Pattern::Con(name, fields) => Some((Head::Con(name, fields.len()), fields)),
        Pattern::As(_, inner) => inspection(inner),
        _ => None,
    }
}

impl<'m> Branch<'m> {
    /// Rules and `fcase`.
    pub(super) fn every_match(&mut self, rules: &'m [Rule], terms: &[Node], env: &Env<'m>) -> Step {
        let candidate =
            |(rule, it): (usize, &'m Rule)| Candidate { rule, patterns: it.patterns.iter().collect() };
        let rule = &rules[self.narrow(rules.iter().enumerate().map(candidate).collect(), terms.to_vec())?];
        let mut env = env.clone();
        for (pattern, &term) in rule.patterns.iter().zip(terms) {
            self.bind(pattern, term, &mut env)?;
        }
        self.right_side(rule, env)?.ok_or(Stop::Failed)
    }

    /// `case`.
    pub(super) fn first_match(&mut self, rules: &'m [Rule], term: Node, env: &Env<'m>) -> Step {
        for rule in rules {
            if self.fits(&rule.patterns[0], term)? {
                let mut env = env.clone();
                self.bind(&rule.patterns[0], term, &mut env)?;
                if let Some(value) = self.right_side(rule, env)? {
                    return Ok(value);
                }
            }
        }
        Err(Stop::Failed)
    }

    /// The value of a variable of a lazy pattern.
    pub(super) fn select(&mut self, name: &str, pattern: &'m Pattern, term: Node) -> Step {
        self.narrow(vec![Candidate { rule: 0, patterns: vec![pattern] }], vec![term])?;
        let mut env = Env::default();
        self.bind(pattern, term, &mut env)?;
        self.force(env.lookup(name))
    }

    fn right_side(&mut self, rule: &'m Rule, env: Env<'m>) -> Step<Option<Node>> {
        let env = self.define(&rule.locals, env);
        for (guard, result) in &rule.results {
            if guard.as_ref().map_or(Ok(true), |guard| self.holds(guard, &env))? {
                return self.evaluate(result, &env).map(Some);
            }
        }
        Ok(None)
    }

    /// Evaluates and binds the terms until one rule is left, and gives its number.
    fn narrow(&mut self, mut candidates: Vec<Candidate<'m>>, mut terms: Vec<Node>) -> Step<usize> {
        loop {
            let inspects = |it: &Candidate, at: usize| inspection(it.patterns[at]).is_some();
            let by_all = (0..terms.len()).find(|&at| candidates.iter().all(|it| inspects(it, at)));
            let by_some = (0..terms.len()).find(|&at| candidates.iter().any(|it| inspects(it, at)));
            match (by_all, by_some) {
                (Some(at), _) => {
                    let (head, fields) = self.narrow_term(terms[at], &candidates, at)?;
                    terms.splice(at..=at, fields);
                    candidates.retain_mut(|it| {
                        let (wanted, fields) = inspection(it.patterns[at]).expect("all inspect it");
                        it.patterns.splice(at..=at, fields);
                        wanted == head
                    });
                    if candidates.is_empty() {
                        return Err(Stop::Failed);
                    }
                }
                (None, Some(at)) => {
                    let takes_inspecting = self.choose(2) == 0;
                    candidates.retain(|it| inspects(it, at) == takes_inspecting);
                }
                (None, None) => return Ok(candidates[self.choose(candidates.len())].rule),
            }
        }
    }

    /// A free variable takes the rules' constructors in the order of their first appearance.
    fn narrow_term(
        &mut self,
        term: Node,
        candidates: &[Candidate<'m>],
        at: usize,
    ) -> Step<(Head<'m>, Vec<Node>)> {
        let value = self.force(term)?;
        if matches!(self.heap[value], Cell::Free) {
            let mut heads = vec![];
            for (head, _) in candidates.iter().filter_map(|it| inspection(it.patterns[at])) {
                if !heads.contains(&head) {
                    heads.push(head);
                }
            }
            self.heap[value] = match heads[self.choose(heads.len())] {
                Head::Int(number) => Cell::Int(number),
                Head::Con(name, arity) => self.skeleton(name, arity),
            };
        }
        Ok(self.take_apart(value))
    }

    pub(super) fn skeleton(&mut self, name: &'m str, arity: usize) -> Cell<'m> {
        Cell::Con(name, (0..arity).map(|_| self.allocate(Cell::Free)).collect())
    }

    fn take_apart(&self, value: Node) -> (Head<'m>, Vec<Node>) {
        match &self.heap[self.follow(value)] {
            Cell::Int(number) => (Head::Int(*number), vec![]),
            Cell::Con(name, fields) => (Head::Con(name, fields.len()), fields.clone()),
            _ => unreachable!("the term is evaluated data"),
        }
    }

    fn fits(&mut self, pattern: &'m Pattern, term: Node) -> Step<bool> {
        let Some((wanted, patterns)) = inspection(pattern) else { return Ok(true) };
        let value = self.force_rigidly(term)?;
        let (head, fields) = self.take_apart(value);
        let mut fits = head == wanted;
        for (pattern, field) in patterns.iter().zip(fields) {
            fits = fits && self.fits(pattern, field)?;
        }
        Ok(fits)
    }

    /// Names the parts of a term whose constructors are known to fit.
    fn bind(&mut self, pattern: &'m Pattern, term: Node, env: &mut Env<'m>) -> Step<()> {
        match pattern {
            Pattern::Wildcard | Pattern::Int(_) => {}
            Pattern::Var(name) => env.variables.push((name, term)),
            Pattern::As(name, inner) => {
                env.variables.push((name, term));
                self.bind(inner, term, env)?;
            }
            Pattern::Con(_, patterns) => {
                for (pattern, field) in patterns.iter().zip(self.take_apart(term).1) {
                    self.bind(pattern, field, env)?;
                }
            }
            Pattern::Lazy(inner) => self.bind_lazily(inner, term, env),
            Pattern::Functional(call, names) => {
                names.iter().for_each(|name| env.variables.push((name, self.allocate(Cell::Free))));
                let call = self.delay(call, env);
                self.match_call(call, term)?;
            }
        }
        Ok(())
    }

    pub(super) fn bind_lazily(&mut self, pattern: &'m Pattern, term: Node, env: &mut Env<'m>) {
        for name in pattern.variables() {
            env.variables.push((name, self.allocate(Cell::Selected(name, pattern, term))));
        }
    }

    /// A functional pattern in which no variable is repeated.
    fn match_call(&mut self, call: Node, term: Node) -> Step<()> {
        let pattern = self.force(call)?;
        let Cell::Con(name, parts) = self.heap[pattern].clone() else {
            self.heap[pattern] = Cell::Same(term);
            return Ok(());
        };
        let value = self.force(term)?;
        if matches!(self.heap[value], Cell::Free) {
            self.heap[value] = self.skeleton(name, parts.len());
        }
        let (head, fields) = self.take_apart(value);
        if head != Head::Con(name, parts.len()) {
            return Err(Stop::Failed);
        }
        parts.into_iter().zip(fields).try_for_each(|(part, field)| self.match_call(part, field))
    }
}
