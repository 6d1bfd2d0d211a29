//! Out-of-fold opinions on every training curve, from networks that never saw its molecule.
//!
//! A label says only yes or no. An opinion also says which spectra look like the group and which examples of it are
//! beyond recognition, so rules fitted to a mixture of the two chase less noise. It also keeps a group's probability
//! about as uncertain in training as in use, which the rules that ask about other groups rely on.

use fastrand::Rng;
use ndarray::Array2;
use rayon::prelude::*;

use super::{
    cases::{Case, FOLDS},
    features::UNKNOWN,
    network::{Batch, Network},
    sheet::Topic,
};
use crate::{
    Progress, copies,
    logistic::{Problem, Term, logit, sigmoid},
};

/// With fewer curves than this in a fold, a network knows no better than the rules.
const LEAST_CURVES: f32 = 200.0;
const BATCH: usize = 256;
const EPOCHS: usize = 6;
const HIDDEN: usize = 384;
const RATE: f32 = 0.002;
/// Neighbouring windows say much the same, so the network sees only this many blocks of them.
const CURVE_BLOCKS: usize = 14;
/// A small count is given to the network as this many yes-or-no steps, beside the count itself.
const COUNT_STEPS: u8 = 5;
/// The network corrects this share of the log-odds that the earlier rules give.
const LEAN: f32 = 0.4;
/// A network is too sure of itself on new molecules, so its log-odds are scaled by this.
const TEMPER: f32 = 0.8;

/// Probabilities by case, then without and with the formula, then by group and row. Lists have none of their own.
pub(super) type Opinions = Vec<[Vec<Vec<f32>>; 2]>;

/// A case and a row of it.
type Place = (usize, usize);

/// None if there are too few curves.
pub(super) fn opinions(cases: &[Case], progress: &dyn Progress) -> Option<Opinions> {
    let curves = cases.iter().enumerate().filter(|(_, case)| case.input.is_curve());
    let places: Vec<Place> = curves.flat_map(|(at, case)| (0..case.rows.len()).map(move |row| (at, row))).collect();
    let mut spectra = [0.0; FOLDS];
    places.iter().map(|&(case, row)| &cases[case].rows[row]).for_each(|row| spectra[row.fold] += row.weight);
    if spectra.iter().any(|&count| count < LEAST_CURVES) {
        return None;
    }
    let steps = EPOCHS * places.len() / BATCH;
    progress.start("training the teacher", FOLDS * steps);
    let verdicts: Vec<_> = (0..FOLDS)
        .into_par_iter()
        .with_max_len(1)
        .map(|fold| {
            let (unseen, seen): (Vec<_>, Vec<_>) =
                places.iter().partition(|&&(case, row)| cases[case].rows[row].fold == fold);
            let network = train(cases, &seen, steps, &mut copies::generator(4, fold, 0), progress);
            let judge = |places: &[Place], formula| network.predict(batch(cases, places, || formula));
            unseen
                .chunks(BATCH)
                .map(|places| (places.to_vec(), [judge(places, false), judge(places, true)]))
                .collect::<Vec<_>>()
        })
        .collect();
    let blank = |case: &Case| vec![vec![0.0; if case.input.is_curve() { case.rows.len() } else { 0 }]; case.groups()];
    let mut opinions: Opinions = cases.iter().map(|case| [blank(case), blank(case)]).collect();
    for (places, both) in verdicts.into_iter().flatten() {
        for (variant, log_odds) in both.iter().enumerate() {
            for (&(case, row), values) in places.iter().zip(log_odds.rows()) {
                opinions[case][variant].iter_mut().zip(values).for_each(|(column, &value)| column[row] = value);
            }
        }
    }
    for (case, both) in cases.iter().zip(&mut opinions).filter(|(case, _)| case.input.is_curve()) {
        for columns in both {
            columns.par_iter_mut().enumerate().for_each(|(group, column)| calibrate(case, group, column));
        }
    }
    Some(opinions)
}

/// Turns log-odds into probabilities that match the labels on average.
fn calibrate(case: &Case, group: usize, column: &mut [f32]) {
    let mut problem = Problem::default();
    for (row, log_odds) in case.rows.iter().zip(column.iter()) {
        problem.push(TEMPER * log_odds, row.holds(group).into(), row.weight);
    }
    let mut shift = [Term { fires: vec![1; column.len()], value: 0.0, centre: 0.0, stiffness: 1.0 }];
    problem.fit(&mut shift, 4);
    column.iter_mut().for_each(|value| *value = sigmoid(TEMPER * *value + shift[0].value as f32));
}

fn train(cases: &[Case], places: &[Place], steps: usize, rng: &mut Rng, progress: &dyn Progress) -> Network {
    let groups = cases[0].groups();
    let labels = |&(case, row): &Place| cases[case].rows[row].groups.iter().map(|group| group.0 as usize);
    let mut present = vec![1.0; groups];
    places.iter().flat_map(labels).for_each(|group| present[group] += 1.0);
    let priors: Vec<f32> =
        present.iter().map(|count| logit((count / (places.len() + 2) as f64).min(0.9)) as f32).collect();
    // Missing a rare group costs more, or the network would hardly learn it.
    let miss_costs: Vec<f32> =
        present.iter().map(|count| (0.15 * places.len() as f64 / count).clamp(1.0, 60.0).powf(0.3) as f32).collect();
    let inputs = batch(cases, &places[..1], || false).inputs.ncols();
    let mut network = Network::new(&[inputs, HIDDEN, HIDDEN, groups], &priors, rng);
    for step in 0..steps {
        let drawn: Vec<_> = (0..BATCH).map(|_| places[rng.usize(..places.len())]).collect();
        let mut targets = Array2::zeros((BATCH, groups));
        for (at, place) in drawn.iter().enumerate() {
            labels(place).for_each(|group| targets[(at, group)] = 1.0);
        }
        // The rate rises over the first tenth of the steps and then falls to nothing.
        let done = (step + 1) as f32 / steps as f32;
        let rate = RATE * (10.0 * done).min((1.0 - done) / 0.9);
        network.train(batch(cases, &drawn, || rng.bool()), &targets, &miss_costs, rate, rng);
        progress.advance(1);
    }
    network
}

/// The features that rules may ask about and the named bands, scaled to about 1. An unknown one is 0.
fn batch(cases: &[Case], places: &[Place], mut with_formula: impl FnMut() -> bool) -> Batch {
    let (mut inputs, mut offsets) = (Vec::new(), Vec::new());
    for &(case, row) in places {
        let formula = with_formula();
        offsets.extend(cases[case].log_odds[usize::from(formula)].iter().map(|column| match column[row] {
            // Most groups' log-odds lie near -3, and the network starts from their priors.
            log_odds if log_odds.is_finite() => LEAN * (log_odds + 3.0),
            ruled_out if ruled_out < 0.0 => -15.0,
            _ => 0.0,
        }));
        for (at, block) in cases[case].sheet.blocks.iter().enumerate().filter(|(_, block)| block.topic != Topic::Groups)
        {
            let bins = block.by_row[row].iter().zip(&block.features);
            let known = |bin: u8, value: f32| if bin == UNKNOWN { 0.0 } else { value };
            match block.topic {
                Topic::Curve if at < CURVE_BLOCKS => inputs.extend(
                    bins.map(|(&bin, feature)| known(bin, (f32::from(bin) - 0.42 * feature.cuts.len() as f32) / 7.0)),
                ),
                Topic::Peaks => inputs.extend(bins.map(|(&bin, _)| known(bin, f32::from(bin) / 4.0 - 0.4))),
                Topic::Bands => inputs.extend(bins.map(|(&bin, _)| known(bin, f32::from(bin)))),
                Topic::Setting => inputs.extend(bins.map(|(&bin, _)| known(bin, 2.0 * f32::from(bin)))),
                Topic::Formula => {
                    for bin in bins.map(|(&bin, _)| if formula { bin } else { UNKNOWN }) {
                        inputs.extend((0..COUNT_STEPS).map(|step| known(bin, if bin == step { 2.0 } else { 0.0 })));
                        inputs.push(known(bin, f32::from(bin) / 3.0));
                    }
                }
                Topic::Curve | Topic::Groups => {}
            }
        }
    }
    let shaped = |values: Vec<f32>| {
        Array2::from_shape_vec((places.len(), values.len() / places.len()), values).unwrap_or_default()
    };
    Batch { inputs: shaped(inputs), offsets: shaped(offsets) }
}
