//! Finding out what a choice could change in a graph, and copying just that.
//!
//! A search must not see the choices that are made outside after it has begun, nor leak its own. All
//! else it can share with its asker: data and, in shared mode, the suspensions that cannot choose. What
//! it evaluates of those is then evaluated for everyone.
//!
//! ```text
//! goal:  f (0 ? 1) (slow n) [1, 2]          copy:  f (0 ? 1)  *  *
//!                     ^       ^                               |  |
//!                     +-------|-------------------------------+  |
//!                             +----------------------------------+
//! ```
//!
//! While a survey lasts, the header of each object that it has met holds that object's number.

use crate::code::Traits;
use crate::machine::Machine;
use crate::machine::freeze::frozen_frames;
use crate::memory::{Address, Header, Kind, Object, Word};
use crate::options::Strategy;

/// What a graph is like. That of an object is at least that of its parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grade {
    /// Constructors and numbers alone.
    Ground,
    /// Evaluating or applying any of it has no effect.
    Pure,
    /// It never changes, but has functions that may choose or act.
    Immutable,
    Private,
}

struct Node {
    object: Object,
    header: Header,
    /// `Private` until all its parts have been seen, so a cycle is copied.
    grade: Grade,
    copy: Word,
}

/// An object whose parts are being visited.
struct Visit {
    node: usize,
    next_field: usize,
    grade: Grade,
}

#[derive(Default)]
pub struct Survey {
    nodes: Vec<Node>,
    path: Vec<Visit>,
    variables: Vec<Word>,
    private_words: usize,
    copy_start: Address,
}

/// What may be shared.
#[derive(Clone, Copy)]
struct Rules {
    /// Whether a cell that has a value keeps it for as long as the copy lives.
    updates_last: bool,
    /// Whether an update of a cell that cannot choose is for good.
    shares_work: bool,
}

/// A pointer's tag with this bit is no pointer, and no header or atom either.
const NUMBERED: u64 = 1 << 63 | 0b101;

fn number_in(content: Word) -> Option<usize> {
    (content.0 & (NUMBERED | 7) == NUMBERED).then_some((content.0 ^ NUMBERED) as usize >> 3)
}

impl Survey {
    /// The free variables, in the order in which they were met.
    pub fn variables(&self) -> &[Word] {
        &self.variables
    }

    /// The size of the copy.
    pub fn private_words(&self) -> usize {
        self.private_words
    }

    /// Where the last copy starts.
    pub fn copy_start(&self) -> Address {
        self.copy_start
    }

    /// A term without variables has been copied there in another way.
    pub(super) fn note_copy(&mut self, start: Address) {
        self.variables.clear();
        self.copy_start = start;
    }
}

impl Machine {
    /// [`Machine::copy_surveyed`] or [`Machine::end_survey`] has to follow.
    pub(super) fn survey_goal(&mut self, goal: Word) {
        // Any other strategy leaves branches, and undoes their updates, while their searches live on.
        let updates_last = self.context.options.strategy == Strategy::DepthFirst;
        self.survey(
            goal,
            Rules { updates_last, shares_work: updates_last && self.sharing.is_on() },
            usize::MAX,
        );
        self.fuel.burn(self.survey.nodes.len() / 2);
    }

    pub fn mentions_a_variable(&mut self, term: Word) -> bool {
        self.survey_goal(term);
        self.end_survey();
        !self.survey.variables.is_empty()
    }

    /// The grade of a graph in shared mode; `Private` if it has more objects than that.
    pub(in crate::machine) fn grade(&mut self, root: Word, objects: usize) -> Grade {
        let grade = self.survey(root, Rules { updates_last: true, shares_work: true }, objects);
        self.end_survey();
        grade
    }

    fn survey(&mut self, root: Word, rules: Rules, objects: usize) -> Grade {
        self.survey.nodes.clear();
        self.survey.variables.clear();
        self.survey.private_words = 0;
        let mut result = self.meet(root, rules);
        while let Some(visit) = self.survey.path.last_mut() {
            let (number, node) = (visit.node, &self.survey.nodes[visit.node]);
            if visit.next_field < node.header.size() {
                let (field, position) = (node.object.field(visit.next_field), self.survey.path.len() - 1);
                self.survey.path[position].next_field += 1;
                if !field.is_atom() {
                    let grade = self.meet(field, rules);
                    self.survey.path[position].grade = grade.max(self.survey.path[position].grade);
                }
                if self.survey.nodes.len() > objects {
                    self.survey.path.clear();
                    return Grade::Private;
                }
                continue;
            }
            let is_cell = node.header.kind() <= Kind::Frozen;
            let grade = if is_cell && visit.grade == Grade::Immutable { Grade::Private } else { visit.grade };
            self.survey.private_words += if grade == Grade::Private { 1 + node.header.size() } else { 0 };
            self.survey.nodes[number].grade = grade;
            self.survey.path.pop();
            let parent = self.survey.path.last_mut().map_or(&mut result, |parent| &mut parent.grade);
            *parent = grade.max(*parent);
        }
        result
    }

    /// The grade of the way to an object, and of the object if that is known. If not, it is visited next.
    #[inline]
    fn meet(&mut self, mut word: Word, rules: Rules) -> Grade {
        let mut way = Grade::Ground;
        loop {
            if word.is_atom() {
                return way;
            }
            let (object, header) = (word.object(), word.object().header());
            if let Some(number) = number_in(header.0) {
                return way.max(self.survey.nodes[number].grade);
            }
            let (next, is_lasting) = match header.0.is_header().then(|| header.kind()) {
                None => (header.0, rules.updates_last),
                Some(Kind::Mark) => (self.trail.marked_value(header).unwrap_or(Word::UNIT), false),
                Some(Kind::Claim) => (object.field(0), false),
                Some(Kind::Con) if self.is_known_ground(object, rules) => return way,
                Some(_) if header.is_raw() => return way,
                Some(_) => return way.max(self.begin_visit(object, header, rules)),
            };
            (word, way) = (next, if is_lasting { way } else { Grade::Private });
        }
    }

    fn is_known_ground(&self, con: Object, rules: Rules) -> bool {
        self.is_ground_without_marks(con) && (rules.updates_last || self.executable.is_constant(con))
    }

    /// Gives the grade that the object has at least.
    fn begin_visit(&mut self, object: Object, header: Header, rules: Rules) -> Grade {
        let is_pure = |address: u32| !self.executable.traits(address).contains(Traits::EFFECTS);
        let grade = match header.kind() {
            Kind::Con => Grade::Ground,
            Kind::Partial if is_pure(header.index()) => Grade::Pure,
            Kind::Partial => Grade::Immutable,
            Kind::Suspension if rules.shares_work && is_pure(header.index()) => Grade::Pure,
            Kind::Frozen
                if rules.shares_work
                    && frozen_frames(object, |link| link.address()).0.into_iter().all(is_pure) =>
            {
                Grade::Pure
            }
            _ => Grade::Private,
        };
        let (node, mut copy) = (self.survey.nodes.len(), Word::ZERO);
        if matches!(header.kind(), Kind::Variable | Kind::Awaited | Kind::Foreign) {
            // Its copy is a foreign variable, without the threads that wait for it.
            copy = Header::new(Kind::Foreign, 0, self.survey.variables.len() as u32).0;
            self.survey.variables.push(Word::cell(object));
            self.survey.private_words += 1;
        } else {
            self.survey.path.push(Visit { node, next_field: 0, grade });
        }
        if header.is(Kind::Search) {
            self.searches.get(header.index() as usize).found.borrow_mut().is_copied = true;
        }
        self.survey.nodes.push(Node { object, header, grade: Grade::Private, copy });
        object.overwrite(Word(NUMBERED | (node as u64) << 3));
        grade
    }

    /// Copies the private part of the graph, in [`Survey::private_words`] words, and ends the survey.
    pub(super) fn copy_surveyed(&mut self, root: Word) -> Word {
        self.survey.copy_start = self.regs.hp.0;
        for node in self.survey.nodes.iter_mut().filter(|node| node.grade == Grade::Private) {
            let header = if node.copy == Word::ZERO { node.header.for_copy() } else { Header(node.copy) };
            let copy = self.regs.hp.take(1 + header.size());
            copy.overwrite(header.0);
            node.copy = Word::cell(copy);
        }
        for node in self.survey.nodes.iter().filter(|node| node.grade == Grade::Private) {
            let copy = node.copy.as_cell();
            (0..copy.header().size())
                .for_each(|index| copy.set_field(index, self.copy_of(node.object.field(index))));
        }
        let root = self.copy_of(root);
        self.end_survey();
        root
    }

    fn copy_of(&self, mut word: Word) -> Word {
        while !word.is_atom() {
            let header = word.object().header();
            word = match (number_in(header.0), header.0.is_header().then(|| header.kind())) {
                (Some(number), _) if self.survey.nodes[number].grade == Grade::Private => {
                    return word.moved_to(self.survey.nodes[number].copy.as_cell().address());
                }
                (None, None) => header.0,
                (None, Some(Kind::Mark)) => self.trail.marked_value(header).unwrap_or(Word::UNIT),
                (None, Some(Kind::Claim)) => word.object().field(0),
                _ => break,
            };
        }
        word
    }

    /// Puts the headers back. What was found ground says so from now on, and is not walked again.
    pub(super) fn end_survey(&mut self) {
        for index in 0..self.survey.nodes.len() {
            let Node { object, header, grade, .. } = self.survey.nodes[index];
            object.overwrite(header.0);
            if grade == Grade::Ground {
                self.flag_as_ground(object, false);
            }
        }
    }
}
