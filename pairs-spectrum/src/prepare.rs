//! From a spectrum as read to the sample that the rules see.

use pairs_engine::{Formula, Medium, Origin, Sample};

use crate::{Error, Spectrum};

/// Which formula a sample gets.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum FormulaChoice {
    /// The one in the input's header, if there is one.
    #[default]
    FromFile,
    /// None, whatever the header says.
    Without,
    /// This one.
    Given(Formula, Origin),
}

/// How a spectrum becomes a sample.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SampleOptions {
    /// Which formula to use.
    pub formula: FormulaChoice,
    /// The medium to use in place of the header's.
    pub medium: Option<(Medium, Origin)>,
    /// The least height of a peak, as a fraction of the strongest band's absorbance. By default the noise sets it.
    pub peak_threshold: Option<f64>,
}

impl Spectrum {
    /// Corrects a curve and picks its peaks, and settles the formula and the medium.
    pub fn to_sample(&self, _options: &SampleOptions) -> Result<Sample, Error> {
        Err(Error::new("no-peaks", "peak picking is not written yet"))
    }
}
