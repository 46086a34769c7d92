//! Evaluation to normal form, depth-first from left to right.

use nvm_bytecode::{ConId, Dst, Src};

use super::{Hnf, Machine, Progress};
use crate::memory::Word;

/// The slots of the routine's frame.
const TERM: usize = 0;
const REST: usize = 1;
const ROOT: usize = 2;
const GOAL: usize = 3;

/// What a traversal does about free variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Leaves them.
    Normal,
    /// Leaves them for a second traversal, since evaluating the rest may yet bind them.
    Ground,
    /// The same, once one has been seen.
    GroundLater,
    /// Waits for each.
    Wait,
}

impl Goal {
    fn word(self) -> Word {
        Word::int(self as i64)
    }
}

impl Machine {
    /// Calls the routine for the running instruction.
    pub fn call_normalize(&mut self, dst: Dst, term: Word, goal: Goal) -> Progress {
        if self.is_normal(term) {
            self.regs.finish(dst, term);
            return Ok(());
        }
        self.regs.push_frame_for(dst);
        self.call_builtin(self.executable.builtins.normalize, &[term, Word::NIL, term, goal.word()])?;
        self.normalize()
    }

    /// Whether a word is in normal form at first sight. A function is, whatever it holds.
    #[inline(always)]
    fn is_normal(&self, word: Word) -> bool {
        word.is_atom() || word.is_boxed() || self.executable.constant_range().contains(word.address())
    }

    pub(super) fn normalize(&mut self) -> Progress {
        let frame = self.regs.fp;
        loop {
            if self.out_of_fuel() {
                return self.poll();
            }
            match self.resolve_slot(Src(TERM as u16)) {
                Hnf::Suspended(cell) => return self.evaluate(Src(TERM as u16), cell),
                Hnf::Variable(_) if self.in_attempt() => return self.stop_attempt(),
                Hnf::Variable(variable) if frame.get(GOAL) == Goal::Wait.word() => {
                    return self.wait(variable);
                }
                Hnf::Variable(_) if frame.get(GOAL) == Goal::Ground.word() => {
                    frame.set(GOAL, Goal::GroundLater.word())
                }
                Hnf::Value(value) if !self.is_normal(value) => {
                    self.reserve(3 * value.as_con().header().size())?;
                    if self.descend(frame.get(TERM)) {
                        continue;
                    }
                }
                _ => {}
            }
            let rest = frame.get(REST);
            if rest.is_con() {
                rest.as_con().add(1).copy_to(frame, 2);
            } else if frame.get(GOAL) == Goal::GroundLater.word() {
                frame.set(TERM, frame.get(ROOT));
                frame.set(GOAL, Goal::Wait.word());
            } else {
                let root = self.resolve(frame.get(ROOT));
                self.leave(root.word());
                return Ok(());
            }
        }
    }

    /// Goes to the first field that needs a visit, if there is one, and defers the others.
    #[inline(always)]
    fn descend(&mut self, value: Word) -> bool {
        let frame = self.regs.fp;
        let mut first = None;
        for field in value.as_con().fields().rev() {
            if !self.is_normal(field)
                && let Some(later) = first.replace(field)
            {
                frame.set(REST, self.regs.hp.con(ConId::RECORD, &[later, frame.get(REST)]));
            }
        }
        first.inspect(|&field| frame.set(TERM, field)).is_some()
    }
}
