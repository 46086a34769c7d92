//! Tests that need no front end. Those on Curry source are in the root package.

mod lattice;
mod programs;
mod reference;
mod rewriting;
mod soundness;
