//! Well-typed programs from a seed, built top-down from the wanted type (Pałka, Claessen, Russo and
//! Hughes, "Testing an optimising compiler by generating random lambda terms", 2011).
//!
//! Most of them have answers: a function calls only earlier ones, and itself on a smaller argument.
//! Each program draws its own set of features, so that one with errors is not also drowned in
//! failure (Groce and others, "Swarm testing", 2012).

mod expressions;
mod functions;
mod patterns;
mod probes;
mod strict;

use crate::library::LIBRARY;
use crate::random::Random;
use crate::syntax::{Expr, Function, Instance, Module, Name, Pattern, Rule, SHAPE, Type};

const GOALS: usize = 2;
const PROBES: usize = 3;

/// Each with the percentage of the programs that have it.
const FEATURES: [(&str, usize); 11] = [
    ("choices", 80),
    ("failure", 65),
    ("variables", 45),
    ("errors", 25),
    ("loops", 25),
    ("classes", 25),
    ("functional patterns", 12),
    ("sets", 12),
    ("long runs", 15),
    ("many types", 50),
    ("actions", 10),
];

struct Generator {
    random: Random,
    features: Vec<&'static str>,
    /// The functions so far.
    functions: Vec<Function>,
    /// Whether the methods of `Shape` may be called at any type, and not only at `s`.
    has_instances: bool,
    /// Whether any part of the program may have free variables.
    has_variables: bool,
    names: usize,
    /// Bounds the size of a strict result.
    forms_left: usize,
}

/// What an expression can refer to.
#[derive(Clone, Default)]
struct Scope {
    variables: Vec<(Name, Type)>,
    recursions: Vec<Recursion>,
    /// Whether the rules that are being written use their variables in every branch.
    is_strict: bool,
}

/// A way for a function to call itself that ends.
#[derive(Clone)]
struct Recursion {
    callee: Expr,
    parameters: Vec<Type>,
    result: Type,
    position: usize,
    smaller: Expr,
}

pub fn module(seed: u64) -> Module {
    let mut random = Random::new(seed);
    let features = FEATURES.iter().filter(|(_, chance)| random.percent(*chance)).map(|it| it.0).collect();
    let mut generator = Generator {
        random,
        features,
        functions: vec![],
        has_instances: false,
        has_variables: false,
        names: 0,
        forms_left: 0,
    };
    generator.has_variables = generator.has("variables");
    let instances = if generator.has("classes") { generator.instances() } else { vec![] };
    for _ in 0..2 + generator.random.below(5) {
        // The analysis does most for functions without effects, under callers that have some.
        let all = generator.features.clone();
        if generator.random.percent(50) {
            generator.features.retain(|&feature| {
                matches!(feature, "classes" | "many types") || generator.random.percent(30)
            });
        }
        let function = generator.top_level_function();
        generator.functions.push(function);
        generator.features = all;
    }
    let mut goals: Vec<_> = (0..GOALS).map(|_| generator.goal()).collect();
    goals.extend((0..PROBES).filter_map(|_| generator.probe()));
    Module { instances, functions: generator.functions, goals }
}

fn int() -> Type {
    Type::named("Int")
}

fn bool() -> Type {
    Type::named("Bool")
}

fn list(element: Type) -> Type {
    Type::of("List", [element])
}

impl Generator {
    fn has(&self, feature: &str) -> bool {
        self.features.contains(&feature)
    }

    /// True that often, in programs with the feature.
    fn sometimes(&mut self, feature: &str, chance: usize) -> bool {
        self.has(feature) && self.random.percent(chance)
    }

    fn name(&mut self, stem: &str) -> Name {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn variable(&mut self, of: &Type, scope: &mut Scope) -> Name {
        let name = self.name("v");
        scope.variables.push((name.clone(), of.clone()));
        name
    }

    /// Few types are common, so that variables and functions often fit.
    fn data_type(&mut self) -> Type {
        match self.random.below(if self.has("many types") { 100 } else { 66 }) {
            0..38 => int(),
            38..62 => list(int()),
            62..72 => bool(),
            72..80 => Type::named("Nat"),
            80..83 => Type::named("Colour"),
            83..87 => Type::named("Tree"),
            87..91 => list(self.data_type()),
            91..94 => Type::of("Maybe", [self.data_type()]),
            _ => Type::of("Pair", [self.data_type(), self.data_type()]),
        }
    }

    fn any_type(&mut self) -> Type {
        if self.random.percent(if self.has("many types") { 14 } else { 3 }) {
            Type::function(&[self.data_type()], self.any_type())
        } else {
            self.data_type()
        }
    }

    fn shape_type(&mut self) -> Type {
        match self.random.below(5) {
            0 | 1 => int(),
            2 => Type::named("Nat"),
            _ => list(self.shape_type()),
        }
    }

    fn instances(&mut self) -> Vec<Instance> {
        let instances = [int(), Type::named("Nat"), list(SHAPE)].map(|head| {
            let declared = LIBRARY.iter().filter(|entry| entry.feature.as_deref() == Some("classes"));
            let methods = declared.map(|entry| {
                let signature = entry.function.signature.substitute(&[('s', head.clone())]);
                let callee = Expr::Global(entry.function.name.clone(), Some(head.clone()));
                self.function(callee, signature.parameters().len(), signature, &Scope::default(), 6)
            });
            Instance { methods: methods.collect(), head }
        });
        self.has_instances = true;
        instances.into()
    }

    fn top_level_function(&mut self) -> Function {
        let arity = self.random.weighted([(1, 0), (4, 1), (10, 2), (5, 3)]).unwrap_or(0);
        let mut types: Vec<Type> = (0..=arity).map(|_| self.any_type()).collect();
        let is_overloaded = arity > 0 && self.sometimes("classes", 50);
        if is_overloaded {
            for (index, slot) in types.iter_mut().enumerate() {
                if index == 0 || self.random.percent(40) {
                    *slot = if self.random.percent(60) { SHAPE } else { list(SHAPE) };
                }
            }
        }
        // An accumulator has the type of the result.
        if arity > 1 && self.random.percent(50) {
            types[arity] = types[self.random.below(arity)].clone();
        }
        if self.sometimes("actions", 30) {
            types[arity] = Type::of("IO", [int()]);
        }
        let signature = Type::function(&types[..arity], types[arity].clone());
        let (callee, size) =
            (Expr::Global(self.name("f"), is_overloaded.then_some(SHAPE)), self.random.below(12));
        let strictness = if self.has("many types") { 40 } else { 80 };
        let scope =
            Scope { is_strict: !is_overloaded && self.random.percent(strictness), ..Scope::default() };
        self.function(callee, arity, signature, &scope, 3 + size)
    }

    fn goal(&mut self) -> Function {
        let is_action = self.sometimes("actions", 70);
        let arity = if !is_action && self.sometimes("variables", 50) { 1 + self.random.below(2) } else { 0 };
        let callee = self.random.pick(&self.functions).expect("there are functions").signature;
        let (mut scope, mut parameters, mut patterns) = (Scope::default(), vec![], vec![]);
        for _ in 0..arity {
            let fitting = self.random.pick(&callee.parameters()).filter(Type::is_data);
            let parameter = fitting.unwrap_or_else(|| self.data_type());
            patterns.push(Pattern::Var(self.variable(&parameter, &mut scope)));
            parameters.push(parameter);
        }
        let result = match callee.results().last() {
            _ if is_action => Type::of("IO", [int()]),
            Some(result) if result.is_data() => result.clone(),
            _ => self.data_type(),
        };
        let size = 6 + self.random.below(14);
        let call = if self.random.percent(70) { self.own_call(&result, &scope, size) } else { None };
        let body = call.unwrap_or_else(|| self.expr(&result, &scope, size));
        let signature = Type::function(&parameters, result);
        Function { name: self.name("goal"), signature, rules: vec![Rule::plain(patterns, body)] }
    }
}
