//! The usual goal of a search needs no `survey`: it is a call that may choose, on a little evaluated data.

use crate::code::Traits;
use crate::machine::Machine;
use crate::memory::{Kind, Object, Word};
use crate::options::Strategy;

/// The most words that are looked at, apart from data that is known to be ground.
const WORDS: usize = 48;

impl Machine {
    /// The search's own copy of such a goal, with room left for `spare` words.
    #[inline]
    pub(super) fn copy_at_a_glance(&mut self, goal: Word, spare: usize) -> Option<Word> {
        let (call, start) = (goal.is_cell().then(|| goal.as_cell())?, self.regs.hp.0);
        let may_choose = call.header().is(Kind::Suspension)
            && self.executable.traits(call.header().index()).contains(Traits::EFFECTS);
        if !may_choose
            || self.context.options.strategy != Strategy::DepthFirst
            || !self.has_room(WORDS + spare)
        {
            return None;
        }
        let Some((copy, _)) = self.copy_fields(call, &mut { WORDS }) else {
            self.regs.hp.0 = start;
            return None;
        };
        self.survey.note_copy(start);
        Some(Word::cell(copy))
    }

    /// Also tells whether a field had to change.
    #[inline(always)]
    fn copy_fields(&mut self, object: Object, allowance: &mut usize) -> Option<(Object, bool)> {
        let header = object.header();
        *allowance = allowance.checked_sub(1 + header.size())?;
        let (copy, mut has_changed) = (self.regs.hp.take(1 + header.size()), false);
        copy.overwrite(header.for_copy().0);
        for index in 0..header.size() {
            let field = object.field(index).settled();
            let own = if field.is_atom() { field } else { self.without_marks(field, allowance)? };
            has_changed |= own != field;
            copy.set_field(index, own);
        }
        Some((copy, has_changed))
    }

    /// Data as the search can read it. What has no marks is shared.
    fn without_marks(&mut self, mut word: Word, allowance: &mut usize) -> Option<Word> {
        while word.is_cell() {
            let header = word.as_cell().header();
            word = header.is(Kind::Mark).then(|| self.trail.marked_value(header))??.settled();
        }
        if !word.is_con() {
            return (word.is_atom() || word.as_boxed().header().is_raw()).then_some(word);
        }
        let (con, top) = (word.as_con(), self.regs.hp.0);
        if self.is_ground_without_marks(con) {
            return Some(word);
        }
        let (copy, has_changed) = self.copy_fields(con, allowance)?;
        if has_changed {
            copy.overwrite(copy.header().ground().0);
            return Some(Word::con(copy));
        }
        self.regs.hp.0 = top;
        self.flag_as_ground(con, false);
        Some(word)
    }
}
