//! One machine: a heap and the parts of `state`, with all that takes more than one of them.
//!
//! The `interpreter` keeps the registers in the processor's, and runs the usual case of
//! each instruction. For anything else it stores them and calls a slow path, which may change all
//! of them. Every slow path keeps one invariant: until it has done its work, the frame and `pc`
//! describe a state from which the instruction can simply start again. That is what lets any
//! instruction collect, evaluate an operand, wait for a variable or end an attempt.

mod apply;
mod attempt;
mod branches;
mod choice;
mod collect;
mod control;
mod equate;
mod errors;
mod freeze;
mod ground;
pub mod normalize;
mod observe;
mod once;
mod polling;
mod progress;
mod scheduling;
mod search;
pub mod unify;
mod update;
mod variable;
mod waking;

use std::cell::RefCell;
use std::rc::Rc;

use nvm_bytecode::Instruction;

pub use apply::missing_arguments;
#[cfg(native)]
pub use choice::UPDATES_PER_CALL;
pub use equate::Equation;
pub use search::{Graph, OuterVariables};

use crate::code::Executable;
use crate::context::Context;
use crate::memory::{Address, Allocator, Heap, Object, Word};
use crate::meter::MemoryAccount;
use crate::options::Strategy;
use crate::outcome::Stop;
use crate::print::{Printer, Style};
use crate::state::{
    Attempts, CatchBarrier, DepthBound, Fuel, Memo, Registers, Sharing, Stack, Threads, Trail, Waiting,
};

/// Why the interpreter loop returns.
pub enum Event {
    /// The goal has a value: [`Machine::answer`]. Running on backtracks.
    Answer,
    Exhausted,
    /// The next instruction is a choice beyond the depth bound.
    Cut,
    /// The fuel has run out, which is a chance to run something else.
    Tick,
    Stop(Stop),
}

impl<T: Into<Stop>> From<T> for Box<Event> {
    fn from(stop: T) -> Box<Event> {
        Box::new(Event::Stop(stop.into()))
    }
}

/// The outcome of a slow path. After `Ok`, the loop goes on from the stored registers.
pub type Progress<T = ()> = Result<T, Box<Event>>;

/// Buffers that slow paths reuse, since allocating them would cost more than their work.
#[derive(Default)]
struct Scratch {
    words: Vec<Word>,
    places: Vec<(Object, usize)>,
    /// What [`Machine::equate`] has left: the pair at which it has stopped, and those after it, the next last.
    stopped: (Word, Word),
    pairs: Vec<(Word, Word)>,
    frames: Vec<Waiting>,
    inspections: Vec<ground::Inspection>,
    /// What [`Machine::freeze`] has made.
    cells: Vec<Word>,
}

/// The fields up to `attempts` are all that the usual cases touch. They are at fixed, small offsets.
#[repr(C)]
pub struct Machine {
    pub regs: Registers,
    pub fuel: Fuel,
    /// Allocation up to here needs no collection.
    pub heap_limit: Address,
    /// How far generated code may let the host's stack grow.
    pub host_stack_limit: usize,
    pub stack: Stack,
    pub sharing: Sharing,
    pub trail: Trail,
    pub depth_bound: Option<Box<DepthBound>>,
    /// What a handler passes to its slow path.
    pub operand: Word,
    pub attempts: Attempts,
    is_observed: bool,
    pub memo: Memo,
    pub threads: Threads,
    heap: Heap,
    collections: usize,
    /// What a collection stamps choice points with, and the cells that are younger.
    epoch: usize,
    /// The calls up to the last poll.
    earlier_calls: u64,
    /// Words that a slow path holds across a collection.
    roots: Vec<Word>,
    scratch: Scratch,
    engines: search::Engines,
    /// Takes the running engine's place during a collection.
    stand_in: Option<Box<search::Engine>>,
    searches: search::Table,
    survey: search::Survey,
    /// Present if the run has an observer, or counts repeats.
    study: Option<Box<RefCell<observe::Study>>>,
    memory: MemoryAccount,
    pub executable: Rc<Executable>,
    pub context: Rc<Context>,
}

impl Machine {
    /// A machine with nothing to do. It starts small, so that a short run touches few pages.
    pub fn new(context: &Rc<Context>, nursery_words: usize) -> Result<Box<Machine>, Stop> {
        let executable = context.executable.clone();
        let (stack, heap) = (Stack::new(executable.frame_slots)?, Heap::new(nursery_words)?);
        let (code, hp) = (executable.start(), Allocator(heap.nursery().start));
        let mut machine = Box::new(Machine {
            regs: Registers { pc: code, fp: stack.bottom(), hp, code },
            fuel: Fuel::FULL,
            heap_limit: hp.0,
            stack,
            sharing: Sharing::new(
                context.options.share,
                context.options.strategy != Strategy::DepthFirst,
                hp.0,
            ),
            trail: Trail::new(),
            attempts: Attempts::new(executable.sites.attempts),
            operand: Word::ZERO,
            is_observed: executable.is_observed,
            host_stack_limit: 0,
            depth_bound: None,
            memo: Memo::new(executable.sites.calls_once, executable.sites.constants),
            threads: Threads::default(),
            collections: 0,
            epoch: 0,
            earlier_calls: 0,
            roots: vec![],
            scratch: Scratch::default(),
            engines: search::Engines::default(),
            stand_in: Some(search::Engine::new(code, 0)?),
            searches: search::Table::default(),
            survey: search::Survey::default(),
            study: observe::Study::new(context, heap.nursery()),
            heap,
            memory: MemoryAccount::new(&context.meter),
            executable,
            context: context.clone(),
        });
        machine.set_heap_limit(0);
        machine.abandon();
        machine.settle_account();
        context.meter.require_room_for(0)?;
        Ok(machine)
    }

    /// Drops all frames and choice points, leaving a machine that will report [`Event::Exhausted`].
    pub fn abandon(&mut self) {
        while self.has_choices() {
            self.with_registers(|machine, regs| machine.backtrack::<false>(regs));
        }
        self.observe_restart();
        self.memo.drop_pending();
        self.trail.end_catch(CatchBarrier(0));
        self.attempts.abandon();
        self.regs.fp = self.stack.bottom();
        self.regs.start(self.executable.builtins.fail, &[]);
    }

    #[inline(always)]
    pub fn is_observed(&self) -> bool {
        self.is_observed
    }

    pub fn printer(&self, style: Style) -> Printer<'_> {
        Printer::new(&self.context, &self.trail, self.heap_words(), style)
    }

    /// The goal's value, right after [`Event::Answer`].
    pub fn answer(&self) -> Word {
        self.regs.fp.get(0)
    }

    #[inline(always)]
    pub fn has_choices(&self) -> bool {
        !self.trail.choices().is_empty()
    }

    /// Lets a slow path use a piece of the fast path.
    #[inline(always)]
    pub fn with_registers<T>(&mut self, action: impl FnOnce(&mut Machine, &mut Registers) -> T) -> T {
        let mut regs = self.regs;
        let result = action(self, &mut regs);
        self.regs = regs;
        result
    }

    pub fn instruction(&self) -> Instruction {
        self.executable.program.code[self.address() as usize]
    }

    pub fn address(&self) -> u32 {
        self.executable.address(self.regs.pc)
    }
}

/// The offsets of what generated code uses.
#[cfg(native)]
impl Machine {
    pub const NURSERY: usize = std::mem::offset_of!(Machine, heap) + Heap::NURSERY;
}

#[cfg(test)]
mod tests {
    use super::Machine;

    #[test]
    fn the_usual_cases_reach_their_state_within_four_cache_lines() {
        assert!(std::mem::offset_of!(Machine, operand) < 256);
        // The depth of the attempts, and the place and number of their credits.
        assert!(std::mem::offset_of!(Machine, attempts) + 3 * size_of::<usize>() <= 256);
    }
}
