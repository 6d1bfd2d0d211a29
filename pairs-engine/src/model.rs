//! Fitted neural networks, which rules ask for evidence with `MULT ODDS BY MODEL`.
//!
//! Every sum runs in a fixed order and uses only exactly rounded operations, so all processors give the same answer.

mod example;
mod format;
pub(crate) mod input;
pub(crate) mod kernel;
mod network;
pub(crate) mod parts;
mod regions;

use std::{borrow::Cow, fmt};

pub use self::format::ModelError;
use self::{
    input::Input,
    network::Network,
    parts::{Calibration, Setting},
};
use crate::{InputKind, Range, Sample};

/// A checked model file, ready to weigh samples. Threads can share one.
#[derive(Clone)]
pub struct Model {
    /// The whole file. The dense layers' weights, which are nearly all of it, are read in place.
    bytes: Cow<'static, [u8]>,
    groups: Vec<String>,
    /// By setting, then by group.
    calibrations: Vec<Option<Calibration>>,
    /// The outputs of the networks for one kind of input are averaged.
    for_curves: Vec<Network>,
    for_lists: Vec<Network>,
}

/// What a model makes of one sample.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Evaluation {
    log_factors: Vec<Option<f64>>,
    unfamiliar: bool,
}

impl Evaluation {
    /// The natural logarithm of the factor on a group's odds, before any bound. `None` where the model has no say.
    pub fn log_factor(&self, output: usize) -> Option<f64> {
        *self.log_factors.get(output)?
    }

    /// Whether the sample is a curve unlike those that the model was fitted on.
    pub fn is_unfamiliar(&self) -> bool {
        self.unfamiliar
    }
}

impl Model {
    /// The largest model file, in bytes.
    pub const MAX_BYTES: usize = 3_000_000;

    /// Checks all of a model file, and keeps a copy of it.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ModelError> {
        Self::from_cow(Cow::Owned(format::within_limit(bytes)?.to_vec()))
    }

    /// Checks all of a model file that it may keep, and copies next to nothing.
    pub fn from_cow(bytes: Cow<'static, [u8]>) -> Result<Self, ModelError> {
        format::read(bytes)
    }

    /// The model file.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The name of the group of each output.
    pub fn groups(&self) -> &[String] {
        &self.groups
    }

    /// The evidence of `sample` for every group.
    pub fn evaluate(&self, sample: &Sample) -> Evaluation {
        self.evaluate_input(&Input::new(sample))
    }

    /// Up to three regions whose bands did most to move one output the way it went, the weightiest first.
    ///
    /// There are none if no band matters much, as when the evidence is that a band is missing. This costs as much as
    /// [`Self::regions_by_output`].
    pub fn regions(&self, sample: &Sample, output: usize) -> Vec<Range> {
        self.regions_by_output(sample).into_iter().nth(output).unwrap_or_default()
    }

    /// The [regions](Self::regions) of every output, for the cost of up to 76 evaluations.
    pub fn regions_by_output(&self, sample: &Sample) -> Vec<Vec<Range>> {
        regions::by_output(self, &Input::new(sample))
    }

    /// The mean of the networks' outputs, before calibration, if there is a network for this kind of input.
    pub fn outputs(&self, input: &Input) -> Option<Vec<f32>> {
        let networks = if input.setting.kind == InputKind::Curve { &self.for_curves } else { &self.for_lists };
        let mut each = networks.iter().map(|network| network.run(&self.bytes, input));
        let mut sums = each.next()?;
        each.for_each(|outputs| sums.iter_mut().zip(outputs).for_each(|(sum, output)| *sum += output));
        sums.iter_mut().for_each(|sum| *sum /= networks.len() as f32);
        Some(sums)
    }

    fn evaluate_input(&self, input: &Input) -> Evaluation {
        let is_curve = input.setting.kind == InputKind::Curve;
        let outputs = self.outputs(input).unwrap_or_default();
        let log_factor = |(calibration, &output): (&Option<Calibration>, &f32)| {
            calibration.map(|calibration| f64::from(calibration.apply(output))).filter(|value| value.is_finite())
        };
        Evaluation {
            log_factors: self.calibrations_in(input.setting).iter().zip(&outputs).map(log_factor).collect(),
            unfamiliar: is_curve && outputs.last().is_some_and(|&strangeness| strangeness > 0.0),
        }
    }

    fn calibrations_in(&self, setting: Setting) -> &[Option<Calibration>] {
        &self.calibrations[setting.index() * self.groups.len()..][..self.groups.len()]
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Model({} groups, {} bytes)", self.groups.len(), self.bytes.len())
    }
}

#[cfg(test)]
mod tests;
