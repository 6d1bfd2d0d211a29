//! Finds new evidence in labelled spectra and writes it as a CONCISE overlay.

mod aim;
mod cases;
mod features;
mod grow;
mod network;
mod overlay;
mod pass;
mod search;
mod sheet;
mod teacher;

use std::collections::BTreeMap;

use concise_compiler::{Severity, Source};
use pairs_engine::RuleSet;
use rayon::prelude::*;

use self::{
    cases::{Case, Input},
    pass::{CYCLES, Fitting, Pass},
};
use crate::{Dataset, Error, Progress, dataset::Labelled, layers::before_limits};

/// A group needs this many spectra with it, and as many without, to be learned.
const LEAST_SPECTRA: usize = 5;
const MAX_BYTES: usize = 2_975_000;
const MAX_BYTES_A_GROUP: usize = 17_000;

/// An overlay that [`learn`] wrote.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Learned {
    /// Its CONCISE text.
    pub text: String,
    /// The groups that it holds evidence for.
    pub groups: Vec<String>,
    /// The labels that were too rare or too common to learn.
    pub left_out: Vec<String>,
}

/// The share of the text that each pass gets for each kind of input.
fn share(pass: Pass, input: Input) -> f64 {
    let shares = match input {
        Input::Condensed => [0.23, 0.12, 0.07],
        Input::Vapor => [0.20, 0.11, 0.06],
        Input::PeakList => [0.075, 0.035, 0.025],
        Input::BandList => [0.055, 0.0, 0.02],
    };
    shares[pass as usize]
}

/// Learns evidence on top of `base` for `groups`, or for every label of the dataset if that is empty.
///
/// A group that `base` lacks gets a tree of its own. The same input always gives the same text.
pub fn learn(base: &RuleSet, dataset: &Dataset, groups: &[String], progress: &dyn Progress) -> Result<Learned, Error> {
    let items = &dataset.spectra;
    let (learnable, left_out) = choose_groups(items, groups)?;
    let mut index = first_index(base, learnable.len() + Pass::ALL.len());
    let mut text = overlay::opening(items.len());
    for (name, &count) in learnable.iter().filter(|(name, _)| base.tables().find_group(name).is_none()) {
        text += &overlay::new_group(name, index, (count as f64 / items.len() as f64).min(0.4));
        index = index.saturating_add(1);
    }
    let widened = lay_on(base, &text)?;
    let tables = widened.tables();
    let earlier = RuleSet::from_parts(tables.clone(), before_limits(widened.trees()).to_vec())
        .map_err(|error| Error::new(error.to_string()))?;
    let mut groups: Vec<usize> =
        learnable.keys().filter_map(|name| tables.find_group(name)).map(|group| group.0 as usize).collect();
    groups.sort_unstable();

    let mut cases = cases::build(items, &earlier, progress);
    let any_curves = items.iter().any(|item| item.sample.curve.is_some());
    let opinions = teacher::opinions(&cases, progress);
    let budget = MAX_BYTES.min(MAX_BYTES_A_GROUP * groups.len()).saturating_sub(overlay::GROUP_BYTES * groups.len());
    // Without a teacher, other groups' probabilities would look surer in training than they are in use.
    for pass in Pass::ALL.into_iter().filter(|&pass| pass != Pass::OtherGroups || opinions.is_some()) {
        let fitting = Fitting { pass, tables, groups: &groups, opinions: opinions.as_ref(), progress };
        let wanted = |case: &&mut Case| share(pass, case.input) > 0.0 && case.rows.iter().any(|row| fitting.uses(row));
        let mut cases: Vec<&mut Case> = cases.iter_mut().filter(wanted).collect();
        progress
            .start(&format!("learning, pass {} of 3", pass as usize + 1), cases.len() * groups.len() * (CYCLES + 1));
        let mut chosen: Vec<_> =
            cases.iter_mut().map(|case| fitting.choose(case, budget as f64 * share(pass, case.input))).collect();
        cases.par_iter_mut().zip(&mut chosen).with_max_len(1).for_each(|(case, rules)| fitting.settle(case, rules));
        text += if cases.is_empty() { "" } else { overlay::heading(pass) };
        for (at, &group) in groups.iter().enumerate() {
            let blocks = cases
                .iter()
                .zip(&chosen)
                .map(|(case, rules)| overlay::block(pass, case, any_curves, &rules[at], tables));
            text += &overlay::extension(
                &tables.groups[group].name,
                index.saturating_add(pass as u32),
                &blocks.collect::<String>(),
            );
        }
    }
    lay_on(base, &text)?;
    Ok(Learned { text: text + overlay::CLOSING, groups: learnable.into_keys().collect(), left_out })
}

/// The groups that can be learned, with the number of spectra that hold each, and the labels that cannot.
fn choose_groups(items: &[Labelled], asked: &[String]) -> Result<(BTreeMap<String, usize>, Vec<String>), Error> {
    let mut counts: BTreeMap<String, usize> = asked.iter().map(|name| (name.trim().to_uppercase(), 0)).collect();
    for name in items.iter().flat_map(|item| &item.groups) {
        if asked.is_empty() || counts.contains_key(name) {
            *counts.entry(name.clone()).or_default() += 1;
        }
    }
    let (learnable, rest): (BTreeMap<_, _>, BTreeMap<_, _>) =
        counts.into_iter().partition(|&(_, count)| count.min(items.len().saturating_sub(count)) >= LEAST_SPECTRA);
    if learnable.is_empty() || (!asked.is_empty() && !rest.is_empty()) {
        let example =
            rest.first_key_value().map(|(name, count)| format!("; `{name}` is in {count} of {}", items.len()));
        let need = format!("a group needs {LEAST_SPECTRA} spectra with it and {LEAST_SPECTRA} without to be learned");
        return Err(Error::new(need + &example.unwrap_or_default()));
    }
    Ok((learnable, rest.into_keys().collect()))
}

/// The first of `needed` indexes after the base's evidence: a round one, if that leaves room before its limits.
fn first_index(base: &RuleSet, needed: usize) -> u32 {
    let evidence = before_limits(base.trees());
    let next = evidence.last().map_or(0, |tree| tree.header.index).saturating_add(1);
    let limits = base.trees().get(evidence.len()).map_or(u32::MAX, |tree| tree.header.index);
    next.checked_next_multiple_of(10_000)
        .filter(|round| limits.saturating_sub(*round) as usize > needed)
        .unwrap_or(next)
}

fn lay_on(base: &RuleSet, unclosed: &str) -> Result<RuleSet, Error> {
    let source = Source::new("learned overlay", format!("{unclosed}{}", overlay::CLOSING));
    let compilation = concise_compiler::overlay(base, &[source]);
    compilation.rules.ok_or_else(|| {
        let error = compilation.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
        Error::new(format!(
            "the labels do not make valid rules:\n{}",
            error.map(ToString::to_string).unwrap_or_default()
        ))
    })
}
