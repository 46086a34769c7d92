//! The syntax stage, through its two entry points.

mod corpus;
