//! The copying collector, with two destinations. `worklist` has the order in which it copies.
//!
//! It knows nothing of choice points. The machine undoes the trail before a collection and redoes
//! it afterwards, so a cell whose update may yet be undone looks unevaluated and is copied with its
//! arguments, while every update that the collector does see is final and can be short-cut.

use super::heap::Spaces;
use super::worklist::{Place, Worklist, is_near};
use super::{Address, Allocator, Header, Heap, Kind, Object, Range, Word};

/// What the collector has to know about the program.
#[derive(Clone, Copy)]
pub struct Statics<'a> {
    pub constants: Range,
    /// By address: for the entry of a selector function, its field.
    pub selectors: &'a [Option<u16>],
}

/// The stamps for the cells that leave the nursery, on either side of the newest choice point.
pub struct Stamps {
    pub boundary: Address,
    pub below: usize,
    pub above: usize,
}

pub struct Collector<'a> {
    statics: Statics<'a>,
    spaces: Spaces,
    stamps: Stamps,
    survivors: Allocator,
    old: Allocator,
    /// Up to where the fields of each have been forwarded.
    scanned: (Address, Address),
    pending: Worklist,
    remembered: Vec<Place>,
    /// The words copied from outside the nursery.
    aged: usize,
    /// The searches that are still referred to.
    pub searches: Vec<ReachedSearch>,
}

/// What a pointer into the spaces that move leads to.
enum Found {
    Original(Header),
    Copy(Word),
    /// It is a cell, and this may move in turn.
    Value(Word),
}

pub struct ReachedSearch {
    pub index: usize,
    pub promoted: bool,
}

impl<'a> Collector<'a> {
    pub fn new(statics: Statics<'a>, spaces: Spaces, stamps: Stamps) -> Collector<'a> {
        let (survivors, old) = (Allocator(spaces.survivors.start), Allocator(spaces.old.start));
        let scanned = (survivors.0, old.0);
        Collector {
            scanned,
            statics,
            spaces,
            stamps,
            survivors,
            old,
            pending: Worklist::new(),
            remembered: vec![],
            aged: 0,
            searches: vec![],
        }
    }

    #[inline(always)]
    pub fn moves(&self, object: Object) -> bool {
        let address = object.address();
        self.spaces.young.contains(address) || self.spaces.major && self.moves_in_major(address)
    }

    #[inline(always)]
    fn moves_in_major(&self, address: Address) -> bool {
        let stays = |range: Range| range.contains(address);
        !(stays(self.spaces.old) || stays(self.spaces.survivors) || stays(self.statics.constants))
    }

    /// What a root is after the collection. Its fields are left to [`Collector::trace`].
    #[inline(always)]
    pub fn forward(&mut self, mut word: Word) -> Word {
        while self.is_moving(word) {
            match self.look_at(word) {
                Found::Copy(copy) => return copy,
                Found::Value(value) => word = value,
                Found::Original(header) => return self.copy(word, header, |_, _, _| {}),
            }
        }
        word
    }

    #[inline(always)]
    fn is_moving(&self, word: Word) -> bool {
        !word.is_atom() && self.moves(word.object())
    }

    #[inline(always)]
    fn look_at(&self, pointer: Word) -> Found {
        let header = pointer.object().header();
        if !header.0.is_header() {
            // A moved cell points to its copy, just as an evaluated one does to its value.
            return if pointer.is_cell() { Found::Value(header.0) } else { Found::Copy(header.0) };
        }
        let may_select = header.is(Kind::Suspension) && header.size() == 1;
        let field = may_select.then(|| self.select(pointer.as_cell(), header)).flatten();
        field.map_or(Found::Original(header), Found::Value)
    }

    pub fn is_major(&self) -> bool {
        self.spaces.major
    }

    pub fn copied_words(&self) -> usize {
        self.survivors.0.words_from(self.spaces.survivors.start)
            + self.old.0.words_from(self.spaces.old.start)
    }

    /// What `word` is after the collection, if it has been reached so far.
    pub fn survivor(&self, mut word: Word) -> Option<Word> {
        while !word.is_atom() && self.moves(word.object()) {
            word = Some(word.object().content()).filter(|content| !content.is_header())?;
        }
        Some(word)
    }

    /// Forwards an unevaluated cell that has to stay a cell, since it is going to be updated. All
    /// such cells come before the other roots.
    pub fn forward_cell(&mut self, cell: Object) -> Object {
        if !self.moves(cell) {
            return cell;
        }
        let header = cell.header();
        // The trail also has the constructors that are flagged as ground.
        let word = if header.is(Kind::Con) { Word::con(cell) } else { Word::cell(cell) };
        if header.0.is_header() { self.copy(word, header, |_, _, _| {}) } else { header.0 }.object()
    }

    /// It visits the fields of the copy, from the last to the first.
    #[inline(always)]
    fn copy(
        &mut self,
        word: Word,
        mut header: Header,
        mut visit: impl FnMut(&mut Self, Place, Word),
    ) -> Word {
        let from = word.object();
        let words = from.object_words(header);
        let first_time = self.spaces.nursery.contains(from.address());
        self.aged += if first_time { 0 } else { words };
        let promoted = !first_time || self.survivors.0.add(words) > self.spaces.survivors_limit;
        let to = if promoted { self.old.take(words) } else { self.survivors.take(words) };
        if word.is_cell() {
            if first_time {
                header = header.with_stamp(if from.address() < self.stamps.boundary {
                    self.stamps.below
                } else {
                    self.stamps.above
                });
            }
        } else if header.is(Kind::Search) {
            self.searches.push(ReachedSearch { index: header.index() as usize, promoted });
        }
        to.set(0, header.0);
        if header.is_raw() {
            from.copy_body_to(to, words);
        } else {
            for index in (1..words).rev() {
                let field = from.get(index);
                to.set(index, field);
                visit(self, Place::of(to, index), field);
            }
        }
        let moved = word.moved_to(to.address());
        from.overwrite(moved);
        moved
    }

    /// Evaluates a suspension that only selects a field, if its record has been evaluated. Otherwise
    /// `snd pair` would keep the first component alive (Wadler, "Fixing some space leaks", 1987).
    fn select(&self, cell: Object, header: Header) -> Option<Word> {
        let index = self.statics.selectors[header.index() as usize]?;
        let mut record = cell.field(0).settled();
        if !record.is_con() {
            return None;
        }
        if !record.as_con().content().is_header() {
            record = record.as_con().content();
        }
        // A term that was read from text may be no such record.
        if usize::from(index) >= record.as_con().header().size() {
            return None;
        }
        let field = record.as_con().field(index.into()).settled();
        if field == Word::cell(cell) {
            return None;
        }
        cell.overwrite(field);
        Some(field)
    }

    /// Forwards the word in a place, or passes cells until that leads far away.
    #[inline(always)]
    fn follow(&mut self, place: Place) {
        let mut word = place.get();
        while self.is_moving(word) {
            let from = word.object().address();
            match self.look_at(word) {
                Found::Value(value) if self.is_moving(value) && !is_near(from, value.object().address()) => {
                    place.set(value);
                    return self.pending.add_far(place);
                }
                Found::Value(value) => word = value,
                Found::Copy(copy) => {
                    word = copy;
                    break;
                }
                Found::Original(header) => {
                    self.pending.visit(from);
                    word = self.copy(word, header, |this, place, field| {
                        if this.is_moving(field) {
                            this.pending.add(place, from, field.object().address());
                        }
                    });
                    break;
                }
            }
        }
        place.set(word);
        let survivors = self.spaces.survivors;
        if !survivors.contains(place.address())
            && !word.is_atom()
            && survivors.contains(word.object().address())
        {
            self.remembered.push(place);
        }
    }

    /// Copies everything that the forwarded roots and the remembered words reach.
    #[inline(never)]
    pub fn trace(&mut self, heap: &mut Heap) {
        heap.remembered.drain(..).for_each(|place| self.pending.add_far(place));
        for (mut next, end) in [(self.scanned.0, self.survivors.0), (self.scanned.1, self.old.0)] {
            while next < end {
                next = scan(next, |place| self.pending.add_far(place));
            }
        }
        while let Some(place) = self.pending.next() {
            self.follow(place);
        }
        self.scanned = (self.survivors.0, self.old.0);
    }

    pub fn finish(self, heap: &mut Heap) {
        heap.remembered = self.remembered;
        heap.end_collection(self.spaces, self.survivors, self.old, self.aged);
    }
}

/// Visits the places in an object that may hold pointers, and gives the address after the object.
#[inline(always)]
pub(super) fn scan(address: Address, mut visit: impl FnMut(Place)) -> Address {
    let object = Object(address);
    let header = object.header();
    if header.is_raw() {
        return address.add(object.object_words(header));
    }
    (1..1 + header.size()).for_each(|index| visit(Place::of(object, index)));
    address.add(1 + header.size())
}
