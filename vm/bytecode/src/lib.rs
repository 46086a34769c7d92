//! What the compiler and the machine agree on: instructions, primitives and programs.
#![forbid(unsafe_code)]

mod primitive;
mod span;

pub use primitive::{Effects, Operand, Primitive};
pub use span::{FileId, Span};
