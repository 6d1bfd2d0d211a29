//! Measures rules against labelled spectra: precision, recall, F1 and calibration.

mod compare;
mod coverage;
mod figures;
mod group_list;
mod misses;
mod plot;
mod statements;
mod trial;

pub use compare::{Change, Comparison};
pub use coverage::Coverage;
pub use figures::{Bin, GroupScore, Overall, Phase, PhaseScore};
pub use group_list::GroupList;
pub use misses::{Miss, Mistake};
use pairs_engine::{RuleSet, RuleSetId};
use rayon::prelude::*;
use serde::Serialize;
pub use trial::{Options, Trial};

use crate::Progress;

/// A group is reported from this probability up.
const REPORTED_FROM: f64 = 0.5;

fn is_reported(probability: Option<f64>) -> bool {
    probability >= Some(REPORTED_FROM)
}

/// What one rule set answered for every spectrum of a [`Trial`].
#[derive(Debug)]
pub struct Answers<'a> {
    trial: &'a Trial<'a>,
    rules: &'a RuleSet,
    /// By spectrum, then by scored group. `None` is UNKNOWN.
    probabilities: Vec<Vec<Option<f64>>>,
}

/// The figures of one rule set.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Scorecard {
    /// The rules that were measured.
    pub rules: RuleSetId,
    /// How many positives a group needs to count in a macro F1.
    pub min_positives: usize,
    /// Each phase that has spectra, the condensed first.
    pub phases: Vec<PhaseScore>,
    /// The scored groups that the rules lack. They are never reported.
    pub missing_groups: Vec<String>,
}

impl<'a> Answers<'a> {
    /// Runs `rules` on every spectrum.
    pub fn new(trial: &'a Trial<'a>, rules: &'a RuleSet, progress: &dyn Progress) -> Self {
        let ids: Vec<_> = trial.groups.iter().map(|group| rules.tables().find_group(&group.name)).collect();
        progress.start("scoring", trial.cases.len());
        let answer = |case: &trial::Case| {
            let state = rules.run(&case.sample);
            progress.advance(1);
            // Rounded as in a report, so that both agree on what lies at exactly 0.5.
            let rounded = |id| state.probability(id).map(|probability| (probability * 1e6).round() / 1e6);
            ids.iter().map(|id| id.map_or(Some(0.0), rounded)).collect()
        };
        Self { trial, rules, probabilities: trial.cases.par_iter().map(answer).collect() }
    }

    /// The figures for each group and overall.
    pub fn scorecard(&self) -> Scorecard {
        let names = self.trial.groups.iter().map(|group| &group.name);
        Scorecard {
            rules: self.rules.id().clone(),
            min_positives: self.trial.min_positives,
            phases: Phase::ALL.into_iter().filter_map(|phase| PhaseScore::new(self, phase)).collect(),
            missing_groups: names.filter(|name| self.rules.tables().find_group(name).is_none()).cloned().collect(),
        }
    }

    /// Each spectrum with its answers.
    fn rows(&self) -> impl Iterator<Item = (&trial::Case<'a>, &[Option<f64>])> {
        self.trial.cases.iter().zip(self.probabilities.iter().map(Vec::as_slice))
    }
}
