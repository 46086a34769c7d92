//! The Curry compiler: source text in, bytecode out. It does no I/O and is handed its sources.
//!
//! The modules below are in the order of the pipeline. [`workspace`] drives the stages from
//! [`syntax`] to [`core`] for each module, and [`pipeline`] those from [`link`] on for each goal.
#![forbid(unsafe_code)]

pub mod base;

pub mod syntax;

pub mod resolve;

pub mod types;

pub mod core;

pub mod workspace;

pub mod link;

mod eager;

mod optimize;

pub mod demand;

mod guards;

mod codegen;

pub mod pipeline;
