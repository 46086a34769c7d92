//! Reads `library.txt`: the functions that the generator calls and the reference evaluator knows.

use std::iter::Peekable;
use std::str::SplitWhitespace;
use std::sync::LazyLock;

use crate::syntax::{Expr, Function, Pattern, Rule, Type, is_constructor};

pub struct Entry {
    pub weight: usize,
    pub feature: Option<String>,
    pub function: Function,
}

pub static LIBRARY: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let text = include_str!("library.txt").replace('(', "( ").replace(')', " )");
    let mut entries: Vec<Entry> = vec![];
    for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with("--")) {
        match line.split_once(" :: ") {
            Some((head, signature)) => entries.push(entry(head, signature)),
            None => entries.last_mut().expect("a signature comes first").function.rules.push(rule(line)),
        }
    }
    entries
});

/// The constructors of a type, each with the types of its fields.
pub fn constructors(of: &Type) -> Vec<(&'static str, Vec<Type>)> {
    let fields = |Entry { function, .. }: &'static Entry| {
        let mut types = vec![];
        let fits = function.signature.results().last()?.matches(of, &mut types);
        fits.then(|| (&*function.name, function.signature.substitute(&types).parameters()))
    };
    LIBRARY.iter().take_while(|entry| is_constructor(&entry.function.name)).filter_map(fields).collect()
}

enum Term<'t> {
    Word(&'t str),
    Group(Vec<Term<'t>>),
}

fn terms(text: &str) -> Vec<Term<'_>> {
    fn group<'t>(words: &mut Peekable<SplitWhitespace<'t>>) -> Vec<Term<'t>> {
        let term = |words: &mut Peekable<_>| match words.next()? {
            ")" => None,
            "(" => Some(Term::Group(group(words))),
            word => Some(Term::Word(word)),
        };
        std::iter::from_fn(|| term(words)).collect()
    }
    group(&mut text.split_whitespace().peekable())
}

fn entry(head: &str, signature: &str) -> Entry {
    let words: Vec<&str> = head.split_whitespace().collect();
    let name = words[words.len() - 1].to_owned();
    Entry {
        weight: words[0].parse().expect("a weight"),
        feature: (words.len() == 3).then(|| words[1].trim_matches(['{', '}']).to_owned()),
        function: Function { name, signature: as_type(&terms(signature)), rules: vec![] },
    }
}

fn rule(line: &str) -> Rule {
    let (left, right) = line.split_once(" = ").expect("a rule");
    let patterns = each(&terms(left)[1..], as_pattern);
    let variables: Vec<String> = patterns.iter().flat_map(Pattern::variables).cloned().collect();
    Rule::plain(patterns, as_expr(&terms(right), &variables))
}

fn each<T>(terms: &[Term], convert: impl Fn(&[Term]) -> T) -> Vec<T> {
    terms.chunks(1).map(convert).collect()
}

fn as_type(terms: &[Term]) -> Type {
    if let Some(arrow) = terms.iter().position(|term| matches!(term, Term::Word("->"))) {
        return Type::function(&[as_type(&terms[..arrow])], as_type(&terms[arrow + 1..]));
    }
    match &terms[0] {
        Term::Group(inner) => as_type(inner),
        Term::Word(word) => {
            word.parse().map_or_else(|_| Type::of(word, each(&terms[1..], as_type)), Type::Var)
        }
    }
}

fn as_pattern(terms: &[Term]) -> Pattern {
    match terms[0] {
        Term::Group(ref inner) => as_pattern(inner),
        Term::Word("_") => Pattern::Wildcard,
        Term::Word(name) if is_constructor(name) => Pattern::Con(name.into(), each(&terms[1..], as_pattern)),
        Term::Word(name) => Pattern::Var(name.into()),
    }
}

fn as_expr(terms: &[Term], variables: &[String]) -> Expr {
    let arguments = each(&terms[1..], |term| as_expr(term, variables));
    match terms[0] {
        Term::Group(ref inner) => as_expr(inner, variables),
        Term::Word("if") => Expr::If(arguments.try_into().expect("three parts")),
        Term::Word(name) if variables.iter().any(|it| it == name) => Expr::Var(name.into()).apply(arguments),
        Term::Word(word) => word.parse().map_or_else(|_| Expr::call(word, arguments), Expr::Int),
    }
}
