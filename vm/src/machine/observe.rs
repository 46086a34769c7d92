//! Counting. The interpreter loop is compiled a second time with calls of these hooks, so a run that
//! is not observed pays nothing for them.

use nvm_bytecode::SrcList;

use super::choice::ChoicePoint;
use super::{Machine, Progress};
use crate::code::Pc;
use crate::context::Counts;
use crate::memory::{Address, Header, Kind, Word};
use crate::outcome::Limit;

impl Machine {
    fn count(&self, change: impl FnOnce(&mut Counts)) {
        change(&mut self.context.counts.borrow_mut());
    }

    /// An instruction is about to run, perhaps not for the first time.
    pub(super) fn observe_instruction(&mut self) {}

    /// A rule applies to the arguments in those slots.
    pub(super) fn observe_step(&mut self, _rule: u32, _args: SrcList) -> Progress {
        if self.context.options.limits.steps.is_some_and(|limit| self.context.counts.borrow().steps >= limit)
        {
            return Err(Limit::Steps.into());
        }
        self.count(|counts| counts.steps += 1);
        Ok(())
    }

    pub(super) fn observe_suspension(&mut self, _cell: Address) {
        self.count(|counts| counts.suspensions += 1);
    }

    /// A suspension or a frozen cell is about to be evaluated.
    pub(super) fn observe_entry(&mut self, _cell: Address, header: Header) {
        if header.was_undone() {
            self.count(|counts| counts.reevaluations += 1);
        }
    }

    /// A cell is about to get its value.
    pub(super) fn observe_result(&mut self, _cell: Address, _value: Word) {}

    pub(super) fn observe_binding(&mut self, _variable: Address, _value: Word) {}

    pub(super) fn observe_trailing(&mut self) {
        self.count(|counts| counts.trail_entries += 1);
    }

    /// The instruction is about to push a choice point.
    pub(super) fn observe_choice(&mut self, _pc: Pc) {
        self.count(|counts| counts.choice_points += 1);
    }

    pub(super) fn observe_failure(&mut self) {}

    /// The choice point has been popped, and its part of the trail is about to be undone.
    pub(super) fn observe_backtrack(&mut self, choice: ChoicePoint, freed_words: usize) {
        self.count(|counts| {
            counts.backtracks += 1;
            counts.allocated_bytes += freed_words as u64 * 8;
        });
        for entry in &mut self.trail[choice.trail_len..] {
            let only_stopped = entry.new.is_cell() && entry.new.as_cell().header().is(Kind::Frozen);
            if entry.old.kind() <= Kind::Frozen && !only_stopped {
                entry.old = entry.old.undone();
            }
        }
    }

    pub(super) fn observe_collection(&mut self, nursery_words: usize) {
        self.count(|counts| {
            counts.collections += 1;
            counts.allocated_bytes += nursery_words as u64 * 8;
        });
    }

    /// The bytes that have been allocated but not yet counted.
    pub fn uncounted_bytes(&self) -> u64 {
        self.regs.hp.0.words_from(self.heap.nursery().start) as u64 * 8
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        let bytes = self.uncounted_bytes();
        self.count(|counts| counts.allocated_bytes += bytes);
    }
}
