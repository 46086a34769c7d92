//! Strict unification (`=:=`) and the matching of functional patterns (`=:<=`).
//!
//! One routine does both, depth-first from left to right. Its frame holds the current pair and an
//! immutable list of further pairs, so it can evaluate, choose and be backtracked into anywhere.
//! Its inner loop is in `equate`, and this file has the pairs at which that stops.
//!
//! A variable is bound to a term that has no suspension directly, without copying, and to one that is
//! known to be ground without a look at it. Otherwise it is
//! bound to a copy of the evaluated part, with new variables that are then unified with the
//! suspensions, so a consumer can start on a stream before its producer ends.
//!
//! A pattern's variable is bound to the unevaluated term, through a claim. Meeting a claim on the
//! pattern's side shows that the variable is repeated, and makes that pair a strict one.

use nvm_bytecode::{ConId, Dst, Src};

use super::equate::by_weight;
use super::ground::WORTH_FLAGGING;
use super::{Equation, Machine, Progress};
use crate::memory::{Header, Kind, Object, Word};
use crate::outcome::ErrorKind;
use crate::state::{Hnf, Passed, Registers};

/// The slots of the routine's frame, and the fields of a further pair.
pub const LEFT: usize = 0;
pub const RIGHT: usize = 1;
const IS_PATTERN: usize = 2;
const REST: usize = 3;

const PAIR_WORDS: usize = 5;

/// Why [`Machine::unify_pairs`] has ended. Generated code tells them by their numbers.
#[derive(Clone, Copy)]
#[repr(usize)]
pub enum Halt {
    Holds,
    Fails,
    /// That side of the frame's pair is a cell to evaluate.
    Left,
    Right,
    /// The pair is for [`Machine::unify_stopped_pair`].
    Stopped,
    OutOfFuel,
    /// For [`Machine::open_words`].
    OutOfRoom,
}

/// What the evaluated part of a term is like.
#[derive(Default)]
struct Survey {
    has_variable: bool,
    /// Suspensions, and subterms beyond the traversal's allowance.
    unfinished: usize,
    constructor_words: usize,
}

/// The routine's slots at its start.
#[inline(always)]
pub fn frame(left: Word, right: Word, is_pattern: bool) -> [Word; 4] {
    [left, right, Word::bool(is_pattern), Word::NIL]
}

#[inline(always)]
fn set_pair(regs: &mut Registers, (left, right): (Word, Word)) {
    regs.fp.set(LEFT, left);
    regs.fp.set(RIGHT, right);
}

#[inline(always)]
fn defer(regs: &mut Registers, (left, right): (Word, Word)) {
    let frame = regs.fp;
    frame.set(REST, regs.hp.con(ConId::RECORD, &[left, right, frame.get(IS_PATTERN), frame.get(REST)]));
}

/// Goes to the next pair, if there is one.
#[inline(always)]
fn next_pair(regs: &mut Registers) -> bool {
    let rest = regs.fp.get(REST);
    if rest.is_con() {
        regs.fp.load(rest.as_con(), 4);
    }
    rest.is_con()
}

impl Machine {
    /// Calls the routine for the running instruction.
    pub fn call_unify(&mut self, dst: Dst, left: Word, right: Word, is_pattern: bool) -> Progress {
        self.regs.push_frame_for(dst);
        self.call_builtin(self.executable.builtins.unify, &frame(left, right, is_pattern))
    }

    /// The usual case of the routine.
    #[inline(always)]
    pub fn unify_pairs<const OBSERVED: bool>(&mut self, regs: &mut Registers) -> Halt {
        while !self.out_of_fuel() {
            let (pair, is_pattern) =
                ((regs.fp.get(LEFT), regs.fp.get(RIGHT)), regs.fp.get(IS_PATTERN) == Word::TRUE);
            match self.equate::<OBSERVED>(pair, is_pattern, regs.hp.0) {
                Equation::Holds if next_pair(regs) => continue,
                Equation::Holds => return Halt::Holds,
                Equation::Fails => return Halt::Fails,
                _ if self.open_words() > 0 && !self.has_room_at(regs, self.open_words()) => {
                    return Halt::OutOfRoom;
                }
                Equation::Open | Equation::Wakes => self.adopt_open_pairs(regs),
            }
            let mut passed = Passed::default();
            let left = self.resolve_noting(regs.fp.get(LEFT), &mut passed);
            if passed.claim && is_pattern {
                regs.fp.set(IS_PATTERN, Word::FALSE);
                continue;
            }
            let (side, cell, halt) = match left {
                Hnf::Suspended(cell) => (LEFT, cell, Halt::Left),
                Hnf::Variable(_) if is_pattern => return Halt::Stopped,
                _ => match self.resolve(regs.fp.get(RIGHT)) {
                    Hnf::Suspended(cell) => (RIGHT, cell, Halt::Right),
                    _ => return Halt::Stopped,
                },
            };
            regs.fp.set(side, Word::cell(cell));
            return halt;
        }
        Halt::OutOfFuel
    }

    /// Moves what [`Machine::equate`] has left into the routine's frame. That takes [`Machine::open_words`].
    #[inline(always)]
    pub fn adopt_open_pairs(&self, regs: &mut Registers) {
        self.scratch.pairs.iter().for_each(|&pair| defer(regs, pair));
        set_pair(regs, self.scratch.stopped);
    }

    #[inline(always)]
    pub fn open_words(&self) -> usize {
        PAIR_WORDS * self.scratch.pairs.len()
    }

    /// Ends a `Unify` whose outcome is [`Equation::Wakes`], without the routine.
    pub fn bind_and_wake(&mut self) -> Progress {
        let (variable, term) = self.scratch.stopped;
        self.regs.finish(Dst(self.regs.op().slots[0]), Word::TRUE);
        self.bind(variable.as_cell(), term).map(drop)
    }

    /// Deals with the pair at which the inner loop has stopped, unless that has only run long.
    pub fn unify_stopped_pair(&mut self) -> Progress {
        match [LEFT, RIGHT].map(|slot| self.trail.peek(self.regs.fp.get(slot))) {
            [Hnf::Value(left), Hnf::Value(right)] if left.is_boxed() && right.is_boxed() => {
                self.unify_boxes(left.object(), right.object())
            }
            [Hnf::Variable(_), _] | [_, Hnf::Variable(_)] => self.unify_variable(),
            _ => Ok(()),
        }
    }

    /// For a pair of numbers, texts, references or functions.
    fn unify_boxes(&mut self, left: Object, right: Object) -> Progress {
        if !left.header().is_like(right.header()) {
            return self.fail();
        }
        if left.header().is(Kind::Partial) {
            // Their arguments may differ in type, so none may be bound to another.
            let value = |field| self.trail.peek(field).word();
            if !left.fields().map(value).eq(right.fields().map(value)) {
                return self.raise(ErrorKind::User, "two functions cannot be unified".into());
            }
        } else if !same_box(left, right, left.header()) {
            return self.fail();
        }
        self.settle_pair();
        Ok(())
    }

    /// For a pair that has a variable, on the left or opposite a value.
    fn unify_variable(&mut self) -> Progress {
        let frame = self.regs.fp;
        let (left, right) = (self.resolve(frame.get(LEFT)), self.resolve(frame.get(RIGHT)));
        let is_pattern = frame.get(IS_PATTERN) == Word::TRUE;
        match (left, right) {
            (_, Hnf::Suspended(cell)) if !is_pattern => self.evaluate(Src(RIGHT as u16), cell),
            _ if self.attempts.any() => self.stop_attempt(),
            (Hnf::Variable(variable), _) if is_pattern && left != right => self.claim(variable, right),
            (Hnf::Variable(a), Hnf::Variable(b)) if a != b => {
                let (from, to) = by_weight(a, b);
                self.bind_and_go_on(from, Word::cell(to))
            }
            (Hnf::Value(pattern), Hnf::Variable(variable)) if is_pattern && pattern.is_con() => {
                self.instantiate(variable, pattern)
            }
            (Hnf::Variable(variable), Hnf::Value(term)) | (Hnf::Value(term), Hnf::Variable(variable)) => {
                self.bind_to_term(variable, term)
            }
            _ => {
                self.settle_pair();
                Ok(())
            }
        }
    }

    /// Leaves the frame at the next pair, or at one that holds trivially.
    #[inline(always)]
    fn settle_pair(&mut self) {
        if !next_pair(&mut self.regs) {
            set_pair(&mut self.regs, (Word::UNIT, Word::UNIT));
        }
    }

    /// Binds a variable, which settles the current pair.
    #[inline(always)]
    fn bind_and_go_on(&mut self, variable: Object, value: Word) -> Progress {
        if variable.header().is(Kind::Foreign) {
            return self.need_foreign(variable);
        }
        self.settle_pair();
        self.bind(variable, value).map(drop)
    }

    fn claim(&mut self, variable: Object, term: Hnf) -> Progress {
        if !self.has_room(2) {
            return self.collect(2);
        }
        let claim = self.regs.hp.cell(Kind::Claim, 0, &[term.word()]);
        self.bind_and_go_on(variable, claim)
    }

    /// Binds a variable of the term to the pattern's constructor. The pair then comes up again.
    fn instantiate(&mut self, variable: Object, pattern: Word) -> Progress {
        let arity = pattern.as_con().header().size();
        if variable.header().is(Kind::Foreign) {
            return self.need_foreign(variable);
        }
        if !self.has_room(1 + 2 * arity) {
            return self.collect(1 + 2 * arity);
        }
        let skeleton = self.regs.hp.skeleton(pattern.constructor(), arity);
        self.bind(variable, skeleton).map(drop)
    }

    fn bind_to_term(&mut self, variable: Object, term: Word) -> Progress {
        if !self.is_open(term) {
            return self.bind_and_go_on(variable, term);
        }
        // More constructors than the heap holds mean sharing or a cycle. Those are taken in pieces.
        self.bind_to_piece(variable, term, self.heap_words().max(1 << 16))
    }

    /// The allowance outlasts a collection: one that grew with the heap would never fit in it.
    fn bind_to_piece(&mut self, variable: Object, term: Word, allowance: usize) -> Progress {
        let survey = self.survey_term(variable, term, allowance);
        if survey.has_variable {
            return self.fail();
        }
        self.fuel.burn(survey.constructor_words / 4);
        if survey.constructor_words > WORTH_FLAGGING {
            self.flag_ground_parts(term.as_con(), survey.constructor_words);
        }
        if survey.unfinished == 0 {
            return self.bind_and_go_on(variable, term);
        }
        let words = 2 + survey.constructor_words + survey.unfinished * (1 + PAIR_WORDS);
        if !self.has_room(words) {
            self.roots.extend([Word::cell(variable), term]);
            self.collect(words)?;
            let held = self.roots.split_off(self.roots.len() - 2);
            return self.bind_to_piece(held[0].as_cell(), held[1], allowance);
        }
        self.regs.fp.set(IS_PATTERN, Word::FALSE);
        let copy = self.copy_evaluated(term, allowance);
        self.bind_and_go_on(variable, copy)
    }

    /// The occurs check, which also finds out whether anything is left to evaluate.
    fn survey_term(&mut self, variable: Object, term: Word, allowance: usize) -> Survey {
        let (mut survey, mut pending) = (Survey::default(), std::mem::take(&mut self.scratch.words));
        pending.push(term);
        while let Some(word) = pending.pop() {
            match self.resolve(word) {
                Hnf::Variable(other) => survey.has_variable |= other == variable,
                Hnf::Value(value) if !self.is_open(value) => {}
                Hnf::Value(value) if survey.constructor_words < allowance => {
                    survey.constructor_words += 1 + value.as_con().header().size();
                    pending.extend(value.as_con().fields().rev().filter(|field| !field.is_atom()));
                }
                _ => survey.unfinished += 1,
            }
        }
        self.scratch.words = pending;
        survey
    }

    /// Copies what [`Machine::survey_term`] visited, and defers a pair for each unfinished part.
    fn copy_evaluated(&mut self, term: Word, allowance: usize) -> Word {
        let root = self.regs.hp.con(ConId::RECORD, &[term]).as_con();
        let (mut places, mut unfinished) =
            (std::mem::take(&mut self.scratch.places), std::mem::take(&mut self.scratch.pairs));
        let mut words = 0;
        unfinished.clear();
        places.push((root, 0));
        while let Some((parent, index)) = places.pop() {
            let hnf = self.resolve(parent.field(index));
            let copy = match hnf {
                Hnf::Variable(_) => hnf.word(),
                Hnf::Value(value) if !self.is_open(value) => value,
                Hnf::Value(value) if words < allowance => {
                    let size = 1 + value.as_con().header().size();
                    let copy = self.regs.hp.take(size);
                    (0..size).for_each(|index| copy.set(index, value.as_con().get(index)));
                    words += size;
                    places.extend(
                        (0..size - 1)
                            .rev()
                            .filter(|&index| !copy.field(index).is_atom())
                            .map(|index| (copy, index)),
                    );
                    Word::con(copy)
                }
                _ => {
                    let variable = self.regs.hp.variable();
                    unfinished.push((variable, hnf.word()));
                    variable
                }
            };
            parent.set_field(index, copy);
        }
        unfinished.drain(..).rev().for_each(|pair| defer(&mut self.regs, pair));
        (self.scratch.places, self.scratch.pairs) = (places, unfinished);
        root.field(0)
    }
}

/// Equality of two numbers, texts or references with the same header.
fn same_box(a: Object, b: Object, header: Header) -> bool {
    match header.kind() {
        Kind::Float => a.float() == b.float() || a.field(0) == b.field(0),
        Kind::BigInt | Kind::Text => {
            a.raw_len() == b.raw_len() && (1..=a.raw_len()).all(|index| a.field(index) == b.field(index))
        }
        _ => a == b,
    }
}
