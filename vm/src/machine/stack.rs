//! The frame stack: walking it, growing it, and the poll that calls make.
//!
//! A choice point freezes all frames below it. The running frame is copied above it, and the copy's
//! link is an underflow: returning through it copies the next frozen frame up in turn. So frames
//! that a choice point needs are never changed, and deterministic code pays nothing for that.

use super::{Event, FUEL, Machine, Progress};
use crate::code::{Executable, Link, LinkKind};
use crate::memory::Address;
use crate::outcome::Limit;

/// From this size on, the stack grows only after a collection, which finds evaluations that need
/// their own result.
const SUSPICIOUS_WORDS: usize = 1 << 20;

/// The words above a frame's start that may be written before the next check.
pub(super) fn margin(executable: &Executable) -> usize {
    3 * executable.frame_slots + 32
}

/// A frame that waits for a result.
#[derive(Clone, Copy)]
pub(super) enum Waiting {
    /// A frame that goes on where the link says.
    Call { fp: Address, link: Link },
    /// A frame with a cell in its only slot. The link tells the time at which it was pushed.
    Update { fp: Address, link: Link },
}

/// Walks down from a frame, through the frames that its result goes to.
pub(super) struct Continuation {
    /// The frame that was visited last.
    pub fp: Address,
    /// The lowest frame above all choice points, once the walk has left it.
    pub segment_base: Option<Address>,
    /// Without it, the walk ends at the first underflow.
    stack: Option<Address>,
}

impl Continuation {
    /// The frames down to the choice point below.
    pub fn segment(fp: Address) -> Continuation {
        Continuation { fp, segment_base: None, stack: None }
    }
}

impl Iterator for Continuation {
    type Item = Waiting;

    #[inline]
    fn next(&mut self) -> Option<Waiting> {
        loop {
            let link = self.fp.link();
            match link.kind() {
                LinkKind::Return => {
                    self.fp = link.caller(self.fp);
                    return Some(Waiting::Call { fp: self.fp, link });
                }
                LinkKind::Update => {
                    self.fp = self.fp.sub(2);
                    return Some(Waiting::Update { fp: self.fp, link });
                }
                LinkKind::Underflow => {
                    let stack = self.stack.filter(|_| link != Link::BOTTOM)?;
                    self.segment_base.get_or_insert(self.fp);
                    self.fp = link.frozen_frame(stack);
                }
            }
        }
    }
}

impl Machine {
    pub(super) fn continuation(&self) -> Continuation {
        Continuation { stack: Some(self.stack.range().start), ..Continuation::segment(self.regs.fp) }
    }

    pub(super) fn stack_words(&self) -> usize {
        self.regs.fp.words_from(self.stack.range().start)
    }

    pub(super) fn set_stack_limit(&mut self) {
        self.stack_limit = self.stack.range().end.sub(margin(&self.executable));
    }

    /// Makes room for a frame that starts so many words above the running one. The stack may move.
    #[inline]
    pub(super) fn ensure_stack(&mut self, words: usize) -> Progress {
        if self.regs.fp.add(words) > self.stack_limit { self.grow_stack(words) } else { Ok(()) }
    }

    #[cold]
    fn grow_stack(&mut self, words: usize) -> Progress {
        let (used, size) = (self.stack_words(), self.stack.range().words());
        let least = used + words + margin(&self.executable) + size / 16;
        let fits = |new_size: &usize| self.context.has_room_for(new_size - size);
        let new_size = [least.max(size * 2), least].into_iter().find(fits).ok_or(Limit::Heap)?;
        self.stack.resize(new_size)?;
        self.regs.fp = self.stack.range().start.add(used);
        self.set_stack_limit();
        self.settle_account();
        Ok(())
    }

    /// Called at the start of a function when the stack is full or the fuel has run out.
    #[inline(never)]
    pub(super) fn poll(&mut self) -> Progress {
        if self.regs.fp > self.stack_limit {
            if self.stack_words() > SUSPICIOUS_WORDS {
                self.collect(0)?;
            }
            self.grow_stack(0)?;
        }
        if self.fuel >= 0 {
            return Ok(());
        }
        while self.banked_fuel.is_some() {
            self.stop_attempt()?;
        }
        if self.fuel < 0 {
            self.fuel = FUEL;
            self.context.poll(FUEL as u64)?;
            return Err(Box::new(Event::Tick));
        }
        Ok(())
    }

    /// Counts a call, or a round of a routine. `true` means that it has to call [`Machine::poll`] and return.
    #[inline(always)]
    pub(super) fn out_of_fuel(&mut self) -> bool {
        self.fuel -= 1;
        self.fuel < 0
    }
}
