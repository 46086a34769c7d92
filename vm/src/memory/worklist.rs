//! The order in which the collector follows pointers.
//!
//! A large nursery does not fit in the cache, and following a pointer into it costs as much as copying
//! twenty objects. But the processor can wait for many pointers at once. So one that leads *far* from
//! the object that holds it joins a queue, and is prefetched while those before it are dealt with.
//!
//! A pointer that stays *near* is followed first. That keeps the cells of a list side by side, where a
//! breadth-first scan would deal them out among those of all other lists.

use super::{Address, Object, Word};

/// The far pointers that are on their way into the cache. A power of two.
const IN_FLIGHT: usize = 16;
const NEAR_BYTES: usize = 1 << 10;
const LINE_WORDS: usize = 8;

#[inline(always)]
pub fn is_near(from: Address, to: Address) -> bool {
    to.0.wrapping_sub(from.0).wrapping_add(NEAR_BYTES) < 2 * NEAR_BYTES
}

/// One word of an object.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place(Object);

impl Place {
    #[inline(always)]
    pub fn of(object: Object, index: usize) -> Place {
        Place(Object(object.address().add(index)))
    }

    #[inline(always)]
    pub fn address(self) -> Address {
        self.0.address()
    }

    #[inline(always)]
    pub fn get(self) -> Word {
        self.0.get(0)
    }

    #[inline(always)]
    pub fn set(self, word: Word) {
        self.0.set(0, word);
    }
}

/// The places that still point to originals.
pub struct Worklist {
    near: Vec<Place>,
    far: Vec<Place>,
    queue: [Place; IN_FLIGHT],
    /// How many places have entered the queue, and how many have left it.
    entered: usize,
    left: usize,
    /// How far the memory after the latest object has been prefetched.
    fetched: Address,
}

impl Worklist {
    pub fn new() -> Worklist {
        let queue = [Place(Object(Address::default())); IN_FLIGHT];
        Worklist { near: vec![], far: vec![], queue, entered: 0, left: 0, fetched: Address::default() }
    }

    /// An original is being copied. A lazy list lies in the order in which it was consumed, so while the
    /// addresses rise, what follows is prefetched too.
    #[inline(always)]
    pub fn visit(&mut self, original: Address) {
        if self.fetched.0.wrapping_sub(original.0) > 2 * NEAR_BYTES {
            self.fetched = original.add(LINE_WORDS);
            return;
        }
        while self.fetched.0 < original.0 + NEAR_BYTES {
            self.fetched = self.fetched.add(LINE_WORDS);
            self.fetched.prefetch();
        }
    }

    /// For a place whose original, in the holder, points to the target.
    #[inline(always)]
    pub fn add(&mut self, place: Place, holder: Address, target: Address) {
        if is_near(holder, target) {
            target.prefetch();
            self.near.push(place);
        } else {
            self.add_far(place);
        }
    }

    #[inline(always)]
    pub fn add_far(&mut self, place: Place) {
        self.far.push(place);
    }

    #[inline(always)]
    pub fn next(&mut self) -> Option<Place> {
        self.near.pop().or_else(|| self.next_far())
    }

    #[inline(always)]
    fn next_far(&mut self) -> Option<Place> {
        while self.entered - self.left < IN_FLIGHT
            && let Some(place) = self.far.pop()
        {
            let target = place.get().object().address();
            target.prefetch();
            target.add(LINE_WORDS - 1).prefetch();
            self.queue[self.entered % IN_FLIGHT] = place;
            self.entered += 1;
        }
        (self.left < self.entered).then(|| {
            self.left += 1;
            self.queue[(self.left - 1) % IN_FLIGHT]
        })
    }
}
