//! Superinstructions.
use super::Handler;
use std::any::TypeId;
pub(super) fn fuse(_operations: &[TypeId], _handlers: &mut [Handler]) {}
