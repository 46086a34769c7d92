//! The code that all functions share. [`Stub`] says what each is for.

mod entering;
mod gate;
mod returning;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

pub use self::entering::code_of_suspension;
pub use self::returning::{give_back, give_back_from_copy};
use super::emit::{Callee, Emitter, Tops};
use super::layout::*;
use super::piece::{Piece, Stub, Table, token};
use super::runtime;
use super::source::Source;
use crate::code::Link;
use crate::interpreter::handle_return;
use crate::memory::Kind;

pub fn emit(code: &mut Emitter, source: &Source, stub: Stub) {
    match stub {
        Stub::Gate => gate::gate(code, source),
        Stub::Force => entering::force(code, source),
        Stub::Enter => entering::enter(code, source),
        Stub::Update => returning::update(code, source),
        Stub::UpdateProtected => returning::update_protected(code, source),
        Stub::UpdateSlowly => returning::update_slowly(code, source),
        Stub::InterpretReturn => returning::interpret_return(code, handle_return::<false> as *const ()),
        Stub::CountReturn => returning::interpret_return(code, super::count_return as *const ()),
        Stub::Apply(arguments) => apply(code, source, arguments),
        Stub::InterpretSuspension => interpret_suspension(code, source),
        Stub::InterpretClosure(arguments) => interpret_closure(code, source, arguments),
    }
}

/// Copies so many bytes, a word at a time.
fn copy(code: &mut Emitter, from: Value, to: Value, bytes: Value) {
    let (round, zero) = (code.block(false), code.constant(0));
    code.jump(round, &[zero]);
    let [done] = code.parameters(round);
    code.switch_to(round);
    let is_finished = code.ins().icmp(IntCC::Equal, done, bytes);
    let finished = code.branch_off(is_finished);
    let (from, to) = (code.ins().iadd(from, done), code.ins().iadd(to, done));
    let word = code.load(from, 0);
    code.store(to, 0, word);
    let done = code.add(done, WORD);
    code.jump(round, &[done]);
    code.switch_to(finished);
}

fn size_in_bytes(code: &mut Emitter, header: Value) -> Value {
    let shifted = code.shift_right(header, SIZE_SHIFT - 3);
    code.and(shifted, SIZE_MASK << 3)
}

/// Goes on at the start of a function whose frame is filled.
fn start(code: &mut Emitter, handler: Value, pc: Value, tops: Tops) {
    let poll = code.block(true);
    code.begin_call(tops.fp, poll);
    code.run_handler(handler, pc, tops);
    code.switch_to(poll);
    let handler = code.address_of(runtime::poll as *const ());
    code.run_handler(handler, pc, tops);
}

fn interpret_suspension(code: &mut Emitter, source: &Source) {
    let (tops, operands, _) = code.begin_piece(2, 0);
    let (arguments, bytes) = (code.add(operands[0], WORD - CELL), size_in_bytes(code, operands[1]));
    copy(code, arguments, tops.fp, bytes);
    let entry = code.shift_right(operands[1], INDEX_SHIFT);
    let offset = code.ins().imul_imm_s(entry, OP_BYTES);
    let pc = code.add(offset, source.pc(0));
    let handler = code.load(pc, OP_HANDLER);
    start(code, handler, pc, tops);
}

fn interpret_closure(code: &mut Emitter, source: &Source, arguments: usize) {
    let (tops, operands, _) = code.begin_piece(1 + arguments, 0);
    (0..).zip(operands).for_each(|(slot, word)| code.store(tops.fp, slot * WORD, word));
    let address = source.apply[arguments - 1].0;
    let (handler, pc) = (code.address_of(source.interpreter(address).0), code.constant(source.pc(address)));
    start(code, handler, pc, tops);
}

fn apply(code: &mut Emitter, source: &Source, arguments: usize) {
    let (tops, operands, _) = code.begin_piece(1 + arguments, 0);
    let is_other = code.lacks_tag(operands[0], BOXED);
    let interpret = code.branch_off_rarely(is_other);
    let header = code.load(operands[0], -BOXED);
    let is_other = code.is_not(header, Kind::Partial);
    code.jump_if(is_other, interpret, &[]);
    let stamp = code.shift_right(header, STAMP_SHIFT);
    let (missing, entry) = (code.and(stamp, STAMP_MASK), code.shift_right(header, INDEX_SHIFT));
    for taken in 1..=arguments {
        let takes_more = code.compare(IntCC::NotEqual, missing, taken as i64);
        let more = code.branch_off(takes_more);
        let target = Callee::Address(code.look_up(source.table(Table::Closures(taken)), entry));
        match operands.split_at(1 + taken) {
            (now, []) => code.tail_call(target, tops, now),
            (now, later) => apply_in_turn(code, source, target, tops, now, later),
        }
        code.switch_to(more);
    }
    extend_closure(code, source, tops, header, &operands, interpret);
    code.switch_to(interpret);
    code.tail_call(Callee::Piece(Piece::Stub(Stub::InterpretClosure(arguments))), tops, &operands);
}

/// Calls a function, and applies its result to the arguments that wait in a frame of the machine's code.
fn apply_in_turn(
    code: &mut Emitter,
    source: &Source,
    target: Callee,
    tops: Tops,
    now: &[Value],
    later: &[Value],
) {
    let link = Link::to(source.apply[later.len() - 1].0, 1 + later.len());
    let size = link.caller_bytes() as i64;
    (1..).zip(later).for_each(|(slot, &word)| code.store(tops.fp, slot * WORD, word));
    code.store_constant(tops.fp, size + LINK, link.0.signed());
    let above = code.add(tops.fp, size);
    let reply = code.call(target, Tops { fp: above, ..tops }, now);
    let is_anothers = code.compare(IntCC::NotEqual, reply.token, token(link));
    let pass_on = code.branch_off_rarely(is_anothers);
    let fp = code.add(reply.tops.fp, -size);
    let waiting = (1..=later.len() as i64).map(|slot| code.load(fp, slot * WORD));
    let operands: Vec<Value> = [reply.value].into_iter().chain(waiting).collect();
    code.tail_call(
        Callee::Piece(Piece::Stub(Stub::Apply(later.len()))),
        Tops { fp, ..reply.tops },
        &operands,
    );
    code.switch_to(pass_on);
    code.reply(reply);
}

/// Returns a partial application with further arguments.
fn extend_closure(
    code: &mut Emitter,
    source: &Source,
    tops: Tops,
    header: Value,
    operands: &[Value],
    no_room: Block,
) {
    let (added, bytes) = (operands.len() as i64 - 1, size_in_bytes(code, header));
    let last_old = code.ins().iadd(tops.hp, bytes);
    let (hp, limit) = (code.add(last_old, (1 + added) * WORD), code.get(HEAP_LIMIT));
    let is_full = code.ins().icmp(IntCC::UnsignedGreaterThan, hp, limit);
    code.jump_if(is_full, no_room, &[]);
    let header = code.add(header, (added << SIZE_SHIFT) - (added << STAMP_SHIFT));
    code.store(tops.hp, 0, header);
    (1..).zip(&operands[1..]).for_each(|(index, &word)| code.store(last_old, index * WORD, word));
    let (from, to) = (code.add(operands[0], WORD - BOXED), code.add(tops.hp, WORD));
    copy(code, from, to, bytes);
    let closure = code.add(tops.hp, BOXED);
    give_back(code, source, Tops { hp, ..tops }, closure, false);
}
