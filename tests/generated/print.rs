//! Generated programs as Curry source.

use std::fmt::{Display, Formatter, Result};

use crate::syntax::{Binding, Expr, Function, Instance, Matching, Module, Pattern, Rule, Type};

/// What the library table declares and the Prelude does not.
const PREAMBLE: &str = include_str!("Preamble.curry");

fn joined<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// These need their type spelled out, since both operands may be `failed`.
fn compares_numbers(name: &str) -> bool {
    ["<", "<=", ">", ">="].contains(&name)
}

fn is_operator(name: &str) -> bool {
    !name.starts_with(|first: char| first.is_alphabetic() || first == '[')
}

fn prefix(name: &str) -> String {
    match name {
        _ if compares_numbers(name) => format!("(({name}) :: Int -> Int -> Bool)"),
        _ if is_operator(name) => format!("({name})"),
        _ => name.to_owned(),
    }
}

fn application(name: &str, arguments: &[impl Display]) -> String {
    match arguments {
        [] => prefix(name),
        [left, right] if is_operator(name) && !compares_numbers(name) => format!("({left} {name} {right})"),
        _ => format!("({} {})", prefix(name), joined(arguments, " ")),
    }
}

fn number(value: i64) -> String {
    if value < 0 { format!("({value})") } else { value.to_string() }
}

fn context(of: &Type) -> &'static str {
    if of.is_closed() { "" } else { "Shape s => " }
}

fn right_side(rule: &Rule, sign: &str) -> String {
    let result = |(guard, result): &(Option<Expr>, Expr)| match guard {
        Some(guard) => format!("| {guard} {sign} {result}"),
        None => format!("{sign} {result}"),
    };
    let results = joined(rule.results.iter().map(result), " ");
    if rule.locals.is_empty() {
        results
    } else {
        format!("{results} where {{ {} }}", joined(&rule.locals, "; "))
    }
}

impl Function {
    fn equations(&self) -> impl Iterator<Item = String> {
        let equation = |rule| format!("{} {}", self.left_side(rule), right_side(rule, "="));
        self.rules.iter().map(equation)
    }

    fn left_side(&self, rule: &Rule) -> String {
        format!("{} {}", self.name, joined(&rule.patterns, " ")).trim_end().to_owned()
    }

    fn declarations(&self, separator: &str) -> String {
        let Function { name, signature, .. } = self;
        format!(
            "{name} :: {}{signature}{separator}{}",
            context(signature),
            joined(self.equations(), separator)
        )
    }

    /// The call of a goal's function.
    pub fn as_goal(&self) -> String {
        let variables = &["x", "y", "z"][..self.arity()];
        match variables {
            [] => self.name.clone(),
            _ => format!("{} {} where {} free", self.name, variables.join(" "), variables.join(", ")),
        }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match (self, self.head(), self.arguments()) {
            (Type::Var(name), ..) => write!(f, "{name}"),
            (_, "List", [element]) => write!(f, "[{element}]"),
            (_, "Pair", both) => f.write_str(&application(",", both)),
            (_, "Fun", both) => f.write_str(&application("->", both)),
            (_, name, arguments) => f.write_str(&application(name, arguments)),
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Pattern::Wildcard => f.write_str("_"),
            Pattern::Var(name) => f.write_str(name),
            Pattern::Int(value) => f.write_str(&number(*value)),
            Pattern::Con(name, fields) => f.write_str(&application(name, fields)),
            Pattern::As(name, inner) => write!(f, "{name}@{inner}"),
            Pattern::Lazy(inner) => write!(f, "(~{inner})"),
            Pattern::Functional(call, _) => write!(f, "{call}"),
        }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Expr::Int(value) => f.write_str(&number(*value)),
            Expr::Var(name) | Expr::Global(name, _) => f.write_str(&prefix(name)),
            Expr::Apply(function, arguments) => match &**function {
                Expr::Global(name, _) => f.write_str(&application(name, arguments)),
                _ => write!(f, "({function} {})", joined(arguments, " ")),
            },
            Expr::Lambda(rule) => {
                write!(f, "(\\ {} {})", joined(&rule.patterns, " "), right_side(rule, "->"))
            }
            Expr::If(parts) => write!(f, "(if {} then {} else {})", parts[0], parts[1], parts[2]),
            Expr::Case(matching, subject, rules) => {
                let keyword = if *matching == Matching::Rigid { "case" } else { "fcase" };
                let alternative = |rule: &Rule| format!("{} {}", rule.patterns[0], right_side(rule, "->"));
                write!(f, "({keyword} {subject} of {{ {} }})", joined(rules.iter().map(alternative), "; "))
            }
            Expr::Let(bindings, body) => write!(f, "(let {{ {} }} in {body})", joined(bindings, "; ")),
            Expr::Typed(inner, annotation) => write!(f, "({inner} :: {annotation})"),
            Expr::Error(number) => write!(f, "(error \"e{number}\")"),
        }
    }
}

impl Display for Binding {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Binding::Value(name, annotation, value) => write!(f, "{name} :: {annotation}; {name} = {value}"),
            Binding::Free(name, annotation) => write!(f, "{name} :: {annotation}; {name} free"),
            Binding::Pattern(pattern, value) => write!(f, "{pattern} = {value}"),
            Binding::Function(function) => f.write_str(&function.declarations("; ")),
        }
    }
}

impl Display for Instance {
    fn fmt(&self, f: &mut Formatter) -> Result {
        writeln!(f, "instance {}Shape {} where", context(&self.head), self.head)?;
        self.methods.iter().flat_map(Function::equations).try_for_each(|line| writeln!(f, "  {line}"))
    }
}

impl Module {
    /// All but the preamble.
    pub fn own_source(&self) -> String {
        let functions = self.functions.iter().chain(&self.goals).map(|it| it.declarations("\n") + "\n");
        joined(self.instances.iter().map(Instance::to_string).chain(functions), "\n")
    }

    pub fn source(&self) -> String {
        format!("{PREAMBLE}\n{}", self.own_source())
    }
}
