//! Loading: a program is verified, joined with the machine's own code, and annotated with the live
//! slots of every instruction.

mod builtin;
mod constants;
mod decode;
mod link;
mod pc;
mod traits;
mod verify;

use std::cell::OnceCell;

use nvm_bytecode::{ConstantId, Entry, Instruction, LiveSlots, Liveness, Primitive, Program, Span};

pub use builtin::Builtins;
use constants::Constants;
use decode::SiteCounts;
pub use link::{Link, LinkKind};
pub use pc::{Handler, Op, Pc};
pub use traits::Traits;
pub use verify::InvalidProgram;

use crate::memory::{Object, Range, Statics, Word};

/// A program that is ready to run.
pub struct Executable {
    /// With the machine's own code at the end.
    pub(crate) program: Program,
    pub(crate) builtins: Builtins,
    /// The most slots that a frame uses.
    pub(crate) frame_slots: usize,
    pub(crate) is_observed: bool,
    /// Whether the code tells where its calls begin, so that repeats can be counted.
    pub(crate) marks_calls: bool,
    pub(crate) has_threads: bool,
    /// Whether it has encapsulated searches or `catch`.
    pub(crate) encapsulates: bool,
    pub(crate) sites: SiteCounts,
    traits: OnceCell<Box<[Traits]>>,
    ops: Vec<Op>,
    start: Pc,
    pub(crate) liveness: Liveness,
    constants: Constants,
    /// By address: for the entry of a selector function, its field.
    selectors: Box<[Option<u16>]>,
    #[cfg(native)]
    pub(crate) native: NativeCode,
}

/// What the native tier adds to an executable.
#[cfg(native)]
#[derive(Default)]
pub struct NativeCode {
    /// Once this is set, the interpreter's loop calls it in place of the running op's handler.
    pub gate: std::cell::Cell<Option<Handler>>,
    /// It owns the code that handlers point to.
    pub tier: OnceCell<Box<dyn std::any::Any>>,
}

impl Executable {
    /// `choose_handlers` is given the verified program with the machine's own code.
    pub(crate) fn new(
        mut program: Program,
        is_observed: bool,
        choose_handlers: impl FnOnce(&Program) -> Vec<Handler>,
    ) -> Result<Executable, InvalidProgram> {
        verify::check_structure(&program)?;
        let builtins = Builtins::append_to(&mut program);
        let liveness = Liveness::of(&program, 0);
        verify::check_initialization(&program, &liveness)?;
        let constants = Constants::build(&program)
            .map_err(|_| InvalidProgram("its constants do not fit in memory".into()))?;
        let (mut ops, sites) = decode::decode(&program, &liveness, &constants, choose_handlers(&program));
        let mut selectors = vec![None; program.code.len()].into_boxed_slice();
        for function in &program.functions {
            selectors[function.entry.0 as usize] = function.selects;
        }
        let arities = program.functions.iter().map(|function| usize::from(function.arity));
        let frame_slots = arities.fold(liveness.frame_slots(), usize::max);
        let marks_calls = is_observed && program.code.contains(&Instruction::Begin {});
        let uses = |primitives: &[Primitive]| {
            let own_code = &program.code[..builtins.halt.0 as usize];
            own_code.iter().any(
                |it| matches!(it, Instruction::Primitive { primitive, .. } if primitives.contains(primitive)),
            )
        };
        let has_threads = uses(&[Primitive::Spawn]);
        let encapsulates =
            uses(&[Primitive::Search, Primitive::Rewrite, Primitive::SearchFirst, Primitive::Catch]);
        Ok(Executable {
            program,
            builtins,
            frame_slots,
            is_observed,
            marks_calls,
            has_threads,
            encapsulates,
            sites,
            traits: OnceCell::new(),
            start: Pc::first(&mut ops),
            ops,
            liveness,
            constants,
            selectors,
            #[cfg(native)]
            native: NativeCode::default(),
        })
    }

    /// With the machine's own code at the end.
    pub fn program(&self) -> &Program {
        &self.program
    }

    pub(crate) fn start(&self) -> Pc {
        self.start
    }

    /// # Safety
    /// No op is running, and the handler does what the op's instruction says for as long as it is set.
    #[cfg(native)]
    #[allow(unsafe_code)]
    pub(crate) unsafe fn set_handler(&self, address: u32, handler: Handler) {
        assert!((address as usize) < self.ops.len());
        // SAFETY: the op exists, and references to ops last only while one runs.
        unsafe { self.start.at(address).set_handler(handler) }
    }

    pub(crate) fn pc(&self, entry: Entry) -> Pc {
        self.start().at(entry.0)
    }

    pub(crate) fn op(&self, address: u32) -> &Op {
        &self.ops[address as usize]
    }

    pub(crate) fn address(&self, pc: Pc) -> u32 {
        pc.address_from(self.start())
    }

    pub(crate) fn span(&self, address: u32) -> Span {
        self.program.sites[address as usize].span
    }

    /// The slots that the code from this address on may read.
    #[inline]
    pub(crate) fn live(&self, address: u32) -> LiveSlots<'_> {
        self.liveness.at(address as usize)
    }

    #[inline(always)]
    pub(crate) fn constant(&self, id: ConstantId) -> Word {
        self.constants.values[id.0 as usize]
    }

    #[inline(always)]
    pub(crate) fn constant_range(&self) -> Range {
        self.constants.block.range()
    }

    #[inline(always)]
    pub(crate) fn is_constant(&self, object: Object) -> bool {
        self.constant_range().contains(object.address())
    }

    #[inline]
    pub(crate) fn traits(&self, address: u32) -> Traits {
        self.traits.get_or_init(|| traits::of(&self.program))[address as usize]
    }

    /// `IOResult ()`, which most actions return.
    pub(crate) fn unit_result(&self) -> Word {
        self.constants.unit_result
    }

    /// A cell that has a value, and so takes no update.
    pub(crate) fn spent_cell(&self) -> Object {
        self.constants.spent_cell
    }

    pub(crate) fn statics(&self) -> Statics<'_> {
        Statics { constants: self.constant_range(), selectors: &self.selectors }
    }
}
