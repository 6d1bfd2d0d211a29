//! Scores, tunes and learns CONCISE rules against labelled infrared spectra.

mod dataset;
mod error;
mod progress;
pub mod score;

pub use dataset::{Dataset, Labelled, Skipped};
pub use error::Error;
pub use progress::{Progress, Silent};
