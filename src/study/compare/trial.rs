//! One run of a comparison. Answers and output are kept as hashes, as there may be no end of them.

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::rc::Rc;

use crate::{Error, Limit, Query, Stats, Streams};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Error(String),
    CutOff(Limit),
    /// It was cut off at an earlier point of the sweep.
    Skipped,
}

impl Ending {
    /// Whether the run ended by itself.
    pub fn is_whole(&self) -> bool {
        matches!(self, Ending::Finished | Ending::Error(_))
    }
}

/// How the answers of a mode relate to those of the reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agreement {
    Same,
    Reordered,
    /// The same answers, but not each as often.
    SameSet,
    Different,
    /// One of the two did not end.
    Unknown,
}

pub struct Trial {
    pub ending: Ending,
    pub stats: Stats,
    answers: Vec<u64>,
    output: u64,
}

#[derive(Clone, Default)]
struct Digest(Rc<RefCell<DefaultHasher>>);

impl Write for Digest {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// No input, and nobody to read the output.
pub fn silence() -> Streams {
    Streams {
        input: Some(Box::new(io::empty())),
        output: Some(Box::new(io::sink())),
        error: Some(Box::new(io::sink())),
    }
}

impl Trial {
    pub fn skipped() -> Trial {
        Trial { ending: Ending::Skipped, stats: Stats::default(), answers: vec![], output: 0 }
    }

    /// Fails only if the user interrupts.
    pub fn run(query: &Query, first: Option<u64>) -> Result<Trial, Error> {
        let (mut trial, output) = (Trial::skipped(), Digest::default());
        let outcome = query.run(Streams { output: Some(Box::new(output.clone())), ..silence() }).and_then(
            |mut answers| {
                let wanted = first.map_or(usize::MAX, |first| first as usize);
                let outcome = answers.by_ref().take(wanted).try_for_each(|answer| {
                    let (answer, mut hasher) = (answer?, DefaultHasher::new());
                    (answer.bindings, answer.value).hash(&mut hasher);
                    trial.answers.push(hasher.finish());
                    Ok(())
                });
                trial.stats = answers.stats();
                outcome.and_then(|()| answers.flush())
            },
        );
        trial.output = output.0.borrow().finish();
        trial.ending = match outcome {
            Ok(()) | Err(Error::Exit(0)) => Ending::Finished,
            Err(error @ Error::Limit(Limit::Interrupted)) => return Err(error),
            Err(Error::Limit(limit)) => Ending::CutOff(limit),
            Err(error) => Ending::Error(error.to_string()),
        };
        Ok(trial)
    }

    pub fn agreement(&self, reference: &Trial) -> Agreement {
        if !self.ending.is_whole() || !reference.ending.is_whole() {
            return Agreement::Unknown;
        }
        let has_finished = |trial: &Trial| trial.ending == Ending::Finished;
        if self.output != reference.output || has_finished(self) != has_finished(reference) {
            return Agreement::Different;
        }
        if self.answers == reference.answers {
            return Agreement::Same;
        }
        let mut both = [self.answers.clone(), reference.answers.clone()];
        both.iter_mut().for_each(|answers| answers.sort_unstable());
        if both[0] == both[1] {
            return Agreement::Reordered;
        }
        both.iter_mut().for_each(Vec::dedup);
        if both[0] == both[1] { Agreement::SameSet } else { Agreement::Different }
    }
}
