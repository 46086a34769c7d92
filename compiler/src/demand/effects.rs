//! What evaluating each expression may do: now, on the way to head normal form, and later, when
//! its fields are forced or it is applied.
//!
//! Effects flow from arguments to parameters and from results to calls, until nothing changes. A
//! function is analysed in up to three contexts, by the worst effect among its arguments, so that
//! one caller that searches does not spoil `map` for all the others.
//!
//! Here `VARIABLES` says that a value may be a free variable. Narrowing it counts as `CHOOSES`,
//! and waiting for it as `FAILS`, since the wait may never end.

use std::collections::VecDeque;

use super::outline::{Site, is_arithmetic, is_complete, is_suspended};
use crate::base::{Map, Name, Set};
use crate::core::{
    Case, CaseKind, Effects, Evaluation, Expr, Function, Literal, Operand, Pattern, Primitive, Program, Var,
};

/// The effects after which the rest of a computation may not take place, or not unobserved.
pub const STOPS: Effects =
    Effects::FAILS.union(Effects::RAISES).union(Effects::PERFORMS).union(Effects::OBSERVES);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Latent {
    pub now: Effects,
    pub later: Effects,
}

impl Latent {
    fn always(effects: Effects) -> Latent {
        Latent { now: effects, later: effects }
    }

    pub fn all(self) -> Effects {
        self.now | self.later
    }

    fn or(self, other: Latent) -> Latent {
        Latent { now: self.now | other.now, later: self.later | other.later }
    }

    /// Adds `other`, and says whether that was news.
    fn absorb(&mut self, other: Latent) -> bool {
        std::mem::replace(self, self.or(other)) != *self
    }

    fn after(self, first: Effects) -> Latent {
        Latent { now: self.now | first, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ContextId(pub usize);

/// What is known of an expression in one context.
#[derive(Clone, Copy, Debug, Default)]
pub struct Facts {
    pub effects: Latent,
    /// It is a variable that has been evaluated on the way here.
    pub is_evaluated: bool,
    /// The context of the function that a call or partial application names.
    pub callee: Option<ContextId>,
}

pub struct Context<'p> {
    pub function: &'p Function,
    params: Vec<Latent>,
    pub result: Latent,
    /// A variable may have a constraint waiting for it, or be bound to a suspension.
    pub variables_run_code: bool,
    recursive_bindings: Map<Var, Latent>,
    facts: Map<Site, Facts>,
    callers: Set<ContextId>,
    is_queued: bool,
}

impl Context<'_> {
    pub fn facts(&self, expr: &Expr) -> Facts {
        self.facts_at(Site::of(expr))
    }

    pub fn facts_at(&self, site: Site) -> Facts {
        self.facts.get(&site).copied().unwrap_or_default()
    }

    pub fn callee(&self, call: &Expr) -> ContextId {
        self.facts(call).callee.expect("the analysis has visited every call")
    }

    /// Whether getting a constructor or number out of the expression may be the end of the road.
    pub fn may_stop_at(&self, expr: &Expr) -> bool {
        self.facts(expr).effects.now.intersects(STOPS | Effects::VARIABLES)
    }
}

pub struct EffectAnalysis<'p> {
    program: &'p Program,
    contexts: Map<(Name, u8), Context<'p>>,
    queue: VecDeque<ContextId>,
    /// Every effect that the program has anywhere: what a value of unknown origin may do.
    anything: Effects,
    primitives: Set<Primitive>,
}

impl<'p> std::ops::Index<ContextId> for EffectAnalysis<'p> {
    type Output = Context<'p>;

    fn index(&self, id: ContextId) -> &Context<'p> {
        &self.contexts[id.0]
    }
}

/// The effects of a primitive itself on these operands.
pub fn own_effects(primitive: Primitive, operands: &[Expr]) -> Effects {
    match (primitive, operands) {
        (Primitive::Div | Primitive::Mod | Primitive::Quot | Primitive::Rem, [_, Expr::Lit(divisor)])
            if *divisor != Literal::Int(0) =>
        {
            Effects::empty()
        }
        _ => primitive.effects(),
    }
}

/// The effects of waiting for a value that has these.
fn awaited(effects: Effects) -> Effects {
    if effects.contains(Effects::VARIABLES) {
        (effects - Effects::VARIABLES) | Effects::FAILS
    } else {
        effects
    }
}

/// The effects of using, in any way, a value that has these.
fn used(effects: Effects) -> Effects {
    if effects.contains(Effects::VARIABLES) { effects | Effects::FAILS | Effects::CHOOSES } else { effects }
}

impl<'p> EffectAnalysis<'p> {
    pub fn new(program: &'p Program) -> Self {
        let (mut anything, mut primitives) = (Effects::empty(), Set::default());
        for function in program.functions.values() {
            function.body.walk(&mut |expr| match expr {
                Expr::Or(..) => anything |= Effects::CHOOSES,
                Expr::Free(..) => anything |= used(Effects::VARIABLES),
                Expr::Fail(_) => anything |= Effects::FAILS,
                Expr::Case(case) if !is_complete(program, case) => anything |= Effects::FAILS,
                Expr::Prim(primitive, operands, _) => {
                    anything |= own_effects(*primitive, operands);
                    primitives.insert(*primitive);
                }
                _ => {}
            });
        }
        EffectAnalysis { program, contexts: Map::default(), queue: VecDeque::new(), anything, primitives }
    }

    pub fn uses(&self, primitive: Primitive) -> bool {
        self.primitives.contains(&primitive)
    }

    /// Analyses everything that a function reaches when its arguments, if any, have no effects.
    pub fn enter(&mut self, function: &'p Function) -> ContextId {
        let entry = self.context(function, vec![Latent::default(); function.arity()]);
        while let Some(id) = self.queue.pop_front() {
            self.contexts[id.0].is_queued = false;
            self.analyse(id);
        }
        entry
    }

    fn context(&mut self, function: &'p Function, args: Vec<Latent>) -> ContextId {
        let worst = args.iter().fold(Effects::empty(), |all, arg| all | arg.all());
        let class =
            u8::from(!worst.is_empty()) + u8::from(worst.intersects(Effects::CHOOSES | Effects::VARIABLES));
        if let Some((index, _, context)) = self.contexts.get_full_mut(&(function.name, class)) {
            if context
                .params
                .iter_mut()
                .zip(args)
                .fold(false, |grown, (param, arg)| param.absorb(arg) | grown)
            {
                self.enqueue(ContextId(index));
            }
            return ContextId(index);
        }
        let context = Context {
            function,
            params: args,
            result: Latent::default(),
            variables_run_code: self.uses(Primitive::Spawn) || self.uses(Primitive::Match),
            recursive_bindings: Map::default(),
            facts: Map::default(),
            callers: Set::default(),
            is_queued: false,
        };
        let id = ContextId(self.contexts.insert_full((function.name, class), context).0);
        self.analyse(id);
        id
    }

    fn enqueue(&mut self, id: ContextId) {
        if !std::mem::replace(&mut self.contexts[id.0].is_queued, true) {
            self.queue.push_back(id);
        }
    }

    fn analyse(&mut self, id: ContextId) {
        let context = &mut self.contexts[id.0];
        let function = context.function;
        let mut variables = vec![Facts::default(); function.variables.count()];
        for (param, &effects) in function.params.iter().zip(&context.params) {
            variables[param.index()].effects = effects;
        }
        let facts = std::mem::take(&mut context.facts);
        let mut flow = Flow { analysis: self, id, variables, trail: vec![], facts };
        let result = flow.evaluate(&function.body);
        let facts = flow.facts;
        let context = &mut self.contexts[id.0];
        context.facts = facts;
        if context.result.absorb(result) {
            for caller in context.callers.clone() {
                self.enqueue(caller);
            }
        }
    }
}

/// One pass over a body, in the order of evaluation.
struct Flow<'a, 'p> {
    analysis: &'a mut EffectAnalysis<'p>,
    id: ContextId,
    variables: Vec<Facts>,
    /// What was known of variables before they were evaluated.
    trail: Vec<(Var, Facts)>,
    facts: Map<Site, Facts>,
}

impl Flow<'_, '_> {
    /// An expression that may not be evaluated, so that nothing is learnt from it.
    fn aside(&mut self, expr: &Expr) -> Latent {
        let mark = self.trail.len();
        let effects = self.evaluate(expr);
        for (var, facts) in self.trail.drain(mark..).rev() {
            self.variables[var.index()] = facts;
        }
        effects
    }

    fn held(&mut self, args: &[Expr]) -> Effects {
        args.iter().fold(Effects::empty(), |all, arg| all | self.aside(arg).all())
    }

    fn bind(&mut self, var: Var, effects: Latent, is_evaluated: bool) {
        self.variables[var.index()] = Facts { effects, is_evaluated, callee: None };
    }

    /// A head normal form that is a variable may yet be bound to a suspension.
    fn stays_evaluated(&self, effects: Latent) -> bool {
        !(effects.now.contains(Effects::VARIABLES) && self.analysis.uses(Primitive::Match))
    }

    /// Notes that the expression, if it is a variable, is evaluated and has at most these effects.
    fn learn(&mut self, expr: &Expr, now: Effects, later: Effects) {
        if let Expr::Var(var) = expr {
            let old = self.variables[var.index()];
            self.trail.push((*var, old));
            self.bind(*var, Latent { now: old.effects.now & now, later: old.effects.later & later }, true);
        }
    }

    fn evaluate(&mut self, expr: &Expr) -> Latent {
        let mut facts = Facts::default();
        facts.effects = match expr {
            Expr::Lit(_) => return Latent::default(),
            Expr::Var(var) => {
                facts = self.variables[var.index()];
                if self.stays_evaluated(facts.effects) {
                    self.learn(expr, Effects::VARIABLES, Effects::all());
                }
                facts.effects
            }
            Expr::Con(_, fields) => Latent { now: Effects::empty(), later: self.held(fields) },
            Expr::Call(name, args, _) => {
                let args = args.iter().map(|arg| self.aside(arg)).collect();
                let callee = self.call(*name, args);
                facts.callee = Some(callee);
                self.analysis[callee].result
            }
            Expr::Partial(name, args) => {
                Latent { now: Effects::empty(), later: self.partial(*name, args, &mut facts.callee) }
            }
            Expr::Apply(function, args, _) => {
                let function = self.evaluate(function).all();
                Latent::always(used(function | self.held(args)))
            }
            Expr::Prim(primitive, operands, _) => self.primitive(*primitive, operands),
            Expr::Let(binding) if binding.evaluation == Evaluation::Strict => {
                let value = self.evaluate(&binding.value);
                self.bind(binding.var, value, false);
                if self.stays_evaluated(value) {
                    self.learn(&Expr::Var(binding.var), Effects::VARIABLES, Effects::all());
                }
                self.evaluate(&binding.body).after(value.now - Effects::VARIABLES)
            }
            Expr::Let(binding) => {
                let value = self.aside(&binding.value);
                let is_value = !is_suspended(&binding.value) && !matches!(binding.value, Expr::Var(_));
                self.bind(binding.var, value, is_value);
                self.evaluate(&binding.body)
            }
            Expr::LetRec(bindings, body) => {
                self.recursive_bindings(bindings);
                self.evaluate(body)
            }
            Expr::Free(var, body) => {
                // A functional pattern binds its variables to suspensions from anywhere.
                let bound = if self.analysis.uses(Primitive::Match) {
                    self.analysis.anything
                } else {
                    Effects::empty()
                };
                self.bind(*var, Latent::always(Effects::VARIABLES | bound), false);
                self.evaluate(body)
            }
            Expr::Or(left, right, _) => self.aside(left).or(self.aside(right)).after(Effects::CHOOSES),
            Expr::Case(case) => self.case(case),
            Expr::Fail(_) => Latent::default().after(Effects::FAILS),
            Expr::Rule(_, body) => self.evaluate(body),
        };
        self.facts.insert(Site::of(expr), facts);
        facts.effects
    }

    fn call(&mut self, name: Name, args: Vec<Latent>) -> ContextId {
        let callee = self.analysis.context(&self.analysis.program.functions[&name], args);
        self.analysis.contexts[callee.0].callers.insert(self.id);
        callee
    }

    /// The function's code must expect any further arguments. Its effects are those that it has on
    /// harmless ones, since each application adds the effects of its own.
    fn partial(&mut self, name: Name, args: &[Expr], callee: &mut Option<ContextId>) -> Effects {
        let Some(function) = self.analysis.program.functions.get(&name) else { return self.held(args) };
        let mut harmless: Vec<Latent> = args.iter().map(|arg| self.aside(arg)).collect();
        let mut unknown = harmless.clone();
        harmless.resize(function.arity(), Latent::default());
        unknown.resize(function.arity(), Latent::always(self.analysis.anything));
        *callee = Some(self.analysis.context(function, unknown));
        let applied = self.call(name, harmless);
        self.analysis[applied].result.all()
    }

    fn recursive_bindings(&mut self, bindings: &[(Var, Expr)]) {
        for (var, _) in bindings {
            let assumed = self.analysis[self.id].recursive_bindings.get(var).copied();
            self.bind(*var, assumed.unwrap_or_default(), false);
        }
        for (var, value) in bindings {
            let effects = self.aside(value);
            if self.analysis.contexts[self.id.0].recursive_bindings.entry(*var).or_default().absorb(effects) {
                self.analysis.enqueue(self.id);
            }
        }
    }

    fn case(&mut self, case: &Case) -> Latent {
        let scrutinee = self.evaluate(&case.scrutinee);
        let mut first = match case.kind {
            CaseKind::Flexible if scrutinee.now.contains(Effects::VARIABLES) => {
                (scrutinee.now - Effects::VARIABLES) | Effects::CHOOSES | self.woken()
            }
            _ => awaited(scrutinee.now),
        };
        if !is_complete(self.analysis.program, case) {
            first |= Effects::FAILS;
        }
        let on_literals = case.branches.iter().any(|branch| matches!(branch.pattern, Pattern::Lit(_)));
        self.learn(
            &case.scrutinee,
            Effects::empty(),
            if on_literals { Effects::empty() } else { Effects::all() },
        );
        for &var in case.branches.iter().flat_map(|branch| branch.pattern.vars()) {
            self.bind(var, Latent::always(scrutinee.later), false);
        }
        case.bodies().fold(Latent::default(), |all, body| all.or(self.aside(body))).after(first)
    }

    /// The effects of the constraints that binding a variable may wake.
    fn woken(&self) -> Effects {
        if self.analysis.uses(Primitive::Spawn) { awaited(self.analysis.anything) } else { Effects::empty() }
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Expr]) -> Latent {
        let own = own_effects(primitive, operands);
        if own.contains(Effects::OBSERVES) || primitive == Primitive::ReadRef {
            self.held(operands);
            return Latent::always(self.analysis.anything);
        }
        let mut effects = Latent::default().after(own);
        for (operand, kind) in operands.iter().zip(primitive.operands()) {
            match kind {
                Operand::World => _ = self.aside(operand),
                Operand::Lazy => effects = effects.or(Latent::always(used(self.aside(operand).all()))),
                Operand::Value if primitive == Primitive::EnsureNotFree => {
                    let value = self.evaluate(operand);
                    effects = Latent { now: awaited(value.now), ..value };
                }
                Operand::Value => {
                    effects.now |= awaited(self.evaluate(operand).now);
                    let later = if is_arithmetic(primitive) { Effects::empty() } else { Effects::all() };
                    self.learn(operand, Effects::empty(), later);
                }
                Operand::Head | Operand::Ground => {
                    effects = effects.or(Latent::always(used(self.evaluate(operand).all())));
                }
            }
        }
        if matches!(primitive, Primitive::Unify | Primitive::Match) {
            effects = Latent::default().after(awaited(effects.now) | self.woken());
        }
        effects
    }
}
