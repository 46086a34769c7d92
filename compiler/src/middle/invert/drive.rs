//! Writing the code for a match: what depends on the term is left for the run, and a state that has
//! come before becomes a call.

use super::state::State;
use crate::base::{Name, Set, Span};
use crate::core::{
    Branch, Case, CaseKind, Evaluation, Expr, Function, Literal, Pattern, Primitive, Program, Renaming, Var,
    Variables,
};
use crate::middle::effects::CallGraph;
use crate::prelude;

const MOST_STEPS: usize = 1000;
const MOST_FUNCTIONS: usize = 48;
const LARGEST_STATE: usize = 160;

pub enum Obstacle {
    /// The result with that position is built up from round to round, and has to be a hole.
    GrowingResult(usize),
    /// What the pattern does is not known before the run, or takes too long to find out.
    Unknown,
}

pub type Outcome<T = Expr> = Result<T, Obstacle>;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Unknown,
    Term,
    Other,
}

/// A state, up to the names of its variables.
#[derive(PartialEq)]
struct Key(Expr, Vec<Role>);

pub struct Driver<'a> {
    pub(super) program: &'a Program,
    pub(super) graph: &'a CallGraph,
    owner: &'a Function,
    pub(super) span: Span,
    /// The owner's, and those of all the new code.
    pub variables: Variables,
    pub(super) unknowns: Set<Var>,
    /// The parts of the term that unknowns have been bound to. A pattern that is one of them is a
    /// repeated variable.
    pub(super) terms: Set<Var>,
    states: Vec<(Key, Name)>,
    pub functions: Vec<Function>,
    earlier_functions: usize,
    steps: usize,
}

impl<'a> Driver<'a> {
    pub fn new(
        program: &'a Program,
        graph: &'a CallGraph,
        owner: &'a Function,
        earlier_functions: usize,
        span: Span,
    ) -> Self {
        let (unknowns, terms, states, functions, steps) = Default::default();
        let variables = owner.variables.clone();
        Driver {
            program,
            graph,
            owner,
            span,
            variables,
            unknowns,
            terms,
            states,
            functions,
            earlier_functions,
            steps,
        }
    }

    /// Code that matches a pattern with the variables `own`, returns `results` and binds `holes`.
    pub fn start(
        &mut self,
        pattern: &Expr,
        term: &Expr,
        own: &[Var],
        results: &[Var],
        holes: &[Var],
    ) -> Outcome {
        let subject = self.variables.fresh(None);
        let pairs = vec![(Renaming::within(&mut self.variables).copy(pattern), subject)];
        let holes = holes.iter().map(|&hole| (hole, Expr::Var(hole))).collect();
        let mut state = State { pairs, results: Expr::vars(results), holes };
        for &var in own {
            let unknown = self.unknown();
            state.substitute(var, &Expr::Var(unknown));
        }
        Ok(Expr::bind(subject, Evaluation::Lazy, term.clone(), self.drive(state)?))
    }

    /// Goes on with the body when the code from [`Driver::start`] has returned.
    pub fn receive(&mut self, matcher: Expr, mut results: Vec<Var>, body: Expr) -> Expr {
        if results.len() == 1 {
            results.push(self.variables.fresh(None));
        }
        self.select(CaseKind::Rigid, matcher, Pattern::Con(Name::tuple(results.len()), results), body)
    }

    pub(super) fn unknown(&mut self) -> Var {
        let unknown = self.variables.fresh(None);
        self.unknowns.insert(unknown);
        unknown
    }

    fn role(&self, var: Var) -> Role {
        match (self.unknowns.contains(&var), self.terms.contains(&var)) {
            (true, _) => Role::Unknown,
            (_, true) => Role::Term,
            _ => Role::Other,
        }
    }

    pub(super) fn drive(&mut self, mut state: State) -> Outcome {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return Err(Obstacle::Unknown);
        }
        state.pairs.iter_mut().for_each(|(pattern, _)| self.declare_unknowns(pattern));
        let terms = state.settle(&self.unknowns);
        self.terms.extend(terms);
        match state.pairs.first().map(|(pattern, _)| pattern) {
            None => Ok(self.finish(state)),
            Some(Expr::Var(_) | Expr::Lit(_) | Expr::Con(..)) => self.compare(state),
            Some(pattern) if self.is_plain(pattern) => self.compare(state),
            Some(_) => self.reduce(state),
        }
    }

    /// Whether a pattern only computes a value, from variables that are not its own.
    fn is_plain(&self, pattern: &Expr) -> bool {
        !pattern.contains(|part| {
            self.graph.is_effectful(part) || matches!(part, Expr::Var(var) if self.role(*var) != Role::Other)
        })
    }

    /// The next pattern is left as it is, and meets its term.
    fn compare(&mut self, mut state: State) -> Outcome {
        let (pattern, term) = state.pairs.remove(0);
        let (term, span) = (Expr::Var(term), self.span);
        let holds = Pattern::Con(prelude!("True"), vec![]);
        let (scrutinee, expected) = match pattern.unpacked() {
            Expr::Con(name, parts) => {
                let fields = self.variables.fresh_many(parts.len());
                state.pairs.splice(0..0, parts.into_iter().zip(fields.iter().copied()));
                (term, Pattern::Con(name, fields))
            }
            Expr::Lit(literal) if !matches!(literal, Literal::Float(_)) => (term, Pattern::Lit(literal)),
            Expr::Var(first) if self.terms.contains(&first) => {
                (Expr::Prim(Primitive::Unify, vec![Expr::Var(first), term], span), holds)
            }
            // Inside a tuple, the machine sees whether another pattern has bound a variable.
            pattern => {
                let pattern = Renaming::within(&mut self.variables).copy(&pattern);
                (Expr::Prim(Primitive::Match, vec![tuple(vec![pattern]), tuple(vec![term])], span), holds)
            }
        };
        let rest = self.drive(state)?;
        Ok(self.select(CaseKind::Flexible, scrutinee, expected, rest))
    }

    fn select(&self, kind: CaseKind, scrutinee: Expr, pattern: Pattern, body: Expr) -> Expr {
        let branches = vec![Branch { pattern, body }];
        Expr::Case(Box::new(Case { kind, scrutinee, branches, default: None, span: self.span }))
    }

    fn finish(&mut self, mut state: State) -> Expr {
        let mut record = tuple(std::mem::take(&mut state.results));
        let left_over = self.make_variables(&mut record);
        self.fill_holes(&mut state).around(declared(&left_over, record))
    }

    /// Replaces the unknowns of a value with new variables of the run.
    fn make_variables(&mut self, value: &mut Expr) -> Vec<(Var, Expr)> {
        let unknowns = value.free_vars().into_iter().filter(|var| self.unknowns.contains(var));
        let replace = |unknown| {
            let variable = self.variables.fresh(None);
            value.substitute(unknown, &Expr::Var(variable));
            (variable, Expr::Var(unknown))
        };
        Vec::from_iter(unknowns).into_iter().map(replace).collect()
    }

    /// Binds the holes whose unknown has been bound. The unknowns in those values are the new holes.
    fn fill_holes(&mut self, state: &mut State) -> Fillings {
        let mut fillings = vec![];
        for (hole, mut value) in std::mem::take(&mut state.holes) {
            if matches!(value, Expr::Var(var) if self.unknowns.contains(&var)) {
                state.holes.push((hole, value));
                continue;
            }
            let holes = self.make_variables(&mut value);
            let binding = Expr::Prim(Primitive::Bind, vec![Expr::Var(hole), value], self.span);
            fillings.push((holes.clone(), self.variables.fresh(None), binding));
            state.holes.extend(holes);
        }
        Fillings(fillings)
    }

    /// The next step is a call that may be recursive, so the state gets a function.
    pub(super) fn call(&mut self, mut state: State) -> Outcome {
        let fillings = self.fill_holes(&mut state);
        let mut values = vec![];
        for (position, result) in state.results.iter_mut().enumerate() {
            if matches!(result, Expr::Var(_)) {
                continue;
            }
            if result.free_vars().iter().any(|var| self.unknowns.contains(var)) {
                return Err(Obstacle::GrowingResult(position));
            }
            let var = self.variables.fresh(None);
            values.push((var, std::mem::replace(result, Expr::Var(var))));
        }
        let summary = state.summary();
        let vars = Vec::from_iter(summary.free_vars());
        let params: Vec<Var> = vars.iter().copied().filter(|var| !self.unknowns.contains(var)).collect();
        let roles = vars.iter().map(|&var| self.role(var)).collect();
        let key = Key(self.copy(&vars, &summary, self.span).body, roles);
        let name = match self.states.iter().find(|(known, _)| *known == key) {
            Some(&(_, name)) => name,
            None => self.define(key, &params, state)?,
        };
        let call = Expr::Call(name, Expr::vars(&params), self.span);
        let bind = |body, (var, value)| Expr::bind(var, Evaluation::Lazy, value, body);
        Ok(fillings.around(values.into_iter().fold(call, bind)))
    }

    fn define(&mut self, key: Key, params: &[Var], state: State) -> Outcome<Name> {
        if self.states.len() == MOST_FUNCTIONS || key.0.size() > LARGEST_STATE {
            return Err(Obstacle::Unknown);
        }
        let name =
            self.owner.name.with_suffix(format_args!("#match{}", self.earlier_functions + self.states.len()));
        self.states.push((key, name));
        let body = self.unfold(state)?;
        self.functions.push(Function { name, ..self.copy(params, &body, Span::NONE) });
        Ok(name)
    }

    /// A function with variables of its own, numbered in order of appearance.
    fn copy(&self, params: &[Var], body: &Expr, place: Span) -> Function {
        let mut variables = Variables::default();
        let mut renaming = Renaming::new(&self.variables, &mut variables).at(place);
        let (params, body) = (renaming.bind_all(params), renaming.copy(body));
        let Function { name, source_name, span, .. } = *self.owner;
        Function { source_name, span, ..Function::generated(name, variables, params, body) }
    }
}

/// The binding of a hole, with the new holes in its value and a variable for its result.
type Filling = (Vec<(Var, Expr)>, Var, Expr);

struct Fillings(Vec<Filling>);

impl Fillings {
    fn around(self, body: Expr) -> Expr {
        self.0.into_iter().rfold(body, |body, (holes, done, binding)| {
            declared(&holes, Expr::bind(done, Evaluation::Strict, binding, body))
        })
    }
}

fn declared(holes: &[(Var, Expr)], body: Expr) -> Expr {
    holes.iter().rfold(body, |body, (hole, _)| Expr::Free(*hole, Box::new(body)))
}

/// There is no tuple of one, and a part must not be evaluated to return it.
fn tuple(mut parts: Vec<Expr>) -> Expr {
    if parts.len() == 1 {
        parts.push(Expr::Con(Name::tuple(0), vec![]));
    }
    Expr::Con(Name::tuple(parts.len()), parts)
}
