//! The Curry compiler: source text in, bytecode out. It does no I/O and is handed its sources.
#![forbid(unsafe_code)]

pub mod base;

pub mod core;

pub mod demand;

pub mod resolve;

pub mod syntax;

pub mod types;

pub mod workspace;
