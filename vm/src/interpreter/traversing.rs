//! The loops of the routines that walk terms.

use nvm_bytecode::Dst;

use super::calling::fail;
use super::{Detour, Outcome, operations};
use crate::code::Op;
use crate::machine::unify::{self, Halt, LEFT, RIGHT};
use crate::machine::{Equation, Machine, normalize};
use crate::memory::Word;
use crate::state::{Hnf, Registers};

/// Has the cell that a slot resolves to evaluated.
#[inline(always)]
fn force<T>(regs: &mut Registers, slot: usize, resolved: Hnf) -> Outcome<T> {
    regs.fp.set(slot, resolved.word());
    Err(Detour::Force(slot as u16))
}

#[inline(always)]
fn count_round(machine: &mut Machine) -> Outcome {
    if machine.out_of_fuel() { Err(Detour::Slow(Machine::poll)) } else { Ok(()) }
}

#[inline(always)]
fn reserve(machine: &mut Machine, regs: &Registers, words: usize) -> Outcome {
    if words == 0 || machine.has_room_at(regs, words) {
        return Ok(());
    }
    machine.operand = Word::count(words);
    Err(Detour::Slow(|machine| machine.collect(machine.operand.as_count())))
}

operations! {
    fn Unify(machine, regs, op) {
        let pair = (regs.slot(op.slots[1]), regs.slot(op.slots[2]));
        match machine.equate::<OBSERVED>(pair, false, regs.hp.0) {
            Equation::Holds => regs.put(op.slots[0], Word::TRUE),
            Equation::Fails => fail::<OBSERVED>(machine, regs),
            Equation::Wakes => Err(Detour::Slow(Machine::bind_and_wake)),
            Equation::Open => UnifyOpenPairs::run::<OBSERVED>(machine, regs, op),
        }
    }

    /// If it has to collect first, the `Unify` starts again, and finds its first pairs settled.
    fn UnifyOpenPairs(machine, regs, op) {
        reserve(machine, regs, machine.open_words())?;
        regs.push_frame_for(Dst(op.slots[0]));
        regs.start(machine.executable.builtins.unify, &unify::frame(Word::UNIT, Word::UNIT, false));
        machine.adopt_open_pairs(regs);
        Err(Detour::Call)
    }

    fn Unifying(machine, regs, _) {
        Err(match machine.unify_pairs::<OBSERVED>(regs) {
            Halt::Holds => Detour::Return(Word::TRUE),
            Halt::Fails => return fail::<OBSERVED>(machine, regs),
            Halt::Left => Detour::Force(LEFT as u16),
            Halt::Right => Detour::Force(RIGHT as u16),
            Halt::Stopped => Detour::Slow(Machine::unify_stopped_pair),
            Halt::OutOfFuel => Detour::Slow(Machine::poll),
            Halt::OutOfRoom => Detour::Slow(|machine| machine.collect(machine.open_words())),
        })
    }

    fn Normalizing(machine, regs, _) {
        let constants = machine.executable.constant_range();
        loop {
            count_round(machine)?;
            let value = match machine.resolve(regs.fp.get(normalize::TERM)) {
                Hnf::Value(value) => value,
                Hnf::Variable(_) => return Err(Detour::Slow(Machine::normalize_variable)),
                suspended => return force(regs, normalize::TERM, suspended),
            };
            if !normalize::is_normal(value, constants) && !machine.is_known_to_be_ground(value.as_con()) {
                reserve(machine, regs, normalize::PENDING_WORDS * value.as_con().header().size())?;
                if normalize::descend(regs, value, constants) {
                    continue;
                }
            }
            if let Some(root) = normalize::next_term(regs) {
                return Err(Detour::Return(machine.resolve(root).word()));
            }
        }
    }
}
