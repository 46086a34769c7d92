//! One machine: a heap, a stack of frames, a stack of choice points and a trail.
//!
//! The `interpreter` keeps the [`Registers`] in the processor's, and runs the usual case of
//! each instruction. For anything else it stores them and calls a slow path, which may change all
//! of them. Every slow path keeps one invariant: until it has done its work, the frame and `pc`
//! describe a state from which the instruction can simply start again. That is what lets any
//! instruction collect, evaluate an operand, wait for a variable or end an attempt.

mod apply;
mod attempt;
mod choice;
mod collect;
mod control;
mod errors;
mod freeze;
mod interpreter;
mod normalize;
mod observe;
mod search;
mod stack;
mod threads;
mod unify;
mod variable;

use std::cell::RefCell;
use std::rc::Rc;

use nvm_bytecode::{Dst, Entry, Instruction, Src};

pub use attempt::Patience;
use choice::{ChoicePoint, TrailEntry};
pub use interpreter::{Handler, choose_handlers};
pub use normalize::Goal;
pub use observe::Scene;
pub use search::{Graph, Search};
pub use variable::Hnf;

use crate::code::{Executable, Link, Pc};
use crate::context::{Charge, Context};
use crate::memory::{Address, Allocator, Block, Heap, Word};
use crate::outcome::{Deadlock, Stop};
use crate::strategy::DepthBound;

/// The calls between two polls.
const FUEL: isize = 1 << 14;

#[derive(Clone, Copy)]
pub struct Registers {
    pub pc: Pc,
    /// Slot 0 of the running frame.
    pub fp: Address,
    pub hp: Allocator,
    /// The first instruction.
    pub code: Pc,
}

impl Registers {
    #[inline(always)]
    pub fn get(&self, src: Src) -> Word {
        self.fp.get(usize::from(src.0))
    }

    #[inline(always)]
    pub fn get_all<const N: usize>(&self, slots: &[Src; N]) -> [Word; N] {
        std::array::from_fn(|index| self.get(slots[index]))
    }

    #[inline(always)]
    pub fn set(&mut self, dst: Dst, word: Word) {
        self.fp.set(usize::from(dst.0), word);
    }

    /// Ends an instruction with its result.
    #[inline(always)]
    pub fn finish(&mut self, dst: Dst, word: Word) {
        self.set(dst, word);
        self.pc = self.pc.next();
    }

    /// Fills the running frame with arguments and goes to a function.
    #[inline(always)]
    pub fn start(&mut self, function: Entry, args: &[Word]) {
        for (slot, &arg) in args.iter().enumerate() {
            self.fp.set(slot, arg);
        }
        self.pc = self.code.at(function.0);
    }

    /// Opens a frame that returns through the link.
    #[inline(always)]
    pub fn push_frame(&mut self, link: Link) {
        self.fp = link.callee(self.fp);
        self.fp.set_link(link);
    }

    /// Opens a frame that returns to the next instruction, with its result in `dst`.
    #[inline(always)]
    pub fn push_frame_for(&mut self, dst: Dst) {
        self.push_frame(self.pc.op().link.advanced().with_result(dst.0));
    }
}

/// Why the interpreter loop returns.
pub enum Event {
    /// The goal has a value: [`Machine::answer`]. Running on backtracks.
    Answer,
    Exhausted,
    /// The machine needs the next value of an encapsulated search.
    Descend(Rc<Search>),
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
    places: Vec<Address>,
    pairs: Vec<(Word, Word)>,
    frames: Vec<stack::Waiting>,
    /// What [`Machine::freeze`] has made.
    cells: Vec<Word>,
}

pub struct Machine {
    pub regs: Registers,
    /// Counts calls down to the next poll.
    pub fuel: isize,
    /// Allocation up to here needs no collection.
    heap_limit: Address,
    /// A frame that starts here or lower has room for its slots and for one more frame.
    stack_limit: Address,
    /// The updates of cells from here up to `hp` are not trailed: no choice point knows them.
    boundary: Address,
    /// Backtracking never resets `hp` below this, since something older refers to what is there.
    floor: Address,
    /// The link that new update frames get. It changes whenever the evaluation in progress comes to
    /// depend on a choice, so an update frame that still has it belongs to untainted work.
    clock: Link,
    /// 0, or one more than the choice points that are older than the innermost `catch`. A failure
    /// does not backtrack to those: it goes to the handler.
    fence: usize,
    attempts: usize,
    /// The fuel that is set aside while a bounded attempt runs.
    banked_fuel: Option<isize>,
    patience: attempt::Patience,
    pub depth_bound: Option<DepthBound>,
    /// What a handler passes to its slow path.
    operand: Word,
    share: bool,
    observed: bool,
    /// Present if the run has an observer.
    study: Option<Box<RefCell<observe::Study>>>,
    choices: Vec<ChoicePoint>,
    trail: Vec<TrailEntry>,
    stack: Block,
    heap: Heap,
    epoch: collect::Epoch,
    /// Words that a slow path holds across a collection.
    roots: Vec<Word>,
    scratch: Scratch,
    searches: search::Table,
    /// The first branch that ended waiting.
    pub deadlock: Option<Deadlock>,
    /// Until then there is one thread, which nothing could wake.
    has_spawned: bool,
    charge: Charge,
    pub executable: Rc<Executable>,
    pub context: Rc<Context>,
}

impl Machine {
    /// A machine with nothing to do. It starts small, as a run may make millions of them.
    pub fn new(context: &Rc<Context>, nursery_words: usize) -> Result<Box<Machine>, Stop> {
        let executable = context.executable.clone();
        let (stack, heap) = (Block::new(stack::margin(&executable) + 128)?, Heap::new(nursery_words)?);
        let code = executable.start();
        let (fp, hp) = (stack.range().start, Allocator(heap.nursery().start));
        let mut machine = Box::new(Machine {
            regs: Registers { pc: code, fp, hp, code },
            fuel: FUEL,
            heap_limit: hp.0,
            stack_limit: fp,
            boundary: hp.0,
            floor: hp.0,
            clock: Link::FIRST_UPDATE,
            fence: 0,
            attempts: 0,
            banked_fuel: None,
            depth_bound: None,
            operand: Word::ZERO,
            share: context.options.share,
            observed: executable.is_observed,
            patience: context.patience.clone(),
            study: observe::Study::new(context),
            choices: Vec::with_capacity(16),
            trail: Vec::with_capacity(16),
            stack,
            heap,
            epoch: collect::Epoch::default(),
            roots: vec![],
            scratch: Scratch::default(),
            searches: search::Table::default(),
            deadlock: None,
            has_spawned: false,
            charge: Charge::new(context),
            executable,
            context: context.clone(),
        });
        machine.set_stack_limit();
        machine.set_heap_limit(0);
        machine.abandon();
        machine.settle_account();
        context.require_room_for(0)?;
        Ok(machine)
    }

    /// Drops all frames and choice points, leaving a machine that will report [`Event::Exhausted`].
    pub fn abandon(&mut self) {
        while !self.choices.is_empty() {
            self.with_registers(|machine, regs| machine.backtrack::<false>(regs));
        }
        self.observe_restart();
        (self.fence, self.attempts, self.banked_fuel) = (0, 0, None);
        self.regs.fp = self.stack.range().start.add(1);
        self.regs.fp.set_link(Link::BOTTOM);
        self.regs.start(self.executable.builtins.fail, &[]);
    }

    /// The goal's value, right after [`Event::Answer`].
    pub fn answer(&self) -> Word {
        self.regs.fp.get(0)
    }

    #[inline(always)]
    pub fn has_choices(&self) -> bool {
        !self.choices.is_empty()
    }

    /// Lets a slow path use a piece of the fast path.
    #[inline(always)]
    fn with_registers<T>(&mut self, action: impl FnOnce(&mut Machine, &mut Registers) -> T) -> T {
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
