//! Attempts: evaluation ahead of need that cannot change a program's meaning.
//!
//! An attempt runs until its cell has a value, or until it would choose, touch a free variable,
//! fail, raise an error or act. There it is frozen, and whoever needs the cell later goes on from
//! that very instruction. A bounded attempt also stops after [`BUDGET`] calls, since the value may
//! never be needed. Attempts nest, and all those inside a bounded one share its budget.

use nvm_bytecode::Src;

use super::freeze::Extent;
use super::{Machine, Progress};
use crate::code::Link;
use crate::memory::{Address, Word};

const BUDGET: isize = 400;

impl Machine {
    #[inline(always)]
    pub fn in_attempt(&self) -> bool {
        self.attempts != 0
    }

    pub fn in_bounded_attempt(&self) -> bool {
        self.banked_fuel.is_some()
    }

    /// Attempts the suspension in a slot, then goes on with the next instruction.
    #[inline(never)]
    pub(super) fn begin_attempt(&mut self, slot: Src, cell: Address, bounded: bool) -> Progress {
        let holds_budget = bounded && self.banked_fuel.is_none();
        if holds_budget {
            self.banked_fuel = Some(self.regs.fuel - BUDGET);
            self.regs.fuel = BUDGET;
        }
        self.attempts += 1;
        self.regs.push_frame(self.regs.pc.op().link.advanced().with_result(slot.0));
        self.regs.fp.set(1, Word::bool(holds_budget));
        self.evaluate_with(Some(Link::to(self.executable.builtins.end_attempt.0, 2)), cell)
    }

    /// The routine that an attempt returns to, with its value or its frozen cell.
    pub(super) fn end_attempt(&mut self) {
        self.attempts -= 1;
        if self.regs.fp.get(1) == Word::TRUE {
            self.regs.fuel += self.banked_fuel.take().unwrap_or(0);
        }
        self.leave(self.regs.fp.get(0));
    }

    /// Stops the innermost attempt at the running instruction.
    pub fn stop_attempt(&mut self) -> Progress {
        let frozen = self.freeze(Extent::Attempt, 0)?;
        if let Some(&cell) = frozen.threads.last().and_then(|thread| thread.last()) {
            self.unwind(&frozen, cell);
        }
        self.end_attempt();
        Ok(())
    }
}
