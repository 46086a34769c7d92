//! The inner loop of unification: all that takes no evaluation, no allocation and no change of thread.
//!
//! It goes depth-first from left to right, and stops at the first pair that takes more. The routine in
//! `unify` deals with that one, and comes back here for the next. Most unifications never get there.

use super::Machine;
use super::ground::{WORTH_FLAGGING, is_plain};
use crate::memory::{Address, Kind, Object, Word};
use crate::state::{Hnf, Passed};

/// The pairs after which the loop stops, so that the limits are polled.
const MOST_PAIRS: usize = 256;
/// The words of a term that the occurs check walks here.
const SMALL_TERM: usize = 160;

/// Generated code tells them by their numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(usize)]
pub enum Equation {
    Holds,
    Fails,
    /// What is left of it is for [`Machine::adopt_open_pairs`].
    Open,
    /// The same, where that is only to bind a variable that threads wait for: [`Machine::bind_and_wake`].
    Wakes,
}

/// What the occurs check has found in a term without a suspension.
struct Part {
    is_ground: bool,
    has_marks: bool,
    /// The words that the next check would walk.
    words: usize,
}

impl Machine {
    /// `top` is that of the heap. It binds nothing for a functional pattern, nor for an observer, who also
    /// gets to see every pair.
    #[inline(always)]
    pub fn equate<const OBSERVED: bool>(
        &mut self,
        mut pair: (Word, Word),
        is_pattern: bool,
        top: Address,
    ) -> Equation {
        self.scratch.pairs.clear();
        for _ in 0..if OBSERVED { 1 } else { MOST_PAIRS } {
            self.fuel.burn(1);
            pair = (pair.0.settled(), pair.1.settled());
            let outcome = if pair.0.is_con() && pair.1.is_con() {
                let (left, right) = (pair.0.as_con(), pair.1.as_con());
                if !left.header().is_like(right.header()) {
                    return Equation::Fails;
                }
                if left != right || !self.is_known_to_be_ground(left) {
                    pair = self.pair_fields(left, right);
                    continue;
                }
                Equation::Holds
            } else if !pair.0.is_cell() && !pair.1.is_cell() {
                equate_leaves(pair.0, pair.1)
            } else {
                let mut passed = Passed::default();
                let left = self.resolve_noting(pair.0, &mut passed);
                if matches!(left, Hnf::Suspended(_)) || passed.claim && is_pattern {
                    break;
                }
                match (left, self.resolve(pair.1)) {
                    (Hnf::Value(left), Hnf::Value(right)) => {
                        pair = (left, right);
                        continue;
                    }
                    _ if OBSERVED || is_pattern || self.attempts.any() => break,
                    (Hnf::Variable(a), Hnf::Variable(b)) => self.join_variables(a, b, top),
                    (Hnf::Variable(variable), Hnf::Value(term))
                    | (Hnf::Value(term), Hnf::Variable(variable)) => {
                        self.bind_to_small_term(variable, term, top)
                    }
                    _ => break,
                }
            };
            match outcome {
                Equation::Holds => match self.scratch.pairs.pop() {
                    Some(next) => pair = next,
                    None => return outcome,
                },
                Equation::Fails | Equation::Wakes => return outcome,
                Equation::Open => break,
            }
        }
        self.scratch.stopped = pair;
        Equation::Open
    }

    /// Gives the first pair of fields, and notes the others.
    #[inline(always)]
    fn pair_fields(&mut self, left: Object, right: Object) -> (Word, Word) {
        if left.header().size() == 1 {
            return (left.field(0), right.field(0));
        }
        let Some(last) = left.header().size().checked_sub(1) else { return (Word::UNIT, Word::UNIT) };
        let mut first = (left.field(last), right.field(last));
        for index in (0..last).rev() {
            if first.0 != first.1 || !first.0.is_atom() {
                self.scratch.pairs.push(first);
            }
            first = (left.field(index), right.field(index));
        }
        first
    }

    #[inline(always)]
    fn join_variables(&mut self, a: Object, b: Object, top: Address) -> Equation {
        if a != b {
            if !a.header().is(Kind::Variable) && !b.header().is(Kind::Variable) {
                return Equation::Open;
            }
            let (from, to) = by_weight(a, b);
            self.assign_below(top, from, Word::cell(to));
        }
        Equation::Holds
    }

    #[inline(always)]
    fn bind_to_small_term(&mut self, variable: Object, term: Word, top: Address) -> Equation {
        let is_plain = variable.header().is(Kind::Variable);
        if !(is_plain || variable.header().is(Kind::Awaited) && self.scratch.pairs.is_empty()) {
            return Equation::Open;
        }
        if self.is_open(term)
            && let Err(outcome) = self.check_fields(variable, term.as_con(), &mut { SMALL_TERM })
        {
            return outcome;
        }
        if !is_plain {
            self.scratch.stopped = (Word::cell(variable), term);
            return Equation::Wakes;
        }
        self.assign_below(top, variable, term);
        Equation::Holds
    }

    /// The occurs check. It is left open at a suspension, or beyond the allowance, which so bounds the recursion.
    fn check_fields(
        &mut self,
        variable: Object,
        con: Object,
        allowance: &mut usize,
    ) -> Result<Part, Equation> {
        let mut whole = Part { is_ground: true, has_marks: false, words: 1 + con.header().size() };
        *allowance = allowance.checked_sub(whole.words).ok_or(Equation::Open)?;
        for field in con.fields().filter(|field| !field.is_atom()) {
            let mut passed = Passed::default();
            match self.trail.follow(field, &mut passed) {
                Hnf::Value(value) if !value.is_con() => whole.is_ground &= is_plain(value),
                Hnf::Value(value) if !self.is_open(value) => {
                    whole.is_ground &= value.as_con().header().is_ground();
                    whole.has_marks |= value.as_con().header().is_ground_for_now();
                }
                Hnf::Value(value) => {
                    let part = self.check_fields(variable, value.as_con(), allowance)?;
                    whole.is_ground &= part.is_ground;
                    whole.has_marks |= part.has_marks;
                    whole.words += part.words;
                }
                Hnf::Variable(other) if other == variable => return Err(Equation::Fails),
                Hnf::Variable(_) => whole.is_ground = false,
                Hnf::Suspended(_) => return Err(Equation::Open),
            }
            whole.is_ground &= !passed.claim;
            whole.has_marks |= passed.mark;
        }
        if whole.is_ground && whole.words > WORTH_FLAGGING {
            self.flag_as_ground(con, whole.has_marks);
            whole.words = 0;
        }
        Ok(whole)
    }

    /// Whether a part of a term is a constructor that may hold variables or suspensions.
    #[inline(always)]
    pub(super) fn is_open(&mut self, value: Word) -> bool {
        value.is_con()
            && !self.is_known_to_be_ground(value.as_con())
            && !self.executable.is_constant(value.as_con())
    }
}

/// Which of two variables gives way, and the other. One that nothing waits for does, so nothing is woken
/// in vain. Among equals, union by rank keeps chains short. A rank is only advice, and need not be undone.
#[inline(always)]
pub(super) fn by_weight(a: Object, b: Object) -> (Object, Object) {
    let weight = |variable: Object| (variable.header().kind(), variable.header().rank());
    let (from, to) = if weight(a) <= weight(b) { (a, b) } else { (b, a) };
    if weight(a) == weight(b) && to.header().is(Kind::Variable) {
        to.overwrite(to.header().with_next_rank().0);
    }
    (from, to)
}

/// For two values that are not both constructors with fields.
#[inline(always)]
fn equate_leaves(left: Word, right: Word) -> Equation {
    match left.is_boxed() && right.is_boxed() {
        true => Equation::Open,
        false if left == right => Equation::Holds,
        false => Equation::Fails,
    }
}
