//! The spaces of the generational heap. `pacing` decides how large they are.
//!
//! Objects start in the nursery. Those that survive a collection move to a survivor space, and to
//! the old space if they survive another. Without that step, the head of every lazy stream would be
//! promoted, and drag the stream's whole future after it.
#![allow(unsafe_code)]

use super::pacing::{Copied, Pacing};
use super::worklist::Place;
use super::{Address, Allocator, Block, Object, OutOfMemory, Range};

/// One block, `survivors | nursery | survivors`, so that what a minor collection moves is one range.
struct Young {
    block: Block,
    nursery: Range,
    /// The part of a survivor space that holds objects.
    survivors: Range,
}

impl Young {
    fn new(nursery_words: usize) -> Result<Young, OutOfMemory> {
        let side = nursery_words / 2;
        let block = Block::new(nursery_words + 2 * side)?;
        let start = block.range().start;
        let nursery = Range { start: start.add(side), end: start.add(side + nursery_words) };
        Ok(Young { block, nursery, survivors: Range { start, end: start } })
    }

    /// The nursery with the survivor space in use, and the other survivor space.
    fn halves(&self) -> (Range, Range) {
        let Range { start, end } = self.block.range();
        if self.survivors.start == start {
            (Range { start, end: self.nursery.end }, Range { start: self.nursery.end, end })
        } else {
            (Range { start: self.nursery.start, end }, Range { start, end: self.nursery.start })
        }
    }
}

pub struct Heap {
    young: Young,
    old: Vec<Block>,
    /// What was the old space while that was small. Its pages are cheaper than new ones.
    spare: Option<Block>,
    /// The unused end of the last old block.
    old_free: Range,
    old_words: usize,
    pacing: Pacing,
    /// Words of the old space that may point to young objects.
    pub(super) remembered: Vec<Place>,
}

/// The spaces that one collection works on.
pub struct Spaces {
    pub major: bool,
    pub young: Range,
    pub nursery: Range,
    pub survivors: Range,
    /// What does not fit below this is promoted at once.
    pub survivors_limit: Address,
    pub old: Range,
    /// The words in the old space before.
    old_words: usize,
    new_young: Option<Young>,
    dead_old: Vec<Block>,
}

impl Heap {
    /// Where generated code finds it.
    #[cfg(native)]
    pub const NURSERY: usize = std::mem::offset_of!(Heap, young.nursery);

    pub fn new(nursery_words: usize) -> Result<Heap, OutOfMemory> {
        Ok(Heap {
            young: Young::new(nursery_words)?,
            old: vec![],
            spare: None,
            old_free: Range::default(),
            old_words: 0,
            pacing: Pacing::new(),
            remembered: vec![],
        })
    }

    #[inline(always)]
    pub fn nursery(&self) -> Range {
        self.young.nursery
    }

    pub fn is_young(&self, object: Object) -> bool {
        self.young.block.range().contains(object.address())
    }

    /// Notes that a word of an old object may point to a young one.
    pub fn remember(&mut self, object: Object, index: usize) {
        let place = Place::of(object, index);
        if self.remembered.last() != Some(&place) {
            self.remembered.push(place);
        }
    }

    /// Whether the remembered words have come to outweigh the nursery.
    pub fn remembers_too_much(&self) -> bool {
        self.remembered.len() > self.nursery().words()
    }

    /// The words of the objects outside the nursery.
    pub fn retained_words(&self) -> usize {
        self.old_words + self.young.survivors.words()
    }

    pub fn wants_major(&self) -> bool {
        self.pacing.wants_major(self.old_words)
    }

    /// The size for the nursery, given the words of stack, trail and choice points.
    pub fn ideal_nursery(&self, root_words: usize, ceiling: usize) -> usize {
        self.pacing.ideal_nursery(self.nursery().words(), root_words, ceiling)
    }

    /// Makes room for the worst case, in which everything up to `top` survives.
    pub fn begin_collection(
        &mut self,
        major: bool,
        top: Address,
        nursery_words: usize,
    ) -> Result<Spaces, OutOfMemory> {
        let young_words = top.words_from(self.nursery().start) + self.young.survivors.words();
        let resized = nursery_words != self.nursery().words();
        let new_young = if resized { Some(Young::new(nursery_words)?) } else { None };
        let (mut dead_old, old_words) = (vec![], self.old_words);
        if major || self.old_free.words() < young_words {
            let words =
                young_words + if major { self.old_words } else { young_words.max(self.old_words / 4) };
            let spare = self.spare.take().filter(|block| block.range().words() >= words);
            let block = spare.map_or_else(|| Block::new(words.max(2 * self.nursery().words())), Ok)?;
            if major {
                dead_old = std::mem::take(&mut self.old);
                self.old_words = 0;
                self.remembered.clear();
            }
            self.old_free = block.range();
            self.old.push(block);
        }
        let survivors = new_young.as_ref().unwrap_or(&self.young).halves().1;
        let (young, nursery) = (self.young.halves().0, Range { end: top, ..self.nursery() });
        let survivors_limit =
            if self.pacing.promotes_at_once() && !major { survivors.start } else { survivors.end };
        Ok(Spaces {
            major,
            young,
            nursery,
            survivors,
            survivors_limit,
            old: self.old_free,
            old_words,
            new_young,
            dead_old,
        })
    }

    pub fn end_collection(
        &mut self,
        spaces: Spaces,
        survivors_top: Allocator,
        old_top: Allocator,
        aged_words: usize,
    ) {
        let promoted = old_top.0.words_from(spaces.old.start);
        let survivors = Range { start: spaces.survivors.start, end: survivors_top.0 };
        let copied = Copied { words: promoted + survivors.words(), aged: aged_words, promoted };
        match spaces.major {
            true => self.pacing.note_major(copied, spaces.old_words, self.nursery().words()),
            false => self.pacing.note_minor(copied, self.young.survivors.words(), self.nursery().words()),
        }
        // SAFETY: both lie in the young block, which is replaced only below.
        unsafe {
            spaces.nursery.poison();
            self.young.survivors.poison();
        }
        if spaces.major && spaces.old_words < self.nursery().words() && !cfg!(feature = "checked") {
            self.spare = spaces.dead_old.into_iter().next();
        }
        if let Some(young) = spaces.new_young {
            self.young = young;
        }
        self.young.survivors = survivors;
        self.old_free.start = old_top.0;
        self.old_words += promoted;
    }
}
