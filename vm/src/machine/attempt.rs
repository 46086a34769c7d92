//! Attempts: evaluation ahead of need that cannot change a program's meaning.
//!
//! An attempt runs until its cell has a value, or until it would choose, touch a free variable,
//! fail, raise an error or act. There it is frozen, and whoever needs the cell later goes on from
//! that very instruction. A bounded attempt also stops after [`BUDGET`] calls, since the value may
//! never be needed. Attempts nest, and all those inside a bounded one share its budget.

use std::cell::Cell;
use std::rc::Rc;

use nvm_bytecode::Src;

use super::freeze::Extent;
use super::{Machine, Progress, Registers};
use crate::code::Link;
use crate::memory::{Address, Word};

const BUDGET: isize = 400;

/// The slots of an attempt's frame.
const RESULT: usize = 0;
const HOLDS_BUDGET: usize = 1;
const SITE: usize = 2;

/// For each instruction that attempts, how well that has paid. Stopping costs more than an attempt
/// gains, so one that keeps being stopped is skipped for a while, which is always safe.
#[derive(Clone)]
pub struct Patience(Rc<[Cell<i16>]>);

impl Patience {
    const FULL: i16 = 32;
    const COST_OF_STOP: i16 = 4;
    const REST: i16 = 255;

    pub fn new(sites: usize) -> Patience {
        Patience(vec![Cell::new(Patience::FULL); sites].into())
    }

    #[inline(always)]
    pub(super) fn lasts(&self, site: Word) -> bool {
        self.0.get(site.as_count()).is_some_and(|credit| {
            let is_resting = credit.get() < 0;
            credit.set(credit.get() + i16::from(is_resting));
            !is_resting
        })
    }

    #[inline(always)]
    fn record(&self, site: Word, finished: bool) {
        let Some(credit) = self.0.get(site.as_count()) else { return };
        credit.set(match credit.get() {
            old if finished => Patience::FULL.min(old + 1),
            old if old >= Patience::COST_OF_STOP => old - Patience::COST_OF_STOP,
            _ => -Patience::REST,
        });
    }
}

impl Machine {
    #[inline(always)]
    pub fn in_attempt(&self) -> bool {
        self.attempts != 0
    }

    pub fn in_bounded_attempt(&self) -> bool {
        self.banked_fuel.is_some()
    }

    /// Opens the frame in which the running instruction's cell is to be evaluated.
    #[inline(always)]
    pub(super) fn begin_attempt(&mut self, regs: &mut Registers, slot: Src, is_bounded: bool) {
        let holds_budget = is_bounded && self.banked_fuel.is_none();
        if holds_budget {
            self.banked_fuel = Some(self.fuel - BUDGET);
            self.fuel = BUDGET;
        }
        self.attempts += 1;
        let op = regs.pc.op();
        regs.push_frame(op.link.advanced().with_result(slot.0));
        regs.fp.set(HOLDS_BUDGET, Word::bool(holds_budget));
        regs.fp.set(SITE, op.word);
        regs.push_frame(Link::to(self.executable.builtins.end_attempt.0, 3));
    }

    /// Ends the attempt with that frame, and gives its value or its frozen cell.
    #[inline(always)]
    pub(super) fn end_attempt(&mut self, frame: Address, finished: bool) -> Word {
        self.attempts -= 1;
        self.patience.record(frame.get(SITE), finished);
        if frame.get(HOLDS_BUDGET) == Word::TRUE {
            self.fuel += self.banked_fuel.take().unwrap_or(0);
        }
        frame.get(RESULT)
    }

    /// Stops the innermost attempt at the running instruction.
    pub fn stop_attempt(&mut self) -> Progress {
        let frozen = self.freeze(Extent::Attempt, 0)?;
        if let Some(&cell) = self.scratch.cells.last() {
            self.unwind(&frozen, cell);
        }
        let cell = self.end_attempt(self.regs.fp, false);
        self.leave(cell);
        Ok(())
    }
}
