//! The answer for one sample. Serialised, it is the JSON of the command line and the API.

use serde::Serialize;

use crate::{
    AtrCorrection, Explanation, InputKind, Medium, Origin, Peak, Range,
    ids::GroupId,
    reliability::Reliability,
    state::{
        State,
        disagreement::disagreement,
        ranking::{is_reported, ranked},
    },
    tables::{GroupKind, Tables},
};

/// The input shows a group once it has multiplied the odds of the group's prior by this much.
const SHOWN_FROM: f64 = 2.0;
const UNFAMILIAR: &str = "this spectrum is unlike those that the model was fitted on, so the model's evidence may \
    mislead; check the input, and compare the answer of the rules alone";

/// The probability of every group, with the sample and the rules that gave it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Report {
    /// The name of the input. The engine leaves it empty for the caller to fill in.
    pub source: String,
    /// The input's own title.
    pub title: Option<String>,
    /// How much of the spectrum the input held.
    pub input: InputKind,
    /// The formula that was used, in Hill order.
    pub formula: Option<String>,
    /// Where the formula came from.
    pub formula_origin: Option<Origin>,
    /// The formula's rings plus double bonds.
    pub unsaturation: Option<u32>,
    /// The medium that was used.
    pub medium: Option<Medium>,
    /// Where the medium came from.
    pub medium_origin: Option<Origin>,
    /// Whether the heights of the bands were corrected for ATR, and by what.
    pub atr_correction: AtrCorrection,
    /// The ranges that were measured, or null if the input does not say.
    pub measured: Option<Vec<Range>>,
    /// The rules that gave this answer.
    pub rules: RuleSetId,
    /// Every group, by falling probability, with the UNKNOWN ones last.
    pub groups: Vec<GroupResult>,
    /// The peaks, from the highest wavenumber down.
    pub peaks: Vec<Peak>,
    /// Doubts about the input, and what was assumed in reading it.
    pub warnings: Vec<String>,
    /// The evidence, if it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Explanation>,
}

/// Names a rule set, so that a result can be reproduced.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct RuleSetId {
    /// The version that the rules state, or `unversioned`.
    pub version: String,
    /// A hash of the compiled rules, in hexadecimal. Any change to them changes it, but not where their files lie.
    pub hash: String,
}

impl RuleSetId {
    pub(crate) fn new(tables: &Tables, hash: u64) -> Self {
        Self { version: tables.version.clone().unwrap_or_else(|| "unversioned".into()), hash: format!("{hash:016x}") }
    }
}

/// The answer for one group.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct GroupResult {
    /// Its name in the rules.
    pub name: String,
    /// From 0 to 1, to six decimals, or null for UNKNOWN.
    #[cfg_attr(feature = "openapi", schema(required))]
    pub probability: Option<f64>,
    /// `material` or `contaminant`. It is left out for a functional group.
    #[serde(skip_serializing_if = "GroupKind::is_group")]
    #[cfg_attr(feature = "openapi", schema(required = false))]
    pub kind: GroupKind,
    /// True if it is reported only because it is common: the input has less than doubled its odds. Else left out.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "openapi", schema(required = false))]
    pub common_only: bool,
    /// True if the bands and the fitted model disagree sharply on it, and the answer is the model's. Else left out.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "openapi", schema(required = false))]
    pub disputed: bool,
    /// The group that it is a subtype of.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<String>,
    /// How well it was measured to be identified. Absent if the rules hold no scores at all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reliability: Option<Reliability>,
    /// The share of reports of this group that were right, on test spectra in the same phase.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub precision: Option<f64>,
    /// The share of its occurrences that were reported, on the same spectra.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recall: Option<f64>,
}

impl GroupResult {
    /// Whether its probability is 0.5 or more.
    pub fn is_reported(&self) -> bool {
        is_reported(self.probability)
    }
}

fn is_common_only(state: &State<'_>, group: GroupId) -> bool {
    state.prior(group).is_some_and(|prior| state.log_odds(group) < (SHOWN_FROM * prior / (1.0 - prior)).ln())
}

impl Report {
    pub(crate) fn new(state: &State<'_>, rules: RuleSetId) -> Self {
        let (tables, sample) = (state.tables(), state.sample());
        let scored = tables.groups.iter().any(|group| !group.scores.is_empty());
        let vapor = sample.medium == Some(Medium::Vapor);
        let groups = ranked(state).into_iter().map(|(id, probability)| {
            let group = tables.group(id);
            let score = group.scores.iter().rfind(|score| score.vapor == vapor);
            GroupResult {
                name: group.name.clone(),
                probability,
                kind: group.kind,
                common_only: is_reported(probability) && is_common_only(state, id),
                disputed: disagreement(state, id).is_some(),
                parent: group.parent.map(|parent| tables.group(parent).name.clone()),
                reliability: scored.then(|| Reliability::of(score)),
                precision: score.map(|score| score.precision),
                recall: score.map(|score| score.recall),
            }
        });
        let mut peaks = sample.peaks.clone();
        peaks.sort_by_key(|peak| std::cmp::Reverse(peak.position));
        let mut warnings = sample.warnings.clone();
        warnings.extend(state.warnings().iter().map(ToString::to_string));
        warnings.extend(state.is_unfamiliar().then(|| UNFAMILIAR.to_owned()));
        Self {
            source: String::new(),
            title: sample.title.clone(),
            input: sample.kind,
            formula: sample.formula.as_ref().map(ToString::to_string),
            formula_origin: sample.formula.as_ref().map(|_| sample.formula_origin),
            unsaturation: sample.formula.as_ref().map(crate::Formula::unsaturation),
            medium: sample.medium,
            medium_origin: sample.medium.map(|_| sample.medium_origin),
            atr_correction: sample.atr_correction,
            measured: sample.measured.clone(),
            rules,
            groups: groups.collect(),
            peaks,
            warnings,
            explanation: None,
        }
    }

    /// The answer for the group with this name, in any letter case.
    pub fn group(&self, name: &str) -> Option<&GroupResult> {
        self.groups.iter().find(|group| group.name.eq_ignore_ascii_case(name))
    }
}
