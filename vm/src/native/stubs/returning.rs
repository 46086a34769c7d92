//! Returning a value. Each piece has the usual cases, and leaves the others to two stubs: one for what
//! `Machine::update_quickly` trails, and one that calls the machine.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use crate::memory::{Header, Kind};
use crate::native::emit::{Callee, Emitter, Tops};
use crate::native::layout::*;
use crate::native::piece::{Piece, Stub, Table};
use crate::native::runtime;
use crate::native::source::Source;
use crate::state::ChoicePoint;

/// Returns from any frame. Its link is tested first for an update if that is likely.
pub fn give_back(code: &mut Emitter, source: &Source, tops: Tops, value: Value, expects_update: bool) {
    let (in_general, link) = (code.block(true), code.load(tops.fp, LINK));
    let [plain, update, underflow] = [(); 3].map(|()| code.next_block());
    if expects_update {
        let is_other = code.and(link, LINK_SIZE_MASK);
        let other = code.branch_off(is_other);
        code.jump(update, &[]);
        code.switch_to(other);
    } else {
        let returns = code.and(link, LINK_RETURN_MASK);
        let is_other = code.is_zero(returns);
        let other = code.branch_off(is_other);
        code.jump(plain, &[]);
        code.switch_to(other);
    }
    let is_underflow = code.and(link, LINK_UNDERFLOW);
    code.jump_if(is_underflow, underflow, &[]);
    code.jump(if expects_update { plain } else { update }, &[]);

    code.switch_to(plain);
    code.reply_through(link, tops, value);

    code.switch_to(update);
    let cell = code.load(tops.fp, UPDATE_FRAME);
    code.jump_if_stale(cell, tops.hp, in_general, &[tops.fp]);
    code.store(cell, -CELL, value);
    let fp = code.add(tops.fp, UPDATE_FRAME);
    let below = code.load(fp, LINK);
    let returns = code.and(below, LINK_RETURN_MASK);
    code.jump_unless(returns, in_general, &[fp]);
    code.reply_through(below, Tops { fp, ..tops }, value);

    code.switch_to(underflow);
    if source.has_choices {
        let original = code.protected_frame(link);
        give_back_from_copy(code, source, original, tops, value);
    } else {
        code.jump(in_general, &[tops.fp]);
    }

    let [fp] = code.parameters(in_general);
    code.switch_to(in_general);
    code.tail_call(Callee::Piece(Piece::Stub(Stub::Update)), Tops { fp, ..tops }, &[value]);
}

/// Returns from a frame whose link stands for that of a protected one.
pub fn give_back_from_copy(code: &mut Emitter, source: &Source, original: Value, tops: Tops, value: Value) {
    let (link, other) = (code.load(original, LINK), code.next_block());
    let returns = code.and(link, LINK_RETURN_MASK);
    code.jump_unless(returns, other, &[]);
    return_into_copy(code, source, original, link, tops, value);
    code.switch_to(other);
    code.tail_call(Callee::Piece(Piece::Stub(Stub::UpdateProtected)), tops, &[value, original]);
}

/// Returns through the link of a protected frame. The callers on the host's stack wait for a failure.
fn return_into_copy(
    code: &mut Emitter,
    source: &Source,
    callee: Value,
    link: Value,
    tops: Tops,
    value: Value,
) {
    // The offset is a multiple of an op's size, so multiplying by the reciprocal divides it.
    let offset = code.shift_right(link, LINK_CODE_SHIFT);
    let scaled = code.ins().imul_imm_s(offset, (1u64 << 36).div_ceil(OP_BYTES as u64) as i64);
    let address = code.shift_right(scaled, 36);
    let target = code.look_up(source.table(Table::Returns), address);
    code.tail_call(Callee::Address(target), tops, &[value, callee]);
}

pub fn update(code: &mut Emitter, source: &Source) {
    let (tops, operands, _) = code.begin_piece(1, 0);
    let (value, slowly) = (operands[0], code.block(true));
    let (fp, link) = pass_updates(code, source, tops.fp, None, tops.hp, value, slowly);
    let is_underflow = code.and(link, LINK_UNDERFLOW);
    let underflow = code.branch_off(is_underflow);
    code.reply_through(link, Tops { fp, ..tops }, value);
    code.switch_to(underflow);
    let original = code.protected_frame(link);
    code.tail_call(
        Callee::Piece(Piece::Stub(Stub::UpdateProtected)),
        Tops { fp, ..tops },
        &[value, original],
    );
    go_on_slowly(code, slowly, tops.hp, value);
}

pub fn update_protected(code: &mut Emitter, source: &Source) {
    let (tops, operands, _) = code.begin_piece(2, 0);
    let (value, slowly, round) = (operands[0], code.block(true), code.block(false));
    code.jump(round, &[operands[1]]);
    let [frame] = code.parameters(round);
    code.switch_to(round);
    let (frame, link) = pass_updates(code, source, frame, Some(tops.fp), tops.hp, value, slowly);
    let is_underflow = code.and(link, LINK_UNDERFLOW);
    let underflow = code.branch_off(is_underflow);
    return_into_copy(code, source, frame, link, tops, value);
    code.switch_to(underflow);
    let original = code.protected_frame(link);
    code.jump(round, &[original]);
    go_on_slowly(code, slowly, tops.hp, value);
}

fn go_on_slowly(code: &mut Emitter, slowly: Block, hp: Value, value: Value) {
    let [fp] = code.parameters(slowly);
    code.switch_to(slowly);
    code.tail_call(Callee::Piece(Piece::Stub(Stub::UpdateSlowly)), Tops { fp, hp }, &[value]);
}

/// Updates cells down to a frame with another link, and gives both. Where that takes the machine, it
/// passes the block the frame to start again from, which under a choice point is `lowest`.
fn pass_updates(
    code: &mut Emitter,
    source: &Source,
    first: Value,
    lowest: Option<Value>,
    hp: Value,
    value: Value,
    slowly: Block,
) -> (Value, Value) {
    let round = code.block(false);
    code.jump(round, &[first]);
    let [frame] = code.parameters(round);
    code.switch_to(round);
    let link = code.load(frame, LINK);
    let is_other = code.and(link, LINK_SIZE_MASK);
    let done = code.branch_off(is_other);
    let (cell, below) = (code.load(frame, UPDATE_FRAME), code.add(frame, UPDATE_FRAME));
    let stale = code.block(false);
    code.jump_if_stale(cell, hp, stale, &[]);
    code.store(cell, -CELL, value);
    code.jump(round, &[below]);

    code.switch_to(stale);
    let (now, not_kept) = (code.get(NOW), code.block(false));
    let is_independent = code.ins().icmp(IntCC::Equal, link, now);
    let independent = code.branch_off_rarely(is_independent);
    code.jump(not_kept, &[]);
    code.switch_to(independent);
    let (shares, may_backtrack) = (code.get_flag(SHARES), code.may_backtrack());
    code.jump_unless(shares, not_kept, &[]);
    code.jump_if(may_backtrack, slowly, &[lowest.unwrap_or(frame)]);
    code.jump(not_kept, &[]);

    code.switch_to(not_kept);
    let old = code.load(cell, -CELL);
    let (is_unusual, updatable) = (code.is_no_plain_cell(old), code.block(false));
    let unusual = code.branch_off_rarely(is_unusual);
    code.jump(updatable, &[]);
    code.switch_to(unusual);
    let (is_updated, passed) = (code.lacks_tag(old, TAG_MASK), code.block(true));
    code.jump_if(is_updated, passed, &[]);
    let is_unmarked = code.is_not(old, Kind::Mark);
    code.jump_unless(is_unmarked, passed, &[]);
    code.jump(updatable, &[]);
    code.switch_to(passed);
    code.jump(round, &[below]);

    code.switch_to(updatable);
    let (len, capacity) = (code.get(TRAIL_LEN), code.get(TRAIL_CAPACITY));
    let is_full = code.ins().icmp(IntCC::Equal, len, capacity);
    code.jump_if(is_full, slowly, &[lowest.unwrap_or(frame)]);
    let unmarked = code.block(source.has_marks);
    trail(code, cell, old, len, value, unmarked);
    code.jump(round, &[below]);
    code.switch_to(unmarked);
    code.store(cell, -CELL, value);
    code.jump(round, &[below]);

    code.switch_to(done);
    (frame, link)
}

/// See `Trail::update`. It goes to the block if the cell is to get its value, and not a mark.
fn trail(code: &mut Emitter, cell: Value, old: Value, position: Value, value: Value, unmarked: Block) {
    let (entry, object) = (code.element(FIRST_TRAIL_ENTRY, position, ENTRY_BYTES), code.add(cell, -CELL));
    code.store(entry, ENTRY_CELL, object);
    code.store(entry, ENTRY_OLD, old);
    code.store(entry, ENTRY_NEW, value);
    let len = code.add(position, 1);
    code.set(TRAIL_LEN, len);

    let (shares, marked) = (code.get_flag(SHARES), code.block(false));
    code.jump_unless(shares, unmarked, &[]);
    let choices = code.get(CHOICE_COUNT);
    code.jump_unless(choices, unmarked, &[]);
    let start = code.get(NURSERY_START);
    let is_below = code.ins().icmp(IntCC::UnsignedLessThan, cell, start);
    let promoted = code.branch_off_rarely(is_below);
    let end = code.get(NURSERY_END);
    let is_above = code.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, cell, end);
    code.jump_if(is_above, promoted, &[]);
    code.jump(marked, &[]);

    code.switch_to(promoted);
    let has_kept = code.get_flag(HAS_KEPT_LATELY);
    code.jump_if(has_kept, marked, &[]);
    let end = code.element(FIRST_CHOICE, choices, size_of::<ChoicePoint>());
    let epoch = code.load(end, CHOICE_HEAP_TOP - size_of::<ChoicePoint>() as i64);
    let (floor_epoch, stamp) = (code.get_half(FLOOR_EPOCH), code.shift_right(old, STAMP_SHIFT));
    let (epoch, stamp) = (code.ins().umax(epoch, floor_epoch), code.and(stamp, STAMP_MASK));
    let is_older = code.ins().icmp(IntCC::UnsignedLessThan, stamp, epoch);
    code.jump_unless(is_older, unmarked, &[]);
    code.jump(marked, &[]);

    code.switch_to(marked);
    let shifted = code.shift_left(position, MARK_SHIFT);
    let mark = code.add(shifted, Header::mark(0).0.signed());
    code.store(cell, -CELL, mark);
}

/// Updates that have been made are passed again, which is harmless.
pub fn update_slowly(code: &mut Emitter, source: &Source) {
    let (Tops { fp, hp }, operands, _) = code.begin_piece(1, 0);
    let arguments = [code.machine(), operands[0], fp, hp];
    let [last, fp] = code.call_host(runtime::update_cells as *const (), &arguments, [I64; 2]);
    let (link, is_protected) = (code.load(last, LINK), code.ins().icmp(IntCC::NotEqual, last, fp));
    let protected = code.branch_off(is_protected);
    code.reply_through(link, Tops { fp, hp }, operands[0]);
    code.switch_to(protected);
    return_into_copy(code, source, last, link, Tops { fp, hp }, operands[0]);
}

/// Goes to a handler that takes a value in place of `pc`, and returns it from the running frame.
pub fn interpret_return(code: &mut Emitter, handler: *const ()) {
    let (tops, operands, _) = code.begin_piece(2, 0);
    let handler = code.address_of(handler);
    code.run_handler(handler, operands[0], tops);
}
