//! Strict unification (`=:=`) and the matching of functional patterns (`=:<=`).
//!
//! One routine does both, depth-first from left to right. Its frame holds the current pair and an
//! immutable list of further pairs, so it can evaluate, choose and be backtracked into anywhere.
//!
//! A variable is bound to a term that has no suspension directly, without copying. Otherwise it is
//! bound to a copy of the evaluated part, with new variables that are then unified with the
//! suspensions, so a consumer can start on a stream before its producer ends.
//!
//! A pattern's variable is bound to the unevaluated term, through a claim. Meeting a claim on the
//! pattern's side shows that the variable is repeated, and makes that pair a strict one.

use nvm_bytecode::{ConId, Dst, Src};

use super::variable::Passed;
use super::{Hnf, Machine, Progress};
use crate::memory::{Address, Header, Kind, Word};

/// The slots of the routine's frame, and the fields of a further pair.
const LEFT: usize = 0;
const RIGHT: usize = 1;
const IS_PATTERN: usize = 2;
const REST: usize = 3;

const PAIR_WORDS: usize = 5;

/// What the evaluated part of a term is like.
#[derive(Default)]
struct Survey {
    has_variable: bool,
    /// Suspensions, and subterms beyond the traversal's allowance.
    unfinished: usize,
    constructor_words: usize,
}

/// Whether the routine's frame is still the running one.
enum Round {
    Continue,
    Left,
}

impl Machine {
    /// Calls the routine for the running instruction.
    pub fn call_unify(&mut self, dst: Dst, left: Word, right: Word, is_pattern: bool) -> Progress {
        self.regs.push_frame_for(dst);
        self.call_builtin(self.executable.builtins.unify, &[left, right, Word::bool(is_pattern), Word::NIL])?;
        self.unify()
    }

    pub(super) fn unify(&mut self) -> Progress {
        loop {
            if self.out_of_fuel() {
                return self.poll();
            }
            if let Round::Left = self.unify_pair()? {
                return Ok(());
            }
        }
    }

    #[inline(always)]
    fn unify_pair(&mut self) -> Progress<Round> {
        let frame = self.regs.fp;
        let mut passed = Passed::default();
        let left = self.resolve_noting(frame.get(LEFT), &mut passed);
        if passed.claim {
            frame.set(IS_PATTERN, Word::FALSE);
        }
        let is_pattern = frame.get(IS_PATTERN) == Word::TRUE;
        if let Hnf::Suspended(cell) = left {
            return self.evaluate(Src(LEFT as u16), cell).map(|()| Round::Left);
        }
        let right = self.resolve(frame.get(RIGHT));
        match (left, right) {
            (Hnf::Value(left), Hnf::Value(right)) => self.unify_values(left, right),
            (Hnf::Variable(_), Hnf::Suspended(_) | Hnf::Value(_)) if is_pattern => self.claim(left, right),
            (_, Hnf::Suspended(cell)) => self.evaluate(Src(RIGHT as u16), cell).map(|()| Round::Left),
            _ if self.in_attempt() => self.stop_attempt().map(|()| Round::Left),
            _ if left == right => Ok(self.next_pair()),
            (Hnf::Variable(_), Hnf::Variable(_)) if is_pattern => self.claim(left, right),
            (Hnf::Variable(a), Hnf::Variable(b)) => {
                // The one that nothing waits for gives way, so nothing is woken in vain.
                let (from, to) = if a.header().kind() <= b.header().kind() { (a, b) } else { (b, a) };
                self.bind_and_go_on(from, Word::cell(to))
            }
            (Hnf::Value(pattern), Hnf::Variable(variable)) if is_pattern && pattern.is_con() => {
                self.instantiate(variable, pattern)
            }
            (Hnf::Variable(variable), Hnf::Value(term)) | (Hnf::Value(term), Hnf::Variable(variable)) => {
                self.bind_to_term(variable, term)
            }
            (Hnf::Suspended(_), _) => Ok(Round::Continue),
        }
    }

    #[inline(always)]
    fn unify_values(&mut self, left: Word, right: Word) -> Progress<Round> {
        if left.is_atom() || right.is_atom() {
            return if left == right { Ok(self.next_pair()) } else { self.mismatch() };
        }
        let (a, b) = (left.address(), right.address());
        let header = a.header();
        if header != b.header() {
            return self.mismatch();
        }
        if !matches!(header.kind(), Kind::Con | Kind::Partial) {
            return if same_box(a, b, header) { Ok(self.next_pair()) } else { self.mismatch() };
        }
        if !self.has_room(PAIR_WORDS * header.size()) {
            return self.collect(PAIR_WORDS * header.size()).map(|()| Round::Continue);
        }
        let mut open = (0..header.size())
            .rev()
            .map(|index| (a.field(index), b.field(index)))
            .filter(|(x, y)| x != y || !x.is_atom());
        let Some(mut first) = open.next() else { return Ok(self.next_pair()) };
        for earlier in open {
            self.defer(first);
            first = earlier;
        }
        self.set_pair(first);
        Ok(Round::Continue)
    }

    fn mismatch(&mut self) -> Progress<Round> {
        self.fail().map(|()| Round::Left)
    }

    #[inline(always)]
    fn set_pair(&mut self, (left, right): (Word, Word)) {
        self.regs.fp.set(LEFT, left);
        self.regs.fp.set(RIGHT, right);
    }

    #[inline(always)]
    fn defer(&mut self, (left, right): (Word, Word)) {
        let frame = self.regs.fp;
        frame.set(
            REST,
            self.regs.hp.con(ConId::RECORD, &[left, right, frame.get(IS_PATTERN), frame.get(REST)]),
        );
    }

    #[inline(always)]
    fn next_pair(&mut self) -> Round {
        let rest = self.regs.fp.get(REST);
        if rest.is_atom() {
            self.leave(Word::TRUE);
            return Round::Left;
        }
        rest.as_con().add(1).copy_to(self.regs.fp, 4);
        Round::Continue
    }

    /// Binds a variable, which settles the current pair.
    fn bind_and_go_on(&mut self, variable: Address, value: Word) -> Progress<Round> {
        if variable.header().is(Kind::Foreign) {
            return self.mismatch();
        }
        self.set_pair((Word::UNIT, Word::UNIT));
        Ok(if self.bind(variable, value)? { Round::Left } else { self.next_pair() })
    }

    fn claim(&mut self, variable: Hnf, term: Hnf) -> Progress<Round> {
        if self.in_attempt() {
            return self.stop_attempt().map(|()| Round::Left);
        }
        if !self.has_room(2) {
            return self.collect(2).map(|()| Round::Continue);
        }
        let claim = self.regs.hp.cell(Kind::Claim, 0, &[term.word()]);
        self.bind_and_go_on(variable.word().as_cell(), claim)
    }

    /// Binds a variable of the term to the pattern's constructor. The pair then comes up again.
    fn instantiate(&mut self, variable: Address, pattern: Word) -> Progress<Round> {
        let arity = pattern.as_con().header().size();
        if variable.header().is(Kind::Foreign) {
            return self.mismatch();
        }
        if !self.has_room(1 + (2 + PAIR_WORDS) * arity) {
            return self.collect(1 + (2 + PAIR_WORDS) * arity).map(|()| Round::Continue);
        }
        let skeleton = self.regs.hp.skeleton(pattern.constructor(), arity);
        Ok(if self.bind(variable, skeleton)? { Round::Left } else { Round::Continue })
    }

    fn bind_to_term(&mut self, variable: Address, term: Word) -> Progress<Round> {
        if !term.is_con() {
            return self.bind_and_go_on(variable, term);
        }
        // More constructors than the heap holds mean sharing or a cycle. Those are taken in pieces.
        let allowance = self.heap_words().max(1 << 16);
        let survey = self.survey(variable, term, allowance);
        if survey.has_variable {
            return self.mismatch();
        }
        self.fuel -= (survey.constructor_words / 4) as isize;
        if survey.unfinished == 0 {
            return self.bind_and_go_on(variable, term);
        }
        let words = survey.constructor_words + survey.unfinished * (1 + PAIR_WORDS);
        if !self.has_room(words) {
            return self.collect(words).map(|()| Round::Continue);
        }
        self.regs.fp.set(IS_PATTERN, Word::FALSE);
        let copy = self.copy_evaluated(term, allowance);
        self.bind_and_go_on(variable, copy)
    }

    /// Whether a part of a term is a constructor that may hold variables or suspensions.
    fn is_open(&self, value: Word) -> bool {
        value.is_con() && !self.executable.constant_range().contains(value.as_con())
    }

    /// The occurs check, which also finds out whether anything is left to evaluate.
    fn survey(&mut self, variable: Address, term: Word, allowance: usize) -> Survey {
        let (mut survey, mut pending) = (Survey::default(), std::mem::take(&mut self.pending));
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
        self.pending = pending;
        survey
    }

    /// Copies what [`Machine::survey`] visited, and defers a pair for each unfinished part.
    fn copy_evaluated(&mut self, term: Word, allowance: usize) -> Word {
        let root = self.regs.fp.add(RIGHT);
        root.set(0, term);
        let (mut places, mut unfinished, mut words) = (vec![root], vec![], 0);
        while let Some(place) = places.pop() {
            let hnf = self.resolve(place.get(0));
            let copy = match hnf {
                Hnf::Variable(_) => hnf.word(),
                Hnf::Value(value) if !self.is_open(value) => value,
                Hnf::Value(value) if words < allowance => {
                    let size = 1 + value.as_con().header().size();
                    let copy = self.regs.hp.take(size);
                    value.as_con().copy_to(copy, size);
                    words += size;
                    places.extend(
                        (1..size).rev().map(|index| copy.add(index)).filter(|field| !field.get(0).is_atom()),
                    );
                    Word::con(copy)
                }
                _ => {
                    let variable = self.regs.hp.variable();
                    unfinished.push((variable, hnf.word()));
                    variable
                }
            };
            place.set(0, copy);
        }
        unfinished.into_iter().rev().for_each(|pair| self.defer(pair));
        root.get(0)
    }
}

/// Equality of two numbers, texts or references with the same header.
fn same_box(a: Address, b: Address, header: Header) -> bool {
    match header.kind() {
        Kind::Float => a.float() == b.float() || a.field(0) == b.field(0),
        Kind::BigInt | Kind::Text => {
            a.raw_len() == b.raw_len() && (1..=a.raw_len()).all(|index| a.field(index) == b.field(index))
        }
        _ => a == b,
    }
}
