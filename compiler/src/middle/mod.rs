//! The middle end: analyses of a linked program, and the passes that rewrite it from core to core.
//!
//! An analysis changes nothing, and any pass may ask it. No pass calls another: `pipeline` runs
//! them, in the order below.

// The analyses.

pub mod effects;

pub mod demand;

// The passes.

pub mod eager;

pub mod reentry;

pub mod invert;

pub mod optimize;

pub mod early;

pub mod distrust;

pub mod guards;

pub mod once;

pub mod sums;

pub mod flatten;
