//! Unification. The machine's inner loop does most of it, and is called like any function of the host.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder};
use nvm_bytecode::{Dst, Entry, Src};

use super::path::{Known, Path, Slot};
use super::{Flow, Translator};
use crate::machine::Equation;
use crate::machine::unify::{Halt, LEFT, RIGHT};
use crate::memory::{Kind, Word};
use crate::native::emit::Tops;
use crate::native::layout::*;
use crate::native::runtime;

impl Translator<'_, '_> {
    /// Two atoms are compared here, and all else goes to the machine's inner loop.
    pub(super) fn unify(&mut self, dst: Dst, a: Src, b: Src) {
        let (x, y, hp) = (self.word(a), self.word(b), self.tops().hp);
        let [holds, fails] = [(); 2].map(|()| self.code.next_block());
        if [a, b].into_iter().all(|src| !matches!(self.path.known(src), Known::Con(_) | Known::Float)) {
            let both = self.code.or(x, y);
            let has_pointer = self.code.is_pointer(both);
            let in_general = self.code.branch_off(has_pointer);
            let differ = self.code.ins().icmp(IntCC::NotEqual, x, y);
            self.code.jump_if(differ, fails, &[]);
            self.code.jump(holds, &[]);
            self.code.switch_to(in_general);
        }
        let arguments = [self.code.machine(), x, y, hp];
        let [outcome] = self.code.call_host(runtime::equate as *const (), &arguments, [I64]);
        let is_false = self.code.compare(IntCC::Equal, outcome, Equation::Fails as i64);
        self.code.jump_if(is_false, fails, &[]);
        let open = self.aside(|this| {
            this.code.set(OPERAND, outcome);
            this.leave_to(runtime::finish_unify as *const ());
        });
        let is_open = self.code.compare(IntCC::NotEqual, outcome, Equation::Holds as i64);
        self.code.jump_if(is_open, open, &[]);
        self.code.jump(holds, &[]);
        // An attempt that fails is frozen at this instruction, which then needs its slots.
        let (holds, fails) = (self.edge_at(holds), self.edge_at(fails));
        self.follow(fails);
        self.save_live(self.address, None);
        self.fail();
        self.follow(holds);
        self.path.put(dst, Slot::constant(Word::TRUE, Known::Atom));
    }

    /// One round of the routine, which gets here where a term is evaluated bit by bit.
    pub(super) fn go_on_unifying(&mut self, state: &[Src]) -> Flow {
        let routine = Entry(self.address);
        self.settle(state[RIGHT]);
        self.load(state[LEFT]);
        let in_general = self.code.next_block();
        let general = self.edge_at(in_general);
        self.pass_constructors(state[LEFT], state[RIGHT], in_general);
        let left = self.word(state[LEFT]);
        let (is_value, next) = (self.code.lacks_tag(left, CELL), self.code.next_block());
        self.code.jump_if(is_value, next, &[]);
        let header = self.code.load(left, -CELL);
        let is_other = self.code.is_not(header, Kind::Suspension);
        self.code.jump_if(is_other, next, &[]);
        let suspended = self.edge();
        self.code.switch_to(next);
        self.jump_to_function(routine, state);

        self.follow(general);
        self.save_live(self.address, None);
        let Tops { fp, hp } = self.tops();
        let arguments = [self.code.machine(), fp, hp];
        let [halt, hp] = self.code.call_host(runtime::unify_pairs as *const (), &arguments, [I64; 2]);
        self.path = Path::new(Tops { fp, hp });
        let [left, right, holds, fails, stopped] =
            [Halt::Left, Halt::Right, Halt::Holds, Halt::Fails, Halt::Stopped].map(|case| {
                let is_it = self.code.compare(IntCC::Equal, halt, case as i64);
                let block = self.code.branch_off(is_it);
                self.edge_at(block)
            });
        self.leave();
        for (edges, side) in [(vec![suspended, left], LEFT), (vec![right], RIGHT)] {
            self.join(edges);
            self.demand(state[side], Known::Value);
            self.jump_to_function(routine, state);
        }
        self.follow(stopped);
        self.leave_to(runtime::unify_stopped_pair as *const ());
        self.follow(fails);
        self.fail();
        self.follow(holds);
        let result = self.code.constant(Word::TRUE.signed());
        self.give_back(result)
    }

    /// Goes to the last fields of two like constructors, if they have no other, or one other that is the same
    /// atom. Those are the links of most long terms.
    fn pass_constructors(&mut self, left: Src, right: Src, otherwise: Block) {
        let [x, y] = [left, right].map(|src| {
            let word = self.word(src);
            let is_other = self.code.lacks_tag(word, CON);
            self.code.jump_if(is_other, otherwise, &[]);
            word
        });
        let is_same = self.code.ins().icmp(IntCC::Equal, x, y);
        self.code.jump_if(is_same, otherwise, &[]);
        let [header, other] = [x, y].map(|pointer| self.code.load(pointer, -CON));
        let difference = self.code.ins().bxor(header, other);
        let differ = self.code.and(difference, !(STAMP_MASK << STAMP_SHIFT));
        self.code.jump_if(differ, otherwise, &[]);

        let (size, passed) = (self.code.and(header, SIZE_MASK << SIZE_SHIFT), self.code.next_block());
        let firsts = [x, y].map(|pointer| self.code.field(pointer, CON, 0));
        let has_one = self.code.compare(IntCC::Equal, size, 1 << SIZE_SHIFT);
        self.code.jump_if(has_one, passed, &firsts);
        let has_more = self.code.compare(IntCC::NotEqual, size, 2 << SIZE_SHIFT);
        self.code.jump_if(has_more, otherwise, &[]);
        let [a, b] = firsts.map(|first| self.code.settled(first));
        let (differ, is_pointer) = (self.code.ins().icmp(IntCC::NotEqual, a, b), self.code.is_pointer(a));
        self.code.jump_if(differ, otherwise, &[]);
        self.code.jump_if(is_pointer, otherwise, &[]);
        let seconds = [x, y].map(|pointer| self.code.field(pointer, CON, 1));
        self.code.jump(passed, &seconds);

        self.code.switch_to(passed);
        for (src, field) in [left, right].into_iter().zip(self.code.parameters::<2>(passed)) {
            self.path.put(Dst(src.0), Slot::word(field, Known::Nothing));
        }
    }
}
