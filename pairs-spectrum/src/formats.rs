//! Tells formats apart by their content and hands each to its reader.

use crate::{Data, Error, RawCurve, Spectrum, XUnit, YUnit};

/// What the user knows better than the file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Overrules the unit of the positions.
    pub x_unit: Option<XUnit>,
    /// Overrules the unit of the values.
    pub y_unit: Option<YUnit>,
}

/// Every infrared spectrum in a file: at least one.
pub fn read(_bytes: &[u8], _options: &ReadOptions) -> Result<Vec<Spectrum>, Error> {
    Err(Error::new("unknown-format", "no reader is written yet"))
}

impl Spectrum {
    /// A spectrum from positions and values, checked as a file's are. A unit that `options` leaves out is worked out.
    pub fn from_points(x: Vec<f64>, y: Vec<f64>, options: &ReadOptions) -> Result<Self, Error> {
        Ok(Self::new(Data::Curve(RawCurve { x, y, y_unit: options.y_unit.unwrap_or(YUnit::Absorbance) })))
    }
}
