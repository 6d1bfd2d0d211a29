//! What one group's rules are fitted to: a probability and a weight for each row.

use super::cases::Input;

/// The tilt goes with this power of a group's rarity, up to a limit.
const TILT_POWER: f32 = 0.55;
const MOST_TILT: f32 = 3.5;

pub(super) struct Aim {
    pub(super) targets: Vec<f32>,
    pub(super) weights: Vec<f32>,
}

impl Aim {
    /// From each row's label and the teacher's opinion of it, if there is one.
    pub(super) fn new(
        input: Input,
        rows: impl Iterator<Item = (bool, Option<f32>)>,
        weights: impl Iterator<Item = f32>,
    ) -> Self {
        // The share of a target that is the opinion. On vapours the rules do about as well as the teacher.
        let trust = if input == Input::Vapor { 0.5 } else { 0.62 };
        let targets = rows.map(|(holds, opinion)| {
            let label = f32::from(holds);
            opinion.map_or(label, |opinion| trust * opinion + (1.0 - trust) * label)
        });
        Self { targets: targets.collect(), weights: weights.collect() }
    }

    /// How many spectra's worth of the group there is.
    pub(super) fn positives(&self) -> f32 {
        self.targets.iter().zip(&self.weights).map(|(target, weight)| target * weight).sum()
    }

    /// Weighs a rare group's positives up and a common one's down, which multiplies the fitted odds by as much.
    ///
    /// Left alone, a rare group is seldom reported. A common one comes out too probable, since blends hold more groups
    /// than compounds do and its subtypes lift it later. Papers describe molecules as large as the blends.
    pub(super) fn tilted(mut self, input: Input) -> Self {
        let (level_at, least) = match input {
            Input::Condensed => (0.045, 0.66),
            Input::PeakList => (0.055, 0.75),
            Input::Vapor => (0.07, 0.8),
            Input::BandList => (0.07, 1.0),
        };
        let rarity = level_at * self.weights.iter().sum::<f32>() / self.positives().max(1e-6);
        let tilt = rarity.powf(TILT_POWER).clamp(least, MOST_TILT);
        for (target, weight) in self.targets.iter_mut().zip(&mut self.weights) {
            let total = tilt * *target + 1.0 - *target;
            (*target, *weight) = (tilt * *target / total, *weight * total);
        }
        self
    }
}
