//! The corrected absorbance curve that curve questions read.

use crate::{Range, ValueError};

/// Absorbance with the baseline removed and the strongest band scaled to 1, on a fixed grid.
///
/// Point `i` lies at `START + STEP * i` cm-1. A point that was not measured is NaN.
#[derive(Clone, Debug)]
pub struct Curve(Vec<f32>);

impl Curve {
    /// The position of the first point, in cm-1.
    pub const START: u16 = 400;
    /// The distance between points, in cm-1.
    pub const STEP: u16 = 2;
    /// The number of points. The last lies at 4000 cm-1.
    pub const POINTS: usize = 1801;

    /// A curve from one value for each grid point. Values are held to 0..1, and NaN is kept.
    pub fn new(mut values: Vec<f32>) -> Result<Self, ValueError> {
        if values.len() != Self::POINTS {
            return Err(ValueError(format!("a corrected curve has {} points, not {}", Self::POINTS, values.len())));
        }
        for value in &mut values {
            *value = value.clamp(0.0, 1.0);
        }
        Ok(Self(values))
    }

    /// The values, from the lowest wavenumber up.
    pub fn values(&self) -> &[f32] {
        &self.0
    }

    /// The position of a grid point, in cm-1.
    pub fn position(point: usize) -> f32 {
        f32::from(Self::START) + f32::from(Self::STEP) * point as f32
    }

    /// The unbroken runs of measured points, from the highest wavenumber down.
    pub fn measured(&self) -> Vec<Range> {
        let mut ranges = Vec::new();
        let mut first = 0;
        for run in self.0.chunk_by(|a, b| a.is_nan() == b.is_nan()) {
            if !run[0].is_nan() {
                let last = first + run.len() - 1;
                ranges.push(Range::new(Self::position(first) as u16, Self::position(last) as u16));
            }
            first += run.len();
        }
        ranges.reverse();
        ranges
    }
}

impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a == b || (a.is_nan() && b.is_nan()))
    }
}
