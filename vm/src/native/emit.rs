//! A thin layer over Cranelift's instructions, in terms of words, frames and the machine.
//!
//! The machine's address is in Cranelift's pinned register, which the host's functions preserve.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{
    AbiParam, Block, BlockArg, ExtFuncData, ExternalName, FuncRef, Function, Inst, InstBuilder,
    InstBuilderBase, InstructionData, JumpTableData, MemFlagsData, SigRef, Signature, Type, UserExternalName,
    Value,
};
use cranelift_codegen::isa::CallConv;

use super::layout::*;
use super::piece::Piece;
use crate::code::Link;
use crate::memory::{Header, Kind};

const ACCESS: MemFlagsData = MemFlagsData::new().with_notrap();

/// The registers that every piece takes and gives back.
#[derive(Clone, Copy, PartialEq)]
pub struct Tops {
    pub fp: Value,
    pub hp: Value,
}

/// What a piece gives back.
#[derive(Clone, Copy)]
pub struct Reply {
    pub token: Value,
    pub tops: Tops,
    pub value: Value,
}

#[derive(Clone, Copy)]
pub enum Callee {
    Piece(Piece),
    Address(Value),
}

pub struct Emitter<'a> {
    cursor: FuncCursor<'a>,
    /// The pieces that the code names, in the order of their numbers in its relocations.
    pub callees: Vec<Piece>,
    /// A copy of the pinned register. Each takes a move, so straight code without a call shares one.
    machine: Option<Value>,
}

fn signature(
    convention: CallConv,
    parameters: impl IntoIterator<Item = Type>,
    results: &[Type],
) -> Signature {
    let returns = results.iter().copied().map(AbiParam::new).collect();
    Signature { params: parameters.into_iter().map(AbiParam::new).collect(), returns, call_conv: convention }
}

fn block_arguments(values: &[Value]) -> Vec<BlockArg> {
    values.iter().copied().map(BlockArg::Value).collect()
}

impl<'a> Emitter<'a> {
    pub fn new(function: &'a mut Function) -> Emitter<'a> {
        Emitter { cursor: FuncCursor::new(function), callees: vec![], machine: None }
    }

    pub fn ins(&mut self) -> impl InstBuilderBase<'_> {
        self.cursor.ins()
    }

    pub fn instructions(&self) -> usize {
        self.cursor.func.dfg.num_insts()
    }

    fn begin(&mut self, signature: Signature) -> Vec<Value> {
        let entry = self.block(false);
        let parameters = signature.params.iter().map(|it| self.parameter(entry, it.value_type)).collect();
        self.cursor.func.signature = signature;
        self.switch_to(entry);
        parameters
    }

    /// Starts a piece with so many operands. It gives the words, and then the floats.
    pub fn begin_piece(&mut self, words: usize, floats: usize) -> (Tops, Vec<Value>, Vec<Value>) {
        let types = std::iter::repeat_n(I64, words.max(2) + 2).chain(std::iter::repeat_n(F64, floats));
        let mut parameters = self.begin(signature(CallConv::Tail, types, &[I64; 4]));
        let floats = parameters.split_off(words.max(2) + 2);
        let tops = Tops { hp: parameters.remove(3), fp: parameters.remove(2) };
        parameters.truncate(words);
        (tops, parameters, floats)
    }

    /// Starts a function of one word that the host can call.
    pub fn begin_host_function(&mut self) -> Value {
        self.begin(signature(CallConv::SystemV, [I64], &[I64]))[0]
    }

    // Blocks.

    /// Cold blocks are laid out after all others.
    pub fn block(&mut self, is_cold: bool) -> Block {
        let block = self.cursor.func.dfg.make_block();
        self.cursor.func.layout.append_block(block);
        if is_cold {
            self.cursor.func.layout.set_cold(block);
        }
        block
    }

    /// A block that is as cold as the current one.
    pub fn next_block(&mut self) -> Block {
        self.block(self.is_cold(self.current()))
    }

    pub fn leave_cold_code(&mut self) {
        if self.is_cold(self.current()) {
            let block = self.block(false);
            self.jump(block, &[]);
            self.switch_to(block);
        }
    }

    pub fn is_cold(&self, block: Block) -> bool {
        self.cursor.func.layout.is_cold(block)
    }

    pub fn parameter(&mut self, block: Block, of: Type) -> Value {
        self.cursor.func.dfg.append_block_param(block, of)
    }

    pub fn parameters<const N: usize>(&mut self, block: Block) -> [Value; N] {
        std::array::from_fn(|_| self.parameter(block, I64))
    }

    pub fn current(&self) -> Block {
        self.cursor.current_block().expect("the piece has begun")
    }

    pub fn switch_to(&mut self, block: Block) {
        self.cursor.goto_bottom(block);
        self.machine = None;
    }

    pub fn jump(&mut self, block: Block, arguments: &[Value]) {
        self.ins().jump(block, &block_arguments(arguments));
    }

    /// Goes to the block unless the condition is zero, and on in a new block if it is.
    pub fn jump_if(&mut self, condition: Value, block: Block, arguments: &[Value]) {
        let next = self.next_block();
        self.ins().brif(condition, block, &block_arguments(arguments), next, &[]);
        self.cursor.goto_bottom(next);
    }

    pub fn jump_unless(&mut self, condition: Value, block: Block, arguments: &[Value]) {
        // Cranelift lets the second branch fall through.
        let graph = &self.cursor.func.dfg;
        let opposite = match graph.value_def(condition).inst().map(|inst| graph.insts[inst]) {
            Some(InstructionData::IntCompare { cond, args: [x, y], .. }) => {
                self.ins().icmp(cond.complement(), x, y)
            }
            _ => self.is_zero(condition),
        };
        self.jump_if(opposite, block, arguments);
    }

    /// Goes to a new block, which it gives, unless the condition is zero.
    pub fn branch_off(&mut self, condition: Value) -> Block {
        let side = self.next_block();
        self.jump_if(condition, side, &[]);
        side
    }

    pub fn branch_off_rarely(&mut self, condition: Value) -> Block {
        let side = self.block(true);
        self.jump_if(condition, side, &[]);
        side
    }

    pub fn jump_by_table(&mut self, index: Value, blocks: &[Block], otherwise: Block) {
        let graph = &mut self.cursor.func.dfg;
        let targets: Vec<_> = blocks.iter().map(|&block| graph.block_call(block, &[])).collect();
        let table = JumpTableData::new(graph.block_call(otherwise, &[]), &targets);
        let table = self.cursor.func.create_jump_table(table);
        let index = self.ins().ireduce(cranelift_codegen::ir::types::I32, index);
        self.ins().br_table(index, table);
    }

    // Numbers and memory.

    pub fn constant(&mut self, number: i64) -> Value {
        self.ins().iconst(I64, number)
    }

    pub fn address_of(&mut self, code: *const ()) -> Value {
        self.constant(code.expose_provenance() as i64)
    }

    pub fn add(&mut self, x: Value, number: i64) -> Value {
        if number == 0 { x } else { self.ins().iadd_imm_s(x, number) }
    }

    pub fn and(&mut self, x: Value, mask: i64) -> Value {
        self.ins().band_imm_s(x, mask)
    }

    pub fn or(&mut self, x: Value, y: Value) -> Value {
        self.ins().bor(x, y)
    }

    pub fn shift_left(&mut self, x: Value, bits: i64) -> Value {
        self.ins().ishl_imm_u(x, bits)
    }

    pub fn shift_right(&mut self, x: Value, bits: i64) -> Value {
        self.ins().ushr_imm_u(x, bits)
    }

    pub fn shift_right_signed(&mut self, x: Value, bits: i64) -> Value {
        self.ins().sshr_imm_u(x, bits)
    }

    pub fn compare(&mut self, relation: IntCC, x: Value, number: i64) -> Value {
        self.ins().icmp_imm_s(relation, x, number)
    }

    pub fn load(&mut self, base: Value, offset: i64) -> Value {
        self.ins().load(I64, ACCESS, base, offset as i32)
    }

    pub fn store(&mut self, base: Value, offset: i64, value: Value) {
        self.ins().store(ACCESS, value, base, offset as i32);
    }

    pub fn load_short(&mut self, place: Value) -> Value {
        self.ins().sload16(I64, ACCESS, place, 0)
    }

    pub fn store_short(&mut self, place: Value, value: Value) {
        self.ins().istore16(ACCESS, value, place, 0);
    }

    pub fn store_constant(&mut self, base: Value, offset: i64, number: i64) {
        let value = self.constant(number);
        self.store(base, offset, value);
    }

    /// The entry of a table of words.
    pub fn look_up(&mut self, table: i64, index: Value) -> Value {
        let (table, offset) = (self.constant(table), self.shift_left(index, 3));
        let entry = self.ins().iadd(table, offset);
        self.load(entry, 0)
    }

    // The machine.

    pub fn machine(&mut self) -> Value {
        *self.machine.get_or_insert_with(|| self.cursor.ins().get_pinned_reg(I64))
    }

    /// Gives what the register has held.
    pub fn pin(&mut self, value: Value) -> Value {
        let old = self.machine();
        self.ins().set_pinned_reg(value);
        self.machine = None;
        old
    }

    pub fn get(&mut self, field: Field) -> Value {
        let machine = self.machine();
        self.load(machine, field.0 as i64)
    }

    pub fn get_flag(&mut self, field: Field) -> Value {
        let machine = self.machine();
        self.ins().uload8(I64, ACCESS, machine, field.0 as i32)
    }

    pub fn get_half(&mut self, field: Field) -> Value {
        let machine = self.machine();
        self.ins().uload32(ACCESS, machine, field.0 as i32)
    }

    pub fn set(&mut self, field: Field, value: Value) {
        let machine = self.machine();
        self.store(machine, field.0 as i64, value);
    }

    /// The address of an element of the array that a field points to.
    pub fn element(&mut self, first: Field, index: Value, bytes: usize) -> Value {
        let offset = match bytes.is_power_of_two() {
            true => self.shift_left(index, bytes.ilog2().into()),
            false => self.ins().imul_imm_s(index, bytes as i64),
        };
        let first = self.get(first);
        self.ins().iadd(first, offset)
    }

    /// The link for a copy of the protected frame at that offset.
    pub fn link_for_copy(&mut self, frame: Value, offset: Value) -> Value {
        let (below, shifted) = (self.load(frame, LINK), self.shift_left(offset, LINK_FRAME_SHIFT));
        let (underflow, skips_frame) = (self.add(shifted, LINK_UNDERFLOW), self.and(below, LINK_UNDERFLOW));
        self.ins().select(skips_frame, below, underflow)
    }

    /// What every call checks. It goes to the block for a poll.
    pub fn begin_call(&mut self, fp: Value, poll: Block) {
        self.check_frame_stack(fp, poll);
        self.check_host_stack(poll);
        self.burn_fuel(poll);
    }

    pub fn check_frame_stack(&mut self, fp: Value, full: Block) {
        let limit = self.get(STACK_LIMIT);
        let is_full = self.ins().icmp(IntCC::UnsignedGreaterThan, fp, limit);
        self.jump_if(is_full, full, &[]);
    }

    fn check_host_stack(&mut self, full: Block) {
        let (top, limit) = (self.ins().get_stack_pointer(I64), self.get(HOST_STACK_LIMIT));
        let is_full = self.ins().icmp(IntCC::UnsignedLessThan, top, limit);
        self.jump_if(is_full, full, &[]);
    }

    /// Counts a call, and goes to the block if that was one too many.
    pub fn burn_fuel(&mut self, spent: Block) {
        let fuel = self.get(FUEL);
        self.burn_from(fuel, spent);
    }

    pub fn burn_from(&mut self, fuel: Value, spent: Block) {
        let fuel = self.add(fuel, -1);
        self.set(FUEL, fuel);
        let is_spent = self.compare(IntCC::SignedLessThan, fuel, 0);
        self.jump_if(is_spent, spent, &[]);
    }

    /// See `Sharing::taint`.
    pub fn taint(&mut self) {
        let machine = self.machine();
        let now = self.load(machine, NOW.0 as i64);
        let next = self.add(now, Link::FIRST_UPDATE.ticked().0.signed());
        self.store(machine, NOW.0 as i64, next);
    }

    /// Notes a dependence on a choice, unless the work before it is worth freezing first.
    pub fn begin_stretch(&mut self, has_run_long: Block) {
        let (fuel, long_at) = (self.get(FUEL), self.get(LONG_AT));
        let is_long = self.ins().icmp(IntCC::SignedLessThan, fuel, long_at);
        self.jump_if(is_long, has_run_long, &[]);
        let stretch = self.get(STRETCH);
        let long_at = self.ins().isub(fuel, stretch);
        self.set(LONG_AT, long_at);
        self.taint();
    }

    /// See `Machine::read_mark`. It goes to the block unless the word is a mark that only has to be noted.
    pub fn read_mark(&mut self, word: Value, otherwise: Block) -> Value {
        let is_other = self.is_not(word, Kind::Mark);
        self.jump_if(is_other, otherwise, &[]);
        self.begin_stretch(otherwise);
        let position = self.shift_right(word, MARK_SHIFT);
        let entry = self.element(FIRST_TRAIL_ENTRY, position, ENTRY_BYTES);
        self.load(entry, ENTRY_NEW)
    }

    pub fn may_backtrack(&mut self) -> Value {
        let (choices, is_provisional) = (self.get(CHOICE_COUNT), self.get_flag(IS_PROVISIONAL));
        self.or(choices, is_provisional)
    }

    /// The frame that an underflow link names.
    pub fn protected_frame(&mut self, link: Value) -> Value {
        let (start, offset) = (self.get(STACK_START), self.shift_right(link, LINK_FRAME_SHIFT));
        self.ins().iadd(start, offset)
    }

    /// Goes to the block if an object is older than a choice point, or outside the nursery.
    pub fn jump_if_stale(&mut self, pointer: Value, hp: Value, block: Block, arguments: &[Value]) {
        let from = self.get(FRESH_FROM);
        let is_below = self.ins().icmp(IntCC::UnsignedLessThan, pointer, from);
        self.jump_if(is_below, block, arguments);
        let is_above = self.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, pointer, hp);
        self.jump_if(is_above, block, arguments);
    }

    /// Turns a frame into an update frame for the cell, and gives the one above it.
    pub fn push_update(&mut self, fp: Value, offset: i64, cell: Value) -> Value {
        let now = self.get(NOW);
        self.store(fp, offset, cell);
        self.store(fp, offset - UPDATE_FRAME + LINK, now);
        self.add(fp, offset - UPDATE_FRAME)
    }

    // Words. A condition holds unless it is zero.

    pub fn is_pointer(&mut self, word: Value) -> Value {
        self.and(word, 1)
    }

    pub fn lacks_tag(&mut self, word: Value, tag: i64) -> Value {
        let untagged = self.add(word, -tag);
        self.and(untagged, TAG_MASK)
    }

    pub fn is_zero(&mut self, x: Value) -> Value {
        self.compare(IntCC::Equal, x, 0)
    }

    /// Whether a word is a pointer to a cell, or a header.
    pub fn is_no_value(&mut self, word: Value) -> Value {
        let next = self.add(word, 1);
        let low_bits = self.and(next, 0b11);
        self.is_zero(low_bits)
    }

    /// Whether a word is anything but a header of that kind.
    pub fn is_not(&mut self, word: Value, kind: Kind) -> Value {
        let difference = self.add(word, -Header::new(kind, 0, 0).0.signed());
        self.and(difference, KIND_MASK)
    }

    /// Whether a word is anything but the header of a suspension, frozen cell, black hole or plain variable.
    pub fn is_no_plain_cell(&mut self, word: Value) -> Value {
        let difference = self.add(word, -Header::new(Kind::Suspension, 0, 0).0.signed());
        self.and(difference, KIND_MASK & !((Kind::Variable as i64) << 3))
    }

    /// The value of a cell that has one, and otherwise the word itself.
    pub fn settled(&mut self, word: Value) -> Value {
        let (done, is_value) = (self.next_block(), self.lacks_tag(word, CELL));
        self.jump_if(is_value, done, &[word]);
        let content = self.load(word, -CELL);
        let is_unready = self.is_no_value(content);
        self.jump_if(is_unready, done, &[word]);
        self.jump(done, &[content]);
        self.switch_to(done);
        self.parameter(done, I64)
    }

    pub fn field(&mut self, pointer: Value, tag: i64, index: usize) -> Value {
        self.load(pointer, (1 + index as i64) * WORD - tag)
    }

    pub fn float_from_bits(&mut self, bits: Value) -> Value {
        self.ins().bitcast(F64, MemFlagsData::new(), bits)
    }

    pub fn bits_of_float(&mut self, float: Value) -> Value {
        self.ins().bitcast(I64, MemFlagsData::new(), float)
    }

    pub fn float_in(&mut self, boxed: Value) -> Value {
        self.ins().load(F64, ACCESS, boxed, (WORD - BOXED) as i32)
    }

    // Calls. Their operands are words and then floats, without `fp` and `hp`.

    fn arguments(&mut self, tops: Tops, operands: &[Value]) -> (SigRef, Vec<Value>) {
        let graph = &self.cursor.func.dfg;
        let (mut arguments, floats): (Vec<_>, Vec<_>) =
            operands.iter().partition(|&&it| graph.value_type(it) == I64);
        arguments.resize(arguments.len().max(2), tops.fp);
        arguments.splice(2..2, [tops.fp, tops.hp]);
        arguments.extend(floats);
        let signature =
            signature(CallConv::Tail, arguments.iter().map(|&it| graph.value_type(it)), &[I64; 4]);
        (self.cursor.func.import_signature(signature), arguments)
    }

    fn import(&mut self, piece: Piece, signature: SigRef) -> FuncRef {
        let name = UserExternalName::new(0, self.callees.len() as u32);
        self.callees.push(piece);
        let name = ExternalName::user(self.cursor.func.declare_imported_user_function(name));
        self.cursor.func.import_function(ExtFuncData { name, signature, colocated: true, patchable: false })
    }

    pub fn address_of_piece(&mut self, piece: Piece) -> Value {
        let signature = self.cursor.func.import_signature(Signature::new(CallConv::Tail));
        let function = self.import(piece, signature);
        self.ins().func_addr(I64, function)
    }

    fn results(&self, call: Inst) -> &[Value] {
        self.cursor.func.dfg.inst_results(call)
    }

    pub fn call(&mut self, callee: Callee, tops: Tops, operands: &[Value]) -> Reply {
        let (signature, arguments) = self.arguments(tops, operands);
        let call = match callee {
            Callee::Address(code) => self.ins().call_indirect(signature, code, &arguments),
            Callee::Piece(piece) => {
                let function = self.import(piece, signature);
                self.ins().call(function, &arguments)
            }
        };
        self.machine = None;
        let results = self.results(call);
        Reply { token: results[0], tops: Tops { hp: results[1], fp: results[2] }, value: results[3] }
    }

    pub fn tail_call(&mut self, callee: Callee, tops: Tops, operands: &[Value]) {
        let (signature, arguments) = self.arguments(tops, operands);
        match callee {
            Callee::Address(code) => self.ins().return_call_indirect(signature, code, &arguments),
            Callee::Piece(piece) => {
                let function = self.import(piece, signature);
                self.ins().return_call(function, &arguments)
            }
        };
    }

    pub fn run_handler(&mut self, handler: Value, pc: Value, tops: Tops) {
        let machine = self.machine();
        self.tail_call(Callee::Address(handler), tops, &[machine, pc]);
    }

    pub fn reply(&mut self, reply: Reply) {
        self.ins().return_(&[reply.token, reply.tops.hp, reply.tops.fp, reply.value]);
    }

    /// Returns a value from a frame that has this return link.
    pub fn reply_through(&mut self, link: Value, tops: Tops, value: Value) {
        let token = self.ins().bnot(link);
        self.reply(Reply { token, tops, value });
    }

    pub fn call_host<const N: usize>(
        &mut self,
        function: *const (),
        arguments: &[Value],
        results: [Type; N],
    ) -> [Value; N] {
        let types = arguments.iter().map(|&it| self.cursor.func.dfg.value_type(it));
        let signature = signature(CallConv::SystemV, types, &results);
        let (signature, code) = (self.cursor.func.import_signature(signature), self.address_of(function));
        let call = self.ins().call_indirect(signature, code, arguments);
        self.machine = None;
        std::array::from_fn(|index| self.results(call)[index])
    }
}
