//! Choice points, the trail and backtracking.

use super::{Event, Machine, Progress, Registers};
use crate::code::Pc;
use crate::memory::{Address, Header, Word};
use crate::outcome::ErrorKind;

/// Four words. It saves no slots: the frame that it resumes stays frozen on the stack.
#[derive(Clone, Copy)]
pub(super) struct ChoicePoint {
    pub alternative: Pc,
    /// The frame's distance from the start of the stack, in bytes.
    pub frame: usize,
    pub trail_len: usize,
    /// The top of the heap. A collection replaces it with an epoch, which is below every address.
    pub heap_top: Address,
}

#[derive(Clone, Copy)]
pub(super) struct TrailEntry {
    pub cell: Address,
    pub old: Header,
    /// The cell's value, which a mark in the cell refers to.
    pub new: Word,
}

impl Machine {
    /// Whether `Try` can do without its slow path.
    #[inline(always)]
    pub(super) fn chooses_freely(&self, regs: &Registers) -> bool {
        !self.in_attempt()
            && self.depth_bound.is_none()
            && regs.fp <= self.stack_limit
            && self.choices.len() != self.choices.capacity()
    }

    /// Freezes the running frame for the alternative, and goes on in a copy of it.
    #[inline(always)]
    pub(super) fn push_choice<const OBSERVED: bool>(&mut self, regs: &mut Registers, alternative: Pc) {
        if OBSERVED {
            self.observe_choice(regs.pc);
        }
        let frame = regs.fp.0 - self.stack.range().start.0;
        self.choices.push(ChoicePoint {
            alternative,
            frame,
            trail_len: self.trail.len(),
            heap_top: regs.hp.0,
        });
        self.boundary = regs.hp.0;
        self.taint();
        let link = regs.pc.op().link;
        let copy = link.callee(regs.fp);
        self.copy_frozen(regs.fp, link.slots(), copy);
        regs.fp = copy;
    }

    /// Clears the way for a choice by the running instruction. `false` means that an attempt has
    /// been stopped instead.
    pub(super) fn prepare_choice(&mut self) -> Progress<bool> {
        if self.in_attempt() {
            self.stop_attempt()?;
            return Ok(false);
        }
        self.ensure_stack(0)?;
        // The frames of a `catch` cannot be set aside, so its action is searched depth-first.
        let (level, may_cut) = (self.choices.len(), self.fence == 0);
        if self.depth_bound.as_mut().is_some_and(|bound| !bound.descend(level, may_cut)) {
            return Err(Box::new(Event::Cut));
        }
        Ok(true)
    }

    /// The slow path of `Try`.
    #[inline(never)]
    pub(super) fn choose(&mut self, alternative: Pc) -> Progress {
        if self.prepare_choice()? {
            self.push_choice_slowly(alternative);
            self.regs.pc = self.regs.pc.next();
        }
        Ok(())
    }

    pub(super) fn push_choice_slowly(&mut self, alternative: Pc) {
        match self.observed {
            true => self.with_registers(|machine, regs| machine.push_choice::<true>(regs, alternative)),
            false => self.with_registers(|machine, regs| machine.push_choice::<false>(regs, alternative)),
        }
    }

    /// Whether a failure simply backtracks.
    #[inline(always)]
    pub(super) fn fails_freely(&self) -> bool {
        !self.in_attempt() && self.choices.len() > self.fence.saturating_sub(1)
    }

    /// Resumes the newest choice point, and removes it.
    #[inline(always)]
    pub(super) fn backtrack<const OBSERVED: bool>(&mut self, regs: &mut Registers) {
        let Some(choice) = self.choices.pop() else { return };
        let heap_top = choice.heap_top.max(self.floor);
        if OBSERVED {
            self.observe_backtrack(choice, regs.hp.0.words_from(heap_top));
        }
        for entry in self.trail.get(choice.trail_len..).unwrap_or_default() {
            entry.cell.set(0, entry.old.0);
        }
        self.trail.truncate(choice.trail_len);
        regs.hp.0 = heap_top;
        regs.fp = Address(self.stack.range().start.0 + choice.frame);
        regs.pc = choice.alternative;
        self.reset_boundary();
        if cfg!(feature = "checked") {
            self.heap_limit = heap_top;
        }
    }

    #[inline(always)]
    pub(super) fn reset_boundary(&mut self) {
        self.boundary = self.choices.last().map_or(self.floor, |newest| newest.heap_top.max(self.floor));
    }

    /// The running instruction has no value.
    #[inline(never)]
    pub fn fail(&mut self) -> Progress {
        if self.in_attempt() {
            return self.stop_attempt();
        }
        if self.observed {
            self.observe_failure();
        }
        match (self.fails_freely(), self.observed) {
            (true, true) => self.with_registers(|machine, regs| machine.backtrack::<true>(regs)),
            (true, false) => self.with_registers(|machine, regs| machine.backtrack::<false>(regs)),
            (false, _) if self.fence > 0 => {
                return self.raise(ErrorKind::Failure, "the action has no value".into());
            }
            (false, _) => return Err(Box::new(Event::Exhausted)),
        }
        Ok(())
    }

    /// Makes the next [`Machine::run`] start by backtracking.
    pub fn reject_branch(&mut self) {
        self.regs.pc = self.executable.pc(self.executable.builtins.fail);
    }

    /// The number of choices on the way to the running branch, under a depth bound.
    pub fn depth(&self) -> usize {
        self.depth_bound.as_ref().map_or(0, |bound| bound.depth(self.choices.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn choice_points_and_trail_entries_are_small() {
        assert_eq!((size_of::<ChoicePoint>(), size_of::<TrailEntry>()), (32, 24));
    }
}
