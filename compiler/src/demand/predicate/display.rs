//! Predicates as text: by name where a name fits, and as a small grammar otherwise.

use super::{Alternative, Grammar, Label, Pred};
use crate::base::{Map, Set};
use crate::demand::notation::{Precedence, Text};

/// Prints predicates that share one list of definitions.
pub struct Printer<'a, 'p> {
    grammar: &'a mut Grammar<'p>,
    /// Names that the caller has found to fit.
    pub names: Map<Pred, &'static str>,
    defined: Set<Pred>,
}

impl<'a, 'p> Printer<'a, 'p> {
    pub fn new(grammar: &'a mut Grammar<'p>) -> Self {
        Printer { grammar, names: Map::default(), defined: Set::default() }
    }

    pub fn product(&mut self, factors: &[Pred]) -> Text {
        if factors.is_empty() {
            return Text::atom("()");
        }
        Text::infix(factors.iter().map(|&factor| self.text(factor)).collect(), "*", Precedence::Product)
    }

    pub fn text(&mut self, pred: Pred) -> Text {
        let constant = self.grammar.round(pred);
        if let Some(name) = self.names.get(&pred) {
            return Text::atom(name);
        }
        if let Some(name) = constant.name().filter(|_| self.grammar.is_subset(constant, pred)) {
            return Text::atom(name);
        }
        let alternatives = self.grammar.alternatives(pred);
        let mut fields = alternatives.iter().flat_map(|alternative| &alternative.fields);
        if !fields.any(|&field| self.grammar.reachable(field).contains(&pred)) {
            return self.union(pred);
        }
        let known = self.defined.iter().position(|&other| self.grammar.is_equivalent(pred, other));
        Text::atom(format!("p{}", known.unwrap_or_else(|| self.defined.insert_full(pred).0) + 1))
    }

    fn union(&mut self, pred: Pred) -> Text {
        let alternatives = self.grammar.alternatives(pred);
        let texts = alternatives.iter().map(|alternative| self.alternative(alternative)).collect();
        Text::infix(texts, "\\/", Precedence::Join)
    }

    fn alternative(&mut self, Alternative { label, fields }: &Alternative) -> Text {
        Label::text(*label, fields.iter().map(|&field| self.text(field)).collect())
    }

    /// The productions of the recursive predicates printed so far, as in `p1 = [] \/ hnf : p1`.
    pub fn definitions(mut self) -> Vec<String> {
        let mut definitions = vec![];
        while let Some(&pred) = self.defined.get_index(definitions.len()) {
            definitions.push(format!("p{} = {}", definitions.len() + 1, self.union(pred)));
        }
        definitions
    }
}

impl Label {
    pub fn text(self, fields: Vec<Text>) -> Text {
        match self {
            Label::Con(name) => Text::apply(name.name.as_str(), fields),
            Label::Int(value) => Text::number(value),
            Label::Char(value) => Text::atom(format!("{value:?}")),
        }
    }
}
