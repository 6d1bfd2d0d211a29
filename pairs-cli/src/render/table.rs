//! The report that a chemist reads: the sample, then its groups.

use std::collections::HashMap;

use pairs_ir::{GroupKind, GroupResult, InputKind, Origin, Reliability, Report, tooling::Tables};

use super::{columns, explanation, hanging, heading, probability};
use crate::output::counted;

/// Groups from this probability up to 0.5 are named as possible.
const POSSIBLE_FROM: f64 = 0.2;
const MAX_POSSIBLE: usize = 8;
const BAR_CELLS: usize = 10;

#[derive(clap::Args, Clone, Copy, Debug, Default)]
#[command(next_help_heading = "Output")]
pub(crate) struct Layout {
    /// Show every group in the table, not only the likely ones
    #[arg(long)]
    pub(crate) all: bool,
    /// Order the groups by name, not by falling probability
    #[arg(long)]
    pub(crate) alphabetical: bool,
}

/// The whole report, with its explanation if it has one. `tables` supply the groups' meanings.
pub(crate) fn report(report: &Report, tables: &Tables, layout: Layout) -> String {
    let mut text = summary(report) + "\n" + &groups(report, tables, layout);
    text += &report.explanation.as_ref().map_or_else(|| disputed(report), explanation::explanation);
    text
}

/// The groups that the model has turned round. An explanation tells them more fully.
fn disputed(report: &Report) -> String {
    let turned =
        |group: &GroupResult| format!("{} {}", group.name, if group.is_reported() { "raised" } else { "lowered" });
    let groups = Vec::from_iter(report.groups.iter().filter(|group| group.disputed).map(turned));
    if groups.is_empty() {
        return String::new();
    }
    let title = heading("The model disagrees with the bands");
    format!("\n{title} (--explain says how)\n{}", hanging("  ", groups))
}

/// What was interpreted, where each fact about it came from, and any doubts.
pub(crate) fn summary(report: &Report) -> String {
    let from = |origin| match origin {
        Some(Origin::Manifest) => "from the manifest",
        Some(Origin::File) => "from the file",
        _ => "as you gave it",
    };
    let formula = report.formula.as_ref().map_or("none".into(), |formula| {
        format!("{formula} ({}), unsaturation {}", from(report.formula_origin), report.unsaturation.unwrap_or(0))
    });
    let medium = report.medium.map_or("not stated".into(), |it| format!("{it} ({})", from(report.medium_origin)));
    let mut rows = Vec::from_iter(report.title.clone().map(|title| ("Title", title)));
    rows.extend([
        ("Spectrum", spectrum(report)),
        ("Formula", formula),
        ("Medium", medium),
        ("Rules", format!("{} (hash {})", report.rules.version, report.rules.hash)),
    ]);
    rows.extend(report.warnings.iter().map(|warning| ("Warning", warning.clone())));
    let rows: Vec<_> = rows.into_iter().map(|(label, text)| [label.into(), text]).collect();
    format!("{}\n{}", heading(&report.source), columns(&rows))
}

fn spectrum(report: &Report) -> String {
    let (kind, noun) = match report.input {
        InputKind::Curve => ("curve", "peak"),
        InputKind::BandList => ("band list", "band"),
        _ => ("peak list", "peak"),
    };
    let mut text = format!("{kind} with {}", counted(report.peaks.len(), noun));
    if let Some(ranges @ [first, ..]) = report.measured.as_deref() {
        text += &format!(", {}-{} cm-1", first.high(), ranges.last().unwrap_or(first).low());
        if ranges.len() > 1 {
            text += &format!(" with {}", counted(ranges.len() - 1, "gap"));
        }
    }
    text
}

/// Likely materials and contaminants, the likely groups, those that are only common, a line of possible ones, and the
/// UNKNOWN ones.
pub(crate) fn groups(report: &Report, tables: &Tables, layout: Layout) -> String {
    let mut ordered: Vec<_> = report.groups.iter().collect();
    if layout.alphabetical {
        ordered.sort_by_key(|group| &group.name);
    }
    let (known, mut unknown): (Vec<_>, Vec<_>) = ordered.into_iter().partition(|group| group.probability.is_some());
    let (shown, mut possible): (Vec<_>, Vec<_>) = known.into_iter().partition(|it| layout.all || it.is_reported());

    let mut parts = Vec::new();
    let meanings = tables.groups.iter().filter_map(|it| Some((it.name.as_str(), it.meaning.as_deref()?))).collect();
    for section in [Section::Materials, Section::Contaminants, Section::Groups, Section::CommonOnly] {
        let members = Vec::from_iter(shown.iter().copied().filter(|group| Section::of(group) == section));
        let title = section.title(layout.all);
        if !members.is_empty() {
            parts.push(format!("{title}\n{}", rows(report, &members, &meanings, layout)));
        } else if section == Section::Groups {
            let is_common = shown.iter().any(|group| group.common_only);
            let why = if is_common { "this input shows none" } else { "none reaches a probability of 0.5" };
            parts.push(format!("{title}\n  {why}\n"));
        }
    }

    let mut marks: Vec<_> = shown.iter().filter_map(|group| mark(group)).collect();
    marks.sort_unstable();
    marks.dedup();
    if !marks.is_empty() {
        parts
            .push(columns(&Vec::from_iter(marks.iter().map(|&(mark, meaning)| [format!("[{mark}]"), meaning.into()]))));
    }

    // Nearly every sample is none of the materials, so those that are not likely go unsaid.
    possible.retain(|group| group.kind.is_group() && group.probability >= Some(POSSIBLE_FROM));
    unknown.retain(|group| group.kind.is_group() || layout.all);
    if !possible.is_empty() {
        let named = possible.iter().map(|group| format!("{} {}", group.name, probability(group.probability)));
        let more =
            (possible.len() > MAX_POSSIBLE).then(|| format!("and {} more (--all)", possible.len() - MAX_POSSIBLE));
        parts.push(format!("{}\n{}", heading("Possible"), hanging("  ", named.take(MAX_POSSIBLE).chain(more))));
    }
    if !unknown.is_empty() {
        let names = hanging("  ", unknown.iter().map(|group| &group.name));
        parts.push(format!("{} (this spectrum cannot tell)\n{names}", heading("UNKNOWN")));
    }
    parts.join("\n")
}

/// A part of the table with a heading of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Materials,
    Contaminants,
    Groups,
    CommonOnly,
}

impl Section {
    fn of(group: &GroupResult) -> Self {
        match group.kind {
            GroupKind::Material => Self::Materials,
            GroupKind::Contaminant => Self::Contaminants,
            _ if group.common_only => Self::CommonOnly,
            _ => Self::Groups,
        }
    }

    fn title(self, all: bool) -> String {
        let titled = |noun| heading(&format!("{} {noun}", if all { "All" } else { "Likely" }));
        match self {
            Self::Materials => titled("materials"),
            Self::Contaminants => titled("contaminants") + " (no part of the compound)",
            Self::Groups => titled("groups"),
            Self::CommonOnly => heading("Common groups") + " (likely because they are common; this input adds little)",
        }
    }
}

fn rows(report: &Report, members: &[&GroupResult], meanings: &HashMap<&str, &str>, layout: Layout) -> String {
    let placed =
        if layout.alphabetical { members.iter().map(|&it| (0, it)).collect() } else { nested(report, members) };
    let rows = placed.into_iter().map(|(depth, group)| {
        let meaning = meanings.get(group.name.as_str()).copied().unwrap_or("");
        let meaning = mark(group).map_or_else(|| meaning.into(), |(mark, _)| format!("{meaning} [{mark}]"));
        let name = format!("{}{}", "  ".repeat(depth.min(8)), group.name);
        [name, probability(group.probability), bar(group.probability.unwrap_or(0.0)), meaning.trim().into()]
    });
    columns(&Vec::from_iter(rows))
}

/// Each group with its depth, right after the nearest of its ancestors that is shown too.
fn nested<'a>(report: &Report, shown: &[&'a GroupResult]) -> Vec<(usize, &'a GroupResult)> {
    let parents: HashMap<_, _> = report.groups.iter().map(|it| (it.name.as_str(), it.parent.as_deref())).collect();
    let mut below: HashMap<_, Vec<_>> = shown.iter().map(|group| (group.name.as_str(), Vec::new())).collect();
    let mut pending = Vec::new();
    for &group in shown.iter().rev() {
        let mut ancestors = std::iter::successors(group.parent.as_deref(), |name| *parents.get(name)?);
        match ancestors.find(|name| below.contains_key(name)) {
            Some(ancestor) => below.entry(ancestor).or_default().push(group),
            None => pending.push((0, group)),
        }
    }
    let mut placed = Vec::new();
    while let Some((depth, group)) = pending.pop() {
        placed.push((depth, group));
        pending.extend(below.remove(group.name.as_str()).into_iter().flatten().map(|child| (depth + 1, child)));
    }
    placed
}

/// A caution about a group, and what it means.
fn mark(group: &GroupResult) -> Option<(&'static str, &'static str)> {
    match group.reliability? {
        Reliability::Poor => Some(("poor", "infrared identifies this group poorly, so confirm it another way")),
        Reliability::Unvalidated => Some(("unvalidated", "its rules have not been measured on enough spectra")),
        _ => None,
    }
}

fn bar(probability: f64) -> String {
    let full = ((probability * BAR_CELLS as f64).round() as usize).min(BAR_CELLS);
    "█".repeat(full) + &"░".repeat(BAR_CELLS - full)
}
