//! The driver: runs the machine under a strategy, and takes its answers.

use std::rc::Rc;

use nvm_bytecode::Program;

use crate::code::{Executable, InvalidProgram};
use crate::context::Context;
use crate::frontier::Frontier;
use crate::interpreter::choose_handlers;
use crate::machine::{Event, Machine};
use crate::memory::Word;
#[cfg(native)]
use crate::native::Driver;
use crate::observer::Watch;
use crate::options::Options;
use crate::outcome::{Answer, Counts, Deadlock, ErrorKind, RuntimeError, Stop};
use crate::print::Style;
use crate::world::{self, Failure, Streams};

/// Small, so that a short run touches few pages.
const FIRST_NURSERY_WORDS: usize = 1 << 13;

impl Executable {
    /// Verifies a program and makes it ready to run. A run of an observed executable keeps all its
    /// counts and can have a step limit or an observer, at some cost in speed.
    ///
    /// # Safety
    ///
    /// The program must be well typed: each instruction gets operands of the kind that `isa.md` gives
    /// it, evaluated where it says so. The verifier checks all else, but not that, and running an
    /// ill-typed program takes numbers for addresses. `nvm_compiler` emits well-typed programs.
    ///
    /// ```compile_fail,E0133
    /// nvm_vm::Executable::load(nvm_bytecode::Program::default(), false);
    /// ```
    #[allow(unsafe_code)]
    pub unsafe fn load(program: Program, is_observed: bool) -> Result<Executable, InvalidProgram> {
        Executable::new(program, is_observed, |program| choose_handlers(program, is_observed))
    }
}

/// A search for the answers of a goal.
pub struct Run {
    context: Rc<Context>,
    machine: Box<Machine>,
    frontier: Frontier,
    #[cfg(native)]
    native: Driver,
    has_answered: bool,
    has_ended: bool,
}

impl Run {
    pub fn new(executable: Rc<Executable>, options: Options, streams: Streams) -> Result<Run, Stop> {
        Run::watched(executable, options, streams, None)
    }

    /// An observer needs an executable that is observed.
    pub fn watched(
        executable: Rc<Executable>,
        options: Options,
        streams: Streams,
        watch: Option<Watch>,
    ) -> Result<Run, Stop> {
        #[cfg(native)]
        let native = Driver::new(&executable, &options);
        let context = Rc::new(Context::new(executable, options, streams, watch));
        let mut machine =
            Machine::new(&context, FIRST_NURSERY_WORDS.min(context.meter.heap_limit_words() / 8).max(16))?;
        let frontier = Frontier::start(&context, &mut machine)?;
        Ok(Run {
            context,
            machine,
            frontier,
            #[cfg(native)]
            native,
            has_answered: false,
            has_ended: false,
        })
    }

    /// Searches on. After `Ok(None)` or a stop there are no more answers, and all output is flushed.
    pub fn next_answer(&mut self) -> Result<Option<Answer>, Stop> {
        if self.has_ended {
            return Ok(None);
        }
        let outcome = self.search();
        if matches!(outcome, Ok(Some(_))) {
            return outcome;
        }
        self.has_ended = true;
        match (outcome, self.flush()) {
            (Ok(_) | Err(Stop::Exit(0)), Err(stop)) => Err(stop),
            (outcome, _) => outcome,
        }
    }

    fn search(&mut self) -> Result<Option<Answer>, Stop> {
        loop {
            if let Some(answer) = self.frontier.next_ready() {
                return Ok(Some(answer));
            }
            match self.machine.run() {
                Event::Tick => self.tick()?,
                Event::Answer => {
                    if let Some(answer) = self.take_answer()? {
                        return Ok(Some(answer));
                    }
                }
                Event::Cut => self.frontier.cut(&mut self.machine)?,
                Event::Exhausted if self.frontier.refill(&mut self.machine)? => {}
                Event::Exhausted => return Ok(None),
                Event::Stop(Stop::Error(_)) if self.frontier.retreat(&mut self.machine, true)? => {}
                Event::Stop(stop) => return Err(stop),
            }
        }
    }

    fn tick(&mut self) -> Result<(), Stop> {
        #[cfg(native)]
        self.native.tick(&self.machine);
        if self.frontier.ends_turn(&self.machine) {
            self.frontier.cut(&mut self.machine)?;
        } else if !self.machine.is_in_search() {
            self.frontier.retreat(&mut self.machine, false)?;
        }
        Ok(())
    }

    fn take_answer(&mut self) -> Result<Option<Answer>, Stop> {
        let (record, depth) = (self.machine.answer(), self.machine.depth());
        self.machine.reject_branch();
        if self.frontier.has_given(depth) {
            return Ok(None);
        }
        let program = &self.context.executable.program;
        if std::mem::replace(&mut self.has_answered, true) && program.performs {
            return Err(error(ErrorKind::Nondeterminism, "non-determinism in I/O actions"));
        }
        let fields: Vec<Word> = record.as_con().fields().collect();
        let variables = || program.goal_variables.iter().zip(&fields[1..]);
        let mut printer = self.machine.printer(Style::Answer);
        variables().for_each(|(name, &term)| printer.name(term, name));
        let bindings = variables()
            .map(|(name, &term)| Ok((name.clone(), printer.whole(term)?)))
            .collect::<Result<_, Stop>>()?;
        let answer = Answer { bindings, value: printer.whole(fields[0])? };
        self.machine.observe_answer(&answer);
        Ok(self.frontier.admit(depth, answer))
    }

    /// For a process that ends with this run. Freeing generated code would wait for the thread that makes it.
    pub fn keep_code_until_exit(&self) {
        std::mem::forget(self.context.executable.clone());
    }

    /// Writes to the program's standard output, after what it has written itself.
    pub fn write_output(&mut self, text: &str) -> Result<(), Stop> {
        self.context.world.borrow_mut().write(world::STDOUT, text).map_err(into_stop)
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        self.context.world.borrow_mut().flush_all().map_err(into_stop)
    }

    /// The first branch that ended with all its threads waiting.
    pub fn deadlock(&self) -> Option<&Deadlock> {
        self.machine.threads.first_deadlock()
    }

    /// Counted only in code that marks its calls.
    pub fn repeated_steps(&self) -> Option<u64> {
        self.context.executable.marks_calls.then(|| self.context.meter.repeated_steps.get())
    }

    /// Only the memory and the collections are counted unless the run is observed.
    pub fn counts(&self) -> Counts {
        let counts = *self.context.meter.counts.borrow();
        Counts { allocated_bytes: counts.allocated_bytes + self.machine.uncounted_bytes(), ..counts }
    }
}

fn error(kind: ErrorKind, message: &str) -> Stop {
    Stop::Error(RuntimeError { kind, message: message.to_owned(), places: vec![] })
}

fn into_stop(failure: Failure) -> Stop {
    match failure {
        Failure::Stop(stop) => stop,
        Failure::Io(cause) => {
            error(ErrorKind::Io, &format!("cannot write output: {}", world::describe(&cause)))
        }
    }
}
