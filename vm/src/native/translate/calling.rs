//! Instructions that call.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, TrapCode, Value};
use nvm_bytecode::{Dst, Entry, Instruction as I, Src};

use super::path::{Held, Known, Path, Slot};
use super::{Flow, Translator};
use crate::memory::Kind;
use crate::native::emit::Callee;
use crate::native::layout::*;
use crate::native::piece::{Piece, Place, Stub, Table, Unboxed, places};
use crate::native::runtime;
use crate::state::Sites;

/// A tail call of a function up to this length is replaced by its code, up to so much in one piece.
const SHORT_CALLEE: usize = 10;
const MOST_INLINED: usize = 30;

impl Translator<'_, '_> {
    /// Chooses the variant to call, and writes what goes into its frame, at that offset from the running
    /// one. Gives the other arguments.
    fn pass(&mut self, function: Entry, args: &[Src], offset: i64, wants_float: bool) -> (Piece, Vec<Value>) {
        let is_unboxed = |index: usize| {
            args.get(index).is_some_and(|arg| self.path.get(arg.0.into()).is_unboxed())
                && !args[..index].iter().chain(&args[index + 1..]).any(|other| *other == args[index])
                && self.source.is_live(function.0, index)
        };
        let unboxed = self.variants.admit(function, Unboxed::those(is_unboxed, wants_float));
        let (mut operands, mut writes) = (vec![], vec![]);
        for (index, (place, &arg)) in places(self.source, function, unboxed).into_iter().zip(args).enumerate()
        {
            let (slot, target) = (usize::from(arg.0), offset + index as i64 * WORD);
            match place {
                Place::Nowhere => {}
                Place::Register => operands.push(self.word(arg)),
                Place::FloatRegister => operands.push(self.float_in(slot)),
                Place::Frame if target == slot as i64 * WORD && self.path.get(slot).is_saved => {}
                Place::Frame => writes.push((target, self.word(arg))),
            }
        }
        writes.into_iter().for_each(|(target, word)| self.code.store(self.path.fp, target, word));
        (Piece::Call(function, unboxed), operands)
    }

    /// The slot for what a function has returned.
    pub(super) fn result(&mut self, value: Value) -> Slot {
        if cfg!(feature = "checked") && !self.source.has_variables {
            let is_cell = self.code.is_no_value(value);
            self.code.ins().trapnz(is_cell, TrapCode::unwrap_user(1));
        }
        Slot::word(value, if self.source.has_variables { Known::Nothing } else { Known::Value })
    }

    pub(super) fn call(&mut self, dst: Dst, function: Entry, args: &[Src]) {
        let mut edges = self.end_at_leaf(dst, function, args);
        self.call_in_full(dst, function, args);
        edges.insert(0, self.edge());
        self.join_before(self.address + 1, edges);
    }

    fn call_in_full(&mut self, dst: Dst, function: Entry, args: &[Src]) {
        self.save_live(self.address + 1, Some(dst.0.into()));
        let link = self.source.op(self.address).link;
        let wants_float = self.computes_on_with(dst) && !self.plans_to_recurse_through(link);
        let (piece, operands) = self.pass(function, args, link.caller_bytes() as i64, wants_float);
        let offset = self.push_link(link);
        let above = self.code.add(self.path.fp, offset);
        if matches!(piece, Piece::Call(_, unboxed) if unboxed.has_result()) {
            return self.call_for_float(dst, link, piece, above, &operands);
        }
        let value = match self.loop_head {
            Some(head) if self.recurses_in_loop(link, piece) => self.recurse(head, above, &operands),
            _ => self.call_through(link, Callee::Piece(piece), above, &operands),
        };
        let result = self.result(value);
        self.path.put(dst, result);
    }

    pub(super) fn tail_call(&mut self, function: Entry, args: &[Src]) -> Flow {
        let callee = self.source.rest_of_function(function.0);
        let loops = |address| {
            matches!(self.source.instruction(address),
                I::TailCall { function: next, .. } | I::TailCallOnce { function: next, .. } if next == function)
        };
        let is_head = matches!(self.piece, Piece::Call(head, _) if head == function);
        // After backtracking, a loop often makes just one round before it chooses again.
        let may_loop = matches!(self.piece, Piece::Resume(_) | Piece::Return(_)) && self.inlined == 0;
        let is_short = callee.len() <= SHORT_CALLEE.min(MOST_INLINED - self.inlined);
        if is_head || !is_short || !(may_loop && self.source.has_choices) && callee.clone().any(loops) {
            self.jump_to_function(function, args);
        } else {
            self.inlined += callee.len();
            self.inline(function, args);
        }
        Flow::Ends
    }

    pub(super) fn jump_to_function(&mut self, function: Entry, args: &[Src]) {
        let (piece, operands) = self.pass(function, args, 0, self.returns_unboxed());
        let tops = self.tops();
        match self.loop_head.filter(|_| piece == self.piece) {
            Some(head) => {
                let spent = self.code.block(true);
                self.code.burn_fuel(spent);
                self.code.jump(head, &[&[tops.fp, tops.hp], &operands[..]].concat());
                // The piece's own start finds the fuel spent too, and polls.
                self.code.switch_to(spent);
                self.code.tail_call(Callee::Piece(piece), tops, &operands);
            }
            None => self.call_last(Callee::Piece(piece), tops, &operands),
        }
    }

    /// A tail call keeps the frame, so the callee's code can simply follow, with the slots renamed.
    fn inline(&mut self, function: Entry, args: &[Src]) {
        let moves: Vec<(usize, usize)> =
            self.source.live(function.0).map(|to| (to, args[to].0.into())).collect();
        for (position, &(to, from)) in moves.iter().enumerate() {
            let state = self.path.get(from);
            let is_repeated = moves[..position].iter().any(|earlier| earlier.1 == from);
            if to != from && state.held == Held::InFrame || is_repeated && state.is_unboxed() {
                self.word_in(from);
            }
        }
        let mut path = Path::new(self.tops());
        (path.room, path.original) = (self.path.room, self.path.original);
        for (to, from) in moves {
            let state = self.path.get(from);
            path.set(to, Slot { is_saved: state.is_saved && to == from, ..state });
        }
        self.path = path;
        self.walk(function.0);
    }

    /// The code for a function value, and its operands.
    fn prepare_application(&mut self, closure: Src, args: &[Src]) -> (Callee, Vec<Value>) {
        if !self.source.is_well_typed {
            let word = self.word(closure);
            let is_other = self.code.lacks_tag(word, BOXED);
            self.leave_if(is_other);
            let header = self.code.load(word, -BOXED);
            let is_other = self.code.is_not(header, Kind::Partial);
            self.leave_if(is_other);
        }
        let operands: Vec<Value> = [closure].iter().chain(args).map(|&src| self.word(src)).collect();
        let (header, call) = (self.code.load(operands[0], -BOXED), self.code.next_block());
        let stamp = self.code.shift_right(header, STAMP_SHIFT);
        let surplus = self.code.add(stamp, -(args.len() as i64));
        let is_uneven = self.code.and(surplus, STAMP_MASK);
        let uneven = self.aside(|this| {
            let stub = this.code.address_of_piece(Piece::Stub(Stub::Apply(args.len())));
            this.code.jump(call, &[stub]);
        });
        self.code.jump_if(is_uneven, uneven, &[]);
        let entry = self.code.shift_right(header, INDEX_SHIFT);
        let target = self.code.look_up(self.source.table(Table::Closures(args.len())), entry);
        self.code.jump(call, &[target]);
        let [target] = self.code.parameters(call);
        self.code.switch_to(call);
        (Callee::Address(target), operands)
    }

    pub(super) fn apply(&mut self, dst: Dst, closure: Src, args: &[Src]) {
        self.demand(closure, Known::Value);
        let (callee, operands) = self.prepare_application(closure, args);
        self.save_live(self.address + 1, Some(dst.0.into()));
        let link = self.source.op(self.address).link.advanced().with_result(dst.0);
        let offset = self.push_link(link);
        let above = self.code.add(self.path.fp, offset);
        let value = self.call_through(link, callee, above, &operands);
        let result = self.result(value);
        self.path.put(dst, result);
    }

    pub(super) fn tail_apply(&mut self, closure: Src, args: &[Src]) -> Flow {
        self.demand(closure, Known::Value);
        let (callee, operands) = self.prepare_application(closure, args);
        let tops = self.tops();
        self.call_last(callee, tops, &operands);
        Flow::Ends
    }

    /// The value of a function without arguments. The interpreter makes the first call.
    pub(super) fn recall_constant(&mut self) -> Value {
        let number = self.source.op(self.address).word.as_count();
        let arguments = [self.code.machine(), self.code.constant(number as i64)];
        let [value] = self.code.call_host(runtime::recall_constant as *const (), &arguments, [I64]);
        let is_unknown = self.code.compare(IntCC::Equal, value, runtime::UNKNOWN.signed());
        self.leave_if(is_unknown);
        value
    }

    /// See `Machine::forgettable_result`.
    pub(super) fn end_once(&mut self, state: &[Src]) -> Flow {
        let (result, ticket) = (self.word(state[0]), self.word(state[1]));
        let is_constant = self.code.compare(IntCC::SignedLessThan, ticket, 0);
        self.leave_if(is_constant);
        let (moment, now) = (self.code.get(MEMO_MOMENT), self.code.get(NOW));
        let may_be_pending = self.code.ins().icmp(IntCC::Equal, moment, now);
        self.leave_if(may_be_pending);
        self.give_back(result)
    }

    /// See `Sites::is_awake`.
    pub(super) fn leave_if_looking_up(&mut self) {
        let (has_entries, may_backtrack) = (self.code.get_flag(MEMO_HAS_ENTRIES), self.code.may_backtrack());
        let may_pay = self.code.or(has_entries, may_backtrack);
        let (is_plain, plain) = (self.code.is_zero(may_pay), self.code.next_block());
        self.code.jump_if(is_plain, plain, &[]);
        let (site, sites) = (self.source.op(self.address).word.as_count(), self.code.get(MEMO_FIRST_SITE));
        let (wakes_at, polls) = (
            self.code.load(sites, (site * Sites::SITE_BYTES + Sites::WAKES_AT) as i64),
            self.code.get(MEMO_POLLS),
        );
        let is_awake = self.code.ins().icmp(IntCC::UnsignedLessThanOrEqual, wakes_at, polls);
        self.leave_if(is_awake);
        self.code.jump(plain, &[]);
        self.code.switch_to(plain);
    }
}
