//! The ways out of a piece. Each has one block, which all paths share.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, Value};

use super::path::Path;
use super::{Flow, Translator};
use crate::code::Link;
use crate::native::emit::{Callee, Reply, Tops};
use crate::native::layout::LINK;
use crate::native::piece::{Piece, token};
use crate::native::stubs::{give_back, give_back_from_copy};

#[derive(Default)]
pub struct Exits {
    /// Takes a handler, `pc`, `fp` and `hp`.
    to_handler: Option<Block>,
    /// Takes a value, `fp` and `hp`.
    give_back: Option<Block>,
    /// Takes the reply that is for a caller further down.
    pass_on: Option<Block>,
    /// The latest block that leaves to the interpreter, with the address and the path that it is for.
    latest: Option<(u32, Path, Block)>,
}

impl Translator<'_, '_> {
    /// Leaves the instruction at hand to the interpreter.
    pub(super) fn leave(&mut self) -> Flow {
        self.leave_to(self.source.interpreter(self.address).0);
        Flow::Ends
    }

    pub(super) fn leave_to(&mut self, handler: *const ()) {
        self.save_live(self.address, None);
        let tops = self.tops();
        let (handler, pc) = (self.code.address_of(handler), self.code.constant(self.source.pc(self.address)));
        if !self.code.is_cold(self.code.current()) {
            return self.code.run_handler(handler, pc, tops);
        }
        let block = *self.exits.to_handler.get_or_insert_with(|| self.code.block(true));
        self.code.jump(block, &[handler, pc, tops.fp, tops.hp]);
    }

    /// A new cold block, which `fill` ends. The present path is not affected.
    pub(super) fn aside(&mut self, fill: impl FnOnce(&mut Self)) -> Block {
        let (here, block) = (self.edge(), self.code.block(true));
        self.code.switch_to(block);
        fill(self);
        self.follow(here);
        block
    }

    /// A block that the present path can go to for a rare case.
    pub(super) fn way_out(&mut self) -> Block {
        if let Some(unready) = self.unready() {
            return unready;
        }
        if let Some((address, path, block)) = &self.exits.latest
            && (*address, path) == (self.address, &self.path)
        {
            return *block;
        }
        let block = self.aside(|this| this.leave_to(this.source.interpreter(this.address).0));
        self.exits.latest = Some((self.address, self.path.clone(), block));
        block
    }

    pub(super) fn leave_if(&mut self, condition: Value) {
        let way_out = self.way_out();
        self.code.jump_if(condition, way_out, &[]);
    }

    pub(super) fn give_back(&mut self, value: Value) -> Flow {
        let tops = self.tops();
        if let Some(original) = self.path.original {
            give_back_from_copy(self.code, self.source, original, tops, value);
            return Flow::Ends;
        }
        let block = *self.exits.give_back.get_or_insert_with(|| self.code.block(false));
        self.code.jump(block, &[value, tops.fp, tops.hp]);
        Flow::Ends
    }

    /// Writes the link of a new frame, and gives that frame's offset.
    pub(super) fn push_link(&mut self, link: Link) -> i64 {
        let size = link.caller_bytes() as i64;
        self.code.store_constant(self.path.fp, size + LINK, link.0.signed());
        size
    }

    /// Calls, and gives the result that comes back through the link. That may be to another frame of this
    /// function, so nothing is known of the slots afterwards.
    pub(super) fn call_through(
        &mut self,
        link: Link,
        callee: Callee,
        fp: Value,
        operands: &[Value],
    ) -> Value {
        let tops = Tops { fp, ..self.tops() };
        let reply = self.code.call(callee, tops, operands);
        self.pass_on_unless(reply, link);
        let fp = self.code.add(reply.tops.fp, -(link.caller_bytes() as i64));
        self.path = Path::new(Tops { fp, ..reply.tops });
        reply.value
    }

    /// Goes on if the reply has come through that link.
    pub(super) fn pass_on_unless(&mut self, reply: Reply, link: Link) {
        let is_anothers = self.code.compare(IntCC::NotEqual, reply.token, token(link));
        let block = *self.exits.pass_on.get_or_insert_with(|| self.code.block(true));
        self.code.jump_if(is_anothers, block, &[reply.token, reply.tops.hp, reply.tops.fp, reply.value]);
    }

    pub(super) fn finish_exits(&mut self) {
        if let Some(block) = self.exits.pass_on {
            let [token, hp, fp, value] = self.code.parameters(block);
            self.code.switch_to(block);
            self.code.reply(Reply { token, tops: Tops { fp, hp }, value });
        }
        if let Some(block) = self.exits.to_handler {
            let [handler, pc, fp, hp] = self.code.parameters(block);
            self.code.switch_to(block);
            self.code.run_handler(handler, pc, Tops { fp, hp });
        }
        if let Some(block) = self.exits.give_back {
            let [value, fp, hp] = self.code.parameters(block);
            self.code.switch_to(block);
            self.return_in_loop(Tops { fp, hp }, value);
            give_back(
                self.code,
                self.source,
                Tops { fp, hp },
                value,
                matches!(self.piece, Piece::Suspension(_)),
            );
        }
    }
}
