//! A function that calls itself in one place, as most on lists do, descends and returns in two loops.
//!
//! The processor predicts only the innermost few dozen returns, and lists are longer. With several such
//! calls, as on trees, the recursion is shallow and it is the branches that would be mispredicted.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, Value};
use nvm_bytecode::Instruction as I;

use super::path::{Known, Path, Slot};
use super::{Translator, is_worth_resuming};
use crate::code::Link;
use crate::native::emit::{Callee, Reply, Tops};
use crate::native::layout::{LINK, WORD};
use crate::native::piece::{Piece, token};

#[derive(Clone, Copy)]
pub struct Recursion {
    /// That of the function's call of itself.
    link: Link,
    /// Takes what is returned through that link: a value, the callee's `fp`, and `hp`.
    returned: Block,
    is_filled: bool,
}

impl Translator<'_, '_> {
    /// Finds out whether the piece can recurse without the host's stack.
    pub(super) fn plan_recursion(&mut self) {
        let function = self.source.program.function_at(self.address).entry;
        let instructions =
            self.source.rest_of_function(function.0).map(|at| (at, self.source.instruction(at)));
        let calls_itself =
            |it: &(u32, I)| matches!(it.1, I::Call { function: callee, .. } if callee == function);
        let leaves = |it: (u32, I)| match it.1 {
            I::Try { .. } | I::Unify { .. } => true,
            other => other != I::Fail {} && !is_worth_resuming(other),
        };
        let [(site, _)] = instructions.clone().filter(calls_itself).collect::<Vec<_>>()[..] else { return };
        let is_resumed_there = self.piece == Piece::Resume(site + 1);
        if instructions.clone().any(leaves) || !is_resumed_there && !matches!(self.piece, Piece::Call(..)) {
            return;
        }
        let (link, returned) = (self.source.op(site).link, self.code.block(false));
        self.recursion = Some(Recursion { link, returned, is_filled: false });
        // The frames are those of an earlier descent, which a slow path has interrupted.
        if is_resumed_there {
            let (value, tops) = (self.code.load(self.path.fp, link.result() as i64 * WORD), self.tops());
            let callee = self.code.add(tops.fp, link.caller_bytes() as i64);
            self.code.jump(returned, &[value, callee, tops.hp]);
            let value = self.go_on_after_return();
            self.path.set(link.result(), Slot::word(value, Known::Nothing));
        }
    }

    pub(super) fn plans_to_recurse_through(&self, link: Link) -> bool {
        self.recursion.is_some_and(|it| it.link == link)
    }

    pub(super) fn recurses_in_loop(&self, link: Link, callee: Piece) -> bool {
        callee == self.piece && self.recursion.is_some_and(|it| it.link == link && !it.is_filled)
    }

    /// Goes to the loop's head with a new frame, and gives the result.
    pub(super) fn recurse(&mut self, head: Block, fp: Value, operands: &[Value]) -> Value {
        let (tops, poll) = (Tops { fp, ..self.tops() }, self.code.block(true));
        self.code.check_frame_stack(fp, poll);
        self.code.burn_fuel(poll);
        self.code.jump(head, &[&[tops.fp, tops.hp], operands].concat());
        // The piece's own start finds the same, and polls.
        self.code.switch_to(poll);
        self.code.tail_call(Callee::Piece(self.piece), tops, operands);
        self.go_on_after_return()
    }

    fn go_on_after_return(&mut self) -> Value {
        let recursion = self.recursion.as_mut().expect("it has been planned");
        recursion.is_filled = true;
        let [value, callee, hp] = self.code.parameters(recursion.returned);
        self.code.switch_to(recursion.returned);
        let fp = self.code.add(callee, -(recursion.link.caller_bytes() as i64));
        self.path = Path::new(Tops { fp, hp });
        value
    }

    /// Goes on in the caller, if the frame is that of a recursive call.
    pub(super) fn return_in_loop(&mut self, tops: Tops, value: Value) {
        if let Some(Recursion { link, returned, .. }) = self.recursion {
            let found = self.code.load(tops.fp, LINK);
            let is_own = self.code.compare(IntCC::Equal, found, link.0.signed());
            self.code.jump_if(is_own, returned, &[value, tops.fp, tops.hp]);
        }
    }

    /// Calls in place of the running frame. The result of a recursive call has to come back to this piece.
    pub(super) fn call_last(&mut self, callee: Callee, tops: Tops, operands: &[Value]) {
        if let Some(Recursion { link, returned, .. }) = self.recursion {
            let found = self.code.load(self.path.fp, LINK);
            let is_own = self.code.compare(IntCC::Equal, found, link.0.signed());
            let (own, here) = (self.code.branch_off(is_own), self.code.current());
            self.code.switch_to(own);
            let reply = self.code.call(callee, tops, operands);
            self.pass_on_unless(reply, link);
            self.code.jump(returned, &[reply.value, reply.tops.fp, reply.tops.hp]);
            self.code.switch_to(here);
        }
        self.code.tail_call(callee, tops, operands);
    }

    /// If the call has turned out to go to another variant, its link is returned through as any other.
    pub(super) fn finish_recursion(&mut self) {
        if let Some(Recursion { link, returned, is_filled: false }) = self.recursion {
            let [value, fp, hp] = self.code.parameters(returned);
            self.code.switch_to(returned);
            let token = self.code.constant(token(link));
            self.code.reply(Reply { token, tops: Tops { fp, hp }, value });
        }
    }
}
