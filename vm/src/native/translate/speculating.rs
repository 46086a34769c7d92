//! Computing a value in place of its suspension, where that costs less and cannot fail.
//!
//! The bytecode does so for one operation on integers. Here it is done for any short function without
//! calls and allocation, which is what keeps the floats of a lazy loop unboxed:
//!
//! ```text
//! Suspend >s5, f, s3, s4      f: Float >s0, Multiply, s0, s1      s5 = s3 * s4, if both are values
//!                                Return s0
//! ```
//!
//! A function that calls itself in several places ends at once in most of its calls. So those calls
//! first try its leading test in the same way.

use cranelift_codegen::ir::{Block, Value};
use nvm_bytecode::{Arithmetic, Dst, Entry, Instruction as I, Primitive, Src};

use super::computing::Operand;
use super::joins::Edge;
use super::path::{Known, Path, Slot};
use super::{Flow, Translator};
use crate::memory::{Header, Kind, Word};
use crate::native::layout::CELL;

const LONGEST_SPECULATION: usize = 20;
/// The instructions at the start of a function among which a test may tell a leaf.
const LEADING: u32 = 4;

/// How cheap code, which is run in place of its suspension, has ended so far.
pub struct Speculation {
    /// Where it goes if it would have to evaluate, fail or leave.
    unready: Block,
    /// Blocks that lack their last jump, each with the value that is returned there.
    results: Vec<(Block, Slot)>,
    /// If it stands in for a call, the address from which on it only returns.
    tests_end: Option<u32>,
}

impl Translator<'_, '_> {
    pub(super) fn speculate(&mut self, dst: Dst, operation: Arithmetic, a: Src, b: Operand, function: Entry) {
        let operands: &[Src] = if let Operand::Slot(b) = b { &[a, b] } else { &[a] };
        let (mut small, mut suspended) = (vec![], vec![]);
        if let Some(is_unready) = self.has_pointer(operands) {
            let side = self.code.branch_off_rarely(is_unready);
            let side = self.edge_at(side);
            small.push(self.edge());
            self.follow(side);
            operands.iter().for_each(|&src| self.settle(src));
            if let Some(is_unready) = self.has_pointer(operands) {
                let side = self.code.branch_off(is_unready);
                suspended.push(self.edge_at(side));
            }
            small.push(self.edge());
            self.join(small);
        }
        let too_large = self.code.block(true);
        let result = self.arithmetic(operation, a, b, too_large);
        suspended.push(self.edge_at(too_large));
        self.path.put(dst, Slot::word(result, Known::Atom));
        let computed = self.edge();

        self.join(suspended);
        let cell = self.allocate(Header::new(Kind::Suspension, operands.len(), function.0).0, operands, CELL);
        self.path.put(dst, Slot::word(cell, Known::Nothing));
        let suspended = self.edge();
        self.join_before(self.address + 1, vec![computed, suspended]);
    }

    /// Whether any of the slots holds a pointer, unless all are known to hold atoms.
    fn has_pointer(&mut self, slots: &[Src]) -> Option<Value> {
        let mut all = None;
        for &src in slots {
            if self.path.known(src) != Known::Atom {
                let word = self.word(src);
                all = Some(all.map_or(word, |others| self.code.or(others, word)));
            }
        }
        Some(self.code.is_pointer(all?))
    }

    pub(super) fn suspend(&mut self, dst: Dst, function: Entry, args: &[Src]) {
        if !self.is_cheap(function, args) {
            return self.build(dst, args, CELL, Known::Nothing);
        }
        self.reserve(1 + args.len());
        let (mut edges, is_float) = self.run_ahead(dst, function, args, None);
        // Meeting the suspension would put the float into a box.
        if is_float && self.is_passed_on(dst) {
            self.leave();
        } else {
            self.build(dst, args, CELL, Known::Nothing);
            edges.push(self.edge());
        }
        self.join_before(self.address + 1, edges);
    }

    /// Whether a function returns soon, after nothing but operations on values.
    fn is_cheap(&self, function: Entry, args: &[Src]) -> bool {
        let addresses = self.source.rest_of_function(function.0);
        if addresses.len() > LONGEST_SPECULATION || args.is_empty() || !self.source.is_well_typed {
            return false;
        }
        let mut has_floats = args.iter().any(|arg| self.path.get(arg.0.into()).is_unboxed());
        let mut has_branches = false;
        let is_simple = addresses.map(|address| self.source.instruction(address)).all(|instruction| {
            match instruction {
                I::Float { primitive: Primitive::FloatPower, .. } => return false,
                I::Float { .. }
                | I::Primitive {
                    primitive: Primitive::IntToFloat | Primitive::FloatNegate | Primitive::Sqrt,
                    ..
                } => has_floats = true,
                I::Match { otherwise, .. } if matches!(self.source.instruction(otherwise.0), I::Fail {}) => {}
                I::Match { .. } | I::If { .. } | I::IfAtom { .. } | I::Jump { .. } => has_branches = true,
                I::Move { .. }
                | I::LoadAtom { .. }
                | I::LoadConstant { .. }
                | I::Eval { .. }
                | I::Await { .. } => {}
                I::Compute { .. } | I::ComputeAtom { .. } | I::Ord { .. } => {}
                I::Return { .. } | I::ReturnAtom { .. } | I::Enter { .. } | I::Fail {} => {}
                _ => return false,
            }
            true
        });
        // Where branches meet, a float may need a box.
        is_simple && !(has_floats && has_branches)
    }

    /// Whether the next call takes the slot as an argument.
    fn is_passed_on(&self, dst: Dst) -> bool {
        let mut ahead =
            self.source.rest_of_function(self.address).map(|address| self.source.instruction(address));
        match ahead.find(|instruction| instruction.flow() != nvm_bytecode::Flow::Next) {
            Some(I::TailCall { args, .. } | I::TailCallOnce { args, .. }) => {
                self.source.program.slots(args).contains(&Src(dst.0))
            }
            _ => false,
        }
    }

    /// The edges on which a recursive call has its result without being made.
    pub(super) fn end_at_leaf(&mut self, dst: Dst, function: Entry, args: &[Src]) -> Vec<Edge> {
        let body = self.source.rest_of_function(function.0);
        let code = || body.clone().map(|address| self.source.instruction(address));
        let own_calls =
            code().filter(|it| matches!(it, I::Call { function: callee, .. } if *callee == function));
        let gives_operand = |address| {
            matches!(
                self.source.instruction(address),
                I::Return { .. } | I::Enter { .. } | I::ReturnAtom { .. }
            )
        };
        let has_leaf = body.clone().zip(code()).take(LEADING as usize).any(|(address, instruction)| {
            matches!(instruction, I::If { otherwise, .. } | I::IfAtom { otherwise, .. } | I::Match { otherwise, .. }
                if gives_operand(address + 1) || gives_operand(otherwise.0))
        });
        let has_floats =
            self.computes_on_with(dst) || args.iter().any(|arg| self.path.get(arg.0.into()).is_unboxed());
        if !body.contains(&self.address)
            || own_calls.count() < 2
            || !has_leaf
            || has_floats
            || !self.source.is_well_typed
        {
            return vec![];
        }
        self.run_ahead(dst, function, args, Some(function.0 + LEADING)).0
    }

    /// Translates cheap code on a path of its own, which has no frame and allocates nothing, and goes on
    /// where that gives up. Gives the edges with a result, and whether that is one unboxed float.
    fn run_ahead(
        &mut self,
        dst: Dst,
        function: Entry,
        args: &[Src],
        tests_end: Option<u32>,
    ) -> (Vec<Edge>, bool) {
        args.iter().for_each(|&arg| self.load(arg));
        let mut path = Path::new(self.path.untouched_tops());
        for (slot, arg) in args.iter().enumerate() {
            path.set(slot, Slot { is_saved: false, ..self.path.get(arg.0.into()) });
        }
        let outer = (self.address, std::mem::replace(&mut self.path, path));
        self.speculation = Some(Speculation { unready: self.code.next_block(), results: vec![], tests_end });
        self.walk(function.0);
        (self.address, self.path) = outer;
        let Speculation { unready, results, .. } =
            self.speculation.take().expect("cheap code suspends nothing");
        let is_float = matches!(results[..], [(_, result)] if result.is_unboxed());
        let mut edges = vec![];
        for (block, result) in results {
            let mut edge = self.edge_at(block);
            edge.path.put(dst, result);
            edges.push(edge);
        }
        self.code.switch_to(unready);
        (edges, is_float)
    }

    pub(super) fn unready(&self) -> Option<Block> {
        self.speculation.as_ref().map(|speculation| speculation.unready)
    }

    /// Translates an instruction of cheap code.
    pub(super) fn translate_ahead(&mut self, instruction: I, unready: Block) -> Flow {
        let tests_end = self.speculation.as_ref().and_then(|it| it.tests_end);
        let is_test = matches!(
            instruction,
            I::Eval { .. } | I::Await { .. } | I::If { .. } | I::IfAtom { .. } | I::Match { .. }
        );
        let goes_on = tests_end.map_or(instruction != I::Fail {}, |end| is_test && self.address < end);
        let result = match instruction {
            I::Return { src } | I::Enter { src } => {
                if tests_end.is_some() {
                    self.demand(src, Known::Value);
                }
                self.path.get(src.0.into())
            }
            I::ReturnAtom { atom } => Slot::constant(Word::atom(atom), Known::Atom),
            _ if goes_on => return self.translate(instruction),
            _ => {
                self.code.jump(unready, &[]);
                return Flow::Ends;
            }
        };
        self.speculation.iter_mut().for_each(|it| it.results.push((self.code.current(), result)));
        Flow::Ends
    }

    /// What [`Translator::demand`] does for cheap code.
    pub(super) fn expect(&mut self, src: Src, wanted: Known, unready: Block) {
        let (word, ready) = (self.word(src), self.code.next_block());
        let is_unready = self.falls_short(word, wanted);
        self.code.jump_unless(is_unready, ready, &[word]);
        let is_no_cell = self.code.lacks_tag(word, CELL);
        self.code.jump_if(is_no_cell, unready, &[]);
        let content = self.code.load(word, -CELL);
        let is_unready = self.falls_short(content, wanted);
        self.code.jump_if(is_unready, unready, &[]);
        self.code.jump(ready, &[content]);
        let [word] = self.code.parameters(ready);
        self.code.switch_to(ready);
        self.path.put(Dst(src.0), Slot::word(word, wanted));
    }
}
