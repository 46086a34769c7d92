//! Differential testing on generated programs. Every mode, optimized or not, must print what
//! `lazy -O0` prints and end as it ends; that must agree with a reference evaluator; and the complete
//! strategies must find the same answers. A program that breaks this is shrunk and printed.
//!
//! `NVM_PROGRAMS` sets how many programs are tried, `NVM_SEED` the seed of the first, and `NVM_GOALS`
//! how many of each program's goals at most:
//!
//! ```text
//! NVM_PROGRAMS=100000 NVM_SEED=0 cargo test --test generated modes -- --nocapture
//! ```

mod contract;
mod generate;
mod library;
mod outcome;
mod plant;
mod print;
mod random;
mod reference;
mod run;
mod shrink;
mod syntax;

use std::collections::BTreeMap;
use std::ops::Range;

use contract::{Check, Trial, Verdict};
use nvm::{Mode, Program};
use outcome::{Ending, MAX_ANSWERS};
use run::Setup;
use syntax::Module;

const PROGRAMS: u64 = if cfg!(feature = "checked") { 50 } else { 200 };

/// A campaign stops when it has found this many faults.
const MAX_FAULTS: usize = 5;

const PASSED_OVER: &str = "passed over: only a run that counts can be cut off";

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect(name))
}

#[test]
fn modes_agree_with_each_other_and_with_the_reference() {
    holds(Check::all);
}

#[test]
fn native_code_agrees_with_the_interpreter() {
    holds(Check::native);
}

fn holds(checks: fn(usize) -> Vec<Check>) {
    let (first, count) = (setting("NVM_SEED", 0), setting("NVM_PROGRAMS", PROGRAMS));
    let campaign = Campaign::run(first..first + count, checks, MAX_FAULTS);
    println!("{} programs from seed {first}", campaign.programs);
    campaign.tally.iter().for_each(|(what, goals)| println!("{goals:>8} {what}"));
    assert!(campaign.faults.is_empty(), "{} programs break the contract", campaign.faults.len());
    if count >= PROGRAMS {
        let answered = campaign.tally["goals ended with answers"];
        let goals = campaign.goals + campaign.tally.get(PASSED_OVER).unwrap_or(&0);
        assert!(answered * 5 > goals * 2, "too few goals have answers");
    }
}

/// Wherever costly work without a choice is written, `shared` does it once.
#[test]
fn shared_leaves_next_to_no_planted_work_repeated() {
    const COST: i64 = 600;
    let (first, count) = (setting("NVM_SEED", 0), setting("NVM_PROGRAMS", PROGRAMS / 2));
    let (mut in_lazy, mut in_shared, mut faults) = (0, 0, vec![]);
    for seed in first..first + count {
        let mut module = generate::module(seed);
        plant::plant(&mut module, seed, COST, false);
        let program =
            load(&module).unwrap_or_else(|error| panic!("seed {seed}:\n{}\n{error}", module.source()));
        let goal = module.goals[seed as usize % module.goals.len()].as_goal();
        let repeated = |mode| Setup::new(mode, false).repeated_steps(&program, &goal, 50 * COST as u64);
        // A goal that is cut off may be a loop, in which small repeats add up.
        let Some(shared) = repeated(Mode::Shared) else { continue };
        (in_lazy, in_shared) = (in_lazy + repeated(Mode::Lazy).unwrap_or(0), in_shared + shared);
        if shared >= COST as u64 {
            faults
                .push(format!("seed {seed} repeats {shared} steps:\n{}\n-- >>> {goal}", module.own_source()));
        }
    }
    println!("{count} programs from seed {first}: {in_lazy} repeated steps in lazy, {in_shared} in shared");
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    assert!(in_lazy > 20 * in_shared.max(COST as u64), "the plants are hardly ever repeated");
}

/// `eager` evaluates arguments that are not demanded, which is what an unsound analysis would do.
#[test]
fn an_unsound_evaluation_order_is_caught_and_shrunk() {
    let as_demand = |_| vec![Check::Mode { setup: Setup::new(Mode::Eager, true), counted: true }];
    let campaign = Campaign::run(0..50, as_demand, 1);
    let [fault] = &campaign.faults[..] else { panic!("eager evaluation went unnoticed") };
    assert!(fault.own_source().len() < 400, "the counterexample is not small:\n{}", fault.own_source());
}

#[derive(Default)]
struct Campaign {
    programs: usize,
    goals: usize,
    tally: BTreeMap<String, usize>,
    /// Shrunk, with one goal each.
    faults: Vec<Module>,
}

impl Campaign {
    fn run(seeds: Range<u64>, checks: fn(usize) -> Vec<Check>, max_faults: usize) -> Campaign {
        let run = move || {
            let mut campaign = Campaign::default();
            for seed in seeds {
                campaign.try_program(seed, checks);
                if campaign.faults.len() == max_faults {
                    break;
                }
                if campaign.programs.is_multiple_of(1000) {
                    println!("{} programs so far, {} faulty", campaign.programs, campaign.faults.len());
                }
            }
            campaign
        };
        // The reference evaluator recurses once for each of its steps.
        let thread = std::thread::Builder::new().stack_size(256 << 20).spawn(run);
        thread.expect("a thread").join().expect("the campaign ends")
    }

    fn try_program(&mut self, seed: u64, checks: fn(usize) -> Vec<Check>) {
        let mut module = generate::module(seed);
        if seed % 3 == 1 {
            plant::plant(&mut module, seed, 20, true);
        }
        let program =
            load(&module).unwrap_or_else(|error| panic!("seed {seed}:\n{}\n{error}", module.source()));
        self.programs += 1;
        let in_turn = module.goals.iter().enumerate().cycle().skip(seed as usize % module.goals.len());
        let enough = self.goals.saturating_add(setting("NVM_GOALS", u64::MAX) as usize);
        for (index, goal) in in_turn.take(module.goals.len()) {
            if self.goals == enough {
                break;
            }
            let checks = checks(seed as usize * (module.goals.len() + 1) + index);
            let broken = match Trial::start(&module, &program, goal) {
                Ok(trial) if checks[0].is_native() && !trial.ends_without_counting() => {
                    self.count(PASSED_OVER);
                    continue;
                }
                Ok(trial) => self.try_goal(&trial, &checks),
                Err(_) => checks.first().copied(),
            };
            if let Some(check) = broken {
                return self.report(seed, Module { goals: vec![goal.clone()], ..module.clone() }, check);
            }
        }
    }

    /// The first check that the goal breaks.
    fn try_goal(&mut self, trial: &Trial, checks: &[Check]) -> Option<Check> {
        self.goals += 1;
        self.count(match trial.baseline.ending {
            Ending::Answered => "goals ended with answers",
            Ending::Failed => "goals failed",
            Ending::Suspended => "goals suspended",
            Ending::Error(_) => "goals ended in an error",
            Ending::Cut if trial.baseline.lines.len() >= MAX_ANSWERS => "goals had answers beyond the limit",
            Ending::Cut => "goals looped or ran out of steps",
        });
        if trial.baseline.lines.len() > 1 {
            self.count("printed several lines");
        }
        for &check in checks {
            match (trial.check(check), check) {
                (Verdict::Broken(_), _) => return Some(check),
                (Verdict::Holds, Check::Reference) => self.count("reference agreed"),
                (Verdict::Skipped(why), Check::Reference) => self.count(&format!("reference skipped: {why}")),
                (Verdict::Skipped(why), Check::Mode { .. }) => self.count(&format!("set aside: {why}")),
                (Verdict::Holds, Check::Strategy(_)) => self.count("searched with another strategy"),
                _ => {}
            }
        }
        None
    }

    fn count(&mut self, what: &str) {
        *self.tally.entry(what.to_owned()).or_default() += 1;
    }

    fn report(&mut self, seed: u64, module: Module, check: Check) {
        println!("seed {seed} breaks {check:?}");
        // Counting keeps each try short, if the fault shows with it.
        let counting =
            if let Check::Mode { setup, .. } = check { Check::Mode { setup, counted: true } } else { check };
        let check = if complaint(&module, counting).is_some() { counting } else { check };
        let small = shrink::shrink(module, |module| complaint(module, check).is_some());
        let complaint = complaint(&small, check).unwrap_or_else(|| "It did not happen again.".into());
        println!(
            "after Preamble.curry:\n\n{}\n-- >>> {}\n{complaint}\n",
            small.own_source(),
            small.goals[0].as_goal()
        );
        self.faults.push(small);
    }
}

fn load(module: &Module) -> Result<Program, nvm::Error> {
    Program::from_source("Generated.curry", &module.source())
}

/// What is wrong with the first goal, if the module is accepted.
fn complaint(module: &Module, check: Check) -> Option<String> {
    let program = load(module).ok()?;
    match Trial::start(module, &program, &module.goals[0]).map(|trial| trial.check(check)) {
        Ok(Verdict::Broken(complaint)) | Err(complaint) => Some(complaint),
        Ok(_) => None,
    }
}
