//! Evaluating suspensions and returning results.

use nvm_bytecode::{Entry, Instruction, Src};

use super::{Machine, Progress};
use crate::code::{Link, LinkKind};
use crate::memory::{Header, Kind, Object, Word};
use crate::options::Strategy;
use crate::outcome::ErrorKind;
use crate::state::{Frame, Hnf, Registers};

impl Machine {
    /// Turns the running frame into an update frame for the cell, and opens one above it.
    #[inline(always)]
    fn push_update(&self, regs: &mut Registers, cell: Object) {
        regs.fp.set(0, Word::cell(cell));
        regs.fp = regs.fp.above(2);
        regs.fp.set_link(self.sharing.now());
    }

    /// Evaluates a suspension in place of the running frame.
    #[inline(always)]
    pub fn enter<const OBSERVED: bool>(&mut self, regs: &mut Registers, cell: Object, header: Header) {
        if OBSERVED {
            self.observe_entry(cell, header);
        }
        self.push_update(regs, cell);
        load_arguments(regs, cell, header);
    }

    /// The same for a suspension whose value is the running function's result. If that result is
    /// about to update another cell, the two share one update frame, so that a loop through
    /// suspensions runs in constant stack.
    #[inline(always)]
    pub fn tail_enter<const OBSERVED: bool>(&mut self, regs: &mut Registers, cell: Object, header: Header) {
        if !OBSERVED && regs.fp.link().kind() == LinkKind::Update && self.is_fresh(cell, regs) {
            let outer = regs.fp.update_frame().get(0);
            if outer != Word::cell(cell) && outer.as_cell().content().is_header() {
                cell.overwrite(outer);
                return load_arguments(regs, cell, header);
            }
        }
        self.enter::<OBSERVED>(regs, cell, header);
    }

    /// Delivers the running frame's result, and updates the cells on its way. If `QUICKLY` and an update
    /// takes a call, it gives up with the registers unchanged; doing the updates again is harmless.
    #[inline(always)]
    pub fn return_value<const QUICKLY: bool>(&mut self, regs: &mut Registers, value: Word) -> bool {
        let (mut frame, mut link) = (regs.fp, regs.fp.link());
        while link.kind() == LinkKind::Update {
            frame = frame.update_frame();
            if !self.update_on_return::<QUICKLY>(regs, frame.get(0).as_cell(), value, link) {
                return false;
            }
            link = frame.link();
        }
        if link.kind() == LinkKind::Return {
            regs.fp = frame.caller(link);
        } else {
            let lowest = frame;
            while link.kind() != LinkKind::Return {
                if link.kind() == LinkKind::Underflow {
                    frame = self.stack.frame_at(link.protected_offset());
                } else {
                    frame = frame.update_frame();
                    if !self.update_on_return::<QUICKLY>(regs, frame.get(0).as_cell(), value, link) {
                        return false;
                    }
                }
                link = frame.link();
            }
            self.stack.copy_protected(frame.caller(link), link.slots(), lowest);
            regs.fp = lowest;
        }
        regs.fp.set(link.result(), value);
        regs.pc = link.pc(regs.code);
        true
    }

    #[inline(always)]
    fn update_on_return<const QUICKLY: bool>(
        &mut self,
        regs: &Registers,
        cell: Object,
        value: Word,
        since: Link,
    ) -> bool {
        if QUICKLY {
            return self.update_quickly(regs, cell, value, since);
        }
        if self.is_observed {
            self.observe_result(cell, value);
        }
        self.update(regs, cell, value, since);
        true
    }

    /// Returns from the running frame, in a slow path.
    pub fn leave(&mut self, value: Word) {
        self.with_registers(|machine, regs| machine.return_value::<false>(regs, value));
    }

    /// Calls built-in code for the running instruction, in the frame that has just been pushed.
    #[inline(always)]
    pub(super) fn call_builtin(&mut self, function: Entry, args: &[Word]) -> Progress {
        self.regs.start(function, args);
        self.ensure_stack(0)
    }

    /// Evaluates the cell in a slot, and then starts the running instruction again.
    #[inline]
    pub fn evaluate(&mut self, slot: Src, cell: Object) -> Progress {
        let link = self.regs.op().link.with_result(slot.0);
        self.evaluate_with(Some(link), cell)
    }

    /// Evaluates a cell in a new frame with that link, or in place of the running frame.
    #[inline]
    pub(super) fn evaluate_with(&mut self, link: Option<Link>, cell: Object) -> Progress {
        let header = cell.header();
        if !header.is(Kind::Suspension) {
            return self.resume(link, cell, header);
        }
        link.into_iter().for_each(|link| self.regs.push_frame(link));
        let polls = self.with_registers(|machine, regs| {
            match machine.is_observed {
                true => machine.enter::<true>(regs, cell, header),
                false => machine.enter::<false>(regs, cell, header),
            }
            machine.must_poll(regs)
        });
        if polls { self.poll() } else { Ok(()) }
    }

    /// Goes on with an evaluation that was frozen.
    #[inline]
    fn resume(&mut self, link: Option<Link>, cell: Object, header: Header) -> Progress {
        // What stopped an attempt or a thread before would stop this attempt too.
        if self.attempts.any() {
            return self.stop_attempt();
        }
        if self.is_contested(cell) {
            return self.requeue_all();
        }
        if header.is(Kind::BlackHole) {
            return self.diverge();
        }
        if self.is_observed {
            self.observe_entry(cell, header);
        }
        self.ensure_stack(words_to_thaw(link, header))?;
        self.with_registers(|machine, regs| machine.thaw(regs, link, cell));
        if self.out_of_fuel() { self.poll() } else { Ok(()) }
    }

    /// Whether a cell is frozen, and nothing stands in the way of [`Machine::thaw`].
    #[inline(always)]
    pub fn thaws_freely(&self, regs: &Registers, link: Option<Link>, header: Header) -> bool {
        header.is(Kind::Frozen)
            && !header.may_be_occupied()
            && !self.attempts.any()
            && self.stack.has_room_for(regs.fp.above(words_to_thaw(link, header)))
    }

    /// Puts the frames of a frozen cell back on the stack.
    #[inline(always)]
    pub fn thaw(&self, regs: &mut Registers, link: Option<Link>, cell: Object) {
        link.into_iter().for_each(|link| regs.push_frame(link));
        self.push_update(regs, cell);
        Frame::within(cell, 2).copy_at_least(regs.fp, cell.header().size() - 2);
        regs.fp = regs.fp.above(cell.field(1).as_count());
        regs.pc = regs.code.at(cell.field(0).as_count() as u32);
    }

    /// An evaluation needs its own result. A fair search owes the other branches their answers.
    fn diverge(&mut self) -> Progress {
        if self.context.options.strategy == Strategy::Fair {
            return self.fail();
        }
        self.raise(ErrorKind::User, "endless loop: a value depends on itself".into())
    }

    /// The slow path of an instruction that found a cell where it needs a value.
    #[inline(never)]
    pub fn force(&mut self, slot: Src) -> Progress {
        self.before_reading(slot)?;
        let variable = match self.resolve_slot(slot) {
            Hnf::Value(_) => return Ok(()),
            Hnf::Suspended(cell) => return self.evaluate(slot, cell),
            Hnf::Variable(variable) => variable,
        };
        match self.instruction() {
            _ if self.attempts.any() => self.stop_attempt(),
            Instruction::Eval { .. } => {
                self.regs.pc = self.regs.pc.next();
                Ok(())
            }
            _ => self.narrow_or_wait(slot, variable),
        }
    }

    /// The slow path of `Enter`.
    #[inline(never)]
    pub fn force_result(&mut self, slot: Src) -> Progress {
        self.before_reading(slot)?;
        match self.resolve_slot(slot) {
            Hnf::Suspended(cell) => return self.evaluate_with(None, cell),
            Hnf::Value(value) => self.leave(value),
            Hnf::Variable(variable) => self.leave(Word::cell(variable)),
        }
        Ok(())
    }
}

#[inline(always)]
fn load_arguments(regs: &mut Registers, cell: Object, header: Header) {
    regs.fp.load_at_least(cell, header.size());
    regs.pc = regs.code.at(header.index());
}

#[inline(always)]
fn words_to_thaw(link: Option<Link>, header: Header) -> usize {
    link.map_or(0, Link::slots) + header.size() + 3
}
