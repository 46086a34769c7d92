//! Evaluating a cell, where a piece has only the usual case in its own code.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::give_back;
use crate::memory::Kind;
use crate::native::emit::{Callee, Emitter, Tops};
use crate::native::layout::*;
use crate::native::piece::Table;
use crate::native::source::Source;

pub fn code_of_suspension(code: &mut Emitter, source: &Source, header: Value) -> Value {
    let entry = code.shift_right(header, INDEX_SHIFT);
    code.look_up(source.table(Table::Suspensions), entry)
}

/// Passes the cells that have a value, and goes on with a suspension and its header. Otherwise it gives
/// the first block a value, or the second a cell and its header.
fn pass_cells(code: &mut Emitter, source: &Source, first: Value, ready: Block, other: Block) -> [Value; 2] {
    let (round, unusual) = (code.block(false), code.block(false));
    code.jump(round, &[first]);
    let [cell] = code.parameters(round);
    code.switch_to(round);
    let content = code.load(cell, -CELL);
    let is_unready = code.is_no_value(content);
    code.jump_unless(is_unready, ready, &[content]);
    let is_other = code.is_not(content, Kind::Suspension);
    code.jump_if(is_other, unusual, &[]);
    let suspended = code.current();

    code.switch_to(unusual);
    let is_header = code.lacks_tag(content, CELL);
    code.jump_unless(is_header, round, &[content]);
    let stuck = code.block(false);
    if source.has_marks {
        let word = code.read_mark(content, stuck);
        let is_cell = code.is_no_value(word);
        code.jump_if(is_cell, round, &[word]);
        code.jump(ready, &[word]);
    } else {
        code.jump(stuck, &[]);
    }
    code.switch_to(stuck);
    code.jump(other, &[cell, content]);
    code.switch_to(suspended);
    [cell, content]
}

/// Its frame has a return link. A cell that takes the interpreter is given back as it is.
pub fn force(code: &mut Emitter, source: &Source) {
    let (tops, operands, _) = code.begin_piece(1, 0);
    let (ready, other) = (code.block(false), code.block(false));
    let ([value], [stuck, _]) = (code.parameters(ready), code.parameters(other));
    let [cell, header] = pass_cells(code, source, operands[0], ready, other);
    let (fp, target) = (code.push_update(tops.fp, 0, cell), code_of_suspension(code, source, header));
    code.tail_call(Callee::Address(target), Tops { fp, ..tops }, &[cell, header]);
    code.switch_to(other);
    code.jump(ready, &[stuck]);
    code.switch_to(ready);
    let link = code.load(tops.fp, LINK);
    code.reply_through(link, tops, value);
}

/// Takes a cell and the `pc` of its `Enter`. See `Machine::tail_enter` for the two ways to enter a suspension.
pub fn enter(code: &mut Emitter, source: &Source) {
    let (tops, operands, _) = code.begin_piece(2, 0);
    let [ready, other, start] = [(); 3].map(|()| code.block(false));
    let ([value], [stuck, kind], [fp]) =
        (code.parameters(ready), code.parameters(other), code.parameters(start));
    let [cell, header] = pass_cells(code, source, operands[0], ready, other);
    let link = code.load(tops.fp, LINK);
    let is_no_update = code.and(link, LINK_SIZE_MASK);
    let own_frame = code.branch_off(is_no_update);
    code.jump_if_stale(cell, tops.hp, own_frame, &[]);
    let outer = code.load(tops.fp, UPDATE_FRAME);
    let is_same = code.ins().icmp(IntCC::Equal, outer, cell);
    code.jump_if(is_same, own_frame, &[]);
    let content = code.load(outer, -CELL);
    let is_updated = code.lacks_tag(content, TAG_MASK);
    code.jump_if(is_updated, own_frame, &[]);
    code.store(cell, -CELL, outer);
    code.jump(start, &[tops.fp]);

    code.switch_to(own_frame);
    let above = code.push_update(tops.fp, 0, cell);
    code.jump(start, &[above]);

    code.switch_to(start);
    let target = code_of_suspension(code, source, header);
    code.tail_call(Callee::Address(target), Tops { fp, ..tops }, &[cell, header]);

    code.switch_to(other);
    let is_no_variable = code.is_not(kind, Kind::Variable);
    let interpret = code.branch_off_rarely(is_no_variable);
    code.taint();
    code.jump(ready, &[stuck]);

    code.switch_to(interpret);
    let slot = code.add(operands[1], OP_FIRST_SLOT);
    let slot = code.load_short(slot);
    let offset = code.shift_left(slot, WORD.ilog2().into());
    let place = code.ins().iadd(tops.fp, offset);
    code.store(place, 0, stuck);
    let handler = code.address_of(source.interpreter(source.enter.0).0);
    code.run_handler(handler, operands[1], tops);

    code.switch_to(ready);
    give_back(code, source, tops, value, true);
}
