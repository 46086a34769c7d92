//! Floats as results without a box.
//!
//! A caller that computes on with a result asks for a variant of the callee, which returns a float that has
//! no box yet as its bits, under a token of its own. The room for the box stays reserved, so whoever else
//! gets that token, in the end the gate, can make up for it.

use cranelift_codegen::ir::Value;
use cranelift_codegen::ir::condcodes::IntCC;
use nvm_bytecode::{Dst, Flow as Continues, Instruction as I, Role, Src};

use super::path::{BOX_WORDS, Held, Known, Path, Slot};
use super::{Flow, Translator};
use crate::code::Link;
use crate::native::emit::{Callee, Tops};
use crate::native::layout::{LINK, LINK_RETURN_MASK};
use crate::native::piece::{FLOAT_RESULT, Piece, token};

impl Translator<'_, '_> {
    /// Whether arithmetic on floats is the next use of the call's result, with no call or branch in between.
    pub(super) fn computes_on_with(&self, dst: Dst) -> bool {
        for address in self.source.rest_of_function(self.address).skip(1) {
            let (mut instruction, mut ends_search) = (self.source.instruction(address), false);
            if matches!(instruction, I::Float { a, b, .. } if [a, b].contains(&Src(dst.0))) {
                return true;
            }
            instruction.for_each_operand(&mut |role| match role {
                Role::Dst(other) => ends_search |= *other == dst,
                Role::DstList(_) | Role::Label(_) => ends_search = true,
                _ => {}
            });
            if ends_search || instruction.flow() != Continues::Next {
                break;
            }
        }
        false
    }

    pub(super) fn returns_unboxed(&self) -> bool {
        matches!(self.piece, Piece::Call(_, unboxed) if unboxed.has_result())
    }

    /// Calls such a variant.
    pub(super) fn call_for_float(
        &mut self,
        dst: Dst,
        link: Link,
        callee: Piece,
        fp: Value,
        operands: &[Value],
    ) {
        let tops = Tops { fp, ..self.tops() };
        let reply = self.code.call(Callee::Piece(callee), tops, operands);
        let fp = self.code.add(reply.tops.fp, -(link.caller_bytes() as i64));
        self.path = Path::new(Tops { fp, ..reply.tops });
        let is_other = self.code.compare(IntCC::NotEqual, reply.token, token(link) ^ FLOAT_RESULT);
        let other = self.code.branch_off(is_other);
        let other = self.edge_at(other);
        let float = self.code.float_from_bits(reply.value);
        self.path.put(dst, Slot::unboxed(float));
        self.path.room = BOX_WORDS;
        let unboxed = self.edge();

        // The box is opened on behalf of the next instruction, which is where the interpreter would go on.
        self.follow(other);
        self.pass_on_unless(reply, link);
        self.address += 1;
        self.path.put(dst, Slot::word(reply.value, Known::Nothing));
        let is_cell = self.code.is_no_value(reply.value);
        self.leave_if(is_cell);
        let is_full = self.lacks_room(BOX_WORDS);
        self.leave_if(is_full);
        let float = self.code.float_in(reply.value);
        self.path.put(dst, Slot::unboxed(float));
        self.path.room = BOX_WORDS;
        let opened = self.edge();
        self.join(vec![unboxed, opened]);
        self.address -= 1;
    }

    pub(super) fn return_slot(&mut self, src: Src) -> Flow {
        if let (Held::Unboxed(float), true) = (self.path.get(src.0.into()).held, self.returns_unboxed()) {
            let (tops, link) = (self.tops(), self.code.load(self.path.fp, LINK));
            let returns = self.code.and(link, LINK_RETURN_MASK);
            let is_other = self.code.is_zero(returns);
            let other = self.code.branch_off_rarely(is_other);
            let (flagged, bits) = (self.code.add(link, FLOAT_RESULT), self.code.bits_of_float(float));
            self.code.reply_through(flagged, tops, bits);
            self.code.switch_to(other);
        }
        let value = self.word(src);
        self.give_back(value)
    }
}
