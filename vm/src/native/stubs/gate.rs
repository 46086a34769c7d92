//! The gate: the lowest frame of generated code on the host's stack. It runs handlers until one has a
//! slow path, and meanwhile follows the links that no caller has waited for, and backtracks.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use crate::machine::UPDATES_PER_CALL;
use crate::memory::{Header, Kind};
use crate::native::emit::{Callee, Emitter, Reply, Tops};
use crate::native::layout::*;
use crate::native::piece::{FAILURE, FLOAT_RESULT};
use crate::native::runtime;
use crate::native::source::Source;
use crate::state::ChoicePoint;

/// How much of the host's stack generated code may use, but for one frame.
const HOST_STACK_BYTES: i64 = 256 << 10;

pub fn gate(code: &mut Emitter, source: &Source) {
    let machine = code.begin_host_function();
    let hosts_register = code.pin(machine);
    let top = code.ins().get_stack_pointer(I64);
    let limit = code.add(top, -HOST_STACK_BYTES);
    code.set(HOST_STACK_LIMIT, limit);
    let replied = code.block(false);
    let [pc, fp, hp] = [PC, FP, HP].map(|field| code.get(field));
    run_op(code, pc, Tops { fp, hp }, replied);

    let [token, hp, fp, value] = code.parameters(replied);
    code.switch_to(replied);
    let is_slow_path = code.compare(IntCC::SignedGreaterThanOrEqual, token, 0);
    let done = code.branch_off(is_slow_path);
    let is_return = code.compare(IntCC::NotEqual, token, FAILURE);
    let returned = code.branch_off(is_return);
    backtrack(code, source, value, Tops { fp, hp }, replied);

    code.switch_to(returned);
    let link = code.ins().bnot(token);
    let is_unboxed = code.and(link, FLOAT_RESULT);
    let unboxed = code.branch_off_rarely(is_unboxed);
    let size = code.and(link, LINK_SIZE_MASK);
    let caller = code.ins().isub(fp, size);
    let result = code.shift_right(link, LINK_RESULT_SHIFT - 3);
    let result = code.and(result, 0xffff << 3);
    let slot = code.ins().iadd(caller, result);
    code.store(slot, 0, value);
    let offset = code.shift_right(link, LINK_CODE_SHIFT);
    let pc = code.add(offset, source.pc(0));
    run_op(code, pc, Tops { fp: caller, hp }, replied);

    code.switch_to(unboxed);
    code.store_constant(hp, 0, Header::new(Kind::Float, 1, 0).0.signed());
    code.store(hp, WORD, value);
    let boxed = [code.add(token, FLOAT_RESULT), code.add(hp, 2 * WORD), fp, code.add(hp, BOXED)];
    code.jump(replied, &boxed);

    code.switch_to(done);
    code.pin(hosts_register);
    code.ins().return_(&[token]);
}

fn run_op(code: &mut Emitter, pc: Value, tops: Tops, replied: Block) {
    let handler = code.load(pc, OP_HANDLER);
    run(code, handler, pc, tops, replied);
}

fn run(code: &mut Emitter, handler: Value, pc: Value, tops: Tops, replied: Block) {
    let machine = code.machine();
    let Reply { token, tops, value } = code.call(Callee::Address(handler), tops, &[machine, pc]);
    code.jump(replied, &[token, tops.hp, tops.fp, value]);
}

/// See `Machine::fails_freely` and `Machine::backtrack`.
fn backtrack(code: &mut Emitter, source: &Source, failed_at: Value, tops: Tops, replied: Block) {
    let attempts = code.get(ATTEMPT_DEPTH);
    let in_general = code.branch_off_rarely(attempts);
    let (count, barrier) = (code.get(CHOICE_COUNT), code.get(CATCH_BARRIER));
    let (is_exhausted, is_barred) =
        (code.is_zero(count), code.ins().icmp(IntCC::UnsignedLessThan, count, barrier));
    code.jump_if(is_exhausted, in_general, &[]);
    code.jump_if(is_barred, in_general, &[]);
    let older = code.add(count, -1);
    code.set(CHOICE_COUNT, older);
    let choice = code.element(FIRST_CHOICE, older, size_of::<ChoicePoint>());
    let [pc, frame, trail_len, saved_top] = ChoicePoint::FIELDS.map(|field| code.load(choice, field as i64));
    let undone = undo_to(code, trail_len);
    uncover(code, choice, older);
    code.taint();
    let (floor, start) = (code.get(FLOOR), code.get(STACK_START));
    let resumed = Tops { fp: code.ins().iadd(start, frame), hp: code.ins().umax(saved_top, floor) };
    if cfg!(feature = "checked") {
        code.set(HEAP_LIMIT, resumed.hp);
    }
    let (fuel, burnt) = (code.get(FUEL), code.shift_right(undone, UPDATES_PER_CALL.ilog2().into()));
    let (fuel, spent) = (code.ins().isub(fuel, burnt), code.block(true));
    code.burn_from(fuel, spent);
    run_op(code, pc, resumed, replied);

    code.switch_to(spent);
    let poll = code.address_of(runtime::poll as *const ());
    run(code, poll, pc, resumed, replied);

    code.switch_to(in_general);
    let fail = code.address_of(source.interpreter(source.fail.0).0);
    run(code, fail, failed_at, tops, replied);
}

/// See `Trail::undo_to`.
fn undo_to(code: &mut Emitter, trail_len: Value) -> Value {
    let len = code.get(TRAIL_LEN);
    let (undone, round, done) = (code.ins().isub(len, trail_len), code.block(false), code.block(false));
    code.jump_unless(undone, done, &[]);
    code.set(TRAIL_LEN, trail_len);
    let first = code.element(FIRST_TRAIL_ENTRY, trail_len, ENTRY_BYTES);
    code.jump(round, &[first, undone]);
    let [entry, left] = code.parameters(round);
    code.switch_to(round);
    let (cell, old) = (code.load(entry, ENTRY_CELL), code.load(entry, ENTRY_OLD));
    code.store(cell, 0, old);
    let (next, left) = (code.add(entry, ENTRY_BYTES as i64), code.add(left, -1));
    code.jump_if(left, round, &[next, left]);
    code.jump(done, &[]);
    code.switch_to(done);
    undone
}

/// See `Sharing::uncover`. So many choice points lie below the one that has been removed.
fn uncover(code: &mut Emitter, removed: Value, older: Value) {
    let (kept, done) = (code.get(KEPT), code.block(false));
    code.jump_unless(older, done, &[kept]);
    let saved_top = code.load(removed, CHOICE_HEAP_TOP - size_of::<ChoicePoint>() as i64);
    let higher = code.ins().umax(saved_top, kept);
    code.jump(done, &[higher]);
    let [fresh_from] = code.parameters(done);
    code.switch_to(done);
    code.set(FRESH_FROM, fresh_from);
}
