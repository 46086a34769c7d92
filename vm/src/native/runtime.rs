//! The parts of the machine that generated code calls or jumps to.
#![allow(improper_ctypes_definitions)]

use crate::code::{LinkKind, Pc};
use crate::interpreter::{SlowPath, handler_for_open_pairs, run_handler};
use crate::machine::unify::Halt;
use crate::machine::{Equation, Machine};
use crate::memory::{Allocator, Header, Kind, Word};
use crate::state::Frame;

/// What [`recall_constant`] gives for a constant that has no value yet.
pub const UNKNOWN: Word = Header::new(Kind::BlackHole, 0, 0).0;

/// A handler for the start of a function, when the fuel or either stack has run out.
pub extern "C-unwind" fn poll(machine: &mut Machine, pc: Pc, fp: Frame, hp: Allocator) -> SlowPath {
    machine.exit(machine.registers(pc, fp, hp), Machine::poll)
}

/// A handler that has the interpreter's loop start the op again, through the gate.
pub extern "C-unwind" fn restart(machine: &mut Machine, pc: Pc, fp: Frame, hp: Allocator) -> SlowPath {
    machine.exit(machine.registers(pc, fp, hp), |_| Ok(()))
}

/// A handler that makes room for as many words as the machine's operand says.
pub extern "C-unwind" fn collect(machine: &mut Machine, pc: Pc, fp: Frame, hp: Allocator) -> SlowPath {
    machine.exit(machine.registers(pc, fp, hp), |machine| machine.collect(machine.operand.as_count()))
}

/// A handler for a `Unify` that [`equate`] has not settled. The machine's operand is the outcome.
pub extern "C-unwind" fn finish_unify(machine: &mut Machine, pc: Pc, fp: Frame, hp: Allocator) -> SlowPath {
    let regs = machine.registers(pc, fp, hp);
    match machine.operand.0 == Equation::Wakes as u64 {
        true => machine.exit(regs, Machine::bind_and_wake),
        false => run_handler(handler_for_open_pairs(), machine, regs),
    }
}

/// A handler for the routine of unification, after [`Halt::Stopped`].
pub extern "C-unwind" fn unify_stopped_pair(
    machine: &mut Machine,
    pc: Pc,
    fp: Frame,
    hp: Allocator,
) -> SlowPath {
    machine.exit(machine.registers(pc, fp, hp), Machine::unify_stopped_pair)
}

/// The frames that a result has passed on its way to a return link.
#[repr(C)]
pub struct Passage {
    /// The one with that link.
    last: Frame,
    /// The lowest one above all choice points.
    lowest: Frame,
}

/// Updates the cells that a frame's result goes to. See `Machine::return_value`.
pub extern "C" fn update_cells(machine: &mut Machine, value: Word, fp: Frame, hp: Allocator) -> Passage {
    let regs = machine.registers(machine.regs.code, fp, hp);
    let (mut last, mut lowest) = (fp, None);
    loop {
        let link = last.link();
        match link.kind() {
            LinkKind::Return => return Passage { last, lowest: lowest.unwrap_or(last) },
            LinkKind::Update => {
                last = last.update_frame();
                machine.update(&regs, last.get(0).as_cell(), value, link);
            }
            LinkKind::Underflow => {
                lowest.get_or_insert(last);
                last = machine.stack.frame_at(link.protected_offset());
            }
        }
    }
}

pub extern "C" fn equate(machine: &mut Machine, left: Word, right: Word, hp: Allocator) -> Equation {
    machine.equate::<false>((left, right), false, hp.0)
}

#[repr(C)]
pub struct Halted(Halt, Allocator);

pub extern "C" fn unify_pairs(machine: &mut Machine, fp: Frame, hp: Allocator) -> Halted {
    let mut regs = machine.registers(machine.regs.code, fp, hp);
    Halted(machine.unify_pairs::<false>(&mut regs), regs.hp)
}

pub extern "C" fn recall_constant(machine: &mut Machine, number: usize) -> Word {
    machine.memo.constant(number).unwrap_or(UNKNOWN)
}

macro_rules! float_functions {
    ($($primitive:ident => $method:ident),*) => {
        /// The address of the host's code for a primitive from floats to floats.
        pub fn float_function(primitive: nvm_bytecode::Primitive) -> Option<*const ()> {
            $(extern "C" fn $method(x: f64) -> f64 {
                x.$method()
            })*
            match primitive {
                $(nvm_bytecode::Primitive::$primitive => Some($method as *const ()),)*
                _ => None,
            }
        }
    };
}

float_functions!(Exp => exp, Log => ln, Sin => sin, Cos => cos, Tan => tan, Asin => asin, Acos => acos, Atan => atan);
