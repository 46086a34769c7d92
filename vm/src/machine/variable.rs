//! Free variables: finding, binding and narrowing them.

use nvm_bytecode::{Role, Shape, Src};

use super::{Machine, Progress};
use crate::memory::{Address, Header, Kind, Object, Word};
use crate::state::{Frame, Hnf, Passed, Registers};

/// The slots of the narrowing routine's frame.
const VARIABLE: usize = 0;
const NARROWING: usize = 1;
const ALTERNATIVE: usize = 2;

impl Machine {
    /// The value of a marked cell.
    #[inline(always)]
    pub fn read_mark(&mut self, mark: Header) -> Option<Word> {
        self.sharing.taint();
        self.sharing.begin_stretch(self.fuel);
        self.trail.marked_value(mark)
    }

    #[inline(always)]
    pub fn resolve_noting(&mut self, word: Word, passed: &mut Passed) -> Hnf {
        let hnf = self.trail.follow(word, passed);
        if passed.mark || matches!(hnf, Hnf::Variable(_)) {
            self.sharing.taint();
        }
        hnf
    }

    #[inline(always)]
    pub fn resolve(&mut self, word: Word) -> Hnf {
        self.resolve_noting(word, &mut Passed::default())
    }

    /// Resolves a slot of the running frame in place.
    #[inline(always)]
    pub fn resolve_slot(&mut self, slot: Src) -> Hnf {
        let hnf = self.resolve(self.regs.get(slot));
        self.regs.fp.set(usize::from(slot.0), hnf.word());
        hnf
    }

    /// Overwrites a variable, without waking anything.
    #[inline(always)]
    pub fn assign(&mut self, variable: Object, value: Word) {
        let (regs, since) = (self.regs, self.sharing.now());
        self.sharing.taint();
        self.update(&regs, variable, value, since);
    }

    /// The same in a run that nobody observes, whose heap has that top.
    #[inline(always)]
    pub(super) fn assign_below(&mut self, top: Address, variable: Object, value: Word) {
        self.sharing.taint();
        match self.sharing.is_fresh(variable, top) {
            true => variable.overwrite(value),
            false => self.trail.update(variable, value, &self.sharing, self.heap.nursery()),
        }
    }

    /// The same, if the word is a variable that nothing waits for, and no attempt is running.
    #[inline(always)]
    pub fn assign_quickly(&mut self, regs: &Registers, variable: Word, value: Word) -> bool {
        let is_plain = variable.is_plain_variable() && !self.attempts.any();
        if is_plain {
            self.assign_below(regs.hp.0, variable.as_cell(), value);
        }
        is_plain
    }

    /// Binds a variable. `true` means that threads have been woken, so that the running frame,
    /// which has to be ready to go on, is running no more.
    #[inline]
    pub(super) fn bind(&mut self, variable: Object, value: Word) -> Progress<bool> {
        let waiters = variable.header().is(Kind::Awaited).then(|| variable.field(0));
        if self.is_observed {
            self.observe_binding(variable, value);
        }
        self.assign(variable, value);
        waiters.map_or(Ok(false), |waiters| self.wake(waiters).map(|()| true))
    }

    /// The running instruction needs a value where there is a variable.
    pub(super) fn narrow_or_wait(&mut self, slot: Src, variable: Object) -> Progress {
        if !self.with_registers(|machine, regs| machine.begin_narrowing(regs, slot, variable)) {
            return self.wait(variable);
        }
        self.ensure_stack(0)?;
        self.narrow()
    }

    /// Calls the routine, if the running instruction belongs to a flexible case.
    #[inline(always)]
    pub fn begin_narrowing(&self, regs: &mut Registers, slot: Src, variable: Object) -> bool {
        let site = self.executable.program.sites.get(self.executable.address(regs.pc) as usize);
        let Some(narrowing) = site.and_then(|site| site.narrowing) else { return false };
        if variable.header().is(Kind::Foreign) {
            return false;
        }
        regs.push_frame(regs.op().link.with_result(slot.0));
        let state = [Word::cell(variable), Word::count(narrowing as usize), Word::ZERO];
        regs.start(self.executable.builtins.narrow, &state);
        true
    }

    /// The shape that is next for the routine in that frame, with its arity and whether it is the last.
    #[inline(always)]
    fn next_shape(&self, frame: Frame) -> Option<(Shape, usize, bool)> {
        let (program, alternative) = (&self.executable.program, frame.get(ALTERNATIVE).as_count());
        let shapes = &program.narrowings[frame.get(NARROWING).as_count()];
        let shape = *shapes.get(alternative)?;
        let arity = if let Shape::Con(con) = shape { usize::from(program.constructor(con).arity) } else { 0 };
        Some((shape, arity, alternative + 1 == shapes.len()))
    }

    #[inline(always)]
    fn build_shape(&self, regs: &mut Registers, shape: Shape, arity: usize) -> Word {
        match shape {
            Shape::Con(con) => regs.hp.skeleton(con, arity),
            Shape::Constant(constant) => self.executable.constant(constant),
        }
    }

    /// The usual case of the routine, which gives the variable's value.
    #[inline(always)]
    pub fn narrow_quickly(&mut self, regs: &mut Registers) -> Option<Word> {
        let (variable, (shape, arity, is_last)) = (regs.fp.get(VARIABLE), self.next_shape(regs.fp)?);
        if !variable.is_plain_variable()
            || !self.chooses_freely(regs)
            || !self.has_room_at(regs, 1 + 2 * arity)
        {
            return None;
        }
        if !is_last {
            pass_shape(regs.fp);
            self.push_choice::<false>(regs, regs.pc);
        }
        let value = self.build_shape(regs, shape, arity);
        self.assign_below(regs.hp.0, variable.as_cell(), value);
        Some(value)
    }

    /// The routine that binds a variable to each shape of a flexible case in turn.
    pub fn narrow(&mut self) -> Progress {
        let frame = self.regs.fp;
        let Some((shape, arity, is_last)) = self.next_shape(frame) else { return self.fail() };
        self.reserve(1 + 2 * arity)?;
        let Hnf::Variable(variable) = self.resolve(frame.get(VARIABLE)) else {
            self.leave(frame.get(VARIABLE));
            return Ok(());
        };
        if !is_last {
            if !self.prepare_choice()? {
                return Ok(());
            }
            pass_shape(self.regs.fp);
            self.push_choice_slowly(self.regs.pc);
        }
        let value = self.with_registers(|machine, regs| machine.build_shape(regs, shape, arity));
        self.regs.start(self.executable.builtins.enter, &[value]);
        if !self.bind(variable, value)? {
            self.leave(value);
        }
        Ok(())
    }

    pub fn variable_name(&self, variable: Object) -> Option<&str> {
        let header = variable.header();
        let name = self.executable.program.variable_names.get(header.variable_name() as usize)?;
        (!header.is(Kind::Foreign) && !name.is_empty()).then_some(name)
    }

    /// The slots that the instruction at an address reads.
    pub(super) fn operands(&self, address: u32) -> Vec<Src> {
        let program = &self.executable.program;
        let (mut instruction, mut slots) = (program.code[address as usize], vec![]);
        instruction.for_each_operand(&mut |role| match role {
            Role::Src(src) => slots.push(*src),
            Role::SrcList(list) => slots.extend(program.slots(*list)),
            _ => {}
        });
        slots
    }
}

#[inline(always)]
fn pass_shape(frame: Frame) {
    frame.set(ALTERNATIVE, Word::count(frame.get(ALTERNATIVE).as_count() + 1));
}
