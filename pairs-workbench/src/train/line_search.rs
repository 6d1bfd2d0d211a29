//! Chooses the straight line from the networks' outputs to their factors, on held-out examples.
//!
//! One line serves all groups, since most have too few held-out positives for their own.

use pairs_engine::internal::model::Calibration;
use rayon::prelude::*;

use super::{calibrate::Prediction, examples::Target};

/// The slopes and intercepts that are tried, in tenths. Held-out lists come from few authors, whose habits must not
/// silence the model.
const SLOPES: std::ops::RangeInclusive<i8> = 5..=13;
const INTERCEPTS: std::ops::RangeInclusive<i8> = -12..=12;
/// How hard a line is drawn towards changing nothing, in units of log loss. It matters for small datasets.
const STIFFNESS: f64 = 10.0;
/// The calibration error that a line may have for the sake of finding more groups. Spectra from other sources than the
/// held-out ones show a larger one.
const ALLOWED_ERROR: f64 = 0.035;
/// With fewer examples than this, F1 and calibration error are mostly chance.
const ENOUGH_EXAMPLES: usize = 300;
/// A group counts towards the macro F1 from this many positive examples.
const LEAST_POSITIVES: usize = 10;

/// One group of one example.
struct Case {
    group: usize,
    target: Target,
    output: f32,
    weight: f64,
    has_formula: bool,
}

struct Figures {
    line: Calibration,
    log_loss: f64,
    macro_f1: f64,
    /// The larger of that with a formula and that without.
    calibration_error: f64,
}

/// The line with the best macro F1 among those that are well calibrated, or at least as well as the line of least log
/// loss. With few examples, it is that line.
pub(super) fn best_line(predictions: &[&Prediction], groups: usize) -> Calibration {
    let cases = cases(predictions, groups);
    let mut positives = vec![0; groups];
    cases.iter().for_each(|case| positives[case.group] += usize::from(case.target.holds));
    let scored: Vec<usize> = (0..groups).filter(|&group| positives[group] >= LEAST_POSITIVES).collect();
    let tenths = |value: i8| f32::from(value) / 10.0;
    let lines = SLOPES.flat_map(|slope| INTERCEPTS.map(move |intercept| [slope, intercept].map(tenths)));
    let lines: Vec<_> = lines.map(|[slope, intercept]| Calibration { slope, intercept }).collect();
    let all: Vec<Figures> = lines.par_iter().map(|&line| figures(line, &cases, groups, &scored)).collect();

    let likeliest = all.iter().min_by(|a, b| a.log_loss.total_cmp(&b.log_loss));
    let chosen = likeliest.and_then(|likeliest| {
        if predictions.len() < ENOUGH_EXAMPLES {
            return Some(likeliest);
        }
        let allowed = all.iter().filter(|it| it.calibration_error <= likeliest.calibration_error.max(ALLOWED_ERROR));
        allowed.max_by(|a, b| a.macro_f1.total_cmp(&b.macro_f1).then(b.log_loss.total_cmp(&a.log_loss)))
    });
    chosen.map_or(Calibration { slope: 1.0, intercept: 0.0 }, |chosen| chosen.line)
}

/// Most groups of most examples are plainly absent on any line, and are left out to save time.
fn cases(predictions: &[&Prediction], groups: usize) -> Vec<Case> {
    let mut cases = Vec::new();
    for &&Prediction { ref targets, ref outputs, weight, has_formula, .. } in predictions {
        for (group, (target, &output)) in targets.iter().zip(outputs).take(groups).enumerate() {
            let matters = |target: &Target| target.holds || target.log_odds(output.max(0.5 * output)) > -6.0;
            let case = |target| Case { group, target, output, weight: weight.into(), has_formula };
            cases.extend(target.filter(matters).map(case));
        }
    }
    cases
}

fn figures(line: Calibration, cases: &[Case], groups: usize, scored: &[usize]) -> Figures {
    let mut log_loss = 0.5 * STIFFNESS * f64::from((line.slope - 1.0).powi(2) + line.intercept.powi(2));
    // For each group: twice the right reports, and the reports plus the positives.
    let mut counts = vec![[0.0; 2]; groups];
    // Without and with a formula, for each tenth of probability: the sum of the errors, and of the weights.
    let mut bins = [[[0.0_f64; 2]; 10]; 2];
    for Case { group, target, output, weight, has_formula } in cases {
        let probability = f64::from(target.probability(line.apply(*output)));
        let (reported, holds) = (f64::from(probability >= 0.5), f64::from(target.holds));
        log_loss += weight * f64::from(target.log_loss(line.apply(*output)));
        counts[*group][0] += weight * 2.0 * reported * holds;
        counts[*group][1] += weight * (reported + holds);
        let bin = &mut bins[usize::from(*has_formula)][((10.0 * probability) as usize).min(9)];
        *bin = [bin[0] + weight * (probability - holds), bin[1] + weight];
    }
    // As in a score, the bin below 0.1 does not count.
    let error = |bins: &[[f64; 2]; 10]| {
        let total = |of_bin: fn(&[f64; 2]) -> f64| bins[1..].iter().map(of_bin).sum::<f64>();
        total(|bin| bin[0].abs()) / total(|bin| bin[1]).max(f64::MIN_POSITIVE)
    };
    let f1_sum: f64 = scored.iter().map(|&group| counts[group][0] / counts[group][1]).sum();
    Figures {
        line,
        log_loss,
        macro_f1: f1_sum / scored.len().max(1) as f64,
        calibration_error: error(&bins[0]).max(error(&bins[1])),
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use pairs_engine::internal::model::Setting;

    use super::*;

    /// Outputs that are twice too sure, and too high by 1.
    fn overconfident(count: usize) -> Vec<Prediction> {
        let mut rng = Rng::with_seed(1);
        let prediction = |_| {
            let log_odds = 6.0 * rng.f32() - 4.0;
            let holds = rng.f32() < 1.0 / (1.0 + (-log_odds).exp());
            Prediction {
                setting: Setting::ALL[0],
                is_original: true,
                has_formula: false,
                weight: 1.0,
                outputs: vec![2.0 * log_odds + 1.0],
                targets: vec![Some(Target { offset: 0.0, holds })],
            }
        };
        (0..count).map(prediction).collect()
    }

    #[test]
    fn the_line_mends_the_probabilities_and_finds_no_less_than_the_true_ones() {
        let predictions = overconfident(3000);
        let predictions: Vec<_> = predictions.iter().collect();
        let [chosen, raw, truth] = [
            best_line(&predictions, 1),
            Calibration { slope: 1.0, intercept: 0.0 },
            Calibration { slope: 0.5, intercept: -0.5 },
        ]
        .map(|line| figures(line, &cases(&predictions, 1), 1, &[0]));
        assert!(raw.calibration_error > 0.1 && chosen.calibration_error <= ALLOWED_ERROR);
        assert!(chosen.macro_f1 >= truth.macro_f1 && chosen.line.slope < 0.65);
    }

    #[test]
    fn with_no_examples_the_line_changes_nothing() {
        assert_eq!(best_line(&[], 1), Calibration { slope: 1.0, intercept: 0.0 });
    }
}
