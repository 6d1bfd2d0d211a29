//! A model as plain numbers, from which its file is written.

use crate::InputKind;

/// A kind of input in one phase. Each has its own calibration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting {
    /// How much of the spectrum there is.
    pub kind: InputKind,
    /// Whether the medium is the gas phase.
    pub vapor: bool,
}

impl Setting {
    /// Every setting, in the order of the file.
    pub const ALL: [Self; 6] = [
        Self { kind: InputKind::Curve, vapor: false },
        Self { kind: InputKind::Curve, vapor: true },
        Self { kind: InputKind::PeakList, vapor: false },
        Self { kind: InputKind::PeakList, vapor: true },
        Self { kind: InputKind::BandList, vapor: false },
        Self { kind: InputKind::BandList, vapor: true },
    ];

    /// Its place in [`Self::ALL`].
    pub fn index(self) -> usize {
        Self::ALL.iter().position(|&setting| setting == self).unwrap_or(0)
    }
}

/// The straight line from a network's output to the logarithm of a factor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Calibration {
    /// Above 0.
    pub slope: f32,
    /// The logarithm of the factor for an output of 0.
    pub intercept: f32,
}

impl Calibration {
    /// The logarithm of the factor.
    pub fn apply(self, output: f32) -> f32 {
        self.slope * output + self.intercept
    }
}

/// How a convolution moves along the spectrum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConvolutionShape {
    /// How many places each output sees. It is at least the stride.
    pub width: usize,
    /// How many places lie between two outputs.
    pub stride: usize,
    /// Whether only the larger of each two neighbouring outputs is kept.
    pub pooled: bool,
}

impl ConvolutionShape {
    /// How many places of zeros stand before the first.
    pub fn left_padding(self) -> usize {
        (self.width - self.stride) / 2
    }
}

/// A convolution, followed by a rectifier.
#[derive(Clone, Debug)]
pub struct Convolution {
    /// How it moves.
    pub shape: ConvolutionShape,
    /// By place in the window, then input channel, then output channel.
    pub weights: Vec<f32>,
    /// One for each output channel.
    pub bias: Vec<f32>,
}

/// A dense layer, followed by a rectifier unless it is the last.
#[derive(Clone, Debug)]
pub struct Dense {
    /// A row of outputs for each value of the layer before, then for each of the context.
    pub weights: Vec<f32>,
    /// One for each output.
    pub bias: Vec<f32>,
}

/// A network's layers. The last has an output for each group, and one more that is positive for a strange curve.
#[derive(Clone, Debug)]
pub struct Layers {
    /// These run first.
    pub convolutions: Vec<Convolution>,
    /// At least one.
    pub dense: Vec<Dense>,
}

/// Everything in a model file.
#[derive(Clone, Debug)]
pub struct ModelParts {
    /// The name of the group of each output.
    pub groups: Vec<String>,
    /// By [`Setting`], then by group. `None` where the model has no say.
    pub calibrations: Vec<Option<Calibration>>,
    /// The networks for curves, whose outputs are averaged. There may be none.
    pub for_curves: Vec<Layers>,
    /// The same for peak lists and band lists.
    pub for_lists: Vec<Layers>,
}
