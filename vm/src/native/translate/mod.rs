//! From bytecode to Cranelift's instructions. The files here match those of the `interpreter`.
//!
//! Jumps go forwards, so one pass does it. It carries a [`Path`], which says where each slot is and what
//! is known of it. A jump leaves an [`Edge`] at its label, and the edges of a label are joined when the
//! pass gets there.
//!
//! ```text
//! 0  IfAtom       Less, s0, 2, @2      test s0, once; if it is no small integer, see `forcing`
//! 1  Return       s0
//! 2  ComputeAtom  >s0, Add, s0, -1     no test, and no store
//! 3  TailCall     f, s0                a jump, if this is f
//! ```

mod building;
mod calling;
mod choosing;
mod computing;
mod exits;
mod floating;
mod forcing;
mod joins;
mod path;
mod recursion;
mod speculating;
mod starting;
mod testing;
mod unifying;

use std::collections::BTreeMap;

use cranelift_codegen::ir::Block;
use fxhash::FxHashSet;
use nvm_bytecode::{Entry, Instruction as I, Label, Routine};

use self::exits::Exits;
use self::joins::Edge;
use self::path::{Known, Path, Slot};
use self::recursion::Recursion;
use self::speculating::Speculation;
use super::emit::Emitter;
use super::layout::{BOXED, CELL, CON};
use super::piece::{Piece, Variants};
use super::source::Source;
use crate::memory::Word;

/// Beyond so many of Cranelift's instructions, a piece leaves the rest to the interpreter.
const LARGEST_PIECE: usize = 12_000;

struct Translator<'a, 'f> {
    code: &'a mut Emitter<'f>,
    source: &'a Source,
    variants: &'a mut Variants,
    piece: Piece,
    /// The instruction at hand.
    address: u32,
    path: Path,
    edges: BTreeMap<u32, Vec<Edge>>,
    exits: Exits,
    /// Where a `Call` piece goes on when it calls itself last.
    loop_head: Option<Block>,
    /// How many instructions of other functions it has taken in.
    inlined: usize,
    recursion: Option<Recursion>,
    speculation: Option<Speculation>,
}

pub fn emit(
    code: &mut Emitter,
    source: &Source,
    hot: &FxHashSet<Entry>,
    variants: &mut Variants,
    piece: Piece,
) {
    let (address, path, operands) = starting::begin(code, source, piece);
    let (edges, exits) = Default::default();
    let mut translator = Translator {
        code,
        source,
        variants,
        piece,
        address,
        path,
        edges,
        exits,
        loop_head: None,
        inlined: 0,
        recursion: None,
        speculation: None,
    };
    translator.start(hot.contains(&Entry(address)), &operands);
    translator.finish_exits();
    translator.finish_recursion();
}

/// Whether a piece that starts with this instruction would do more than hand over again.
pub fn is_worth_resuming(instruction: I) -> bool {
    match instruction {
        I::Primitive { primitive, .. } => computing::is_translated(primitive),
        I::Routine { routine, .. } => matches!(routine, Routine::EndOnce | Routine::Unify),
        I::Fail {} | I::Begin {} | I::Step { .. } => false,
        _ => true,
    }
}

/// Whether control goes on at the next instruction.
#[derive(PartialEq, Eq)]
enum Flow {
    Next,
    Ends,
}

impl Translator<'_, '_> {
    /// Translates all that the present path reaches from that address on.
    fn walk(&mut self, first: u32) {
        let outer_edges = std::mem::take(&mut self.edges);
        let mut flow = Flow::Next;
        for address in self.source.rest_of_function(first) {
            self.address = address;
            if let Some(mut edges) = self.edges.remove(&address) {
                if flow == Flow::Next {
                    edges.insert(0, self.edge());
                }
                self.join(edges);
                self.code.leave_cold_code();
            } else if flow == Flow::Ends {
                continue;
            }
            self.path.keep_only(self.source.live(address));
            let instruction = self.source.instruction(address);
            flow = match self.unready() {
                Some(unready) => self.translate_ahead(instruction, unready),
                None if self.code.instructions() < LARGEST_PIECE => self.translate(instruction),
                None => self.leave(),
            };
        }
        self.edges = outer_edges;
    }

    fn translate(&mut self, instruction: I) -> Flow {
        let (program, word) = (&self.source.program, self.source.op(self.address).word);
        match instruction {
            I::Move { dst, src } => self.copy(dst, src),
            I::LoadAtom { dst, .. } | I::LoadConstant { dst, .. } => {
                self.load_constant(dst, instruction, word)
            }
            I::Field { dst, src, index } => {
                let record = self.word(src);
                let field = self.code.field(record, CON, index as usize);
                self.path.put(dst, Slot::word(field, Known::Nothing));
            }
            I::Free { dst, .. } | I::Placeholder { dst } => self.build(dst, &[], CELL, Known::Nothing),
            I::Fill { cell, src } => self.fill(cell, src),
            I::Construct { dst, con, fields } => self.build(dst, program.slots(fields), CON, Known::Con(con)),
            I::Suspend { dst, function, args } => self.suspend(dst, function, program.slots(args)),
            I::Close { dst, args, .. } => self.build(dst, program.slots(args), BOXED, Known::Value),

            I::Call { dst, function, args } => self.call(dst, function, program.slots(args)),
            I::TailCall { function, args } => return self.tail_call(function, program.slots(args)),
            I::CallOnce { dst, args, .. } if args.len == 0 => {
                let value = self.recall_constant();
                let result = self.result(value);
                self.path.put(dst, result);
            }
            I::TailCallOnce { args, .. } if args.len == 0 => {
                let value = self.recall_constant();
                return self.give_back(value);
            }
            I::CallOnce { dst, function, args } => {
                self.leave_if_looking_up();
                self.call(dst, function, program.slots(args));
            }
            I::TailCallOnce { function, args } => {
                self.leave_if_looking_up();
                return self.tail_call(function, program.slots(args));
            }
            I::Apply { dst, closure, args } => self.apply(dst, closure, program.slots(args)),
            I::TailApply { closure, args } => return self.tail_apply(closure, program.slots(args)),

            I::Return { src } => return self.return_slot(src),
            I::ReturnAtom { .. } => {
                let value = self.code.constant(word.signed());
                return self.give_back(value);
            }
            I::ReturnConstruct { fields, .. } => {
                let value = self.allocate(word, program.slots(fields), CON);
                return self.give_back(value);
            }
            I::Enter { src } => return self.enter(src),
            I::Eval { src } | I::Await { src } => self.demand(src, Known::Value),
            I::Attempt { src } | I::AttemptBounded { src } => self.attempt(src),

            I::Jump { target } => return self.jump(target),
            I::Peek { src, otherwise } => self.peek(src, otherwise),
            I::Match { src, con, fields, otherwise } => {
                return self.match_constructor(src, con, program.slots(fields.0), otherwise);
            }
            I::Switch { src, table } => return self.switch(src, &program.tables[table.0 as usize]),
            I::Lookup { src, table } => return self.look_up(src, &program.tables[table.0 as usize]),
            I::If { comparison, a, b, otherwise } => self.compare(comparison, a, b, otherwise),
            I::IfAtom { comparison, a, atom, otherwise } => {
                self.compare_with_atom(comparison, a, atom, otherwise)
            }

            I::Try { alternative } => self.choose(alternative),
            I::Fail {} => return self.fail(),
            I::Unify { dst, a, b } => self.unify(dst, a, b),

            I::Compute { dst, operation, a, b } => self.compute(dst, operation, a, b.into()),
            I::ComputeAtom { dst, operation, a, atom } => {
                self.compute(dst, operation, a, Word::atom(atom).into())
            }
            I::Speculate { dst, operation, a, b, function } => {
                self.speculate(dst, operation, a, b.into(), function)
            }
            I::SpeculateAdd { dst, a, atom, function } => {
                self.speculate(dst, nvm_bytecode::Arithmetic::Add, a, Word::atom(atom).into(), function)
            }
            I::Float { dst, primitive, a, b } => return self.compute_float(dst, primitive, a, b),
            I::Ord { dst, src } => self.ord(dst, src),
            I::Primitive { dst, primitive, args } if computing::is_translated(primitive) => {
                self.primitive(dst, primitive, program.slots(args)[0])
            }
            I::Routine { routine: Routine::EndOnce, state } => return self.end_once(program.slots(state)),
            I::Routine { routine: Routine::Unify, state } => {
                return self.go_on_unifying(program.slots(state));
            }
            _ => return self.leave(),
        }
        Flow::Next
    }

    fn jump(&mut self, label: Label) -> Flow {
        let edge = self.edge();
        self.edges.entry(label.0).or_default().push(edge);
        Flow::Ends
    }

    /// Has a block, which the present path has branched off to, go on at the label.
    fn send(&mut self, block: Block, label: Label) {
        self.edges.entry(label.0).or_default().push(Edge { block, path: self.path.clone() });
    }
}
