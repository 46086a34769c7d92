//! The lazy narrowing machine.
