//! How many networks a model has, and how large they are.

use pairs_engine::internal::model::ConvolutionShape;

/// With fewer spectra than this, a large network would only learn them by heart.
const FEW_SPECTRA: usize = 500;

/// The sizes of a network.
pub(super) struct Architecture {
    /// Each with its number of output channels.
    pub(super) convolutions: Vec<(ConvolutionShape, usize)>,
    pub(super) hidden: Vec<usize>,
    pub(super) dropout: f32,
}

/// The networks for a dataset of so many spectra, each with whether it is for curves or for lists.
///
/// Networks err in different places, the more so if their shapes differ, so the mean of three beats one of their joint
/// size. Lists gain little from that. Larger networks would not fit in a model file, and would slow every answer.
pub(super) fn networks(spectra: usize) -> [(bool, Architecture); 4] {
    let plain = |width, stride| (ConvolutionShape { width, stride, pooled: false }, 16);
    let pooled = |width, stride| (ConvolutionShape { width, stride, pooled: true }, 16);
    let network = |convolutions: &[_], hidden: [usize; 2]| {
        if spectra < FEW_SPECTRA {
            Architecture { convolutions: vec![pooled(8, 4)], hidden: vec![48], dropout: 0.25 }
        } else {
            Architecture { convolutions: convolutions.to_vec(), hidden: hidden.to_vec(), dropout: 0.1 }
        }
    };
    [
        (true, network(&[pooled(8, 2), plain(6, 2)], [448, 384])),
        (true, network(&[pooled(8, 2), plain(6, 2), pooled(3, 1)], [512, 384])),
        (true, network(&[pooled(8, 2), pooled(4, 1), pooled(3, 1)], [512, 384])),
        (false, network(&[pooled(8, 2), pooled(4, 1), pooled(3, 1)], [512, 384])),
    ]
}
