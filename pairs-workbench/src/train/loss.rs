//! What training minimises: the log loss of the rules' odds times the model's bounded factor.

use super::examples::Target;

/// The most that the model may multiply or divide a group's odds by.
pub(super) const BOUND: f32 = 300.0;

/// Positives count for more in a group that is rarer than this, by a power of its rarity and up to a limit.
/// More weight reports rare groups more often, and overstates their probabilities.
const RARE_BELOW: f32 = 0.1;
const RARITY_POWER: f32 = 0.3;
const MOST_WEIGHT: f32 = 2.5;

pub(super) struct Loss {
    /// For each group, how much a spectrum with it counts against one without.
    class_weights: Vec<f32>,
    /// For each group, the output of its parent.
    parents: Vec<Option<usize>>,
}

impl Target {
    /// The group's log-odds once the model has had its say.
    pub(super) fn log_odds(self, log_factor: f32) -> f32 {
        self.offset + bounded(log_factor)
    }

    pub(super) fn probability(self, log_factor: f32) -> f32 {
        1.0 / (1.0 + (-self.log_odds(log_factor)).min(30.0).exp())
    }

    pub(super) fn log_loss(self, log_factor: f32) -> f32 {
        let against = self.log_odds(log_factor) * if self.holds { -1.0 } else { 1.0 };
        against.max(0.0) + (-against.abs()).exp().ln_1p()
    }

    fn error(self, log_factor: f32) -> f32 {
        self.probability(log_factor) - f32::from(self.holds)
    }

    /// The slope of the log loss. Beyond the bound that is flat, but an output on the wrong side is still led back.
    fn slope(self, log_factor: f32) -> f32 {
        let error = self.error(log_factor);
        if error * (log_factor - bounded(log_factor)) < 0.0 { 0.0 } else { error }
    }
}

fn bounded(log_factor: f32) -> f32 {
    log_factor.clamp(-BOUND.ln(), BOUND.ln())
}

impl Loss {
    pub(super) fn new(prevalences: &[f32], parents: Vec<Option<usize>>) -> Self {
        let weight = |prevalence: &f32| (RARE_BELOW / prevalence).powf(RARITY_POWER).clamp(1.0, MOST_WEIGHT);
        Self { class_weights: prevalences.iter().map(weight).collect(), parents }
    }

    /// One group's weighted log loss, and its weighted squared error, which one wrongly labelled spectrum cannot swamp.
    pub(super) fn values(&self, group: usize, target: Target, log_factor: f32) -> [f32; 2] {
        let weight = if target.holds { self.class_weights[group] } else { 1.0 };
        [target.log_loss(log_factor), target.error(log_factor).powi(2)].map(|value| weight * value)
    }

    /// The slope of one example's weighted log loss along each output.
    pub(super) fn gradient(&self, targets: &[Option<Target>], outputs: &[f32]) -> impl Iterator<Item = f32> {
        let each = targets.iter().zip(outputs).zip(self.weights(targets));
        each.map(|((target, &output), weight)| target.map_or(0.0, |target| weight * target.slope(output)))
    }

    /// A parent weighs as much as the rarest of its subtypes that is present. The closing rules hold a subtype to its
    /// parent's probability, so they would otherwise take back what the subtype's weight gave it.
    fn weights(&self, targets: &[Option<Target>]) -> Vec<f32> {
        let holds = |group: &usize| targets[*group].is_some_and(|target| target.holds);
        let mut weights = vec![1.0_f32; targets.len()];
        for (group, &weight) in self.class_weights.iter().enumerate().filter(|(group, _)| holds(group)) {
            let lineage = std::iter::successors(Some(group), |&group| self.parents[group]).take(self.parents.len());
            lineage.filter(holds).for_each(|group| weights[group] = weights[group].max(weight));
        }
        weights
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gradient_is_the_derivative_and_pushes_no_further_than_the_bound() {
        let loss = Loss::new(&[0.01], vec![None]);
        let slope = |target, at| loss.gradient(&[Some(target)], &[at]).sum::<f32>();
        for (holds, at) in [(true, -1.0), (false, 2.0), (true, 7.0), (false, -7.0)] {
            let target = Target { offset: -1.5, holds };
            let value = |at: f32| loss.values(0, target, at)[0];
            let rise = (value(at + 0.01) - value(at - 0.01)) / 0.02;
            assert!((rise - slope(target, at)).abs() < 1e-3);
        }
        assert!(slope(Target { offset: 0.0, holds: false }, 7.0) > 0.9);
    }

    #[test]
    fn a_parent_takes_the_weight_of_a_rare_subtype_only_where_that_is_present() {
        let loss = Loss::new(&[0.5, 0.2, 1e-4], vec![None, Some(0), Some(1)]);
        let weights = |labels: [bool; 3]| loss.weights(&labels.map(|holds| Some(Target { offset: 0.0, holds })));
        assert_eq!(weights([true, true, true]), [MOST_WEIGHT; 3]);
        assert_eq!(weights([true, true, false]), [1.0; 3]);
    }
}
