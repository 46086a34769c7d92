//! Specializing a function to what a call knows: dictionaries, functions, records and further arguments.
//!
//! `filter (lambda p) xs` becomes a call `filter#1 p xs` of a copy in which the parameter is that
//! partial application. Its recursive call has the same shape, and so calls the copy too. In the same
//! way `go (a + b, a)` passes the two fields, if `go` would only take the pair apart.

use std::rc::Rc;

use super::fuse::FUSIBLE;
use super::simplify::{Simplifier, selected_record, wrap};
use super::{Entry, Optimizer};
use crate::base::{Name, Span};
use crate::core::{Expr, Function, Renaming, Var, Variables};

/// How deep partial applications, and dictionaries, are followed into an argument.
pub(super) const FUNCTION_DEPTH: usize = 3;
pub(super) const DICTIONARY_DEPTH: usize = 6;
/// No specialization gets more parameters than this, unless the function had.
const MAX_ARITY: usize = 16;
const MAX_KNOWLEDGE: usize = 60;

/// What is known of an argument.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// Nothing: this part stays a parameter.
    Hole,
    Dictionary(Name, Vec<Shape>),
    /// The only constructor of its type, with that many fields.
    Record(Name, usize),
    Partial(Name, Vec<Shape>),
}

/// A function with the shapes of its arguments. Those beyond its arity are applied to its result.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key(Name, Vec<Shape>);

/// What a function does with a parameter.
#[derive(Clone, Copy)]
pub(super) struct Usage {
    /// It applies it or passes it to a function, rather than only storing it.
    may_apply: bool,
    /// It matches it, and else only returns it or passes it to itself.
    takes_apart: bool,
    /// It applies it, and does nothing else with it.
    only_applies: bool,
}

/// The nodes that may still be copied, for each purpose.
#[derive(Default)]
pub(super) struct Growth {
    dictionaries: usize,
    /// For functions and records.
    values: usize,
    fusion: usize,
}

impl Growth {
    pub fn for_program_of(size: usize) -> Growth {
        Growth { dictionaries: 10_000 + 2 * size, values: 4_000 + 2 * size, fusion: 4_000 + size / 4 }
    }

    pub fn fixed(nodes: usize) -> Growth {
        Growth { dictionaries: nodes, values: nodes, fusion: nodes / 8 }
    }

    fn for_specializing(&mut self, has_values: bool) -> &mut usize {
        if has_values { &mut self.values } else { &mut self.dictionaries }
    }
}

/// Where a specialization comes from.
#[derive(Clone, Copy)]
pub(super) struct Lineage {
    /// The linked function.
    pub ancestor: Name,
    /// The size of what it knows, with that of the specializations that it builds on.
    knowledge: usize,
    knows_functions: bool,
    /// How many of its last parameters are arguments of the linked function's result.
    further: usize,
    /// The function whose code first called for it.
    parent: Option<Name>,
}

/// How often a variable occurs, and in which roles.
#[derive(Clone, Copy, Default)]
struct Uses {
    all: u32,
    stored: u32,
    matched: u32,
    passed: u32,
    applied: u32,
}

impl Shape {
    fn sum(&self, weight: &impl Fn(&Shape) -> usize) -> usize {
        let parts =
            if let Shape::Dictionary(_, parts) | Shape::Partial(_, parts) = self { &parts[..] } else { &[] };
        weight(self) + parts.iter().map(|part| part.sum(weight)).sum::<usize>()
    }

    /// The argument, with a new parameter in each hole.
    fn rebuild(
        &self,
        variables: &mut Variables,
        params: &mut Vec<Var>,
        name: Option<crate::base::Symbol>,
    ) -> Expr {
        let mut rebuild_all =
            |parts: &[Shape]| parts.iter().map(|part| part.rebuild(variables, params, None)).collect();
        match self {
            Shape::Dictionary(name, parts) => Expr::Con(*name, rebuild_all(parts)),
            Shape::Record(name, fields) => Expr::Con(*name, rebuild_all(&vec![Shape::Hole; *fields])),
            Shape::Partial(name, parts) => Expr::Partial(*name, rebuild_all(parts)),
            Shape::Hole => {
                params.push(variables.fresh(name));
                Expr::Var(params[params.len() - 1])
            }
        }
    }
}

impl Key {
    fn sum(&self, weight: impl Fn(&Shape) -> usize) -> usize {
        self.1.iter().map(|shape| shape.sum(&weight)).sum()
    }

    fn count(&self, counts: impl Fn(&Shape) -> bool) -> usize {
        self.sum(|shape| counts(shape).into())
    }
}

/// The parameters that arguments of these shapes leave.
fn holes(shapes: &[Shape]) -> usize {
    let weight = |shape: &Shape| match shape {
        Shape::Hole => 1,
        Shape::Record(_, fields) => *fields,
        _ => 0,
    };
    shapes.iter().map(|shape| shape.sum(&weight)).sum()
}

impl Simplifier<'_, '_> {
    /// The function to call instead, with its arguments.
    pub fn specialize(&mut self, name: Name, args: Vec<Expr>) -> (Name, Vec<Expr>) {
        let arity = self.optimizer.arity(name);
        let is_known = |arg: &Expr| self.shape(arg, 1, 1) != Shape::Hole || self.record(arg).is_some();
        if args.len() <= arity && !args.iter().any(is_known) {
            return (name, args);
        }
        let usage = self.optimizer.usage(name);
        let continuations = self.optimizer.first_continuation(name);
        // If knowing the functions does not pay, knowing the dictionaries still may.
        // The functions in a partial application are looked at once it gets its last argument, or escapes.
        let is_closure = args.len() < arity;
        for &functions in if is_closure && !self.is_finishing() { &[0][..] } else { &[FUNCTION_DEPTH, 0] } {
            let shape = |(index, arg): (usize, &Expr)| match usage.get(index) {
                Some(usage) if is_closure && functions > 0 && usage.only_applies && index < continuations => {
                    self.shape_in_closure(arg)
                }
                _ if is_closure => self.shape(arg, 0, DICTIONARY_DEPTH),
                Some(usage)
                    if functions > 0
                        && usage.takes_apart
                        && let Some(record) = self.record(arg) =>
                {
                    record
                }
                Some(usage) if !usage.may_apply => self.shape(arg, 0, DICTIONARY_DEPTH),
                _ if index >= continuations => self.shape(arg, 0, DICTIONARY_DEPTH),
                _ => self.shape(arg, functions, DICTIONARY_DEPTH),
            };
            let mut shapes: Vec<Shape> = args.iter().enumerate().map(shape).collect();
            shapes.resize(shapes.len().max(arity), Shape::Hole);
            let key = Key(name, shapes);
            if let Some(specialized) = self.optimizer.specialization(&key) {
                return (specialized, self.holes(args, &key));
            }
        }
        (name, args)
    }

    /// The copy of a function that also takes the arguments of its result, with its arguments; see `arity`.
    pub fn raise_arity(&mut self, name: Name, args: Vec<Expr>) -> Result<(Name, Vec<Expr>), Vec<Expr>> {
        let Entry { source, references, .. } = &self.optimizer.entries[&name];
        let (arity, references) = (source.arity(), *references);
        // A function that only names a lambda is better inlined.
        let may_gain = match &source.body {
            Expr::Partial(_, parts) => !parts.iter().all(Expr::is_atom),
            body => matches!(body, Expr::Call(..) | Expr::Apply(..) | Expr::Let(_)),
        };
        if !may_gain || !self.optimizer.deserves_full_effort(name) {
            return Err(args);
        }
        let shape = |index| args.get(index).map_or(Shape::Hole, |arg| self.shape(arg, 0, DICTIONARY_DEPTH));
        let mut key = Key(name, (0..arity).map(shape).collect());
        let Some(further) = self.optimizer.further_arguments(name, &key.1) else { return Err(args) };
        key.1.resize(arity + further, Shape::Hole);
        let Some(raised) = self.optimizer.specialization(&key) else { return Err(args) };
        self.optimizer.entries[&raised].references = references;
        Ok((raised, self.holes(args, &key)))
    }

    /// What is left of the arguments for a specialization.
    fn holes(&self, args: Vec<Expr>, key: &Key) -> Vec<Expr> {
        let (mut holes, shapes) = (vec![], key.1.iter().chain(std::iter::repeat(&Shape::Hole)));
        args.into_iter().zip(shapes).for_each(|(arg, shape)| self.collect_holes(arg, shape, &mut holes));
        holes
    }

    /// Only a record that is built for the call counts: one that exists anyway is cheaper to pass whole.
    fn record(&self, arg: &Expr) -> Option<Shape> {
        let Expr::Con(name, fields) = arg else { return None };
        let (data, _) = self.optimizer.program.constructor(*name).filter(|_| !fields.is_empty())?;
        (data.constructors.len() == 1 && !data.is_class).then_some(Shape::Record(*name, fields.len()))
    }

    pub fn shape(&self, arg: &Expr, functions: usize, dictionaries: usize) -> Shape {
        match self.value_of(arg) {
            Expr::Con(name, parts) if dictionaries > 0 && self.optimizer.is_dictionary(*name) => {
                Shape::Dictionary(
                    *name,
                    parts.iter().map(|part| self.shape(part, 0, dictionaries - 1)).collect(),
                )
            }
            Expr::Partial(name, parts) if functions > 0 => Shape::Partial(
                *name,
                parts.iter().map(|part| self.shape(part, functions - 1, dictionaries)).collect(),
            ),
            _ => Shape::Hole,
        }
    }

    fn collect_holes(&self, arg: Expr, shape: &Shape, holes: &mut Vec<Expr>) {
        let (Shape::Dictionary(_, shapes) | Shape::Partial(_, shapes)) = shape else {
            return match (shape, arg) {
                (Shape::Record(..), Expr::Con(_, fields)) => holes.extend(fields),
                (_, arg) => holes.push(arg),
            };
        };
        let value = if let Expr::Var(_) = arg { self.value_of(&arg).clone() } else { arg };
        if let Expr::Con(_, parts) | Expr::Partial(_, parts) = value {
            parts.into_iter().zip(shapes).for_each(|(part, shape)| self.collect_holes(part, shape, holes));
        }
    }
}

impl Optimizer<'_> {
    fn usage(&mut self, name: Name) -> Rc<[Usage]> {
        if let Some(usage) = &self.entries[&name].usage {
            return usage.clone();
        }
        let function = &self.entries[&name].source;
        let mut counts = vec![Uses::default(); function.variables.count()];
        function.body.walk(&mut |expr| {
            let mut count = |part: &Expr, counter: fn(&mut Uses) -> &mut u32| {
                if let Expr::Var(var) = part {
                    *counter(&mut counts[var.index()]) += 1;
                }
            };
            match expr {
                Expr::Var(_) => count(expr, |uses| &mut uses.all),
                Expr::Con(_, parts) | Expr::Prim(_, parts, _) => {
                    parts.iter().for_each(|part| count(part, |uses| &mut uses.stored));
                }
                Expr::Case(case) => count(&case.scrutinee, |uses| &mut uses.matched),
                Expr::Call(callee, args, _) if args.len() == 1 && self.is_selector(*callee) => {
                    count(&args[0], |uses| &mut uses.matched);
                }
                Expr::Call(callee, ..) if *callee == self.ancestor(name) => {}
                Expr::Call(..) | Expr::Partial(..) | Expr::Apply(..) => {
                    if let Expr::Apply(function, ..) = expr {
                        count(function, |uses| &mut uses.applied);
                    }
                    expr.for_each_child(|part| count(part, |uses| &mut uses.passed));
                }
                _ => {}
            }
        });
        let usage = function.params.iter().map(|param| {
            let Uses { all, stored, matched, passed, applied } = counts[param.index()];
            Usage {
                may_apply: all > stored,
                takes_apart: matched > 0 && stored + passed == 0,
                only_applies: applied > 0 && applied == all,
            }
        });
        let usage = usage.collect();
        self.entries[&name].usage.insert(usage).clone()
    }

    fn is_selector(&self, name: Name) -> bool {
        selected_record(&self.entries[&name].source.body).is_some()
    }

    /// The linked function that it is, or is made from.
    pub(super) fn ancestor(&self, name: Name) -> Name {
        self.lineage.get(&name).map_or(name, |lineage| lineage.ancestor)
    }

    fn knowledge(&self, name: Name) -> usize {
        self.lineage.get(&name).map_or(0, |lineage| lineage.knowledge)
    }

    pub(super) fn knows_functions(&self, name: Name) -> bool {
        self.lineage.get(&name).is_some_and(|lineage| lineage.knows_functions)
    }

    /// The parameters that come from those of the linked function.
    fn written_parameters(&self, name: Name) -> usize {
        self.arity(name) - self.lineage.get(&name).map_or(0, |lineage| lineage.further)
    }

    /// The functions that a recursive action is applied to are its continuations, and differ in each round.
    /// A copy for one of them would only build it again from its parts.
    fn first_continuation(&self, name: Name) -> usize {
        if self.is_in_a_cycle(name) { self.written_parameters(name) } else { usize::MAX }
    }

    fn lineage_for(&self, key: &Key, extra_arguments: usize) -> Lineage {
        let known = key.sum(|shape| match shape {
            Shape::Hole => 0,
            Shape::Dictionary(..) | Shape::Record(..) => 1,
            Shape::Partial(name, _) => 1 + self.knowledge(*name),
        });
        Lineage {
            ancestor: self.ancestor(key.0),
            knowledge: self.knowledge(key.0) + known + extra_arguments,
            knows_functions: key.count(|shape| matches!(shape, Shape::Partial(..))) > 0
                || self.knows_functions(key.0),
            further: holes(&key.1[self.written_parameters(key.0)..]),
            parent: self.active.last().copied(),
        }
    }

    /// The specializations that have led to this one, the latest first.
    pub(super) fn forerunners(&self, lineage: Lineage) -> impl Iterator<Item = Lineage> {
        let parent = |child: &Lineage| self.lineage.get(&child.parent?).copied();
        std::iter::successors(parent(&lineage), parent).take(MAX_KNOWLEDGE)
    }

    /// Whether more than so many of them are of the same function and know less. An argument that
    /// grows with each recursive call would go on for ever.
    fn grows(&self, lineage: Lineage, allowed: usize) -> bool {
        let knows_less =
            |other: &Lineage| other.ancestor == lineage.ancestor && other.knowledge < lineage.knowledge;
        self.forerunners(lineage).filter(knows_less).count() > allowed
    }

    /// The specialization for a key, unless it knows nothing or is not worth making.
    fn specialization(&mut self, key: &Key) -> Option<Name> {
        if let Some(&name) = self.specializations.get(key) {
            return Some(name);
        }
        let entry = &self.entries[&key.0];
        let (source, size) = (entry.source.clone(), entry.source_size);
        let lineage = self.lineage_for(key, key.1.len() - source.arity());
        let has_values = key.count(|shape| matches!(shape, Shape::Partial(..) | Shape::Record(..))) > 0;
        let cost = size + key.count(|shape| *shape != Shape::Hole);
        let is_wasteful = self.grows(lineage, if has_values { 1 } else { 4 })
            || lineage.knowledge > MAX_KNOWLEDGE
            || holes(&key.1) > MAX_ARITY.max(source.arity());
        let knows_nothing = lineage.knowledge == self.knowledge(key.0);
        let is_too_dear = cost + self.withheld_from(key.0) > *self.growth.for_specializing(has_values);
        if knows_nothing || is_wasteful || is_too_dear {
            return None;
        }
        if lineage.knows_functions && !self.affords_reentry(lineage) {
            return None;
        }
        *self.growth.for_specializing(has_values) -= cost;
        let name = self.name_for(lineage);
        self.specializations.insert(key.clone(), name);
        self.add(instantiate(&source, name, &key.1));
        Some(name)
    }

    /// Adds the composition of a consumer, whose name it still has, with a producer, if it is worth having.
    pub(super) fn add_fusion(&mut self, function: Function, producer: Name) -> Option<Name> {
        let lineage = Lineage {
            ancestor: self.ancestor(function.name),
            knowledge: self.knowledge(function.name) + self.knowledge(producer) + 1,
            knows_functions: self.knows_functions(function.name),
            further: 0,
            parent: self.active.last().copied(),
        };
        let size = function.body.size();
        if self.grows(lineage, 4)
            || lineage.knowledge > MAX_KNOWLEDGE
            || function.arity() > MAX_ARITY
            || size > 2 * FUSIBLE
        {
            return None;
        }
        self.growth.fusion = self.growth.fusion.checked_sub(size)?;
        let name = self.name_for(lineage);
        self.add(Function { name, ..function });
        Some(name)
    }

    fn name_for(&mut self, lineage: Lineage) -> Name {
        let name = lineage.ancestor.with_suffix(format_args!("#{}", self.lineage.len() + 1));
        self.lineage.insert(name, lineage);
        name
    }
}

fn instantiate(source: &Function, name: Name, shapes: &[Shape]) -> Function {
    let (mut variables, mut params) = (Variables::default(), vec![]);
    let mut renaming = Renaming::new(&source.variables, &mut variables);
    let (formals, body) = (renaming.bind_all(&source.params), renaming.copy(&source.body));
    let names = formals
        .iter()
        .map(|&formal| variables.name(formal))
        .chain(std::iter::repeat(None))
        .take(shapes.len())
        .collect::<Vec<_>>();
    let mut args: Vec<Expr> = shapes
        .iter()
        .zip(names)
        .map(|(shape, name)| shape.rebuild(&mut variables, &mut params, name))
        .collect();
    let extra = args.split_off(formals.len());
    let body = wrap(formals.into_iter().zip(args).collect(), body.applied(extra, Span::NONE));
    Function {
        source_name: source.source_name,
        span: source.span,
        ..Function::generated(name, variables, params, body)
    }
}
