//! How each kind of piece gets its arguments, and the checks that a call makes.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use nvm_bytecode::{Entry, Instruction as I, Src};

use super::Translator;
use super::path::{Held, Known, Path, Slot};
use crate::code::Link;
use crate::native::emit::{Callee, Emitter, Tops};
use crate::native::layout::{BOXED, CELL, LINK, OP_HANDLER, STACK_START, WORD};
use crate::native::piece::{Piece, Place, Unboxed, places};
use crate::native::runtime;
use crate::native::source::Source;

/// A function up to this length is copied into each of its pieces. In a longer one, they go to the `Call`.
const SHORT_FUNCTION: usize = 12;

/// The piece's first address, the path there, and the operands that have yet to be dealt with.
pub fn begin(code: &mut Emitter, source: &Source, piece: Piece) -> (u32, Path, Vec<Value>) {
    let (address, path) = match piece {
        Piece::Call(function, unboxed) => {
            let places = places(source, function, unboxed);
            let words = places.iter().filter(|&&place| place == Place::Register).count();
            let (tops, words, floats) = code.begin_piece(words, unboxed.count());
            (function.0, called(tops, &places, words, floats))
        }
        Piece::Suspension(function) => {
            let (tops, operands, _) = code.begin_piece(2, 0);
            (
                function.0,
                unpacked(code, source, function, tops, |code, slot| code.field(operands[0], CELL, slot)),
            )
        }
        Piece::Closure(function, arguments) => {
            let (tops, operands, _) = code.begin_piece(1 + arguments, 0);
            let held = source.arity(function) - arguments;
            let argument = |code: &mut Emitter, slot: usize| match slot.checked_sub(held) {
                Some(index) => operands[1 + index],
                None => code.field(operands[0], BOXED, slot),
            };
            (function.0, unpacked(code, source, function, tops, argument))
        }
        Piece::Resume(address) => {
            let (tops, operands, _) = code.begin_piece(2, 0);
            restart_if_called_by_host(code, source, tops, &operands);
            (address, Path::new(tops))
        }
        Piece::Return(link) => {
            let (tops, operands, _) = code.begin_piece(2, 0);
            return (link.address(), Path::new(tops), operands);
        }
        Piece::Stub(_) => unreachable!("stubs have no bytecode"),
    };
    (address, path, vec![])
}

/// The interpreter's jump to a handler may have remained a call. A function of the host would then lie
/// between the piece and the gate, and keep neither the pinned register nor the reply.
fn restart_if_called_by_host(code: &mut Emitter, source: &Source, tops: Tops, operands: &[Value]) {
    let caller = code.ins().get_return_address(I64);
    let offset = code.add(caller, -(source.generated.start as i64));
    let is_host = code.compare(IntCC::UnsignedGreaterThanOrEqual, offset, source.generated.len() as i64);
    let (restart, here) = (code.branch_off_rarely(is_host), code.current());
    code.switch_to(restart);
    let handler = code.address_of(runtime::restart as *const ());
    code.tail_call(Callee::Address(handler), tops, operands);
    code.switch_to(here);
}

fn called(tops: Tops, places: &[Place], words: Vec<Value>, floats: Vec<Value>) -> Path {
    let mut path = Path::new(tops);
    let slots = |wanted: Place| (0..places.len()).filter(move |&slot| places[slot] == wanted);
    slots(Place::Register)
        .zip(words)
        .for_each(|(slot, word)| path.set(slot, Slot::word(word, Known::Nothing)));
    slots(Place::FloatRegister).zip(floats).for_each(|(slot, float)| path.set(slot, Slot::unboxed(float)));
    path.room = path.owed();
    path
}

/// Puts the arguments that an object holds where a call would.
fn unpacked(
    code: &mut Emitter,
    source: &Source,
    function: Entry,
    tops: Tops,
    argument: impl Fn(&mut Emitter, usize) -> Value,
) -> Path {
    let mut path = Path::new(tops);
    for (slot, place) in places(source, function, Unboxed::default()).into_iter().enumerate().rev() {
        match place {
            Place::Nowhere => {}
            Place::Register => path.set(slot, Slot::word(argument(code, slot), Known::Nothing)),
            _ => {
                let word = argument(code, slot);
                code.store(tops.fp, slot as i64 * WORD, word);
            }
        }
    }
    path
}

impl Translator<'_, '_> {
    /// `is_hot` tells whether the piece starts a function that is to be compiled.
    pub(super) fn start(&mut self, is_hot: bool, operands: &[Value]) {
        let function = Entry(self.address);
        let has_call = is_hot && self.source.uses(function).is_called;
        let is_long = self.source.rest_of_function(self.address).len() > SHORT_FUNCTION;
        match self.piece {
            Piece::Call(..) if !is_hot => self.hand_over(),
            Piece::Call(_, unboxed) => {
                self.begin_call();
                self.plan_recursion();
                self.begin_loop(function, unboxed);
                self.walk(function.0);
            }
            Piece::Return(link) => {
                self.return_into_copy(link, operands);
                self.walk(link.address());
            }
            Piece::Resume(_) if has_call => self.forward(function),
            Piece::Resume(address) => {
                self.plan_recursion();
                self.walk(address);
            }
            _ if has_call && is_long => self.forward(function),
            _ => {
                self.begin_call();
                self.walk(function.0);
            }
        }
    }

    /// See `Stack::copy_protected`.
    fn return_into_copy(&mut self, link: Link, operands: &[Value]) {
        let (value, callee, tops) = (operands[0], operands[1], self.tops());
        let found = self.code.load(callee, LINK);
        let is_anothers = self.code.compare(IntCC::NotEqual, found, link.0.signed());
        let other = self.variants.other_return(link);
        let pass_on = self.aside(|this| this.code.tail_call(Callee::Piece(other), tops, operands));
        self.code.jump_if(is_anothers, pass_on, &[]);
        self.path.fp = self.code.add(callee, -(link.caller_bytes() as i64));
        self.path.set(link.result(), Slot::word(value, Known::Nothing));
        let start = self.code.get(STACK_START);
        let offset = self.code.ins().isub(self.path.fp, start);
        let below = self.code.link_for_copy(self.path.fp, offset);
        self.move_frame(link.address(), tops.fp, below);
    }

    fn begin_call(&mut self) {
        let poll = self.aside(|this| this.leave_to(runtime::poll as *const ()));
        self.code.begin_call(self.path.fp, poll);
    }

    /// Goes to whatever handler the function's first op has by then.
    fn hand_over(&mut self) {
        self.begin_call();
        self.save_live(self.address, None);
        let (tops, pc) = (self.tops(), self.code.constant(self.source.pc(self.address)));
        let handler = self.code.load(pc, OP_HANDLER);
        self.code.run_handler(handler, pc, tops);
    }

    fn forward(&mut self, function: Entry) {
        let arguments: Vec<Src> = (0..self.source.arity(function) as u16).map(Src).collect();
        self.jump_to_function(function, &arguments);
    }

    /// The loop's block takes what the piece takes, in the order of a call's operands.
    fn begin_loop(&mut self, function: Entry, unboxed: Unboxed) {
        let is_tail_call = |address| {
            matches!(
                self.source.instruction(address),
                I::TailCall { .. } | I::TailCallOnce { .. } | I::Routine { .. }
            )
        };
        if self.recursion.is_none() && !self.source.rest_of_function(function.0).any(is_tail_call) {
            return;
        }
        let (head, places) = (self.code.block(false), places(self.source, function, unboxed));
        let mut arguments = vec![self.path.fp, self.path.hp];
        [self.path.fp, self.path.hp] = self.code.parameters(head);
        for (slot, _) in places.into_iter().enumerate() {
            let (argument, state) = match self.path.get(slot).held {
                Held::Word(word) => (word, Slot::word(self.code.parameter(head, I64), Known::Nothing)),
                Held::Unboxed(float) => (float, Slot::unboxed(self.code.parameter(head, F64))),
                _ => continue,
            };
            arguments.push(argument);
            self.path.set(slot, state);
        }
        self.code.jump(head, &arguments);
        self.code.switch_to(head);
        self.loop_head = Some(head);
    }
}
