//! Operations that call, return, evaluate and choose.

use nvm_bytecode::{Dst, Src};

use super::{Detour, Outcome, SlowPath, operations};
use crate::code::Op;
use crate::machine::{Machine, missing_arguments};
use crate::memory::{Kind, Word};
use crate::state::Registers;

#[inline(always)]
fn start<const N: usize>(regs: &mut Registers, op: &Op, args: [Word; N]) {
    for (slot, arg) in args.into_iter().enumerate() {
        regs.fp.set(slot, arg);
    }
    regs.pc = op.target;
}

/// The partial application in a slot, if it lacks just that many arguments.
#[inline(always)]
fn saturated(regs: &mut Registers, slot: u16, arguments: usize) -> Outcome<Word> {
    let mut closure = regs.slot(slot);
    if !closure.is_boxed() {
        closure =
            Some(regs.value(slot)?).filter(|it| it.is_boxed()).ok_or(Detour::Slow(Machine::step_slowly))?;
    }
    if missing_arguments(closure) == arguments {
        Ok(closure)
    } else {
        Err(Detour::Slow(Machine::step_slowly))
    }
}

#[inline(always)]
fn attempt<const OBSERVED: bool>(
    machine: &mut Machine,
    regs: &mut Registers,
    op: &Op,
    is_bounded: bool,
) -> Outcome {
    let word = regs.slot(op.slots[0]).settled();
    if !word.is_cell()
        || !word.as_cell().header().is(Kind::Suspension)
        || !machine.attempts.is_worthwhile(op.word)
    {
        return regs.put(op.slots[0], word);
    }
    machine.begin_attempt(regs, Src(op.slots[0]), is_bounded);
    machine.enter::<OBSERVED>(regs, word.as_cell(), word.as_cell().header());
    Err(Detour::Call)
}

/// The value of a constant, if it is known. `None` means that the call is a plain one this time.
#[inline(always)]
fn recall<const N: usize>(machine: &mut Machine, op: &Op, look_up: SlowPath) -> Outcome<Option<Word>> {
    if N == 0 {
        return machine.memo.constant(op.word.as_count()).map(Some).ok_or(Detour::Slow(look_up));
    }
    let is_awake = machine.memo.sites.is_awake(op.word.as_count(), || machine.may_backtrack());
    if is_awake { Err(Detour::Slow(look_up)) } else { Ok(None) }
}

operations! {
    fn Call<N>(_, regs, op) {
        let args = regs.slots::<N>(op, 1);
        regs.push_frame(op.link);
        start(regs, op, args);
        Err(Detour::Call)
    }

    fn TailCall<N>(_, regs, op) {
        start(regs, op, regs.slots::<N>(op, 0));
        Err(Detour::TailCall)
    }

    fn CallOnce<N>(machine, regs, op) {
        let look_up: SlowPath = |machine| {
            let slots = machine.regs.op().slots;
            machine.call_once(Some(Dst(slots[0])), &slots.map(Src)[1..=N])
        };
        match recall::<N>(machine, op, look_up)? {
            Some(value) => regs.put(op.slots[0], value),
            None => Call::<N>::run::<OBSERVED>(machine, regs, op),
        }
    }

    fn TailCallOnce<N>(machine, regs, op) {
        let look_up: SlowPath = |machine| machine.call_once(None, &machine.regs.op().slots.map(Src)[..N]);
        match recall::<N>(machine, op, look_up)? {
            Some(value) => Err(Detour::Return(value)),
            None => TailCall::<N>::run::<OBSERVED>(machine, regs, op),
        }
    }

    fn Apply<N>(_, regs, op) {
        let (closure, args) = (saturated(regs, op.slots[1], N)?, regs.slots::<N>(op, 2));
        regs.push_frame_for(Dst(op.slots[0]));
        regs.start_closure(closure, &args);
        Err(Detour::Call)
    }

    fn TailApply<N>(_, regs, op) {
        let (closure, args) = (saturated(regs, op.slots[0], N)?, regs.slots::<N>(op, 1));
        regs.start_closure(closure, &args);
        Err(Detour::TailCall)
    }

    fn Return(_, regs, op) {
        Err(Detour::Return(regs.slot(op.slots[0])))
    }

    fn ReturnAtom(_, _, op) {
        Err(Detour::Return(op.word))
    }

    fn Enter(machine, regs, op) {
        let word = regs.slot(op.slots[0]);
        if !word.is_cell() {
            return Err(Detour::Return(word));
        }
        let header = word.as_cell().header();
        if header.0.is_value() {
            return Err(Detour::Return(header.0));
        }
        if header.is(Kind::Variable) {
            machine.sharing.taint();
            return Err(Detour::Return(word));
        }
        if !header.is(Kind::Suspension) {
            return Err(Detour::Slow(|machine| machine.force_result(Src(machine.regs.op().slots[0]))));
        }
        machine.tail_enter::<OBSERVED>(regs, word.as_cell(), header);
        Err(Detour::Call)
    }

    /// `Eval` and `Await`, which differ only about free variables.
    fn Eval(_, regs, op) {
        regs.value(op.slots[0]).map(drop)
    }

    fn Attempt(machine, regs, op) {
        attempt::<OBSERVED>(machine, regs, op, false)
    }

    fn AttemptBounded(machine, regs, op) {
        attempt::<OBSERVED>(machine, regs, op, true)
    }

    fn EndAttempt(machine, regs, _) {
        Err(Detour::Return(machine.attempts.end(regs.fp, true, &mut machine.fuel)))
    }

    fn EndOnce(machine, regs, _) {
        Err(machine.forgettable_result(regs.fp).map_or(Detour::Slow(Machine::step_slowly), Detour::Return))
    }

    fn Try(machine, regs, op) {
        if OBSERVED || !machine.chooses_freely(regs) {
            return Err(Detour::Slow(|machine| machine.choose(machine.regs.op().target)));
        }
        machine.push_choice::<false>(regs, op.target);
        Ok(())
    }

    fn Fail(machine, regs, _) {
        fail::<OBSERVED>(machine, regs)
    }

    fn Scheduling(_, _, _) {
        Err(Detour::Slow(Machine::schedule))
    }

    fn Narrowing(machine, regs, _) {
        let value = if OBSERVED { None } else { machine.narrow_quickly(regs) };
        Err(value.map_or(Detour::Slow(Machine::narrow), Detour::Return))
    }

    /// Whatever has no fast path.
    fn Slowly(_, _, _) {
        Err(Detour::Slow(Machine::step_slowly))
    }
}

#[inline(always)]
pub(super) fn fail<const OBSERVED: bool>(machine: &mut Machine, regs: &mut Registers) -> Outcome {
    if OBSERVED || !machine.fails_freely() {
        return Err(Detour::Slow(Machine::fail));
    }
    machine.backtrack::<false>(regs);
    // A search may go on for ever without a call, and has to meet its limits.
    Err(Detour::TailCall)
}
