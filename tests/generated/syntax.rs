//! The syntax tree of generated programs. It owes nothing to the compiler's.

pub type Name = String;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// Also lists, pairs and functions, as `List`, `Pair` and `Fun`.
    Con(Name, Vec<Type>),
    /// `d` stands for a type with `Data`, `s` for one with `Shape`, other letters for any type.
    Var(char),
}

/// The type variable of a generated overloaded function.
pub const SHAPE: Type = Type::Var('s');

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Int(i64),
    Var(Name),
    /// A function or constructor. If it is overloaded, the type that stands for its `s`.
    Global(Name, Option<Type>),
    Apply(Box<Expr>, Vec<Expr>),
    Lambda(Box<Rule>),
    If(Box<[Expr; 3]>),
    Case(Matching, Box<Expr>, Vec<Rule>),
    Let(Vec<Binding>, Box<Expr>),
    Typed(Box<Expr>, Type),
    /// A call of `error` with a numbered message.
    Error(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Matching {
    Rigid,
    Flexible,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Binding {
    Value(Name, Type, Expr),
    Free(Name, Type),
    Pattern(Pattern, Expr),
    Function(Function),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Wildcard,
    Var(Name),
    Int(i64),
    Con(Name, Vec<Pattern>),
    As(Name, Box<Pattern>),
    Lazy(Box<Pattern>),
    /// A call, and the variables in it.
    Functional(Expr, Vec<Name>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub patterns: Vec<Pattern>,
    /// Either one result without a guard, or guarded ones.
    pub results: Vec<(Option<Expr>, Expr)>,
    pub locals: Vec<Binding>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub name: Name,
    pub signature: Type,
    pub rules: Vec<Rule>,
}

/// The methods of `Shape` at one type. That for lists has `Shape s` as its context.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    pub head: Type,
    pub methods: Vec<Function>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Module {
    pub instances: Vec<Instance>,
    pub functions: Vec<Function>,
    /// Each is called with free variables.
    pub goals: Vec<Function>,
}

impl Type {
    pub fn named(name: &str) -> Type {
        Type::Con(name.into(), vec![])
    }

    pub fn of(name: &str, arguments: impl Into<Vec<Type>>) -> Type {
        Type::Con(name.into(), arguments.into())
    }

    pub fn function(parameters: &[Type], result: Type) -> Type {
        parameters.iter().rfold(result, |result, parameter| Type::of("Fun", [parameter.clone(), result]))
    }

    pub fn head(&self) -> &str {
        if let Type::Con(name, _) = self { name } else { "" }
    }

    pub fn arguments(&self) -> &[Type] {
        if let Type::Con(_, arguments) = self { arguments } else { &[] }
    }

    /// The type, then what is left of it after each argument.
    pub fn results(&self) -> impl Iterator<Item = &Type> {
        std::iter::successors(Some(self), |it| (it.head() == "Fun").then(|| &it.arguments()[1]))
    }

    pub fn parameters(&self) -> Vec<Type> {
        self.results().filter(|it| it.head() == "Fun").map(|it| it.arguments()[0].clone()).collect()
    }

    pub fn variables(&self) -> Vec<char> {
        match self {
            Type::Var(variable) => vec![*variable],
            Type::Con(_, arguments) => arguments.iter().flat_map(Type::variables).collect(),
        }
    }

    pub fn is_closed(&self) -> bool {
        self.variables().is_empty()
    }

    pub fn is_data(&self) -> bool {
        !matches!(self.head(), "" | "Fun" | "IO") && self.arguments().iter().all(Type::is_data)
    }

    pub fn is_shape(&self) -> bool {
        matches!(self.head(), "" | "Int" | "Nat" | "List") && self.arguments().iter().all(Type::is_shape)
    }

    pub fn substitute(&self, types: &[(char, Type)]) -> Type {
        match self {
            Type::Var(name) => types.iter().find(|it| it.0 == *name).map_or(self, |it| &it.1).clone(),
            Type::Con(name, arguments) => {
                Type::Con(name.clone(), arguments.iter().map(|it| it.substitute(types)).collect())
            }
        }
    }

    /// Extends `types` so that this type becomes the wanted one, if the contexts allow it.
    pub fn matches(&self, wanted: &Type, types: &mut Vec<(char, Type)>) -> bool {
        match self {
            Type::Con(name, arguments) => {
                name == wanted.head()
                    && arguments.iter().zip(wanted.arguments()).all(|(own, other)| own.matches(other, types))
            }
            Type::Var(name) => match types.iter().find(|it| it.0 == *name) {
                Some((_, known)) => known == wanted,
                None => {
                    types.push((*name, wanted.clone()));
                    (*name != 'd' || wanted.is_data()) && (*name != 's' || wanted.is_shape())
                }
            },
        }
    }
}

impl Expr {
    pub fn call(name: &str, arguments: impl Into<Vec<Expr>>) -> Expr {
        Expr::Global(name.into(), None).apply(arguments.into())
    }

    pub fn apply(self, arguments: Vec<Expr>) -> Expr {
        if arguments.is_empty() { self } else { Expr::Apply(Box::new(self), arguments) }
    }
}

impl Rule {
    pub fn plain(patterns: Vec<Pattern>, result: Expr) -> Rule {
        Rule { patterns, results: vec![(None, result)], locals: vec![] }
    }
}

impl Function {
    pub fn arity(&self) -> usize {
        self.rules.first().map_or_else(|| self.signature.parameters().len(), |rule| rule.patterns.len())
    }
}

impl Pattern {
    pub fn variables(&self) -> Vec<&Name> {
        match self {
            Pattern::Wildcard | Pattern::Int(_) => vec![],
            Pattern::Var(name) => vec![name],
            Pattern::Con(_, fields) => fields.iter().flat_map(Pattern::variables).collect(),
            Pattern::As(name, inner) => [vec![name], inner.variables()].concat(),
            Pattern::Lazy(inner) => inner.variables(),
            Pattern::Functional(_, names) => names.iter().collect(),
        }
    }
}

pub fn is_constructor(name: &str) -> bool {
    name.starts_with(|first: char| first.is_uppercase() || "[:,".contains(first))
}
