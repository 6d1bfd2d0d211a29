//! A small model whose answers are known, for tests of whatever uses one.

use super::{
    Model, ModelError,
    input::{BINS, CHANNELS, CONTEXT, INTENSITY, position},
    parts::{Calibration, Dense, Layers, ModelParts, Setting},
};
use crate::{InputKind, Range};

impl Model {
    /// For each `(group, range, with, without)`, the factor is `with` if a peak lies in the range, and `without` if none
    /// lies within 20 cm-1 of it. It has a say only on `kinds`. A curve with no peaks is unfamiliar.
    #[doc(hidden)]
    pub fn example(groups: &[(&str, Range, f32, f32)], kinds: &[InputKind]) -> Result<Self, ModelError> {
        let ranges: Vec<Range> = groups.iter().map(|group| group.1).chain([Range::new(4000, 400)]).collect();
        let size = ranges.len();
        // Each hidden unit is 1 until a peak in its range drives it to 0.
        let mut hidden = Dense { weights: vec![0.0; (BINS * CHANNELS + CONTEXT) * size], bias: vec![1.0; size] };
        for (unit, range) in ranges.iter().enumerate() {
            for bin in (0..BINS).filter(|&bin| range.contains(position(bin as f32) as u16)) {
                hidden.weights[(bin * CHANNELS + INTENSITY) * size + unit] = -100.0;
            }
        }
        let mut last = Dense { weights: vec![0.0; (size + CONTEXT) * size], bias: Vec::new() };
        let logs = groups.iter().map(|&(_, _, with, without)| (with.ln(), without.ln())).chain([(-1.0, 1.0)]);
        for (unit, (with, without)) in logs.enumerate() {
            last.weights[unit * size + unit] = without - with;
            last.bias.push(with);
        }
        let say =
            |setting: Setting| kinds.contains(&setting.kind).then_some(Calibration { slope: 1.0, intercept: 0.0 });
        let layers = Layers { convolutions: Vec::new(), dense: vec![hidden, last] };
        ModelParts {
            groups: groups.iter().map(|group| group.0.to_owned()).collect(),
            calibrations: Setting::ALL.into_iter().flat_map(|setting| vec![say(setting); groups.len()]).collect(),
            for_curves: vec![layers.clone()],
            for_lists: vec![layers],
        }
        .build()
    }
}
