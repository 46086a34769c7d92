//! Free variables: finding, binding and narrowing them.

use nvm_bytecode::{Role, Shape, Src};

use super::{Machine, Progress};
use crate::memory::{Address, Header, Kind, Word};

/// What a word stands for, once the cells that have been updated are passed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hnf {
    Value(Word),
    Variable(Address),
    /// A suspension, a frozen cell or a black hole.
    Suspended(Address),
}

impl Hnf {
    #[inline(always)]
    pub fn word(self) -> Word {
        match self {
            Hnf::Value(value) => value,
            Hnf::Variable(cell) | Hnf::Suspended(cell) => Word::cell(cell),
        }
    }
}

/// What was passed on the way to an [`Hnf`].
#[derive(Clone, Copy, Default)]
pub(super) struct Passed {
    pub mark: bool,
    pub claim: bool,
}

/// The slots of the narrowing routine's frame.
const VARIABLE: usize = 0;
const NARROWING: usize = 1;
const ALTERNATIVE: usize = 2;

impl Machine {
    #[inline(always)]
    fn follow(&self, mut word: Word, passed: &mut Passed) -> Hnf {
        while word.is_cell() {
            let cell = word.as_cell();
            let header = cell.header();
            if !header.0.is_header() {
                word = header.0;
                continue;
            }
            // The usual kinds come first, as tests rather than through a table.
            if header.is(Kind::Suspension) {
                return Hnf::Suspended(cell);
            }
            if header.is(Kind::Variable) {
                return Hnf::Variable(cell);
            }
            std::hint::cold_path();
            match header.kind() {
                Kind::Awaited | Kind::Foreign => return Hnf::Variable(cell),
                Kind::Mark => (word, passed.mark) = (self.trail[header.trail_position()].new, true),
                Kind::Claim => (word, passed.claim) = (cell.field(0), true),
                _ => return Hnf::Suspended(cell),
            }
        }
        Hnf::Value(word)
    }

    /// The value of a marked cell.
    #[inline(always)]
    pub(super) fn read_mark(&mut self, mark: Header) -> Option<Word> {
        self.taint();
        self.trail.get(mark.trail_position()).map(|entry| entry.new)
    }

    /// Looks at a word for the user's sake: no evaluation comes to depend on it.
    pub fn peek(&self, word: Word) -> Hnf {
        self.follow(word, &mut Passed::default())
    }

    #[inline(always)]
    pub(super) fn resolve_noting(&mut self, word: Word, passed: &mut Passed) -> Hnf {
        let hnf = self.follow(word, passed);
        if passed.mark || matches!(hnf, Hnf::Variable(_)) {
            self.taint();
        }
        hnf
    }

    #[inline(always)]
    pub fn resolve(&mut self, word: Word) -> Hnf {
        self.resolve_noting(word, &mut Passed::default())
    }

    /// Resolves a slot of the running frame in place.
    #[inline(always)]
    pub fn resolve_slot(&mut self, slot: Src) -> Hnf {
        let hnf = self.resolve(self.regs.get(slot));
        self.regs.fp.set(usize::from(slot.0), hnf.word());
        hnf
    }

    /// Overwrites a variable, without waking anything.
    #[inline(always)]
    pub(super) fn assign(&mut self, variable: Address, value: Word) {
        let (regs, since) = (self.regs, self.clock);
        self.taint();
        self.update(&regs, variable, value, since);
    }

    /// Binds a variable. `true` means that threads have been woken, so that the running frame,
    /// which has to be ready to go on, is running no more.
    #[inline]
    pub(super) fn bind(&mut self, variable: Address, value: Word) -> Progress<bool> {
        let waiters = variable.header().is(Kind::Awaited).then(|| variable.field(0));
        if self.observed {
            self.observe_binding(variable, value);
        }
        self.assign(variable, value);
        waiters.map_or(Ok(false), |waiters| self.wake(waiters).map(|()| true))
    }

    /// The running instruction needs a value where there is a variable.
    pub(super) fn narrow_or_wait(&mut self, slot: Src, variable: Address) -> Progress {
        match self.executable.program.sites[self.address() as usize].narrowing {
            Some(narrowing) if !variable.header().is(Kind::Foreign) => {
                self.regs.push_frame(self.regs.pc.op().link.with_result(slot.0));
                let state = [Word::cell(variable), Word::count(narrowing as usize), Word::ZERO];
                self.call_builtin(self.executable.builtins.narrow, &state)?;
                self.narrow()
            }
            _ => self.wait(variable),
        }
    }

    /// The routine that binds a variable to each shape of a flexible case in turn.
    pub(super) fn narrow(&mut self) -> Progress {
        let frame = self.regs.fp;
        let (narrowing, alternative) = (frame.get(NARROWING).as_count(), frame.get(ALTERNATIVE).as_count());
        let program = &self.executable.program;
        let shapes = &program.narrowings[narrowing];
        let Some(&shape) = shapes.get(alternative) else { return self.fail() };
        let is_last = alternative + 1 == shapes.len();
        let arity = if let Shape::Con(con) = shape { usize::from(program.constructor(con).arity) } else { 0 };
        self.reserve(1 + 2 * arity)?;
        let Hnf::Variable(variable) = self.resolve(frame.get(VARIABLE)) else {
            self.leave(frame.get(VARIABLE));
            return Ok(());
        };
        if !is_last {
            if !self.prepare_choice()? {
                return Ok(());
            }
            self.regs.fp.set(ALTERNATIVE, Word::count(alternative + 1));
            self.push_choice_slowly(self.regs.pc);
        }
        let value = match shape {
            Shape::Con(con) => self.regs.hp.skeleton(con, arity),
            Shape::Constant(constant) => self.executable.constant(constant),
        };
        self.regs.start(self.executable.builtins.enter, &[value]);
        if !self.bind(variable, value)? {
            self.leave(value);
        }
        Ok(())
    }

    pub fn variable_name(&self, variable: Address) -> Option<&str> {
        let header = variable.header();
        let name = self.executable.program.variable_names.get(header.index() as usize)?;
        (!header.is(Kind::Foreign) && !name.is_empty()).then_some(name)
    }

    /// The slots that the instruction at an address reads.
    pub(super) fn operands(&self, address: u32) -> Vec<Src> {
        let program = &self.executable.program;
        let (mut instruction, mut slots) = (program.code[address as usize], vec![]);
        instruction.for_each_operand(&mut |role| match role {
            Role::Src(src) => slots.push(*src),
            Role::SrcList(list) => slots.extend(program.slots(*list)),
            _ => {}
        });
        slots
    }
}
