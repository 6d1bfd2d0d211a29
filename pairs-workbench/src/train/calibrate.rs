//! Judges a partly trained model on compounds that it has not seen: how far to trust it, and where it has no say.

use pairs_engine::{
    InputKind,
    internal::model::{Calibration, Setting},
};

use super::{examples::Target, line_search::best_line, loss::Loss};

/// The share of ordinary curves that may be called unfamiliar.
const FALSE_ALARMS: f32 = 0.005;
/// With this many real lists, those made from curves are not used to calibrate, since their compounds are smaller.
const ENOUGH_ORIGINALS: usize = 200;

/// The networks' outputs for a held-out example.
pub(super) struct Prediction {
    pub(super) setting: Setting,
    /// Whether it is the spectrum as it was given, rather than a list made from it.
    pub(super) is_original: bool,
    pub(super) has_formula: bool,
    pub(super) weight: f32,
    pub(super) outputs: Vec<f32>,
    pub(super) targets: Vec<Option<Target>>,
}

/// By setting, then by group. The model has a say where it does better than the rules alone, by either measure, in
/// that setting or on that kind of input as a whole. A stricter test would often be failed for one family of analogues.
pub(super) fn calibrations(predictions: &[Prediction], groups: usize, loss: &Loss) -> Vec<Option<Calibration>> {
    let lines = Setting::ALL.map(|setting| {
        let mut own: Vec<_> = predictions.iter().filter(|prediction| prediction.setting == setting).collect();
        if own.iter().filter(|prediction| prediction.is_original).count() >= ENOUGH_ORIGINALS {
            own.retain(|prediction| prediction.is_original);
        }
        best_line(&own, groups)
    });
    let mut gains = vec![[Gain::default(); Setting::ALL.len()]; groups];
    for Prediction { setting, outputs, targets, .. } in predictions {
        for (group, gains) in gains.iter_mut().enumerate() {
            let Some(target) = targets[group] else { continue };
            let [before, after] =
                [0.0, lines[setting.index()].apply(outputs[group])].map(|factor| loss.values(group, target, factor));
            let gain =
                Gain { measures: [before[0] - after[0], before[1] - after[1]], seen: [!target.holds, target.holds] };
            gains[setting.index()] = gains[setting.index()].plus(gain);
        }
    }
    let of_setting = |setting: Setting| {
        let (at, other_phase) = (setting.index(), Setting { vapor: !setting.vapor, ..setting }.index());
        gains.iter().map(move |gains| {
            let is_tried = gains[at].seen.contains(&true);
            (gains[at].helps() || is_tried && gains[at].plus(gains[other_phase]).helps()).then_some(lines[at])
        })
    };
    Setting::ALL.into_iter().flat_map(of_setting).collect()
}

/// How much the model lowered one group's losses, and whether spectra without and with the group were among those.
#[derive(Clone, Copy, Default)]
struct Gain {
    measures: [f32; 2],
    seen: [bool; 2],
}

impl Gain {
    fn plus(self, other: Self) -> Self {
        Self {
            measures: [0, 1].map(|at| self.measures[at] + other.measures[at]),
            seen: [0, 1].map(|at| self.seen[at] || other.seen[at]),
        }
    }

    fn helps(self) -> bool {
        self.seen == [true; 2] && self.measures.iter().any(|&gain| gain > 0.0)
    }
}

/// The strangeness that few held-out curves exceed. It takes many curves to justify one below even odds of an outlier.
pub(super) fn unfamiliar_above(predictions: &[Prediction], groups: usize) -> f32 {
    let curves = predictions.iter().filter(|prediction| prediction.setting.kind == InputKind::Curve);
    let mut strangeness: Vec<f32> = curves.map(|prediction| prediction.outputs[groups]).collect();
    strangeness.sort_by(|a, b| b.total_cmp(a));
    let allowed = (FALSE_ALARMS * strangeness.len() as f32) as usize;
    let least = if allowed >= 5 { -3.0 } else { 0.0 };
    strangeness.get(allowed).map_or(0.0, |value| value.max(least))
}
