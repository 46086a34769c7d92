//! The `nvm` binary, used as people use it.

mod cases;
mod demand;
mod isa;
mod process;
mod study;
