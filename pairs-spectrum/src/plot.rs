//! A spectrum as SVG.

use pairs_engine::{Explanation, Sample};

/// Draws a sample with its peaks labelled, and shades the bands of an explanation.
pub fn plot(_sample: &Sample, _explanation: Option<&Explanation>) -> String {
    String::new()
}
