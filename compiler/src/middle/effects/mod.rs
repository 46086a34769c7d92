//! The effect analysis: what evaluating an expression may do, besides giving a value.
//!
//! A pass asks at one of three prices. An [`Inventory`] is one walk, and tells what occurs anywhere in
//! the program. A [`CallGraph`] is one more, and tells what each function reaches. An [`EffectAnalysis`]
//! is a fixed point, and tells the [`Latent`] effects of each expression:
//! those on the way to head normal form, and those that wait inside the value.
//!
//! ```text
//!                    now        later
//! 0 ? 1              CHOOSES
//! [0 ? 1]                       CHOOSES
//! [0 ? 1] ? failed   CHOOSES,   CHOOSES
//!                    FAILS
//! ```
//!
//! Here `VARIABLES` says that a value may be a free variable. Narrowing it counts as `CHOOSES`,
//! and waiting for it as `FAILS`, since the wait may never end.
//!
//! All describe the program as it stands, so they are made anew after a rewriting that may change their answers.

mod analysis;
mod calls;
mod flow;
mod inventory;
mod latent;

pub use analysis::{Context, ContextId, EffectAnalysis};
pub use calls::CallGraph;
pub use inventory::Inventory;
pub use latent::{Latent, STOPS, own_effects};
