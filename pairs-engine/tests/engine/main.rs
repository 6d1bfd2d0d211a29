//! The interpreter against a literal model of the paper's algorithm, and the stream against damage.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod chart_iv;
mod generate;
mod interpreter;
mod stream;
