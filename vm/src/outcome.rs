//! The ways in which a run ends other than by running out of answers.

use nvm_bytecode::Span;

use crate::memory::OutOfMemory;

#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    Error(RuntimeError),
    Limit(Limit),
    /// The program called `exitWith`.
    Exit(i32),
    /// Nobody reads standard output any more.
    OutputClosed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Heap,
    /// The host refused memory before the heap limit was reached.
    HostMemory,
    Steps,
    Time,
    Interrupted,
}

/// In the order of the constructors of the Prelude's `IOError`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Io,
    User,
    Failure,
    Nondeterminism,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RuntimeError {
    pub kind: ErrorKind,
    pub message: String,
    /// Where it was raised, then the innermost of the expressions that needed that value.
    pub places: Vec<Span>,
}

/// A branch that ended because all its threads wait.
#[derive(Clone, Debug, PartialEq)]
pub struct Deadlock {
    /// The source function in which the waiting operation stands.
    pub function: String,
    /// The name of the variable, unless it was made by narrowing or unification.
    pub variable: Option<String>,
    /// The waiting operation, then the innermost of the expressions that need its value.
    pub places: Vec<Span>,
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Stop::Limit(limit)
    }
}

impl From<OutOfMemory> for Stop {
    fn from(_: OutOfMemory) -> Stop {
        Stop::Limit(Limit::HostMemory)
    }
}
