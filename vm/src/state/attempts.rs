//! The attempts in progress, and the fuel that a bounded one runs on.
//!
//! **Invariant.** `depth` is the number of attempt frames on the stack. Fuel is banked exactly while
//! one of them is bounded, and the outermost of those holds the budget for all inside it.

use super::Frame;
use super::pile::Pile;
use crate::memory::Word;

/// The calls that a bounded attempt may make.
const BUDGET: isize = 400;

/// The slots of an attempt's frame.
const RESULT: usize = 0;
const HOLDS_BUDGET: usize = 1;
const SITE: usize = 2;

/// Counts calls down to the next poll.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Fuel(pub(super) isize);

impl Fuel {
    /// The calls between two polls. On the checked machine a call may take a whole collection.
    pub const FULL: Fuel = Fuel(if cfg!(feature = "checked") { 1 << 9 } else { 1 << 14 });

    pub fn calls(self) -> u64 {
        self.0.max(0) as u64
    }

    #[inline(always)]
    pub fn burn(&mut self, calls: usize) {
        self.0 -= calls as isize;
    }

    #[inline(always)]
    pub fn is_spent(self) -> bool {
        self.0 < 0
    }
}

/// For each instruction that attempts, how well that has paid. Stopping costs more than an attempt
/// gains, so one that keeps being stopped is skipped for a while, which is always safe.
#[repr(transparent)]
struct AttemptCredits(Pile<i16>);

impl AttemptCredits {
    const FULL: i16 = 32;
    const COST_OF_STOP: i16 = 4;
    const REST: i16 = 255;

    fn new(sites: usize) -> AttemptCredits {
        AttemptCredits(Pile::of(vec![Self::FULL; sites]))
    }

    #[inline(always)]
    fn record(&mut self, site: Word, finished: bool) {
        let Some(credit) = self.0.get_mut(site.as_count()) else { return };
        *credit = match *credit {
            old if finished => Self::FULL.min(old + 1),
            old if old >= Self::COST_OF_STOP => old - Self::COST_OF_STOP,
            _ => -Self::REST,
        };
    }
}

#[repr(C)]
pub struct Attempts {
    depth: usize,
    credits: AttemptCredits,
    /// What is set aside while a bounded attempt runs.
    banked: Option<Fuel>,
}

impl Attempts {
    pub const FRAME_SLOTS: usize = 3;

    pub fn new(sites: usize) -> Attempts {
        Attempts { depth: 0, banked: None, credits: AttemptCredits::new(sites) }
    }

    #[inline(always)]
    pub fn any(&self) -> bool {
        self.depth != 0
    }

    pub fn any_bounded(&self) -> bool {
        self.banked.is_some()
    }

    /// The calls since the fuel was last full.
    pub fn burnt(&self, fuel: Fuel) -> u64 {
        (Fuel::FULL.0 - fuel.0 - self.banked.map_or(0, |banked| banked.0)) as u64
    }

    /// Whether the instruction with that number should attempt this time.
    #[inline(always)]
    pub fn is_worthwhile(&mut self, site: Word) -> bool {
        self.credits.0.get_mut(site.as_count()).is_some_and(|credit| {
            let is_resting = *credit < 0;
            *credit += i16::from(is_resting);
            !is_resting
        })
    }

    /// Makes a frame that of a new attempt.
    #[inline(always)]
    pub fn begin(&mut self, frame: Frame, site: Word, is_bounded: bool, fuel: &mut Fuel) {
        let holds_budget = is_bounded && self.banked.is_none();
        if holds_budget {
            self.banked = Some(Fuel(fuel.0 - BUDGET));
            *fuel = Fuel(BUDGET);
        }
        self.depth += 1;
        frame.set(HOLDS_BUDGET, Word::bool(holds_budget));
        frame.set(SITE, site);
    }

    /// Ends the attempt with that frame, and gives its value or its frozen cell.
    #[inline(always)]
    pub fn end(&mut self, frame: Frame, finished: bool, fuel: &mut Fuel) -> Word {
        self.depth -= 1;
        self.credits.record(frame.get(SITE), finished);
        if frame.get(HOLDS_BUDGET) == Word::TRUE {
            fuel.0 += self.banked.take().map_or(0, |banked| banked.0);
        }
        frame.get(RESULT)
    }

    /// Their frames have been dropped.
    pub fn abandon(&mut self) {
        (self.depth, self.banked) = (0, None);
    }
}

/// The offsets of what generated code uses.
#[cfg(native)]
impl Attempts {
    pub const DEPTH: usize = std::mem::offset_of!(Attempts, depth);
    pub const CREDITS: usize = std::mem::offset_of!(Attempts, credits) + Pile::<i16>::START;
}
