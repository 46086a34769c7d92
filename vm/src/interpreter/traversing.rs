//! The loops of the routines that walk terms.

use nvm_bytecode::Dst;

use super::calling::fail;
use super::{Detour, Outcome, operations};
use crate::code::Op;
use crate::machine::unify::{self, IS_PATTERN, LEFT, RIGHT};
use crate::machine::{Equation, Machine, normalize};
use crate::memory::Word;
use crate::state::{Hnf, Passed, Registers};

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

/// Deals with the pair at which the inner loop of a unification has stopped.
#[inline(always)]
fn unblock(machine: &mut Machine, regs: &mut Registers) -> Outcome {
    let mut passed = Passed::default();
    let left = machine.trail.follow(regs.fp.get(LEFT), &mut passed);
    if passed.claim && regs.fp.get(IS_PATTERN) == Word::TRUE {
        regs.fp.set(IS_PATTERN, Word::FALSE);
        return Ok(());
    }
    if let Hnf::Suspended(_) = left {
        return force(regs, LEFT, machine.resolve(regs.fp.get(LEFT)));
    }
    let is_claiming = matches!(left, Hnf::Variable(_)) && regs.fp.get(IS_PATTERN) == Word::TRUE;
    match machine.resolve(regs.fp.get(RIGHT)) {
        right @ Hnf::Suspended(_) if !is_claiming => force(regs, RIGHT, right),
        _ => Err(Detour::Slow(Machine::unify_stopped_pair)),
    }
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
        loop {
            count_round(machine)?;
            let (pair, is_pattern) = ((regs.fp.get(LEFT), regs.fp.get(RIGHT)), regs.fp.get(IS_PATTERN) == Word::TRUE);
            match machine.equate::<OBSERVED>(pair, is_pattern, regs.hp.0) {
                Equation::Holds if unify::next_pair(regs) => {}
                Equation::Holds => return Err(Detour::Return(Word::TRUE)),
                Equation::Fails => return fail::<OBSERVED>(machine, regs),
                Equation::Open | Equation::Wakes => {
                    reserve(machine, regs, machine.open_words())?;
                    machine.adopt_open_pairs(regs);
                    unblock(machine, regs)?;
                }
            }
        }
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
