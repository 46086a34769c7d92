//! Remembering that a term is total and ground, so that nothing has to walk it again.
//!
//! A constructor's header has a flag for it. If the term is ground only thanks to updates that
//! backtracking may undo, the flag goes on the trail too, and relying on it is a dependence on a choice.

use super::Machine;
use crate::memory::{Object, Word};
use crate::state::{Hnf, Passed};

/// A term with fewer words of constructors than this is walked again rather than flagged as ground.
pub(super) const WORTH_FLAGGING: usize = 12;

/// A constructor whose fields are being looked at.
pub(super) struct Inspection {
    con: Object,
    next_field: usize,
    is_ground: bool,
    has_marks: bool,
}

impl Machine {
    /// Whether a constructor is known to hold nothing but constructors and numbers.
    #[inline(always)]
    pub fn is_known_to_be_ground(&mut self, con: Object) -> bool {
        if con.header().is_ground_for_now() {
            self.sharing.taint();
        }
        con.header().is_ground()
    }

    /// In shared mode, a flag that is on the trail stands for marks, which only the running engine can read.
    #[inline(always)]
    pub(super) fn is_ground_without_marks(&self, con: Object) -> bool {
        con.header().is_ground() && !(self.sharing.is_on() && con.header().is_ground_for_now())
    }

    pub(super) fn flag_as_ground(&mut self, con: Object, has_marks: bool) {
        // Only shared mode tells the updates that will be undone from the others.
        let may_be_undone = if self.sharing.is_on() { has_marks } else { self.has_choices() };
        if con.header().is_ground() {
        } else if may_be_undone && !self.executable.is_constant(con) {
            self.trail.rewrite_header(con, con.header().ground_for_now());
        } else {
            con.overwrite(con.header().ground().0);
        }
    }

    /// Flags the ground parts of a term that has just been walked, looking at so many constructors.
    pub(super) fn flag_ground_parts(&mut self, term: Object, mut allowance: usize) {
        let start = |con| Inspection { con, next_field: 0, is_ground: true, has_marks: false };
        let mut path = std::mem::take(&mut self.scratch.inspections);
        path.push(start(term));
        while let Some(top) = path.last_mut() {
            if top.next_field == top.con.header().size() {
                let Inspection { con, is_ground, has_marks, .. } = *top;
                path.pop();
                if is_ground {
                    self.flag_as_ground(con, has_marks);
                }
                if let Some(parent) = path.last_mut() {
                    (parent.is_ground, parent.has_marks) =
                        (parent.is_ground && is_ground, parent.has_marks || has_marks);
                }
                continue;
            }
            let mut passed = Passed::default();
            let part = self.trail.follow(top.con.field(top.next_field), &mut passed);
            (top.next_field, top.has_marks) = (top.next_field + 1, top.has_marks || passed.mark);
            match part {
                Hnf::Value(value) if !passed.claim && is_plain(value) => {}
                Hnf::Value(value)
                    if !passed.claim && value.is_con() && value.as_con().header().is_ground() =>
                {
                    top.has_marks |= value.as_con().header().is_ground_for_now();
                }
                Hnf::Value(value) if !passed.claim && value.is_con() && allowance > 0 => {
                    allowance -= 1;
                    path.push(start(value.as_con()));
                }
                _ => top.is_ground = false,
            }
        }
        self.scratch.inspections = path;
    }
}

/// Whether a value is an atom, a number or a text.
pub(super) fn is_plain(value: Word) -> bool {
    value.is_atom() || value.is_boxed() && value.as_boxed().header().is_raw()
}
