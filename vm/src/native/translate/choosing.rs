//! Choosing and failing.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use nvm_bytecode::Label;

use super::path::{Held, Slot};
use super::{Flow, Translator};
use crate::native::emit::Reply;
use crate::native::layout::*;
use crate::native::piece::FAILURE;
use crate::state::ChoicePoint;

impl Translator<'_, '_> {
    /// See `Machine::chooses_freely` and `Machine::push_choice`. The copy of the frame stays in registers.
    pub(super) fn choose(&mut self, alternative: Label) {
        let way_out = self.way_out();
        let (attempts, bound) = (self.code.get(ATTEMPT_DEPTH), self.code.get(DEPTH_BOUND));
        let is_restricted = self.code.ins().bor(attempts, bound);
        self.code.jump_if(is_restricted, way_out, &[]);
        let (frame, limit) = (self.path.fp, self.code.get(CHOICE_LIMIT));
        let is_deep = self.code.ins().icmp(IntCC::UnsignedGreaterThan, frame, limit);
        self.code.jump_if(is_deep, way_out, &[]);
        let (count, capacity) = (self.code.get(CHOICE_COUNT), self.code.get(CHOICE_CAPACITY));
        let is_full = self.code.ins().icmp(IntCC::Equal, count, capacity);
        self.code.jump_if(is_full, way_out, &[]);
        self.code.begin_stretch(way_out);

        self.save_live(alternative.0, None);
        let (hp, start) = (self.tops().hp, self.code.get(STACK_START));
        let offset = self.code.ins().isub(frame, start);
        let choice = self.code.element(FIRST_CHOICE, count, size_of::<ChoicePoint>());
        let (pc, trail_len) = (self.code.constant(self.source.pc(alternative.0)), self.code.get(TRAIL_LEN));
        for (field, value) in ChoicePoint::FIELDS.into_iter().zip([pc, offset, trail_len, hp]) {
            self.code.store(choice, field as i64, value);
        }
        let count = self.code.add(count, 1);
        self.code.set(CHOICE_COUNT, count);
        self.code.set(FRESH_FROM, hp);

        self.path.keep_only(self.source.live(self.address + 1));
        let link = self.code.link_for_copy(frame, offset);
        let copy = self.code.add(frame, self.source.op(self.address).link.caller_bytes() as i64);
        self.move_frame(self.address + 1, copy, link);
    }

    /// Goes on in a copy of the frame, which has that link and none of the slots yet.
    pub(super) fn move_frame(&mut self, address: u32, copy: Value, link: Value) {
        /// Further slots would only be spilled.
        const HELD: usize = 6;
        self.code.store(copy, LINK, link);
        let mut loaded = 0;
        for slot in self.source.live(address) {
            let state = self.path.get(slot);
            loaded += usize::from(state.held == Held::InFrame);
            if state.held != Held::InFrame {
                self.path.set(slot, Slot { is_saved: false, ..state });
                continue;
            }
            let word = self.code.load(self.path.fp, slot as i64 * WORD);
            if loaded > HELD {
                self.code.store(copy, slot as i64 * WORD, word);
            } else {
                self.path.set(slot, Slot::word(word, state.known));
            }
        }
        (self.path.original, self.path.fp) = (Some(self.path.fp), copy);
    }

    /// The callers on the host's stack will not go on, so the gate does the backtracking.
    pub(super) fn fail(&mut self) -> Flow {
        let tops = self.tops();
        let (token, value) = (self.code.constant(FAILURE), self.code.constant(self.source.pc(self.address)));
        self.code.reply(Reply { token, tops, value });
        Flow::Ends
    }
}
