//! Getting the values of slots that may hold cells.
//!
//! The usual case is one test. Beside it lie the cell that has a value, and the call of a suspension.
//! After that call the slots are loaded and tested again, so that all ways meet knowing as much as the
//! first. Whatever fails a test is left to the interpreter.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, Value};
use nvm_bytecode::{Dst, Label, Src};

use super::joins::Edge;
use super::path::{Held, Known, Path, Slot};
use super::{Flow, Translator};
use crate::memory::Kind;
use crate::native::emit::Callee;
use crate::native::layout::*;
use crate::native::piece::{Piece, Stub};
use crate::native::stubs::code_of_suspension;

impl Translator<'_, '_> {
    /// Evaluates a slot. It takes `Known::Float` on trust, and leaves if a `Known::Atom` is none.
    pub(super) fn demand(&mut self, src: Src, wanted: Known) {
        let known = self.path.known(src);
        if known.implies(wanted) {
            // What is known of a slot outlasts the demand for another only if it has been loaded.
            return self.load(src);
        }
        if let Some(unready) = self.unready() {
            return self.expect(src, wanted, unready);
        }
        let word = self.word(src);
        if known != Known::Nothing {
            if wanted == Known::Atom {
                let is_pointer = self.code.is_pointer(word);
                self.leave_if(is_pointer);
            }
            return self.path.learn(src, wanted);
        }
        let is_unready = self.falls_short(word, wanted);
        let side = self.code.branch_off_rarely(is_unready);
        let side = self.edge_at(side);
        self.path.learn(src, wanted);
        let ready = self.edge();
        self.follow(side);
        if wanted == Known::Atom {
            let is_no_cell = self.code.lacks_tag(word, CELL);
            self.leave_if(is_no_cell);
        }
        let [updated, forced] = self.evaluate_cell(src, wanted);
        self.join(vec![ready, updated, forced]);
    }

    pub(super) fn falls_short(&mut self, word: Value, wanted: Known) -> Value {
        if wanted == Known::Atom { self.code.is_pointer(word) } else { self.code.is_no_value(word) }
    }

    /// For a slot that holds a cell. The edges are those without a call and with one.
    pub(super) fn evaluate_cell(&mut self, src: Src, wanted: Known) -> [Edge; 2] {
        let (cell, mut model) = (self.word(src), self.path.clone());
        let (content, updated) = (self.code.load(cell, -CELL), self.code.next_block());
        let [value] = self.code.parameters(updated);
        let is_unready = self.falls_short(content, wanted);
        self.code.jump_unless(is_unready, updated, &[content]);
        if self.source.has_marks {
            let unmarked = self.code.next_block();
            let word = self.code.read_mark(content, unmarked);
            let is_unready = self.falls_short(word, wanted);
            self.code.jump_unless(is_unready, updated, &[word]);
            self.code.jump(unmarked, &[]);
            self.code.switch_to(unmarked);
        }
        let mut updated = self.edge_at(updated);
        updated.path.put(Dst(src.0), Slot::word(value, wanted));

        self.force(src, cell, content);
        model.put(Dst(src.0), Slot::word(cell, if wanted == Known::Atom { wanted } else { Known::Value }));
        self.restore(&model);
        self.path.learn(src, wanted);
        [updated, self.edge()]
    }

    /// Calls the code of a suspension, or else the stub. The result may be a cell again.
    fn force(&mut self, src: Src, cell: Value, content: Value) {
        self.save_live(self.address, Some(src.0.into()));
        let link = self.source.op(self.address).link.with_result(src.0);
        let (offset, call) = (self.push_link(link), self.code.next_block());
        let [target, fp] = self.code.parameters(call);
        let is_other = self.code.is_not(content, Kind::Suspension);
        let other = self.aside(|this| {
            let stub = this.code.address_of_piece(Piece::Stub(Stub::Force));
            let above = this.code.add(this.path.fp, offset);
            this.code.jump(call, &[stub, above]);
        });
        self.code.jump_if(is_other, other, &[]);
        let above = self.code.push_update(self.path.fp, offset, cell);
        let code = code_of_suspension(self.code, self.source, content);
        self.code.jump(call, &[code, above]);
        self.code.switch_to(call);
        let value = self.call_through(link, Callee::Address(target), fp, &[cell, content]);
        self.path.put(Dst(src.0), Slot::word(value, Known::Nothing));
    }

    /// After a call, brings the slots back to how another path holds them.
    fn restore(&mut self, model: &Path) {
        let way_out = self.way_out();
        for slot in (0..model.extent()).filter(|&slot| model.get(slot).held != Held::InFrame) {
            let (state, word) = (model.get(slot), self.word_in(slot));
            let (differs, known) = match (state.held, state.known) {
                (Held::Constant(constant), known) => {
                    (self.code.compare(IntCC::NotEqual, word, constant.signed()), known)
                }
                (_, Known::Nothing) => continue,
                (_, Known::Atom) => (self.code.is_pointer(word), Known::Atom),
                (_, Known::Value | Known::Con(_)) => (self.code.is_no_value(word), Known::Value),
                (_, Known::Float) => {
                    let is_other = self.code.lacks_tag(word, BOXED);
                    self.code.jump_if(is_other, way_out, &[]);
                    let header = self.code.load(word, -BOXED);
                    (self.code.is_not(header, Kind::Float), Known::Float)
                }
            };
            self.code.jump_if(differs, way_out, &[]);
            let restored = match state.held {
                Held::Unboxed(_) => Slot::unboxed(self.code.float_in(word)),
                Held::Constant(_) => state,
                _ => Slot { known, ..self.path.get(slot) },
            };
            self.path.set(slot, restored);
        }
        if model.original.is_some() {
            let link = self.code.load(self.path.fp, LINK);
            let is_underflow = self.code.and(link, LINK_UNDERFLOW);
            self.code.jump_unless(is_underflow, way_out, &[]);
            self.path.original = Some(self.code.protected_frame(link));
        }
        if model.room > 0 {
            let is_full = self.lacks_room(model.room);
            self.code.jump_if(is_full, way_out, &[]);
            self.path.room = model.room;
        }
    }

    /// Replaces a cell that has a value by that value.
    pub(super) fn settle(&mut self, src: Src) {
        if self.path.known(src) == Known::Nothing {
            let word = self.word(src);
            let settled = self.code.settled(word);
            self.path.put(Dst(src.0), Slot::word(settled, Known::Nothing));
        }
    }

    /// Branches off where the slot holds a cell without a value. Gives the block there, and the header.
    fn branch_off_at_cell(&mut self, src: Src) -> (Block, Value) {
        self.settle(src);
        let word = self.word(src);
        let is_cell = self.code.is_no_value(word);
        let (side, here) = (self.code.branch_off(is_cell), self.code.current());
        self.code.switch_to(side);
        let header = self.code.load(word, -CELL);
        let is_chain = self.code.lacks_tag(header, TAG_MASK);
        self.leave_if(is_chain);
        let side = self.code.current();
        self.code.switch_to(here);
        (side, header)
    }

    pub(super) fn peek(&mut self, src: Src, otherwise: Label) {
        if self.path.known(src) == Known::Nothing {
            let (side, _) = self.branch_off_at_cell(src);
            self.send(side, otherwise);
            self.path.learn(src, Known::Value);
        }
    }

    /// Only a suspension is attempted, and the interpreter does that.
    pub(super) fn attempt(&mut self, src: Src) {
        if self.path.known(src) == Known::Nothing {
            let (side, header) = self.branch_off_at_cell(src);
            let next = self.code.next_block();
            self.code.jump(next, &[]);
            self.code.switch_to(side);
            let is_other = self.code.is_not(header, Kind::Suspension);
            self.code.jump_if(is_other, next, &[]);
            self.leave_if_worth_attempting();
            self.code.jump(next, &[]);
            self.code.switch_to(next);
        }
    }

    /// See `Attempts::is_worthwhile`.
    fn leave_if_worth_attempting(&mut self) {
        let (credits, site) = (self.code.get(ATTEMPT_CREDITS), self.source.op(self.address).word.as_count());
        let place = self.code.add(credits, 2 * site as i64);
        let credit = self.code.load_short(place);
        let is_awake = self.code.compare(IntCC::SignedGreaterThanOrEqual, credit, 0);
        self.leave_if(is_awake);
        let rested = self.code.add(credit, 1);
        self.code.store_short(place, rested);
    }

    pub(super) fn enter(&mut self, src: Src) -> Flow {
        if self.path.known(src) != Known::Nothing {
            return self.return_slot(src);
        }
        let word = self.word(src);
        let (tops, is_cell) = (self.tops(), self.code.is_no_value(word));
        let at_cell = self.code.branch_off(is_cell);
        self.give_back(word);
        self.code.switch_to(at_cell);
        let pc = self.code.constant(self.source.pc(self.address));
        self.call_last(Callee::Piece(Piece::Stub(Stub::Enter)), tops, &[word, pc]);
        Flow::Ends
    }
}
