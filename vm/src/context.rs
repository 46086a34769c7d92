//! What the machines of one run share: the program, the options, the world and the accounts.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::code::Executable;
use crate::machine::Patience;
use crate::observer::Watch;
use crate::outcome::{Limit, Stop};
use crate::strategy::Strategy;
use crate::world::{Streams, World};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Keep the work that depended on no undone choice when backtracking.
    pub share: bool,
    pub strategy: Strategy,
    pub limits: Limits,
    pub program_name: String,
    pub arguments: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Limits {
    /// In bytes: live objects, the nursery, frames, choice points and the trail, of all machines.
    pub heap: Option<usize>,
    pub steps: Option<u64>,
    pub time: Option<Duration>,
    /// Setting it, from any thread or a signal handler, ends the run.
    pub interrupt: Arc<AtomicBool>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub steps: u64,
    pub suspensions: u64,
    pub reevaluations: u64,
    pub choice_points: u64,
    pub backtracks: u64,
    pub trail_entries: u64,
    pub allocated_bytes: u64,
    pub peak_heap_bytes: u64,
    pub collections: u64,
}

pub struct Context {
    pub executable: Rc<Executable>,
    pub options: Options,
    pub watch: Option<Watch>,
    pub world: RefCell<World>,
    pub counts: RefCell<Counts>,
    pub patience: Patience,
    /// The words that all machines and images hold, as of their last collections.
    memory: Cell<usize>,
    started: Instant,
    /// The steps at the last poll, and the work done since without a step.
    idle: Cell<(u64, u64)>,
}

impl Context {
    pub fn new(
        executable: Rc<Executable>,
        options: Options,
        streams: Streams,
        watch: Option<Watch>,
    ) -> Context {
        let (counts, memory, idle) = Default::default();
        let world = RefCell::new(World::new(streams));
        let patience = Patience::new(executable.attempt_sites);
        Context { executable, options, watch, world, counts, patience, memory, started: Instant::now(), idle }
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Checks the limits that time can break, after so many calls or rounds of a routine.
    pub fn poll(&self, work: u64) -> Result<(), Stop> {
        let limits = &self.options.limits;
        let elapsed = self.elapsed();
        self.world.borrow_mut().flush_if_stale(elapsed)?;
        // Unifying cyclic terms applies no rule, yet has to meet the step limit.
        let (steps, (last_steps, idle)) = (self.counts.borrow().steps, self.idle.get());
        let idle = if steps == last_steps { idle + work } else { 0 };
        self.idle.set((steps, idle));
        if limits.interrupt.load(Ordering::Relaxed) {
            Err(Limit::Interrupted.into())
        } else if limits.time.is_some_and(|time| elapsed > time) {
            Err(Limit::Time.into())
        } else if limits.steps.is_some_and(|limit| idle > limit) {
            Err(Limit::Steps.into())
        } else {
            Ok(())
        }
    }

    pub fn heap_limit_words(&self) -> usize {
        self.options.limits.heap.unwrap_or(usize::MAX) / 8
    }

    pub fn has_room_for(&self, words: usize) -> bool {
        self.memory.get().saturating_add(words) <= self.heap_limit_words()
    }

    pub fn require_room_for(&self, words: usize) -> Result<(), Stop> {
        if self.has_room_for(words) { Ok(()) } else { Err(Limit::Heap.into()) }
    }
}

/// Memory that counts towards the heap limit for as long as this exists.
pub struct Charge {
    context: Rc<Context>,
    words: usize,
}

impl Charge {
    pub fn new(context: &Rc<Context>) -> Charge {
        Charge { context: context.clone(), words: 0 }
    }

    pub fn words(&self) -> usize {
        self.words
    }

    pub fn set(&mut self, words: usize) {
        let total = self.context.memory.get() - self.words + words;
        self.context.memory.set(total);
        self.words = words;
        let mut counts = self.context.counts.borrow_mut();
        counts.peak_heap_bytes = counts.peak_heap_bytes.max(total as u64 * 8);
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.set(0);
    }
}
