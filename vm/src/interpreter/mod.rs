//! The interpreter: threaded code, with a small function for each form of each instruction.
//!
//! An [`Operation`] does the usual case of an instruction, and names a [`Detour`] for all else.
//! [`handle`] makes a handler of it: a function that takes the registers as arguments and ends by
//! calling the next instruction's handler, which compiles to a jump. A pair of operations is an
//! operation too, and that is all there is to superinstructions (`fusions`).
//!
//! For a slow path, a handler stores the registers and returns the path to the loop in
//! [`Machine::run`]. Polls are slow paths, so the host's stack would stay small even if some jump
//! remained a call. An observed run returns to the loop after every instruction.

mod building;
mod calling;
mod computing;
mod fusions;
mod primitives;
mod selection;
mod slow;
mod testing;
mod traversing;

use nvm_bytecode::Src;

pub use selection::choose_handlers;

use crate::code::{Handler, LinkKind, Op, Pc};
use crate::machine::{Event, Machine, Progress};
use crate::memory::{Allocator, Header, Kind, Word};
use crate::state::{Frame, Registers};

/// What the loop runs before it goes on at the stored registers.
pub type SlowPath = fn(&mut Machine) -> Progress;

/// Generated code calls handlers and stands in for them, so their convention is fixed.
#[allow(improper_ctypes_definitions)]
type HandlerFn = extern "C-unwind" fn(&mut Machine, Pc, Frame, Allocator) -> SlowPath;

fn handler<O: Operation, const OBSERVED: bool>() -> Handler {
    Handler(handle::<O, OBSERVED> as HandlerFn as *const ())
}

/// Goes on with a `Unify` for which [`Machine::equate`] has left pairs open.
#[cfg(native)]
pub fn handler_for_open_pairs() -> Handler {
    handler::<traversing::UnifyOpenPairs, false>()
}

/// Runs the op at `pc`.
#[inline(always)]
fn call_handler(machine: &mut Machine, regs: Registers) -> SlowPath {
    run_handler(regs.op().handler, machine, regs)
}

#[inline(always)]
#[allow(unsafe_code)]
pub fn run_handler(handler: Handler, machine: &mut Machine, regs: Registers) -> SlowPath {
    // SAFETY: `handler` and the native tier make all handlers, with this signature.
    let handle = unsafe { std::mem::transmute::<*const (), HandlerFn>(handler.0) };
    handle(machine, regs.pc, regs.fp, regs.hp)
}

/// Why control does not go on at the next instruction.
enum Detour {
    /// It goes on at `pc`.
    Jump,
    /// The same, where that is the start of a function in the same frame, which takes fuel.
    TailCall,
    /// The same in a new frame, which also takes stack.
    Call,
    Return(Word),
    /// The slot holds a cell, and the instruction needs a value.
    Force(u16),
    Slow(SlowPath),
}

type Outcome<T = ()> = Result<T, Detour>;

trait Operation: 'static {
    fn run<const OBSERVED: bool>(machine: &mut Machine, regs: &mut Registers, op: &Op) -> Outcome;
}

/// Declares operations as functions of the machine, the registers and the op.
macro_rules! operations {
    ($($(#[$doc:meta])* fn $name:ident $(<$parameter:ident>)? ($machine:pat, $regs:pat, $op:pat) $body:block)*) => {$(
        $(#[$doc])*
        pub(super) struct $name $(<const $parameter: usize>)?;

        impl $(<const $parameter: usize>)? super::Operation for $name $(<$parameter>)? {
            #[inline(always)]
            fn run<const OBSERVED: bool>($machine: &mut Machine, $regs: &mut Registers, $op: &Op) -> Outcome $body
        }
    )*};
}
use operations;

impl<A: Operation, B: Operation> Operation for (A, B) {
    #[inline(always)]
    fn run<const OBSERVED: bool>(machine: &mut Machine, regs: &mut Registers, op: &Op) -> Outcome {
        A::run::<OBSERVED>(machine, regs, op)?;
        regs.pc = regs.pc.next();
        B::run::<OBSERVED>(machine, regs, regs.op())
    }
}

impl Registers {
    #[inline(always)]
    fn slot(&self, slot: u16) -> Word {
        self.fp.get(slot.into())
    }

    /// The words in `N` of an op's slots, from that one on.
    #[inline(always)]
    fn slots<const N: usize>(&self, op: &Op, first: usize) -> [Word; N] {
        std::array::from_fn(|index| self.slot(op.slots[first + index]))
    }

    #[inline(always)]
    fn put(&mut self, slot: u16, word: Word) -> Outcome {
        self.fp.set(slot.into(), word);
        Ok(())
    }

    /// The word in a slot, which is not a cell.
    #[inline(always)]
    fn value(&mut self, slot: u16) -> Outcome<Word> {
        let word = self.slot(slot);
        if !word.is_cell() {
            return Ok(word);
        }
        let content = word.as_cell().content();
        if !content.is_value() {
            return Err(Detour::Force(slot));
        }
        self.put(slot, content).map(|()| content)
    }

    #[inline(always)]
    fn jump<T>(&mut self, target: Pc) -> Outcome<T> {
        self.pc = target;
        Err(Detour::Jump)
    }

    /// Goes on if the test holds, and to the op's label if not.
    #[inline(always)]
    fn branch(&mut self, holds: bool, op: &Op) -> Outcome {
        if holds { Ok(()) } else { self.jump(op.target) }
    }
}

impl Machine {
    /// Runs until something happens that the machine cannot deal with alone.
    pub fn run(&mut self) -> Event {
        loop {
            if self.is_observed() {
                self.observe_instruction();
            }
            let handler = self.regs.op().handler;
            #[cfg(native)]
            let handler = self.executable.native.gate.get().unwrap_or(handler);
            let slow_path = run_handler(handler, self, self.regs);
            if let Err(event) = slow_path(self) {
                return *event;
            }
        }
    }

    #[inline(always)]
    pub fn registers(&self, pc: Pc, fp: Frame, hp: Allocator) -> Registers {
        Registers { pc, fp, hp, code: self.regs.code }
    }

    #[inline(always)]
    pub fn exit(&mut self, regs: Registers, slow_path: SlowPath) -> SlowPath {
        (self.regs.pc, self.regs.fp, self.regs.hp) = (regs.pc, regs.fp, regs.hp);
        slow_path
    }

    /// What a cell with that header stands for, if it is updated, or has a mark that only has to be noted.
    #[inline(always)]
    pub fn pass_cell(&mut self, header: Header) -> Option<Word> {
        if !header.0.is_header() {
            return Some(header.0);
        }
        let is_noted =
            header.is(Kind::Mark) && (!self.sharing.has_run_long(self.fuel) || self.attempts.any());
        if is_noted { self.read_mark(header) } else { None }
    }

    #[inline(always)]
    fn dispatch<const OBSERVED: bool>(&mut self, regs: Registers) -> SlowPath {
        if cfg!(threaded) && !OBSERVED { call_handler(self, regs) } else { self.exit(regs, |_| Ok(())) }
    }

    #[inline(always)]
    fn dispatch_call<const OBSERVED: bool>(&mut self, regs: Registers) -> SlowPath {
        if !self.stack.has_room_for(regs.fp) {
            std::hint::cold_path();
            return self.exit(regs, Machine::poll);
        }
        self.dispatch_tail_call::<OBSERVED>(regs)
    }

    #[inline(always)]
    fn dispatch_tail_call<const OBSERVED: bool>(&mut self, regs: Registers) -> SlowPath {
        if self.out_of_fuel() {
            std::hint::cold_path();
            return self.exit(regs, Machine::poll);
        }
        self.dispatch::<OBSERVED>(regs)
    }

    /// Returns a value. Updating one fresh cell on the way is the usual case.
    #[inline(always)]
    fn dispatch_return<const OBSERVED: bool>(&mut self, mut regs: Registers, value: Word) -> SlowPath {
        let mut link = regs.fp.link();
        if !OBSERVED && link.kind() == LinkKind::Update {
            let cell = regs.fp.update_frame().get(0).as_cell();
            if self.is_fresh(cell, &regs) {
                cell.overwrite(value);
                regs.fp = regs.fp.update_frame();
                link = regs.fp.link();
            }
        }
        if link.kind() != LinkKind::Return {
            return handle_return::<OBSERVED>(self, value, regs.fp, regs.hp);
        }
        regs.fp = regs.fp.caller(link);
        regs.fp.set(link.result(), value);
        regs.pc = link.pc(regs.code);
        self.dispatch::<OBSERVED>(regs)
    }
}

#[allow(improper_ctypes_definitions)]
extern "C-unwind" fn handle<O: Operation, const OBSERVED: bool>(
    machine: &mut Machine,
    pc: Pc,
    fp: Frame,
    hp: Allocator,
) -> SlowPath {
    let mut regs = machine.registers(pc, fp, hp);
    let op = regs.op();
    match O::run::<OBSERVED>(machine, &mut regs, op) {
        Ok(()) => machine.dispatch::<OBSERVED>(Registers { pc: regs.pc.next(), ..regs }),
        Err(Detour::Jump) => machine.dispatch::<OBSERVED>(regs),
        Err(Detour::TailCall) => machine.dispatch_tail_call::<OBSERVED>(regs),
        Err(Detour::Call) => machine.dispatch_call::<OBSERVED>(regs),
        Err(Detour::Return(value)) => machine.dispatch_return::<OBSERVED>(regs, value),
        Err(Detour::Force(slot)) => handle_force::<OBSERVED>(machine, regs.pc, regs.fp, regs.hp, slot),
        Err(Detour::Slow(path)) => {
            std::hint::cold_path();
            machine.exit(regs, path)
        }
    }
}

/// Any return: through several updates, the trail, or a protected frame.
#[inline(never)]
#[allow(improper_ctypes_definitions)]
pub extern "C-unwind" fn handle_return<const OBSERVED: bool>(
    machine: &mut Machine,
    value: Word,
    fp: Frame,
    hp: Allocator,
) -> SlowPath {
    let mut regs = machine.registers(machine.regs.code, fp, hp);
    if !OBSERVED && machine.return_value::<true>(&mut regs, value) {
        return machine.dispatch::<OBSERVED>(regs);
    }
    machine.operand = value;
    machine.exit(regs, |machine| {
        machine.leave(machine.operand);
        Ok(())
    })
}

/// Evaluates the cell in a slot, to start the instruction again afterwards.
#[inline(never)]
#[allow(improper_ctypes_definitions)]
extern "C-unwind" fn handle_force<const OBSERVED: bool>(
    machine: &mut Machine,
    pc: Pc,
    fp: Frame,
    hp: Allocator,
    slot: u16,
) -> SlowPath {
    let mut regs = machine.registers(pc, fp, hp);
    let cell = regs.slot(slot).as_cell();
    let header = cell.header();
    if !header.is(Kind::Suspension) {
        std::hint::cold_path();
        return handle_unusual_cell::<OBSERVED>(machine, pc, fp, hp, slot);
    }
    regs.push_frame(regs.op().link.with_result(slot));
    machine.enter::<OBSERVED>(&mut regs, cell, header);
    machine.dispatch_call::<OBSERVED>(regs)
}

/// The same for a cell that is no suspension.
#[inline(never)]
#[allow(improper_ctypes_definitions)]
extern "C-unwind" fn handle_unusual_cell<const OBSERVED: bool>(
    machine: &mut Machine,
    pc: Pc,
    fp: Frame,
    hp: Allocator,
    slot: u16,
) -> SlowPath {
    let mut regs = machine.registers(pc, fp, hp);
    let cell = regs.slot(slot).as_cell();
    let (header, link) = (cell.header(), Some(regs.op().link.with_result(slot)));
    if let Some(word) = machine.pass_cell(header) {
        regs.fp.set(slot.into(), word);
        return machine.dispatch::<OBSERVED>(regs);
    }
    if !OBSERVED && machine.thaws_freely(&regs, link, header) {
        machine.thaw(&mut regs, link, cell);
        return machine.dispatch_tail_call::<OBSERVED>(regs);
    }
    let narrows = !OBSERVED && header.is(Kind::Variable) && machine.chooses_freely(&regs);
    if narrows && machine.begin_narrowing(&mut regs, Src(slot), cell) {
        machine.sharing.taint();
        return machine.dispatch_call::<OBSERVED>(regs);
    }
    machine.operand = Word(slot.into());
    machine.exit(regs, |machine| machine.force(Src(machine.operand.0 as u16)))
}
