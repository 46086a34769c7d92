//! Evaluating suspensions, returning results and updating cells.

use nvm_bytecode::{Entry, Instruction, Src};

use super::choice::TrailEntry;
use super::{Hnf, Machine, Progress, Registers};
use crate::code::{Link, LinkKind};
use crate::memory::{Address, Header, Kind, Range, Word};
use crate::outcome::ErrorKind;

impl Machine {
    /// Whether a call has to poll before it goes on.
    #[inline(always)]
    pub(super) fn must_poll(&mut self, regs: &Registers) -> bool {
        self.out_of_fuel() || regs.fp > self.stack_limit
    }

    /// Turns the running frame into an update frame for the cell, and opens one above it.
    #[inline(always)]
    fn push_update(&self, regs: &mut Registers, cell: Address) {
        regs.fp.set(0, Word::cell(cell));
        regs.fp = regs.fp.add(2);
        regs.fp.set_link(self.clock);
    }

    /// Evaluates a suspension in place of the running frame.
    #[inline(always)]
    pub(super) fn enter<const OBSERVED: bool>(
        &mut self,
        regs: &mut Registers,
        cell: Address,
        header: Header,
    ) {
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
    pub(super) fn tail_enter<const OBSERVED: bool>(
        &mut self,
        regs: &mut Registers,
        cell: Address,
        header: Header,
    ) {
        if !OBSERVED && regs.fp.link().kind() == LinkKind::Update && self.is_fresh(cell, regs) {
            let outer = regs.fp.sub(2).get(0);
            if outer != Word::cell(cell) && outer.as_cell().get(0).is_header() {
                cell.set(0, outer);
                return load_arguments(regs, cell, header);
            }
        }
        self.enter::<OBSERVED>(regs, cell, header);
    }

    /// Whether the cell is in the nursery and younger than every choice point.
    #[inline(always)]
    pub(super) fn is_fresh(&self, cell: Address, regs: &Registers) -> bool {
        Range { start: self.boundary, end: regs.hp.0 }.contains(cell)
    }

    /// Gives a cell its value. `since` is the clock at the start of the work that produced it.
    #[inline(always)]
    pub(super) fn update(&mut self, regs: &Registers, cell: Address, value: Word, since: Link) {
        if self.observed || !self.update_quickly(regs, cell, value, since) {
            self.update_slowly(*regs, cell, value, since);
        }
    }

    /// The same, unless that takes a call.
    #[inline(always)]
    pub(super) fn update_quickly(
        &mut self,
        regs: &Registers,
        cell: Address,
        value: Word,
        since: Link,
    ) -> bool {
        if self.is_fresh(cell, regs) {
            cell.set(0, value);
            return true;
        }
        if self.share && since == self.clock {
            let needs_no_remembering = self.heap.nursery().contains(cell) && is_updatable(cell);
            if needs_no_remembering {
                cell.set(0, value);
                self.keep_up_to(regs.hp.0, value);
            }
            return needs_no_remembering;
        }
        let has_room = self.trail.len() != self.trail.capacity();
        if has_room {
            self.trail_update(cell, value);
        }
        has_room
    }

    /// Makes backtracking leave the heap alone up to `top`, if the value may point there.
    #[inline(always)]
    fn keep_up_to(&mut self, top: Address, value: Word) {
        if !value.is_atom() && self.has_choices() {
            (self.floor, self.boundary) = (top, top);
        }
    }

    #[inline(never)]
    fn update_slowly(&mut self, regs: Registers, cell: Address, value: Word, since: Link) {
        if self.is_fresh(cell, &regs) {
            cell.set(0, value);
        } else if self.share && since == self.clock && self.has_choices() && is_updatable(cell) {
            self.write_for_good(cell, value, regs.hp.0);
        } else {
            self.trail_update(cell, value);
            if self.observed {
                self.observe_trailing();
            }
        }
    }

    /// The write barrier. The trail serves as the collector's remembered set as well.
    #[inline(always)]
    fn trail_update(&mut self, cell: Address, value: Word) {
        if is_updatable(cell) {
            let (old, position) = (cell.header(), self.trail.len());
            self.trail.push(TrailEntry { cell, old, new: value });
            let is_marked =
                self.share && self.choices.last().is_some_and(|newest| self.is_older(cell, old, newest));
            cell.set(0, if is_marked { Header::mark(position).0 } else { value });
        }
    }

    /// A write that backtracking does not undo. All that has been allocated so far stays, too.
    pub fn write_for_good(&mut self, place: Address, value: Word, top: Address) {
        place.set(0, value);
        self.keep_up_to(top, value);
        if !value.is_atom() && !self.heap.is_young(place) && self.heap.remembered.last() != Some(&place) {
            self.heap.remembered.push(place);
            if self.heap.remembered.len() > self.heap.nursery().words() {
                self.request_collection();
            }
        }
    }

    /// Records that the evaluations in progress depend on a choice.
    #[inline(always)]
    pub fn taint(&mut self) {
        self.clock = self.clock.ticked();
    }

    /// Delivers the running frame's result, and has `update` update the cells on its way. If that
    /// declines, it gives up with the registers unchanged; doing the updates again is harmless.
    #[inline(always)]
    pub(super) fn return_value(
        &mut self,
        regs: &mut Registers,
        value: Word,
        update: impl Fn(&mut Machine, &Registers, Address, Word, Link) -> bool,
    ) -> bool {
        let (mut frame, mut link) = (regs.fp, regs.fp.link());
        while link.kind() == LinkKind::Update {
            frame = frame.sub(2);
            if !update(self, regs, frame.get(0).as_cell(), value, link) {
                return false;
            }
            link = frame.link();
        }
        if link.kind() == LinkKind::Return {
            regs.fp = link.caller(frame);
        } else {
            let lowest = frame;
            while link.kind() != LinkKind::Return {
                if link.kind() == LinkKind::Underflow {
                    frame = link.frozen_frame(self.stack.range().start);
                } else {
                    frame = frame.sub(2);
                    if !update(self, regs, frame.get(0).as_cell(), value, link) {
                        return false;
                    }
                }
                link = frame.link();
            }
            self.copy_frozen(link.caller(frame), link.slots(), lowest);
            regs.fp = lowest;
        }
        regs.fp.set(link.result(), value);
        regs.pc = link.pc(regs.code);
        true
    }

    /// Makes a working copy of a frame that a choice point needs.
    #[inline(always)]
    pub(super) fn copy_frozen(&self, frame: Address, slots: usize, copy: Address) {
        let below = frame.link();
        let skips_frame = below.kind() == LinkKind::Underflow;
        copy.set_link(if skips_frame { below } else { Link::underflow(frame, self.stack.range().start) });
        frame.copy_at_least(copy, slots);
    }

    /// Returns from the running frame, in a slow path.
    pub(super) fn leave(&mut self, value: Word) {
        let update = |machine: &mut Machine, regs: &Registers, cell, value, since| {
            if machine.observed {
                machine.observe_result(cell, value);
            }
            machine.update(regs, cell, value, since);
            true
        };
        self.with_registers(|machine, regs| machine.return_value(regs, value, update));
    }

    /// Calls built-in code for the running instruction, in the frame that has just been pushed.
    pub(super) fn call_builtin(&mut self, function: Entry, args: &[Word]) -> Progress {
        self.regs.start(function, args);
        self.ensure_stack(0)
    }

    /// Evaluates the cell in a slot, and then starts the running instruction again.
    #[inline]
    pub fn evaluate(&mut self, slot: Src, cell: Address) -> Progress {
        let link = self.regs.pc.op().link.with_result(slot.0);
        self.evaluate_with(Some(link), cell)
    }

    /// Evaluates a cell in a new frame with that link, or in place of the running frame.
    #[inline]
    pub(super) fn evaluate_with(&mut self, link: Option<Link>, cell: Address) -> Progress {
        let header = cell.header();
        if !header.is(Kind::Suspension) {
            return self.resume(link, cell, header);
        }
        link.into_iter().for_each(|link| self.regs.push_frame(link));
        let polls = self.with_registers(|machine, regs| {
            match machine.observed {
                true => machine.enter::<true>(regs, cell, header),
                false => machine.enter::<false>(regs, cell, header),
            }
            machine.must_poll(regs)
        });
        if polls { self.poll() } else { Ok(()) }
    }

    /// Goes on with an evaluation that was frozen.
    fn resume(&mut self, link: Option<Link>, cell: Address, header: Header) -> Progress {
        // What stopped an attempt or a thread before would stop this attempt too.
        if self.in_attempt() {
            return self.stop_attempt();
        }
        if header.is(Kind::BlackHole) {
            return self.diverge();
        }
        if self.observed {
            self.observe_entry(cell, header);
        }
        self.ensure_stack(link.map_or(0, Link::slots) + header.size() + 3)?;
        link.into_iter().for_each(|link| self.regs.push_frame(link));
        self.with_registers(|machine, regs| machine.push_update(regs, cell));
        cell.add(3).copy_to(self.regs.fp, header.size() - 2);
        self.regs.fp = self.regs.fp.add(cell.field(1).as_count());
        self.regs.pc = self.regs.code.at(cell.field(0).as_count() as u32);
        if self.out_of_fuel() { self.poll() } else { Ok(()) }
    }

    /// An evaluation needs its own result. A fair search owes the other branches their answers.
    fn diverge(&mut self) -> Progress {
        if self.context.options.strategy == crate::Strategy::Fair {
            return self.fail();
        }
        self.raise(ErrorKind::User, "endless loop: a value depends on itself".into())
    }

    /// The slow path of an instruction that found a cell where it needs a value.
    #[inline(never)]
    pub(super) fn force(&mut self, slot: Src) -> Progress {
        let variable = match self.resolve_slot(slot) {
            Hnf::Value(_) => return Ok(()),
            Hnf::Suspended(cell) => return self.evaluate(slot, cell),
            Hnf::Variable(variable) => variable,
        };
        match self.instruction() {
            _ if self.in_attempt() => self.stop_attempt(),
            Instruction::Eval { .. } => {
                self.regs.pc = self.regs.pc.next();
                Ok(())
            }
            _ => self.narrow_or_wait(slot, variable),
        }
    }

    /// The slow path of `Enter`.
    #[inline(never)]
    pub(super) fn force_result(&mut self, slot: Src) -> Progress {
        match self.resolve_slot(slot) {
            Hnf::Suspended(cell) => return self.evaluate_with(None, cell),
            Hnf::Value(value) => self.leave(value),
            Hnf::Variable(variable) => self.leave(Word::cell(variable)),
        }
        Ok(())
    }
}

#[inline(always)]
fn load_arguments(regs: &mut Registers, cell: Address, header: Header) {
    cell.add(1).copy_at_least(regs.fp, header.size());
    regs.pc = regs.code.at(header.index());
}

/// A suspension that needs its own value is entered twice, and keeps the first result.
#[inline(always)]
fn is_updatable(cell: Address) -> bool {
    cell.get(0).is_header() && !cell.header().is(Kind::Mark)
}
