//! `Test.Prop` properties, checked as CurryCheck does.
//!
//! A property with parameters becomes a goal that binds each to a generator of all values of its
//! type. Breadth-first search then gives the arguments smallest first, and each answer carries
//! the tests' results. For `reverseTwice :: [Bool] -> Prop` the goal is, without its qualifiers:
//!
//! ```text
//! arg'0 =:= gen'0 () &> report 100 (reverseTwice arg'0)
//!   where arg'0 free
//!         gen'0 _ = [] ? gen'1 () : gen'0 ()
//!         gen'1 _ = False ? True
//! ```
//!
//! The idea is EasyCheck's (Christiansen and Fischer, "EasyCheck: Test Data for Free", 2008).

mod discover;
mod generators;
mod tally;

use std::io;

use discover::Shape;
pub use discover::{Property, properties};
use generators::{DEFAULT_TYPES, Generators, RUNNER};
use tally::Tally;

use super::{Tester, Verdict};
use crate::{Answer, Answers, Error, Mode, Options, Program, Query, Search, Streams};

impl Tester {
    pub(super) fn check_property(&self, program: &Program, property: &Property, mode: Mode) -> Verdict {
        let options = Options { mode, search: Search::BreadthFirst, ..self.options.clone() };
        let mut first_rejection = None;
        for default_type in DEFAULT_TYPES {
            let mut generators = Generators::new(program, default_type);
            if let Err(reason) = property.parameters.iter().try_for_each(|ty| generators.add_parameter(ty)) {
                return Verdict::Skipped(reason);
            }
            let call = match &property.shape {
                Shape::Pure(test) => format!("{RUNNER}.report {} ({test})", self.max_tests),
                Shape::Action(test) => format!("{RUNNER}.perform {:?} {test}", property.name),
                Shape::Unsupported(reason) => return Verdict::Skipped((*reason).to_owned()),
            };
            match generators.compile(&call, &options) {
                Ok(query) => return self.run_property(&query, &generators, default_type),
                Err(rejection) => _ = first_rejection.get_or_insert(rejection),
            }
        }
        let reason = first_rejection.map(|rejection| rejection.to_string()).unwrap_or_default();
        Verdict::Failed(format!("no test can be made of it:\n{reason}"))
    }

    fn run_property(&self, query: &Query, generators: &Generators, default_type: &str) -> Verdict {
        let mut tally = Tally::new(self.max_tests, generators.is_polymorphic.then_some(default_type));
        let mut answers = match start(query) {
            Ok(answers) => answers,
            Err(error) => return Verdict::Failed(error.to_string()),
        };
        while !tally.is_full() {
            match answers.next() {
                Some(Ok(answer)) => {
                    if let Some(failure) = tally.add(&answer.value, arguments(&answer)) {
                        return failure;
                    }
                }
                Some(Err(error)) => {
                    let culprit = nth_arguments(generators, query, answers.stats().answers as usize);
                    return tally.failure(&culprit.unwrap_or_default(), &error.to_string());
                }
                None if answers.stats().answers == 0 => {
                    return Verdict::Failed(answers.suspension().unwrap_or("it has no value".into()));
                }
                None => break,
            }
        }
        tally.verdict()
    }
}

fn start(query: &Query) -> Result<Answers, Error> {
    query.run(Streams { input: Some(Box::new(io::empty())), output: Some(Box::new(io::sink())), error: None })
}

fn arguments(answer: &Answer) -> Vec<String> {
    answer.bindings.iter().map(|(_, value)| value.clone()).collect()
}

/// An error or a limit leaves no answer, so the arguments are found again without the property.
fn nth_arguments(generators: &Generators, query: &Query, index: usize) -> Option<Vec<String>> {
    let bare = generators.compile("()", &query.options).ok()?;
    Some(arguments(&start(&bare).ok()?.nth(index)?.ok()?))
}
