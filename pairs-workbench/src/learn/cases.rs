//! The training rows: altered copies of each spectrum, sorted by the kind of input that they stand for.

use std::collections::BTreeMap;

use pairs_engine::{
    InputKind, Medium, RuleSet, Sample,
    internal::{GroupId, State},
};
use rayon::prelude::*;

use super::{
    features::{self, Feature, Kind, UNKNOWN},
    sheet::{Block, Sheet, Topic, WIDTH},
};
use crate::{Progress, copies, dataset::Labelled};

/// Molecules are dealt into this many folds, so that each can be judged by a teacher that never saw it.
pub(super) const FOLDS: usize = 5;
/// Copies of each spectrum. Those of vapours differ less from instrument to instrument.
const CONDENSED_COPIES: usize = 42;
const VAPOR_COPIES: usize = 18;
/// The share of copies that are blends of two spectra.
const BLENDS: f64 = 0.33;

/// The kinds of input that get rules of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Input {
    Condensed,
    Vapor,
    PeakList,
    BandList,
}

impl Input {
    const ALL: [Self; 4] = [Self::Condensed, Self::Vapor, Self::PeakList, Self::BandList];

    fn of(sample: &Sample) -> Self {
        match sample.kind {
            InputKind::Curve if copies::is_vapor(sample) => Self::Vapor,
            InputKind::Curve => Self::Condensed,
            InputKind::BandList => Self::BandList,
            _ => Self::PeakList,
        }
    }

    pub(super) fn is_curve(self) -> bool {
        matches!(self, Self::Condensed | Self::Vapor)
    }
}

pub(super) struct Row {
    pub(super) fold: usize,
    /// The groups that are present.
    pub(super) groups: Vec<GroupId>,
    pub(super) has_formula: bool,
    /// The case and row of the curve that this is, or was made from.
    pub(super) curve: Option<(usize, usize)>,
    /// Its share of one spectrum.
    pub(super) weight: f32,
}

impl Row {
    pub(super) fn holds(&self, group: usize) -> bool {
        self.groups.iter().any(|it| it.0 as usize == group)
    }
}

/// All rows of one kind of input.
pub(super) struct Case {
    pub(super) input: Input,
    pub(super) rows: Vec<Row>,
    pub(super) sheet: Sheet,
    /// What the rules so far give, by group and row: first without the formula, then with it.
    pub(super) log_odds: [Vec<Vec<f32>>; 2],
}

impl Case {
    /// How many groups the rules have.
    pub(super) fn groups(&self) -> usize {
        self.log_odds[0].len()
    }

    /// The block and place of the feature that is a group's probability.
    pub(super) fn feature_of(&self, group: usize) -> (usize, usize) {
        let first = self.sheet.blocks.iter().take_while(|block| block.topic != Topic::Groups).count();
        (first + group / WIDTH, group % WIDTH)
    }

    /// Brings that feature up to date.
    pub(super) fn refresh(&mut self, group: usize, with_formula: bool) {
        let (block, feature) = self.feature_of(group);
        let log_odds = &self.log_odds[usize::from(with_formula)][group];
        self.sheet.blocks[block].set(feature, log_odds.iter().copied().map(crate::logistic::sigmoid));
    }
}

/// A row before it is filed.
struct Reading {
    input: Input,
    row: Row,
    from_curve: bool,
    bins: Vec<[u8; WIDTH]>,
    log_odds: [Vec<f32>; 2],
}

struct Maker<'a> {
    items: &'a [Labelled],
    rules: &'a RuleSet,
    labels: Vec<Vec<GroupId>>,
    folds: Vec<usize>,
    /// The curves that may be blended with each other: those of one fold and one sort of medium.
    alike: BTreeMap<(usize, u8), Vec<usize>>,
}

/// `rules` are those that run before the learned ones.
pub(super) fn build(items: &[Labelled], rules: &RuleSet, progress: &dyn Progress) -> Vec<Case> {
    let tables = rules.tables();
    let mut molecules = BTreeMap::new();
    let mut dealer = copies::generator(1, 0, 0);
    let folds: Vec<usize> =
        items.iter().map(|item| *molecules.entry(&item.molecule).or_insert_with(|| dealer.usize(..FOLDS))).collect();
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for (at, item) in items.iter().enumerate().filter(|(_, item)| item.sample.curve.is_some()) {
        alike.entry((folds[at], sort_of_medium(&item.sample))).or_default().push(at);
    }
    let labels =
        items.iter().map(|item| item.groups.iter().filter_map(|name| tables.find_group(name)).collect()).collect();
    let maker = Maker { items, rules, labels, folds, alike };
    let mut cases = blank_cases(items, rules);

    progress.start("making training copies", items.len());
    let spectra: Vec<usize> = (0..items.len()).collect();
    for batch in spectra.chunks(64) {
        let readings: Vec<Vec<Reading>> = batch.par_iter().map(|&spectrum| maker.readings(spectrum, &cases)).collect();
        let mut curve = None;
        for Reading { input, mut row, from_curve, bins, log_odds } in readings.into_iter().flatten() {
            let case = &mut cases[input as usize];
            if input.is_curve() {
                curve = Some((input as usize, case.rows.len()));
            }
            row.curve = curve.filter(|_| from_curve);
            case.rows.push(row);
            case.sheet.blocks.iter_mut().zip(bins).for_each(|(block, bins)| block.push(bins));
            for (columns, values) in case.log_odds.iter_mut().zip(log_odds) {
                columns.iter_mut().zip(values).for_each(|(column, value)| column.push(value));
            }
        }
        progress.advance(batch.len());
    }
    cases
}

fn sort_of_medium(sample: &Sample) -> u8 {
    match sample.medium {
        Some(Medium::Vapor) => 0,
        Some(Medium::Oil) => 1,
        Some(Medium::Ccl4 | Medium::Chcl3 | Medium::Cs2 | Medium::Neat) => 2,
        _ => 3,
    }
}

fn blank_cases(items: &[Labelled], rules: &RuleSet) -> Vec<Case> {
    let tables = rules.tables();
    let curves: Vec<&Sample> = items.iter().map(|item| &item.sample).filter(|sample| sample.curve.is_some()).collect();
    let states: Vec<State<'_>> =
        curves.iter().step_by(curves.len() / 2000 + 1).map(|sample| State::new(tables, sample)).collect();
    let cut = |kinds: Vec<Kind>| kinds.into_par_iter().map(|kind| kind.cut(&[], tables)).collect::<Vec<_>>();
    // Each block should span the whole spectrum, since a search looks at only some blocks.
    let shuffled = |mut features: Vec<Feature>| {
        copies::generator(2, 0, 0).shuffle(&mut features);
        features
    };
    let curve = shuffled(features::of_curve().into_iter().map(|kind| kind.cut(&states, tables)).collect());
    let groups = (0..tables.groups.len() as u32).map(|group| Kind::Probability(GroupId(group)));
    let common = [
        (Topic::Bands, shuffled(cut(features::of_bands(tables)))),
        (Topic::Setting, cut(features::of_setting())),
        (Topic::Formula, cut(features::of_formula(items.iter().map(|item| &item.sample)))),
        (Topic::Groups, cut(groups.collect())),
    ];
    let case = |input: Input| {
        let own = [
            (Topic::Curve, if input.is_curve() { curve.clone() } else { Vec::new() }),
            (Topic::Peaks, shuffled(cut(features::of_peaks(!input.is_curve())))),
        ];
        let blocks = own
            .iter()
            .chain(&common)
            .flat_map(|(topic, features)| features.chunks(WIDTH).map(|chunk| Block::new(*topic, chunk)));
        let columns = vec![Vec::new(); tables.groups.len()];
        Case {
            input,
            rows: Vec::new(),
            sheet: Sheet { blocks: blocks.collect() },
            log_odds: [columns.clone(), columns],
        }
    };
    Input::ALL.map(case).into()
}

impl Maker<'_> {
    /// Each copy of a spectrum, followed by the lists that are made from it.
    fn readings(&self, spectrum: usize, cases: &[Case]) -> Vec<Reading> {
        let original = &self.items[spectrum].sample;
        let vapor = copies::is_vapor(original);
        let count = if vapor { VAPOR_COPIES } else { CONDENSED_COPIES };
        let mut readings = Vec::new();
        for copy in 0..count {
            let rng = &mut copies::generator(3, spectrum, copy);
            let mut groups = self.labels[spectrum].clone();
            let partners = self.alike.get(&(self.folds[spectrum], sort_of_medium(original)));
            let partner = partners
                .filter(|_| copy > 0 && rng.f64() < BLENDS)
                .map(|partners| partners[rng.usize(..partners.len())]);
            let blend = partner.and_then(|partner| {
                let blend = copies::blended(original, &self.items[partner].sample, rng)?;
                groups.extend(&self.labels[partner]);
                Some(blend)
            });
            let sample =
                if copy == 0 { original.clone() } else { copies::altered(blend.as_ref().unwrap_or(original), rng) };
            let mut made = Vec::new();
            if sample.kind == InputKind::Curve && copy % 3 == 0 {
                made.push((copies::peak_list(&sample, rng), if vapor { 1.5 } else { 3.0 }));
            }
            // Papers report condensed phases, seldom solutions, and leave out the bands of an oil.
            if sample.kind != InputKind::BandList && copy % 2 == 0 && !vapor && original.medium != Some(Medium::Oil) {
                let is_solution = matches!(original.medium, Some(Medium::Ccl4 | Medium::Chcl3 | Medium::Cs2));
                // Their molecules are larger than a library's, and so more like the blends.
                let size = if blend.is_some() { 1.7 } else { 0.7 };
                made.push((copies::band_list(&sample, rng), size * if is_solution { 1.0 } else { 2.5 }));
            }
            made.insert(0, (sample, 1.0));
            for (sample, share) in made {
                let row = Row {
                    fold: self.folds[spectrum],
                    groups: groups.clone(),
                    has_formula: sample.formula.is_some(),
                    curve: None,
                    weight: share / count as f32,
                };
                readings.push(self.read(sample, row, original.curve.is_some(), cases));
            }
        }
        readings
    }

    fn read(&self, mut sample: Sample, row: Row, from_curve: bool, cases: &[Case]) -> Reading {
        let input = Input::of(&sample);
        let all_log_odds = |state: &State<'_>| {
            (0..state.tables().groups.len() as u32).map(|group| state.log_odds(GroupId(group)) as f32).collect()
        };
        let state = self.rules.run(&sample);
        let bins = cases[input as usize]
            .sheet
            .blocks
            .iter()
            .filter(|block| block.topic != Topic::Groups)
            .map(|block| {
                std::array::from_fn(|at| block.features.get(at).map_or(UNKNOWN, |feature| feature.read(&state)))
            })
            .collect();
        let with_formula = all_log_odds(&state);
        sample.formula = None;
        Reading { input, row, from_curve, bins, log_odds: [all_log_odds(&self.rules.run(&sample)), with_formula] }
    }
}
