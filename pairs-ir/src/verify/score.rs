//! How well a set of groups fits the probabilities that a spectrum gave, as a score and group by group.

use std::collections::{HashMap, HashSet};

use pairs_engine::{GroupResult, internal::State};

use super::Verdict;
use crate::assign::Groups;

/// Scores closer than this, a likelihood ratio of about 1.3, are a tie.
pub(super) const LEAST_GAP: f64 = 0.25;
/// No probability counts as less than this. Samples are impure and rules err, so no one group may outweigh all others.
const FLOOR: f64 = 0.005;
/// How much of a group's prior is divided out. All of it would give a likelihood ratio, which does not hold a rare group
/// against a structure that someone has reason to propose. But the rules' priors are only rough frequencies.
const PRIOR_SHARE: f64 = 0.5;
/// The precision and recall that are assumed of a group which was never measured, such as a laboratory's own.
const ASSUMED_ACCURACY: f64 = 0.75;
/// A limit on a misfit: the structure's account of a group is at most this probable, and the group's recall, or for an
/// unexpected one its precision, is at least this high.
type Limit = (f64, f64);
/// In a large molecule one group's bands are easily lost among the rest, so more is asked of a missing group.
const DOUBTFUL_IF_MISSING: [Limit; 2] = [(0.05, 0.75), (0.01, 0.5)];
const DOUBTFUL_IF_UNEXPECTED: [Limit; 2] = [(0.1, 0.75), (0.02, 0.5)];
/// A structure has dozens of groups that could be misread, and few true ones should be called a conflict.
const CONFLICT: [Limit; 2] = [(0.0002, 0.8), (0.0001, 0.6)];
/// An impurity can add a band but not take one away, so less will do for a missing group that is seldom missed.
const CONFLICT_IF_MISSING: Limit = (0.001, 0.9);
/// A missing and an unexpected group are a conflict together, since no one impurity or misreading explains both.
const MISSING_OF_A_PAIR: Limit = (0.01, 0.75);
const UNEXPECTED_OF_A_PAIR: Limit = (0.01, 0.8);
/// A rare group is improbable whatever the spectrum, so it is missing only below this share of its prior, unless it is
/// seldom missed.
const MISSING_SHARE_OF_PRIOR: f64 = 1.0 / 3.0;
const SELDOM_MISSED_FROM: f64 = 0.85;

/// The groups that have a pattern.
pub(super) struct Scorer<'a> {
    pub(super) terms: Vec<Term<'a>>,
}

/// One group's part in a score.
pub(super) struct Term<'a> {
    pub(super) group: &'a GroupResult,
    prior: Option<f64>,
    /// The nearest group above it that has a pattern too, with its prior.
    parent: Option<(&'a GroupResult, Option<f64>)>,
}

impl<'a> Scorer<'a> {
    /// `outcome` is the run that gave `groups`.
    pub(super) fn new(groups: &Groups<'a>, outcome: &State<'_>) -> Self {
        let tables = outcome.tables();
        let with_pattern = Vec::from_iter(tables.reported_groups().filter(|&id| tables.group(id).pattern.is_some()));
        let priors: HashMap<_, _> =
            with_pattern.iter().map(|&id| (tables.group(id).name.as_str(), outcome.prior(id))).collect();
        let terms = with_pattern.iter().filter_map(|&id| {
            let group = groups.get(&tables.group(id).name)?;
            let parent = groups.ancestors(group).find_map(|above| Some((above, *priors.get(above.name.as_str())?)));
            Some(Term { group, prior: outcome.prior(id), parent })
        });
        Self { terms: terms.collect() }
    }

    /// To three decimals.
    pub(super) fn score(&self, present: &HashSet<&str>) -> f64 {
        let sum: f64 = self.terms.iter().map(|term| term.score(present)).sum();
        (sum * 1000.0).round() / 1000.0
    }
}

impl Term<'_> {
    fn precision(&self) -> f64 {
        self.group.precision.unwrap_or(ASSUMED_ACCURACY)
    }

    fn recall(&self) -> f64 {
        self.group.recall.unwrap_or(ASSUMED_ACCURACY)
    }

    /// How probable it is that the group is as the structure has it, against its prior and weighted by its F1.
    pub(super) fn score(&self, present: &HashSet<&str>) -> f64 {
        let Some(probability) = self.group.probability else { return 0.0 };
        let after = self.log_probability(present, probability, self.parent.and_then(|it| it.0.probability));
        let before = self
            .prior
            .map_or(0.0, |prior| self.log_probability(present, prior.max(FLOOR), self.parent.and_then(|it| it.1)));
        let (precision, recall) = (self.precision(), self.recall());
        let f1 = if precision + recall > 0.0 { 2.0 * precision * recall / (precision + recall) } else { 0.0 };
        f1 * (after - PRIOR_SHARE * before)
    }

    /// A subtype partly repeats its parent's evidence. So it counts half by its own probability, and half by that given
    /// its parent, which says nothing in a structure without the parent.
    fn log_probability(&self, present: &HashSet<&str>, own: f64, of_parent: Option<f64>) -> f64 {
        let has = |group: &GroupResult| present.contains(group.name.as_str());
        let as_drawn = |it: f64| (FLOOR + (1.0 - FLOOR) * if has(self.group) { it } else { 1.0 - it }).ln();
        let given_parent = match (self.parent.map(|it| has(it.0)), of_parent) {
            (Some(false), _) if !has(self.group) => 0.0,
            (Some(true), Some(of_parent)) if of_parent > 0.0 => as_drawn((own / of_parent).min(1.0)),
            _ => as_drawn(own),
        };
        as_drawn(own).midpoint(given_parent)
    }

    /// What the group alone says of a structure that has it, or lacks it.
    pub(super) fn verdict(&self, is_in_structure: bool) -> Verdict {
        let reaches = |&limit: &Limit| self.reaches(is_in_structure, limit);
        let doubtful = if is_in_structure { DOUBTFUL_IF_MISSING } else { DOUBTFUL_IF_UNEXPECTED };
        if CONFLICT.iter().any(reaches) || (is_in_structure && reaches(&CONFLICT_IF_MISSING)) {
            Verdict::Conflict
        } else if doubtful.iter().any(reaches) {
            Verdict::Doubtful
        } else {
            Verdict::Consistent
        }
    }

    /// Whether it makes a conflict together with a misfit of the other kind.
    pub(super) fn is_half_a_conflict(&self, is_in_structure: bool) -> bool {
        self.reaches(is_in_structure, if is_in_structure { MISSING_OF_A_PAIR } else { UNEXPECTED_OF_A_PAIR })
    }

    fn reaches(&self, is_in_structure: bool, (most, least): Limit) -> bool {
        let Some(probability) = self.group.probability else { return false };
        if is_in_structure {
            let has_fallen = self.prior.is_none_or(|prior| probability < MISSING_SHARE_OF_PRIOR * prior);
            probability <= most && self.recall() >= least && (has_fallen || self.recall() >= SELDOM_MISSED_FROM)
        } else {
            1.0 - probability <= most && self.precision() >= least && !self.group.common_only
        }
    }
}
