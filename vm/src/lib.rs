//! The lazy narrowing machine. It runs [`nvm_bytecode::Program`]s and knows nothing of the compiler.
//!
//! [`Executable::load`] verifies a program, and a [`Run`] yields its answers one at a time.
//! `isa.md` in the repository describes words, frames, choice points and the trail.
#![deny(unsafe_code)]

mod code;
mod context;
mod machine;
mod memory;
mod observer;
mod outcome;
mod primitives;
mod print;
mod run;
mod strategy;
mod world;

pub use code::{Executable, InvalidProgram};
pub use context::{Counts, Limits, Options};
pub use machine::Scene;
pub use observer::{Failure, Observation, Observer, Place, Redo, Site, Term, TraceKinds, Watch};
pub use outcome::{Deadlock, ErrorKind, Limit, RuntimeError, Stop};
pub use run::{Answer, Run};
pub use strategy::Strategy;
pub use world::Streams;
