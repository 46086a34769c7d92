//! Simplifying cases: of known values, and of other cases.

use super::simplify::{Simplifier, wrap};
use crate::base::{Name, Set};
use crate::core::{
    Branch, Case, CaseKind, Evaluation, Expr, Literal, Occurrences, Pattern, Primitive, Renaming, Var,
};
use crate::prelude;

/// A branch up to this size is copied rather than shared through a join point.
const COPYABLE: usize = 6;
/// The copies of a branch that uses fields may add this much, if then no constructor is built for them.
const FIELD_COPIES: usize = 48;

/// The branch that a value takes; one past the last for the default.
pub(super) fn branch_for(case: &Case, value: &Expr) -> Option<usize> {
    let constructor: Option<Name> = match value {
        Expr::Con(name, _) => Some(*name),
        Expr::Lit(Literal::String(text)) => {
            Some(if text.is_empty() { prelude!("[]") } else { prelude!(":") })
        }
        // Their bits may differ where they are equal.
        Expr::Lit(Literal::Float(_)) => return None,
        Expr::Lit(_) => None,
        _ => return None,
    };
    let matches = |branch: &Branch| match &branch.pattern {
        Pattern::Con(name, _) => constructor == Some(*name),
        Pattern::Lit(literal) => matches!(value, Expr::Lit(known) if known == literal),
    };
    Some(case.branches.iter().position(matches).unwrap_or(case.branches.len()))
}

impl Simplifier<'_, '_> {
    pub fn case(&mut self, mut case: Case) -> Expr {
        let scrutinee = self.simplify(case.scrutinee.take());
        self.case_of(scrutinee, case)
    }

    /// The scrutinee has been simplified, and the branches have not.
    fn case_of(&mut self, mut scrutinee: Expr, mut case: Case) -> Expr {
        if let Some(index) = branch_for(&case, self.value_of(&scrutinee)) {
            if let Expr::Var(_) = scrutinee {
                scrutinee = self.value_of(&scrutinee).clone();
            }
            return self.take_branch(case, index, scrutinee);
        }
        match &mut scrutinee {
            Expr::Fail(_) | Expr::Prim(Primitive::Error, ..) => return scrutinee,
            Expr::Let(_) | Expr::LetRec(..) | Expr::Free(..) | Expr::Or(..) | Expr::Case(_) => {
                let occurrences = Occurrences::of(&mut scrutinee);
                let mut results = scrutinee.results(&occurrences);
                if results.len() <= 1 {
                    self.changed = true;
                    if let Some(result) = results.pop() {
                        *result = self.in_branch(|simplifier| simplifier.case_of(result.take(), case));
                    }
                    return scrutinee;
                }
                case = self.simplify_branches(None, case);
                if let Some(joins) = self.distribute(&mut case, None, results) {
                    return wrap(joins, scrutinee);
                }
            }
            Expr::Var(var) => case = self.simplify_branches(Some(*var), case),
            _ => case = self.simplify_branches(None, case),
        }
        self.test_once(tidy(Case { scrutinee, ..case }, self.optimizer.inventory.has_threads()))
    }

    /// A simplified case whose branches also have the value of the scrutinee, under that name.
    pub fn named_case(&mut self, var: Var, mut value: Expr, mut case: Case) -> Expr {
        if let Expr::Let(_) | Expr::Case(_) | Expr::Or(..) = value {
            let occurrences = Occurrences::of(&mut value);
            if let Some(joins) = self.distribute(&mut case, Some(var), value.results(&occurrences)) {
                return wrap(joins, value);
            }
        }
        Expr::bind(var, Evaluation::Strict, value, Expr::Case(Box::new(case)))
    }

    fn take_branch(&mut self, mut case: Case, index: usize, value: Expr) -> Expr {
        self.changed = true;
        if index == case.branches.len() {
            return case.default.map_or(Expr::Fail(case.span), |default| self.simplify(default));
        }
        let Branch { pattern, body } = case.branches.swap_remove(index);
        let fields = if let Expr::Con(_, fields) = value.unpacked() { fields } else { vec![] };
        self.bind_all(pattern.vars().iter().copied().zip(fields).collect(), body)
    }

    fn simplify_branches(&mut self, matched: Option<Var>, mut case: Case) -> Case {
        self.evaluated.extend(matched);
        for Branch { pattern, body } in &mut case.branches {
            *body = self.in_branch(|simplifier| {
                matched.into_iter().for_each(|var| simplifier.learn(var, pattern));
                simplifier.simplify(body.take())
            });
        }
        case.default = case.default.map(|default| self.simplify_apart(default));
        case
    }

    fn learn(&mut self, var: Var, pattern: &Pattern) {
        let value = match pattern {
            Pattern::Con(name, fields) => {
                self.wholes.extend(fields.first().map(|&first| (first, var)));
                Expr::Con(*name, Expr::vars(fields))
            }
            Pattern::Lit(Literal::Float(_)) => return,
            Pattern::Lit(literal) => Expr::Lit(literal.clone()),
        };
        self.values.entry(var).or_insert(value);
    }

    /// Moves a simplified case to each result of its scrutinee, if that decides some of them and
    /// copies little. Gives the join points for the branches that several results take.
    fn distribute(
        &mut self,
        case: &mut Case,
        whole: Option<Var>,
        results: Vec<&mut Expr>,
    ) -> Option<Vec<(Var, Expr)>> {
        let taken: Vec<Option<usize>> = results.iter().map(|result| branch_for(case, result)).collect();
        let undecided = taken.iter().filter(|index| index.is_none()).count();
        let tests = results
            .iter()
            .filter(|result| matches!(result, Expr::Prim(primitive, ..) if primitive.compares()))
            .count();
        if undecided == taken.len() && tests == 0 || undecided * case.branches.len() > 32 {
            return None;
        }
        let mut takers = vec![undecided; case.branches.len() + 1];
        taken.iter().flatten().for_each(|&index| takers[index] += 1);
        let mut is_shared = vec![];
        let patterns = case.branches.iter().map(|branch| branch.pattern.vars()).chain([&[][..]]);
        for ((body, fields), &takers) in case.bodies().zip(patterns).zip(&takers) {
            let is_large = takers > 1 && !is_at_most(body, COPYABLE);
            let is_bound =
                |part: &Expr| matches!(part, Expr::Var(var) if fields.contains(var) || whole == Some(*var));
            // A join point has no parameters.
            let needs_copies = is_large && (whole.is_some() || !fields.is_empty()) && body.contains(is_bound);
            if needs_copies {
                if undecided > 0 || !is_at_most(body, FIELD_COPIES.min(self.budget) / (takers - 1)) {
                    return None;
                }
                self.budget -= body.size() * (takers - 1);
            }
            is_shared.push(is_large && !needs_copies);
        }
        self.changed = true;
        let mut joins = vec![];
        for (body, _) in case.bodies_mut().zip(is_shared).filter(|(_, is_shared)| *is_shared) {
            let join = self.variables.fresh(None);
            joins.push((join, std::mem::replace(body, Expr::Var(join))));
        }
        for (result, index) in results.into_iter().zip(taken) {
            let mut renaming = Renaming::within(&mut self.variables);
            let whole = whole.map(|whole| renaming.bind(whole));
            let is_needed = |other: usize| index.is_none_or(|index| index == other);
            let mut branches = vec![];
            for (other, Branch { pattern, body }) in case.branches.iter_mut().enumerate() {
                if is_needed(other) {
                    let is_copied = takers[other] > 1 || whole.is_some();
                    branches.push(use_branch(pattern, body, is_copied.then_some(&mut renaming)));
                }
            }
            let last = case.branches.len();
            let default = case.default.as_mut().filter(|_| is_needed(last)).map(|body| {
                if takers[last] > 1 || whole.is_some() { renaming.copy(body) } else { body.take() }
            });
            // Where the result is known, the next round picks the branch that is left.
            let kind = if default.is_some() { CaseKind::Rigid } else { case.kind };
            let on = |scrutinee| {
                Expr::Case(Box::new(Case { kind, scrutinee, branches, default, span: case.span }))
            };
            *result = match whole {
                Some(whole) => Expr::bind(whole, Evaluation::Strict, result.take(), on(Expr::Var(whole))),
                None => on(result.take()),
            };
        }
        Some(joins)
    }
}

/// A copy of a branch, or without a renaming the branch itself.
fn use_branch(pattern: &Pattern, body: &mut Expr, renaming: Option<&mut Renaming<'_>>) -> Branch {
    let Some(renaming) = renaming else { return Branch { pattern: pattern.clone(), body: body.take() } };
    let pattern = match pattern {
        Pattern::Con(name, fields) => Pattern::Con(*name, renaming.bind_all(fields)),
        literal => literal.clone(),
    };
    Branch { pattern, body: renaming.copy(body) }
}

fn is_at_most(expr: &Expr, size: usize) -> bool {
    fn spend(expr: &Expr, room: &mut isize) {
        *room -= 1;
        if *room >= 0 {
            expr.for_each_child(|child| spend(child, room));
        }
    }
    let mut room = size as isize;
    spend(expr, &mut room);
    room >= 0
}

/// A default that matches the same variable again gives its branches to the case.
fn merge_default(case: &mut Case) {
    let (Expr::Var(_), Some(Pattern::Con(..))) =
        (&case.scrutinee, case.branches.first().map(|it| &it.pattern))
    else {
        return;
    };
    let is_the_same =
        |default: &mut Expr| matches!(default, Expr::Case(inner) if inner.scrutinee == case.scrutinee);
    let Some(Expr::Case(inner)) = case.default.take_if(is_the_same) else { return };
    let head = |branch: &Branch| if let Pattern::Con(name, _) = branch.pattern { Some(name) } else { None };
    let covered: Set<_> = case.branches.iter().map(head).collect();
    case.branches.extend(inner.branches.into_iter().filter(|branch| !covered.contains(&head(branch))));
    (case.default, case.span) = (inner.default, inner.span);
}

/// Drops what a simplified case does not need.
fn tidy(mut case: Case, has_threads: bool) -> Expr {
    merge_default(&mut case);
    let fails = |body: &Expr| matches!(body, Expr::Fail(_));
    case.default.take_if(|default| fails(default));
    // Narrowing to a branch that fails still runs the constraints that wait for the variable.
    let may_wake = has_threads && case.kind == CaseKind::Flexible;
    if case.default.is_none() && !may_wake && !case.branches.iter().all(|branch| fails(&branch.body)) {
        case.branches.retain(|branch| !fails(&branch.body));
    }
    let is_identity = |branch: &Branch| matches!((&branch.pattern, &branch.body), (Pattern::Con(a, _), Expr::Con(b, _)) if a == b);
    match &case.scrutinee {
        Expr::Prim(primitive, ..)
            if primitive.compares() && case.branches.len() == 2 && case.branches.iter().all(is_identity) =>
        {
            case.scrutinee
        }
        _ => Expr::Case(Box::new(case)),
    }
}
