//! Refits the priors and odds of existing rules to labelled spectra.

mod rewrite;
mod rows;

use std::collections::{BTreeMap, BTreeSet};

use concise_compiler::Source;
use pairs_engine::{
    RuleSet,
    internal::{Command, GroupId, Instruction, Operand, Operation, Tables, Tree},
};
use rayon::prelude::*;

use self::rows::{Row, Trace, rows_of, trace};
use crate::{
    Dataset, Error, Progress,
    layers::before_limits,
    logistic::{Problem, Term, logit, two_figures},
};

/// Rules ask about groups that were fitted before them, so the fit is repeated until that has worked through.
const SWEEPS: usize = 4;
/// A group keeps its written numbers unless this many spectra have it, and as many do not.
const LEAST_SPECTRA: usize = 10;
/// Where a factor starts from in a fresh fit, and the weakest that it may end, as logarithms.
const FRESH_START: f64 = 0.7;
const WEAKEST: f64 = 0.1;

/// What [`tune`] starts from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// The written numbers, which move only as far as the spectra demand.
    #[default]
    AsWritten,
    /// Only whether each rule speaks for or against, which is kept. The result then depends on the spectra alone.
    Afresh,
}

/// What [`tune`] made of the rules.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tuned {
    /// The sources, with nothing but numbers changed.
    pub sources: Vec<Source>,
    /// How many numbers changed.
    pub changed: usize,
    /// The groups that kept their numbers because too few spectra have them, or lack them.
    pub left_out: Vec<String>,
}

/// A number that can be tuned: a factor, or the probability that a group is set to before its evidence.
struct Site {
    tree: usize,
    at: usize,
    group: GroupId,
    is_prior: bool,
    /// As logarithms of odds: what it is drawn towards, and what it is now.
    centre: f64,
    value: f64,
}

/// Refits the numbers that `sources` hold, by regularised logistic regression. `rules` must be compiled from them,
/// with or without other rules beneath. Trees in `LEARNED` files are left alone.
pub fn tune(
    rules: &RuleSet,
    sources: &[Source],
    dataset: &Dataset,
    start: Start,
    progress: &dyn Progress,
) -> Result<Tuned, Error> {
    let (tables, items) = (rules.tables(), &dataset.spectra);
    let mut trees = before_limits(rules.trees()).to_vec();
    let mut sites = find_sites(tables, &trees, sources);
    if sites.is_empty() {
        return Err(Error::new("these rules have no `MULT ODDS` command to tune, outside LEARNED files"));
    }
    let has_enough = |group: &GroupId| {
        let count = items.iter().filter(|item| item.holds(&tables.group(*group).name)).count();
        count.min(items.len() - count) >= LEAST_SPECTRA
    };
    let groups: BTreeSet<GroupId> = sites.iter().map(|site| site.group).collect();
    let (fitted, left_out): (Vec<GroupId>, Vec<GroupId>) = groups.into_iter().partition(has_enough);
    sites.retain(|site| fitted.contains(&site.group));
    if start == Start::Afresh {
        for site in &mut sites {
            site.centre = if site.is_prior { -3.0 } else { FRESH_START.copysign(site.value) };
            site.value = site.centre;
        }
    }

    progress.start("tuning", (SWEEPS + 1) * items.len());
    let rows: Vec<Row> = items
        .par_iter()
        .enumerate()
        .flat_map_iter(|(at, item)| {
            progress.advance(1);
            rows_of(item, at, tables)
        })
        .collect();
    for _ in 0..SWEEPS {
        put_in(&mut trees, &sites);
        let mut numbers: Vec<Vec<Option<u32>>> = trees.iter().map(|tree| vec![None; tree.body.len()]).collect();
        sites.iter().zip(0..).for_each(|(site, number)| numbers[site.tree][site.at] = Some(number));
        let traces: Vec<Trace> = rows.par_iter().map(|row| trace(tables, &trees, &numbers, &row.sample)).collect();
        let mut fired_in = vec![Vec::new(); sites.len()];
        for (row, trace) in traces.iter().enumerate() {
            trace.fired.iter().for_each(|&site| fired_in[site as usize].push(row));
        }
        let mut by_group = BTreeMap::<_, Vec<_>>::new();
        sites
            .iter_mut()
            .zip(fired_in)
            .for_each(|(site, rows)| by_group.entry(site.group).or_default().push((site, rows)));
        by_group.into_par_iter().for_each(|(group, mut sites)| refit(group, &mut sites, &rows, &traces, start));
        progress.advance(items.len());
    }
    put_in(&mut trees, &sites);
    let (sources, changed) = rewrite::apply(
        tables,
        sources,
        sites.iter().map(|site| {
            (trees[site.tree].header.file, &rules.trees()[site.tree].body[site.at], &trees[site.tree].body[site.at])
        }),
    )?;
    Ok(Tuned {
        sources,
        changed,
        left_out: left_out.into_iter().map(|group| tables.group(group).name.clone()).collect(),
    })
}

fn find_sites(tables: &Tables, trees: &[Tree], sources: &[Source]) -> Vec<Site> {
    let editable =
        |tree: &Tree| !tree.header.learned && sources.iter().any(|source| source.name == tables.file(tree.header.file));
    let mut sites = Vec::new();
    for (tree, Tree { body, .. }) in trees.iter().enumerate().filter(|(_, tree)| editable(tree)) {
        for (at, instruction) in body.iter().enumerate() {
            let (group, is_prior, value) = match *instruction {
                Instruction::Command { command: Command::MultiplyOdds(group, factor), .. } => {
                    (group, false, factor.ln())
                }
                Instruction::Command {
                    command: Command::Adjust(group, Operation::Set, Operand::Value(prior)), ..
                } => (group, true, logit(prior)),
                _ => continue,
            };
            if value.is_finite() {
                sites.push(Site { tree, at, group, is_prior, centre: value, value });
            }
        }
    }
    // What a classic tree sets a group to is a verdict, not a prior.
    let weighed: Vec<GroupId> = sites.iter().filter(|site| !site.is_prior).map(|site| site.group).collect();
    sites.retain(|site| weighed.contains(&site.group));
    sites
}

fn put_in(trees: &mut [Tree], sites: &[Site]) {
    for site in sites {
        if let Instruction::Command { command, .. } = &mut trees[site.tree].body[site.at] {
            let odds = site.value.clamp(-12.0, 12.0).exp();
            *command = if site.is_prior {
                Command::Adjust(site.group, Operation::Set, Operand::Value(two_figures(odds / (1.0 + odds)).min(0.99)))
            } else {
                Command::MultiplyOdds(site.group, two_figures(odds))
            };
        }
    }
}

fn refit(group: GroupId, sites: &mut [(&mut Site, Vec<usize>)], rows: &[Row], traces: &[Trace], start: Start) {
    let mut problem = Problem::default();
    for (row, trace) in rows.iter().zip(traces) {
        let log_odds = trace.log_odds[group.0 as usize];
        let (offset, weight) = if log_odds.is_finite() { (log_odds, row.weight) } else { (0.0, 0.0) };
        problem.push(offset, row.groups.contains(&group).into(), weight);
    }
    let mut terms: Vec<Term> = sites
        .iter()
        .map(|(site, fired_in)| {
            let mut fires = vec![0; rows.len()];
            for &row in fired_in {
                fires[row] = 1;
                problem.offsets[row] -= site.value as f32;
            }
            Term { fires, value: site.value, centre: site.centre, stiffness: if site.is_prior { 0.2 } else { 1.0 } }
        })
        .collect();
    loop {
        problem.fit(&mut terms, 12);
        // In a fresh fit, a rule that would change sides is pinned as weak evidence for the side it was written for.
        let mut strays = terms
            .iter_mut()
            .zip(sites.iter())
            .filter(|(term, (site, _))| {
                start == Start::Afresh && !site.is_prior && term.value * site.centre.signum() < WEAKEST - 0.02
            })
            .peekable();
        if strays.peek().is_none() {
            break;
        }
        for (term, (site, _)) in strays {
            (term.centre, term.value, term.stiffness) =
                (WEAKEST.copysign(site.centre), WEAKEST.copysign(site.centre), 1e9);
        }
    }
    for ((site, _), term) in sites.iter_mut().zip(terms) {
        let odds = term.value.clamp(-12.0, 12.0).exp();
        site.value =
            if site.is_prior { logit(two_figures(odds / (1.0 + odds)).min(0.99)) } else { two_figures(odds).ln() };
    }
}
