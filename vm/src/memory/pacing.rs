//! When to collect what, judged by what the last collections have copied.

/// The nursery that a busy machine settles on: half of a typical second-level cache.
const CACHE_WORDS: usize = 1 << 16;
/// The size up to which the nursery grows eagerly to make collections rare.
const ROOMY_WORDS: usize = 1 << 20;
/// The old space is left alone below this size.
const MIN_OLD_WORDS: usize = 1 << 18;
/// Then survivors get their chance to die young again.
const HASTY_COLLECTIONS: usize = 7;
/// Then a minor collection shows whether it is still the dearer one.
const THOROUGH_COLLECTIONS: usize = 32;

/// The words that a collection has copied.
#[derive(Clone, Copy)]
pub struct Copied {
    pub words: usize,
    /// Those from outside the nursery.
    pub aged: usize,
    /// Those that are now in the old space.
    pub promoted: usize,
}

pub struct Pacing {
    /// The size of the old space at which the next collection is a major one.
    major_at: usize,
    /// What the last collection of each kind has copied.
    last_minor: usize,
    last_major: usize,
    was_major: bool,
    /// For how many more collections all are major. A minor one takes an old cell for alive, and so copies
    /// the whole future of a stream whose head has died in the old space. That can be most of the nursery,
    /// where a major one finds next to nothing.
    thorough: usize,
    /// For how many more collections survivors are promoted at once, since most have lived on.
    hasty: usize,
    /// Whether the last major collection found most of the old space alive. If not, haste is wrong:
    /// a stream that has been promoted only seems to live on.
    old_is_lasting: bool,
}

impl Pacing {
    pub fn new() -> Pacing {
        let (last_minor, last_major, was_major, thorough, hasty, old_is_lasting) = Default::default();
        Pacing { major_at: MIN_OLD_WORDS, last_minor, last_major, was_major, thorough, hasty, old_is_lasting }
    }

    pub fn wants_major(&self, old_words: usize) -> bool {
        old_words >= self.major_at || self.thorough > 0
    }

    pub fn promotes_at_once(&self) -> bool {
        self.hasty > 0
    }

    /// Each collection scans the roots whole, which costs little as long as the nursery grows in step with them.
    pub fn ideal_nursery(&self, current: usize, root_words: usize, ceiling: usize) -> usize {
        let copied = if self.thorough > 0 && self.was_major { self.last_major } else { self.last_minor };
        let for_work = ((copied + root_words) * 16).min(ROOMY_WORDS);
        let ideal = (current * 8).min(CACHE_WORDS).max(for_work).max(root_words / 2);
        let ideal = ideal.next_power_of_two().min(ceiling.max(root_words / 4));
        // Shrinking is slow, so that a load that comes and goes does not resize every time.
        if ideal > current || ideal * 4 < current { ideal } else { current }
    }

    /// So many words had survived the collection before.
    pub fn note_minor(&mut self, copied: Copied, survivors: usize, nursery: usize) {
        let lives_on = survivors > nursery / 16 && copied.aged > survivors / 4 * 3;
        self.hasty =
            if lives_on && self.old_is_lasting { HASTY_COLLECTIONS } else { self.hasty.saturating_sub(1) };
        self.thorough = usize::from(copied.words > 3 * self.last_major + nursery / 64);
        (self.last_minor, self.was_major) = (copied.words, false);
    }

    /// The old space had so many words before.
    pub fn note_major(&mut self, copied: Copied, old_words: usize, nursery: usize) {
        (self.hasty, self.old_is_lasting) = (0, copied.aged > old_words / 2);
        // Where hardly anything has died, the next major collection would mostly copy the same again.
        let halves = if copied.aged > old_words / 8 * 7 { 7 } else { 5 };
        self.major_at = (copied.promoted * halves / 2).max(MIN_OLD_WORDS).max(nursery);
        self.thorough = match 2 * copied.words < self.last_minor {
            false => 0,
            true if self.was_major => self.thorough.saturating_sub(1),
            true => THOROUGH_COLLECTIONS,
        };
        (self.last_major, self.was_major) = (copied.words, true);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn young(words: usize) -> Copied {
        Copied { words, aged: 0, promoted: 0 }
    }

    #[test]
    fn collections_are_major_while_that_copies_less() {
        let mut pacing = Pacing::new();
        pacing.note_minor(young(CACHE_WORDS / 2), 0, CACHE_WORDS);
        let mut majors = 0;
        while pacing.wants_major(0) {
            pacing.note_major(young(100), 0, CACHE_WORDS);
            majors += 1;
        }
        assert_eq!(majors, 1 + THOROUGH_COLLECTIONS);
    }

    #[test]
    fn a_heap_that_really_grows_gets_minor_collections() {
        let mut pacing = Pacing::new();
        pacing.note_minor(young(CACHE_WORDS / 2), 0, CACHE_WORDS);
        pacing.note_major(young(CACHE_WORDS), 0, CACHE_WORDS);
        assert!(!pacing.wants_major(CACHE_WORDS));
        pacing.note_minor(young(CACHE_WORDS), 0, CACHE_WORDS);
        assert!(!pacing.wants_major(2 * CACHE_WORDS));
    }
}
