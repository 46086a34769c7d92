//! What the compiler knows of an executable: a copy, which can go to another thread.

use std::ops::Range;

use fxhash::FxHashMap;
use nvm_bytecode::{ConId, Constant, Entry, Instruction as I, Liveness, MAX_APPLIED, Primitive, Program};

use super::layout::{OP_BYTES, WORD};
use super::piece::Table;
use crate::code::{Executable, Handler, Op};

/// The ways in which the program's code starts a function.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    pub is_called: bool,
    pub is_suspended: bool,
    /// The most arguments that a partial application of it lacks.
    pub most_missing: usize,
}

pub struct Source {
    pub program: Program,
    pub liveness: Liveness,
    /// With the interpreter's handlers.
    ops: Vec<Op>,
    /// The machine's code for applying a function value to one, two and three arguments.
    pub apply: [Entry; MAX_APPLIED],
    pub enter: Entry,
    pub fail: Entry,
    /// Without floats, a comparison needs no code for them.
    pub has_floats: bool,
    /// Whether code for protected frames and for marks would pay. Without it, the interpreter does that.
    pub has_choices: bool,
    pub has_marks: bool,
    /// Without free variables, no result is a cell.
    pub has_variables: bool,
    /// No term is read from text or from a global, so every value has the type that the code expects.
    pub is_well_typed: bool,
    uses: FxHashMap<Entry, Uses>,
    /// The addresses of the executable's first op, and of its tables of entry points.
    first_op: usize,
    tables: usize,
    /// The addresses that generated code can have.
    pub generated: Range<usize>,
}

// SAFETY: the pointers in the ops are only written into generated code, never followed.
#[allow(unsafe_code)]
unsafe impl Send for Source {}

impl Source {
    /// The executable's handlers are still those of the interpreter.
    pub fn of(executable: &Executable, shares: bool, tables: usize, generated: Range<usize>) -> Source {
        let program = executable.program.clone();
        let is_about_floats = |instruction: &I| match instruction {
            I::Primitive { primitive, .. } => primitive.name().contains("Float"),
            other => matches!(other, I::Float { .. }),
        };
        let has_choices = program.code.iter().any(|it| matches!(it, I::Try { .. } | I::Free { .. }));
        let is_unchecked = |instruction: &I| {
            matches!(instruction, I::Primitive { primitive: Primitive::MakeTerm | Primitive::ReadGlobal, .. })
        };
        let is_well_typed = !program.code.iter().any(is_unchecked);
        Source {
            has_choices,
            has_variables: !is_well_typed || program.code.iter().any(|it| matches!(it, I::Free { .. })),
            has_marks: has_choices && shares,
            is_well_typed,
            liveness: executable.liveness.clone(),
            ops: (0..program.code.len() as u32).map(|address| *executable.op(address)).collect(),
            apply: executable.builtins.apply,
            enter: executable.builtins.enter,
            fail: executable.builtins.fail,
            has_floats: program.code.iter().any(is_about_floats)
                || program.constants.iter().any(|constant| matches!(constant, Constant::Float(_))),
            uses: uses(&program, executable.builtins.unify),
            first_op: executable.start().host_address(),
            tables,
            generated,
            program,
        }
    }

    pub fn instruction(&self, address: u32) -> I {
        self.program.code[address as usize]
    }

    pub fn op(&self, address: u32) -> &Op {
        &self.ops[address as usize]
    }

    pub fn interpreter(&self, address: u32) -> Handler {
        self.op(address).handler
    }

    pub fn pc(&self, address: u32) -> i64 {
        self.first_op as i64 + i64::from(address) * OP_BYTES
    }

    pub fn table(&self, table: Table) -> i64 {
        self.tables as i64 + (table.number() * self.ops.len()) as i64 * WORD
    }

    /// Whether a pointer that is matched with this constructor cannot be to another.
    pub fn is_only_one_with_fields(&self, con: ConId) -> bool {
        let is_tuple = self.program.constructor(con).name.starts_with("(,");
        self.is_well_typed && (is_tuple || con == ConId::CONS || con == ConId::IO_RESULT)
    }

    pub fn uses(&self, function: Entry) -> Uses {
        self.uses.get(&function).copied().unwrap_or_default()
    }

    pub fn arity(&self, function: Entry) -> usize {
        self.program.function_at(function.0).arity.into()
    }

    /// The addresses from this one to the end of its function.
    pub fn rest_of_function(&self, address: u32) -> Range<u32> {
        address..self.program.code_range(self.program.function_index(address)).end as u32
    }

    pub fn live(&self, address: u32) -> impl Iterator<Item = usize> {
        self.liveness.at(address as usize)
    }

    pub fn is_live(&self, address: u32, slot: usize) -> bool {
        self.liveness.at(address as usize).contains(slot)
    }
}

fn uses(program: &Program, unify: Entry) -> FxHashMap<Entry, Uses> {
    let mut uses = FxHashMap::<Entry, Uses>::default();
    let mut partials = vec![];
    for instruction in &program.code {
        match *instruction {
            I::Call { function, .. }
            | I::TailCall { function, .. }
            | I::CallOnce { function, .. }
            | I::TailCallOnce { function, .. } => uses.entry(function).or_default().is_called = true,
            I::Suspend { function, .. }
            | I::Speculate { function, .. }
            | I::SpeculateAdd { function, .. } => uses.entry(function).or_default().is_suspended = true,
            I::Unify { .. } | I::Primitive { primitive: Primitive::Match, .. } => {
                uses.entry(unify).or_default().is_called = true
            }
            I::Close { function, missing, .. } => partials.push((function, missing)),
            _ => {}
        }
    }
    partials.extend(program.constants.iter().filter_map(|constant| match constant {
        Constant::Partial { function, missing, .. } => Some((*function, *missing)),
        _ => None,
    }));
    for (function, missing) in partials {
        let most = &mut uses.entry(function).or_default().most_missing;
        *most = (missing as usize).max(*most);
    }
    uses
}
