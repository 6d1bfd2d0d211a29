//! A spectrum as its input holds it, before any correction.

use pairs_engine::{Medium, Peak};
use serde::{Deserialize, Serialize};

/// One spectrum of an input, with what the input says about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spectrum {
    /// Its title, or the name of its column or sheet.
    pub title: Option<String>,
    /// The formula in its header, as written.
    pub formula: Option<String>,
    /// The medium in its header.
    pub medium: Option<Medium>,
    /// Its points or peaks.
    pub data: Data,
    /// What was assumed or passed over in reading it.
    pub warnings: Vec<String>,
}

impl Spectrum {
    /// A spectrum with no header.
    pub fn new(data: Data) -> Self {
        Self { title: None, formula: None, medium: None, data, warnings: Vec::new() }
    }
}

/// What a spectrum consists of.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Data {
    /// A measured curve.
    Curve(RawCurve),
    /// All of a spectrum's peaks.
    Peaks(Vec<Peak>),
    /// A selection of its bands.
    Bands(Vec<Peak>),
}

/// A curve as read.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RawCurve {
    /// The positions in cm-1, in the input's order. All are finite, and they never turn back, but one may repeat.
    pub x: Vec<f64>,
    /// The input's own values, one for each position. A missing one is NaN.
    pub y: Vec<f64>,
    /// What the values are.
    pub y_unit: YUnit,
}

/// What a curve's positions are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum XUnit {
    /// Wavenumbers, in cm-1.
    Wavenumbers,
    /// Wavelengths, in micrometres.
    Micrometres,
}

/// What a curve's values are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum YUnit {
    /// Absorbance.
    Absorbance,
    /// Transmittance as a fraction.
    Transmittance,
    /// Transmittance in percent.
    PercentTransmittance,
    /// Reflectance as a fraction.
    Reflectance,
    /// Reflectance in percent.
    PercentReflectance,
    /// Any other measure whose bands point up, such as log(1/R) or an absorption coefficient.
    Other,
}
