//! Why each group got its probability. The rules are run a second time and watched, so a plain run pays nothing.
//!
//! `trace` records each rule that moved a group, with the `finding`s of its condition. `lines` merges the moves that
//! rest on one band and picks those to list, and `wording` puts only these into words.

mod band_evidence;
mod finding;
mod lines;
mod result;
mod total;
mod trace;
mod wording;

pub(crate) use self::lines::Detail;
pub use self::{
    band_evidence::{BandEvidence, band_evidence},
    result::{BandMark, Disagreement, Evidence, Explanation, GroupExplanation, Note, SmallEffects, Stance},
};
use self::{
    finding::Finding,
    lines::Line,
    trace::{Cause, Miss, Trace},
    wording::Writer,
};
use crate::{
    Peak, Sample,
    ids::GroupId,
    instruction::Tree,
    state::{
        State,
        disagreement::disagreement,
        ranking::{is_reported, ranked},
    },
};

/// Peaks from this intensity up are listed if no reported group accounts for them.
const PROMINENT_FROM: u8 = 7;
/// When every group is explained, those below this probability get only their deciding lines.
const BRIEF_BELOW: f64 = 0.1;
/// Groups are left out once an explanation is about this large as JSON. The built-in rules stay far below it.
const MAX_BYTES: usize = 4_000_000;
const MAX_DISAGREEMENTS: usize = 8;

/// Which groups to explain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// Those with a probability of 0.5 or more, and the UNKNOWN ones.
    Reported,
    /// Every group. Those below a probability of 0.1 get only their deciding lines.
    All,
    /// The group with this name, in any letter case.
    Group(&'a str),
}

/// The rules have no group with the name that was asked about.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the rules have no group `{0}`")]
pub struct UnknownGroup(String);

pub(crate) fn explain(
    detail: Detail,
    trees: &[Tree],
    outcome: &State<'_>,
    subject: Subject<'_>,
) -> Result<Explanation, UnknownGroup> {
    let (tables, sample) = (outcome.tables(), outcome.sample());
    let ranked = ranked(outcome);
    let mut wanted = ranked.clone();
    match subject {
        Subject::Reported => wanted.retain(|&(_, probability)| probability.is_none() || is_reported(probability)),
        Subject::All => {}
        Subject::Group(name) => {
            wanted.retain(|&(group, _)| tables.group(group).name.eq_ignore_ascii_case(name.trim()));
            wanted.first().ok_or_else(|| UnknownGroup(name.to_owned()))?;
        }
    }
    let reported = Vec::from_iter(ranked.iter().filter(|&&(_, probability)| is_reported(probability)).map(|it| it.0));
    let run = trace::run(tables, trees, sample, wanted.iter().map(|it| it.0).chain(reported.iter().copied()));
    let trace = |group: GroupId| &run.traces[group.0 as usize];

    let writer = Writer::new(outcome);
    let (mut groups, mut bytes) = (Vec::new(), 0);
    for &(group, probability) in &wanted {
        let is_brief = detail == Detail::Usual && subject == Subject::All && probability < Some(BRIEF_BELOW);
        let detail = if is_brief { Detail::Brief } else { detail };
        let explained = explain_group(&writer, (group, probability), trace(group), detail);
        bytes += explained.approximate_bytes();
        groups.push(explained);
        if bytes > MAX_BYTES {
            break;
        }
    }
    let compared = if matches!(subject, Subject::Group(_)) { &wanted } else { &ranked };
    let disagreements = compared.iter().filter_map(|&(group, _)| told_disagreement(outcome, group));
    Ok(Explanation {
        incomplete: run.is_incomplete || groups.len() < wanted.len(),
        groups,
        unexplained_peaks: unexplained_peaks(sample, reported.into_iter().map(trace)),
        disagreements: disagreements.take(MAX_DISAGREEMENTS).collect(),
    })
}

fn explain_group(
    writer: &Writer<'_>,
    (id, probability): (GroupId, Option<f64>),
    trace: &Trace<'_>,
    detail: Detail,
) -> GroupExplanation {
    let group = writer.tables().group(id);
    let blank = GroupExplanation {
        name: group.name.clone(),
        meaning: group.meaning.clone(),
        probability,
        ..Default::default()
    };
    if probability.is_none() {
        return GroupExplanation { hidden_by: trace.hidden_by.as_ref().map(|cause| writer.cause(cause)), ..blank };
    }
    let (listed, rest) = lines::choose(trace, detail);
    let small_effects = (rest.count > 0).then(|| {
        let (stance, effect) = wording::effect(rest.factor().filter(|_| trace.weighs_odds), rest.change);
        SmallEffects { count: rest.count, stance, effect, factor: rest.factor(), change: rest.change }
    });
    let evidence = listed.iter().map(|line: &Line<'_, '_>| writer.evidence(line, detail)).collect();
    let most_missing = if detail == Detail::Brief { 1 } else { 4 };
    let missing = if is_reported(probability) { Vec::new() } else { missing(writer, &trace.missing, most_missing) };
    GroupExplanation { start: trace.start, evidence, small_effects, missing, ..blank }
}

/// What rules the group out comes first. Then bands in the tree's order, since a tree starts with its main band.
fn missing(writer: &Writer<'_>, misses: &[Miss<'_>], most: usize) -> Vec<Note> {
    let mut misses = Vec::from_iter(misses);
    misses.sort_by_key(|miss| {
        let has_band = miss.cause.findings.iter().any(|finding| finding.band().is_some());
        (miss.size < f64::MAX, !has_band, miss.size < lines::SMALL_BELOW)
    });
    // Beside a band or an atom, the other groups that could have spoken for it go unsaid.
    let is_of_groups = |miss: &&Miss<'_>| miss.cause.findings.iter().all(|it| matches!(it, Finding::Group { .. }));
    if !misses.iter().all(is_of_groups) {
        misses.retain(|miss| !is_of_groups(miss));
    }
    let mut notes: Vec<Note> = Vec::new();
    for miss in misses {
        let note = writer.cause(&miss.cause);
        if notes.iter().all(|known| known.text != note.text) {
            notes.push(note);
        }
        if notes.len() == most {
            break;
        }
    }
    notes
}

/// Learned rules name no vibration, so they account for no peak.
fn unexplained_peaks<'a>(sample: &Sample, reported: impl Iterator<Item = &'a Trace<'a>>) -> Vec<Peak> {
    let mut peaks = sample.peaks.clone();
    peaks.retain(|peak| peak.intensity.get() >= PROMINENT_FROM);
    let support = reported.flat_map(|trace| &trace.moves).filter(|step| step.stance() == Stance::For);
    let causes = support.map(|step| &step.cause).filter(|cause: &&Cause<'_>| !cause.tree.header.learned);
    for band in causes.flat_map(|cause| &cause.findings).filter_map(|finding| finding.band_found()) {
        peaks.retain(|peak| !band.includes(peak));
    }
    peaks.sort_by_key(|peak| std::cmp::Reverse(peak.position));
    peaks
}

fn told_disagreement(outcome: &State<'_>, group: GroupId) -> Option<Disagreement> {
    let [before_model, after_model] = disagreement(outcome, group)?;
    let name = &outcome.tables().group(group).name;
    let text = wording::disagreement(name, before_model, after_model);
    Some(Disagreement { group: name.clone(), before_model, after_model, text })
}
