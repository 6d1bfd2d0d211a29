//! Why each group got its probability. The rules are run a second time and watched, so a plain run pays nothing.

mod trace;
mod wording;

use serde::Serialize;

use self::trace::{Move, Trace};
use crate::{
    Peak, Range, Wavenumber,
    instruction::Tree,
    report::{is_reported, ranked},
    state::State,
};

/// Peaks from this intensity up are listed if no reported group accounts for them.
const STRONG_FROM: u8 = 7;
/// The most evidence that is spelt out for one group.
const MAX_LISTED: usize = 12;
/// Evidence that moves the log-odds by less than this is summed, if there is more than one such piece.
const SMALL_BELOW: f64 = 0.2;
/// Learned lines are many and name no vibration, so only this many are spelt out, and any that move the log-odds by
/// `LARGE_FROM`.
const MAX_LEARNED: usize = 3;
const LARGE_FROM: f64 = 1.1;

/// Which groups to explain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// Those with a probability of 0.5 or more, and the UNKNOWN ones.
    Reported,
    /// Every group.
    All,
    /// The group with this name, in any letter case.
    Group(&'a str),
}

/// The rules have no group with the name that was asked about.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the rules have no group `{0}`")]
pub struct UnknownGroup(String);

/// The reasons behind a report.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Explanation {
    /// The groups that were asked about, by falling probability.
    pub groups: Vec<GroupExplanation>,
    /// Strong peaks that no reported group accounts for.
    pub unexplained_peaks: Vec<Peak>,
}

/// The reasons behind one group's probability.
///
/// `start` plus every `change` gives the probability. Where every piece has a `factor`, the odds of `start` times
/// the factors give its odds too.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct GroupExplanation {
    /// The group's name.
    pub name: String,
    /// What the group is, in a chemist's words.
    pub meaning: Option<String>,
    /// Its probability, or null for UNKNOWN.
    pub probability: Option<f64>,
    /// Its probability before any evidence.
    pub start: f64,
    /// The evidence for and against, largest effect first.
    pub evidence: Vec<Evidence>,
    /// The rest of the evidence, taken together.
    pub small_effects: Option<SmallEffects>,
    /// For a group that is not reported: the bands or atoms that it would need.
    pub missing: Vec<Note>,
    /// For an UNKNOWN group: what hid it.
    pub hidden_by: Option<Note>,
}

/// Which way a piece of evidence points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "lowercase")]
pub enum Stance {
    /// It raised the probability.
    For,
    /// It lowered the probability.
    Against,
}

/// One rule that moved a group.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Evidence {
    /// Which way it points.
    pub stance: Stance,
    /// Its effect as it is printed: `x12` for odds, `+0.25` for arithmetic.
    pub effect: String,
    /// What it multiplied the odds by, or null if it moved the probability from or to 0 or 1.
    pub factor: Option<f64>,
    /// What it added to the probability at the point where it ran.
    pub change: f64,
    /// Whether the rule is a learned one.
    pub learned: bool,
    /// What was seen, and where the rule stands.
    #[serde(flatten)]
    pub note: Note,
}

/// A finding in a chemist's words, with the rule that looked for it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Note {
    /// The finding, such as `C=O stretch, 1741 cm-1, strong`.
    pub text: String,
    /// The parts of the spectrum that it is about.
    pub bands: Vec<BandMark>,
    /// The rule's file.
    pub file: String,
    /// The rule's line.
    pub line: u32,
}

/// A range that a rule looked at.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct BandMark {
    /// The range.
    pub range: Range,
    /// The vibration that is expected there, if the rules name one.
    pub assignment: Option<String>,
    /// Whether a peak or absorption was found there.
    pub present: bool,
    /// The peaks that matched.
    pub peaks: Vec<Wavenumber>,
}

/// The evidence that is not listed, taken together.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct SmallEffects {
    /// How many rules it stands for.
    pub count: usize,
    /// Which way they point on balance.
    pub stance: Stance,
    /// Their joint effect as it is printed.
    pub effect: String,
    /// The product of their factors.
    pub factor: Option<f64>,
    /// The sum of their changes.
    pub change: f64,
}

pub(crate) fn explain(trees: &[Tree], outcome: &State<'_>, subject: Subject<'_>) -> Result<Explanation, UnknownGroup> {
    let (tables, sample) = (outcome.tables(), outcome.sample());
    let named = match subject {
        Subject::Group(name) => Some(tables.find_group(name.trim()).ok_or_else(|| UnknownGroup(name.to_owned()))?),
        _ => None,
    };
    let wanted = |group, probability: Option<f64>| match subject {
        Subject::Reported => probability.is_none() || is_reported(probability),
        Subject::All => true,
        Subject::Group(_) => named == Some(group),
    };
    let mut watched = ranked(outcome);
    watched.retain(|&(group, probability)| wanted(group, probability) || is_reported(probability));
    let mut traces = trace::run(tables, trees, sample, watched.iter().map(|&(group, _)| group));

    let mut unexplained_peaks = sample.peaks.clone();
    unexplained_peaks.retain(|peak| peak.intensity.get() >= STRONG_FROM);
    unexplained_peaks.sort_by_key(|peak| std::cmp::Reverse(peak.position));
    let mut groups = Vec::new();
    for (group, probability) in watched {
        let trace = traces[group.0 as usize].take().unwrap_or_default();
        if is_reported(probability) {
            unexplained_peaks.retain(|peak| !trace.accounts_for(peak));
        }
        if wanted(group, probability) {
            let group = tables.group(group);
            let blank = GroupExplanation {
                name: group.name.clone(),
                meaning: group.meaning.clone(),
                probability,
                ..Default::default()
            };
            groups.push(summarise(trace, blank));
        }
    }
    Ok(Explanation { groups, unexplained_peaks })
}

fn summarise(mut trace: Trace, blank: GroupExplanation) -> GroupExplanation {
    if blank.probability.is_none() {
        return GroupExplanation { hidden_by: trace.hidden_by, ..blank };
    }
    let (listed, rest) = choose(trace.moves);
    let small_effects = (!rest.is_empty()).then(|| {
        let factor =
            rest.iter().map(|step| step.evidence.factor).product::<Option<f64>>().filter(|factor| factor.is_normal());
        let change = rest.iter().map(|step| step.evidence.change).sum();
        let (stance, effect) = wording::effect(factor.filter(|_| trace.weighed), change);
        SmallEffects { count: rest.len(), stance, effect, factor, change }
    });
    if is_reported(blank.probability) {
        trace.missing.clear();
    }
    // What rules the group out comes first. Then bands in the tree's order, since a tree starts with its main band.
    trace.missing.sort_by_key(|(size, note)| (*size < f64::MAX, note.bands.is_empty(), *size < SMALL_BELOW));
    let mut missing: Vec<Note> = Vec::new();
    for (_, note) in trace.missing {
        if missing.len() < 4 && missing.iter().all(|known| known.text != note.text) {
            missing.push(note);
        }
    }
    let evidence = listed.into_iter().map(|step| step.evidence).collect();
    GroupExplanation { start: trace.start, evidence, small_effects, missing, ..blank }
}

/// The moves to spell out, largest first, and those to sum.
fn choose(mut moves: Vec<Move>) -> (Vec<Move>, Vec<Move>) {
    moves.sort_by(|a, b| b.size.total_cmp(&a.size));
    let (mut listed, mut rest) = (Vec::<Move>::new(), Vec::new());
    for step in moves {
        let learned = listed.iter().filter(|it| it.evidence.learned).count();
        let least = if step.evidence.learned && learned >= MAX_LEARNED { LARGE_FROM } else { SMALL_BELOW };
        if listed.len() < MAX_LISTED && step.size >= least { &mut listed } else { &mut rest }.push(step);
    }
    if matches!(&rest[..], [only] if !only.evidence.learned) {
        listed.append(&mut rest);
        listed.sort_by(|a, b| b.size.total_cmp(&a.size));
    }
    (listed, rest)
}
