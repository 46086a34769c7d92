//! The contract of the modes, as checks on one goal.

use std::panic::{AssertUnwindSafe, catch_unwind};

use nvm::{Mode, Program, Search};

use crate::outcome::{Ending, MAX_ANSWERS, Outcome};
use crate::reference;
use crate::run::Setup;
use crate::syntax::{Function, Module};

const BASELINE: Setup = Setup::new(Mode::Lazy, false);

/// The steps of the baseline. The checked machine collects at every allocation, so it gets fewer.
const STEPS: u64 = if cfg!(feature = "checked") { 1_000 } else { 8_000 };

/// A run may take this many times the steps of another before it is taken to loop.
const SLACK: u64 = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Check {
    /// The baseline gives what the reference evaluator gives.
    Reference,
    /// It prints what the baseline prints, and ends as it ends. If `counted` is false, it runs
    /// without counting steps where the baseline shows that it must end.
    Mode { setup: Setup, counted: bool },
    /// It finds the baseline's answers in some order, if those are finitely many.
    Strategy(Setup),
}

/// A goal with its run in the baseline.
pub struct Trial<'a> {
    module: &'a Module,
    program: &'a Program,
    goal: &'a Function,
    pub baseline: Outcome,
}

pub enum Verdict {
    Holds,
    /// The check says nothing about this goal, for that reason.
    Skipped(&'static str),
    Broken(String),
}

impl Check {
    pub fn is_native(self) -> bool {
        matches!(self, Check::Mode { setup, .. } | Check::Strategy(setup) if setup.is_native)
    }

    /// All modes, and one further strategy. The number varies what is not always checked.
    pub fn all(number: usize) -> Vec<Check> {
        let modes = [Mode::Lazy, Mode::Demand, Mode::Shared];
        let setups: Vec<_> =
            modes.iter().flat_map(|&mode| [false, true].map(|it| Setup::new(mode, it))).collect();
        let search = [Search::BreadthFirst, Search::IterativeDeepening, Search::Fair][number % 3];
        let strategy = Check::Strategy(Setup { search, ..setups[number / 3 % setups.len()] });
        let modes = setups[1..].iter().map(|&setup| Check::Mode { setup, counted: number.is_multiple_of(4) });
        [Check::Reference].into_iter().chain(modes).chain([strategy]).collect()
    }

    /// One of those modes as machine code and, now and then, the strategy.
    pub fn native(number: usize) -> Vec<Check> {
        let checks = Check::all(number);
        let native = |check| match check {
            Check::Reference => Check::Mode { setup: Setup { is_native: true, ..BASELINE }, counted: false },
            Check::Mode { setup, .. } => {
                Check::Mode { setup: Setup { is_native: true, ..setup }, counted: false }
            }
            Check::Strategy(setup) => Check::Strategy(Setup { is_native: true, ..setup }),
        };
        let strategy = checks.last().filter(|_| number.is_multiple_of(5));
        [&checks[number % (checks.len() - 1)]].into_iter().chain(strategy).copied().map(native).collect()
    }
}

impl<'a> Trial<'a> {
    pub fn start(module: &'a Module, program: &'a Program, goal: &'a Function) -> Result<Trial<'a>, String> {
        Ok(Trial { module, program, goal, baseline: run(BASELINE, program, goal, Some(STEPS))? })
    }

    /// Whether the goal ends by itself, or has all the answers that a run asks for.
    pub fn ends_without_counting(&self) -> bool {
        self.baseline.ending != Ending::Cut || self.baseline.lines.len() >= MAX_ANSWERS
    }

    pub fn check(&self, check: Check) -> Verdict {
        let verdict = match check {
            Check::Reference => Ok(self.against_reference()),
            Check::Mode { setup, counted } => self.against_mode(setup, counted),
            Check::Strategy(setup) => self.against_strategy(setup),
        };
        verdict.unwrap_or_else(Verdict::Broken)
    }

    fn against_reference(&self) -> Verdict {
        match reference::evaluate(self.module, self.goal) {
            Err(construct) => Verdict::Skipped(construct),
            Ok(meant) => {
                let is_cut_short = meant.leads_to(&self.baseline) || self.baseline.leads_to(&meant);
                self.verdict(meant == self.baseline || is_cut_short, "the reference evaluator", &meant)
            }
        }
    }

    fn against_mode(&self, setup: Setup, counted: bool) -> Result<Verdict, String> {
        let baseline = &self.baseline;
        let is_cut = baseline.ending == Ending::Cut;
        if setup.is_native && !self.ends_without_counting() {
            return Ok(Verdict::Skipped("only a run that counts can be cut off"));
        }
        let steps = if is_cut && !setup.is_native { Some(STEPS) } else { counted.then_some(STEPS * SLACK) };
        let mut outcome = run(setup, self.program, self.goal, steps)?;
        if steps == Some(STEPS) && outcome.leads_to(baseline) && outcome != *baseline {
            outcome = run(setup, self.program, self.goal, Some(STEPS * SLACK))?;
        }
        let holds = match (&baseline.ending, &outcome.ending) {
            (Ending::Error(_), Ending::Error(_)) if setup.mode != Mode::Lazy => {
                outcome.lines == baseline.lines
            }
            // The baseline might have ended with more steps, or might never end.
            (Ending::Cut, ending) if ending.is_exhausted() && outcome.lines.len() < MAX_ANSWERS => {
                let longer = run(BASELINE, self.program, self.goal, Some(STEPS * SLACK * SLACK))?;
                // It may need exponentially many.
                if longer != outcome
                    && longer.ending == Ending::Cut
                    && longer.leads_to(&outcome)
                    && setup.mode != Mode::Lazy
                {
                    return Ok(Verdict::Skipped("the baseline cannot finish"));
                }
                longer == outcome
            }
            (Ending::Cut, _) => baseline.leads_to(&outcome),
            _ => outcome == *baseline,
        };
        Ok(self.verdict(holds, setup, &outcome))
    }

    fn against_strategy(&self, setup: Setup) -> Result<Verdict, String> {
        if !self.baseline.ending.is_exhausted() {
            return Ok(Verdict::Skipped("no finite search"));
        }
        let mut outcome = run(setup, self.program, self.goal, Some(STEPS * SLACK * SLACK))?;
        // Having ended, it is safe to run without counting.
        if setup.is_native && outcome.ending.is_exhausted() {
            outcome = run(setup, self.program, self.goal, None)?;
        }
        Ok(self.verdict(outcome.clone().sorted() == self.baseline.clone().sorted(), setup, &outcome))
    }

    fn verdict(&self, holds: bool, who: impl std::fmt::Display, outcome: &Outcome) -> Verdict {
        if holds {
            return Verdict::Holds;
        }
        Verdict::Broken(format!("{BASELINE} gives\n{}\n{who} gives\n{outcome}", self.baseline))
    }
}

/// A panic or a rejection is a finding like any other, to be shrunk.
fn run(setup: Setup, program: &Program, goal: &Function, steps: Option<u64>) -> Result<Outcome, String> {
    match catch_unwind(AssertUnwindSafe(|| setup.run(program, &goal.as_goal(), steps))) {
        Ok(outcome) => outcome.map_err(|error| format!("{setup} refuses the goal: {error}")),
        Err(_) => Err(format!("{setup} panics")),
    }
}
