//! Turns labelled spectra into training examples: altered copies, each with what the rules make of it.

use std::collections::BTreeMap;

use fastrand::Rng;
use pairs_engine::{
    InputKind, Medium, RuleSet, Sample,
    internal::{Atom, Element, GroupId, model::Input},
};

use crate::{
    augment::{self, chance, is_vapor},
    dataset::Labelled,
};

/// Whether a formula holds each of these is an extra output in training. It teaches what no group's label does.
pub(super) const ELEMENTS: [&str; 6] = ["N", "O", "S", "F", "Cl", "Br"];

/// The shares of curves that are sums of two spectra, that are left as measured, and that are joined by an outlier.
const BLENDS: f32 = 0.45;
const UNALTERED: f32 = 0.08;
const OUTLIERS: f32 = 0.03;
/// Vapours are mostly small molecules, which sums resemble less.
const VAPOR_BLENDS: f32 = 0.25;
/// The share of curves that also give a peak list. Fewer leave more of the time for curves.
const PEAK_LISTS: f32 = 0.7;
/// A printed list cannot be altered as much as a curve, and is soon learned by heart, so it is shown less often.
const BAND_LIST_SHOWINGS: f32 = 0.35;

/// One input, with what the network should make of it.
pub(super) struct Example {
    pub(super) input: Input,
    pub(super) has_formula: bool,
    /// For each output: the groups, then whether this is an outlier, then the [`ELEMENTS`].
    pub(super) targets: Vec<Option<Target>>,
}

#[derive(Clone, Copy)]
pub(super) struct Target {
    /// The log-odds that the output is added to.
    pub(super) offset: f32,
    pub(super) holds: bool,
}

/// Makes examples from some of a dataset's spectra.
pub(super) struct Sampler<'a> {
    rules: &'a RuleSet,
    groups: &'a [GroupId],
    items: Vec<Item<'a>>,
    /// For each sort of medium, the curves that may be summed, each as often as its weight.
    partners: BTreeMap<u8, Vec<usize>>,
}

struct Item<'a> {
    sample: &'a Sample,
    labels: Vec<Option<bool>>,
    weight: f32,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(rules: &'a RuleSet, groups: &'a [GroupId], spectra: &[&'a Labelled]) -> Self {
        // A collection of materials may hold hundreds of spectra of one polymer.
        let key = |item: &'a Labelled| (item.manifest, item.sample.formula.is_none().then_some(&item.groups));
        let mut alike = BTreeMap::<_, f32>::new();
        spectra.iter().for_each(|item| *alike.entry(key(item)).or_default() += 1.0);
        let item = |&item: &&'a Labelled| {
            let repeats = if key(item).1.is_some() { (alike[&key(item)] / 2.0).max(1.0) } else { 1.0 };
            let labels = groups.iter().map(|&group| item.label(&rules.tables().group(group).name)).collect();
            Item { sample: &item.sample, labels, weight: item.weight / repeats.sqrt() }
        };
        let mut items: Vec<Item<'_>> = spectra.iter().map(item).collect();
        let mean = items.iter().map(|item| item.weight).sum::<f32>() / items.len() as f32;
        items.iter_mut().for_each(|item| item.weight /= mean);
        let mut partners = BTreeMap::<_, Vec<_>>::new();
        for (at, item) in items.iter().enumerate().filter(|(_, item)| item.sample.curve.is_some()) {
            let copies = std::iter::repeat_n(at, item.weight.ceil() as usize);
            partners.entry(sort_of_medium(item.sample)).or_default().extend(copies);
        }
        Self { rules, groups, items, partners }
    }

    pub(super) fn len(&self) -> usize {
        self.items.len()
    }

    pub(super) fn kind(&self, item: usize) -> InputKind {
        self.items[item].sample.kind
    }

    pub(super) fn weight(&self, item: usize) -> f32 {
        self.items[item].weight
    }

    /// The weighted share of the spectra that hold each group.
    pub(super) fn prevalences(&self) -> Vec<f32> {
        let holders = |group: usize| self.items.iter().filter(move |item| item.labels[group] == Some(true));
        (0..self.groups.len())
            .map(|group| holders(group).map(|item| item.weight).sum::<f32>() / self.len() as f32)
            .collect()
    }

    /// An endless shuffled sequence of the spectra, each as often as its weight.
    pub(super) fn order(&self, mut rng: Rng) -> impl Iterator<Item = usize> + Send {
        let mut owed: Vec<f32> = self.items.iter().map(|_| rng.f32()).collect();
        std::iter::repeat_with(move || {
            let mut epoch = Vec::new();
            for (at, (item, owed)) in self.items.iter().zip(&mut owed).enumerate() {
                *owed += item.weight * if item.sample.kind == InputKind::BandList { BAND_LIST_SHOWINGS } else { 1.0 };
                epoch.extend(std::iter::repeat_n(at, *owed as usize));
                *owed = owed.fract();
            }
            rng.shuffle(&mut epoch);
            epoch
        })
        .flatten()
    }

    /// An altered copy of one spectrum, and lists made from it.
    pub(super) fn training(&self, item: usize, rng: &mut Rng) -> Vec<Example> {
        let Item { sample: original, labels, .. } = &self.items[item];
        if original.kind == InputKind::BandList {
            return vec![self.example(augment::reprinted(original, rng), labels, rng.bool())];
        }
        let blends = if is_vapor(original) { VAPOR_BLENDS } else { BLENDS };
        let blend = if chance(rng, blends) { self.blend(&self.items[item], rng) } else { None };
        let (copy, labels) = match &blend {
            Some((blend, labels)) => (augment::altered(blend, rng), labels),
            None if chance(rng, UNALTERED) => ((*original).clone(), labels),
            None if original.curve.is_some() && chance(rng, OUTLIERS) => {
                (augment::redrawn(original, rng).unwrap_or_else(|| (*original).clone()), labels)
            }
            None => (augment::altered(original, rng), labels),
        };
        let mut samples = Vec::new();
        if copy.curve.is_none() || chance(rng, PEAK_LISTS) {
            samples.push(augment::peak_list(&copy, rng));
        }
        // Papers seldom report a gas or a material, and leave out the bands of an oil.
        let is_usual = !is_vapor(original) && original.medium != Some(Medium::Oil) && original.formula.is_some();
        if chance(rng, if is_usual { 1.0 } else { 0.25 }) {
            samples.push(augment::band_list(&copy, rng));
        }
        samples.extend(copy.curve.is_some().then_some(copy));
        let mut examples: Vec<_> = samples.into_iter().map(|sample| self.example(sample, labels, rng.bool())).collect();
        if chance(rng, OUTLIERS) {
            examples.extend(augment::outlier(original, rng).map(|outlier| self.outlier(outlier, original, rng)));
        }
        examples
    }

    /// One spectrum as measured, and lists made from it, each without and with its formula.
    pub(super) fn validation(&self, item: usize, rng: &mut Rng) -> Vec<Example> {
        let Item { sample, labels, .. } = &self.items[item];
        let mut samples = vec![(*sample).clone()];
        if sample.kind == InputKind::Curve {
            samples.push(augment::peak_list(sample, rng));
        }
        if sample.kind != InputKind::BandList {
            samples.push(augment::band_list(sample, rng));
        }
        let both = |sample: Sample| [self.example(sample.clone(), labels, false), self.example(sample, labels, true)];
        samples.into_iter().flat_map(both).collect()
    }

    fn blend(&self, item: &Item<'_>, rng: &mut Rng) -> Option<(Sample, Vec<Option<bool>>)> {
        let partner = &self.items[*rng.choice(self.partners.get(&sort_of_medium(item.sample))?)?];
        let either = |(&one, &other): (&Option<bool>, &Option<bool>)| match (one, other) {
            (Some(true), _) | (_, Some(true)) => Some(true),
            _ => one.and(other),
        };
        let labels = item.labels.iter().zip(&partner.labels).map(either).collect();
        Some((augment::blended(item.sample, partner.sample, rng)?, labels))
    }

    fn example(&self, mut sample: Sample, labels: &[Option<bool>], with_formula: bool) -> Example {
        let withheld = if with_formula { None } else { sample.formula.take() };
        let log_odds = self.rules.log_odds_before_model(&sample);
        // A group at 0, 1 or UNKNOWN is beyond the reach of evidence.
        let of_group = |(&group, label): (&GroupId, &Option<bool>)| {
            let offset = log_odds[group.0 as usize] as f32;
            label.filter(|_| offset.is_finite()).map(|holds| Target { offset, holds })
        };
        let of_element = |symbol| {
            let holds = withheld.as_ref()?.count(Atom::Element(Element::from_symbol(symbol)?)) > 0;
            Some(Target { offset: 0.0, holds })
        };
        let mut targets: Vec<_> = self.groups.iter().zip(labels).map(of_group).collect();
        targets.push(sample.curve.is_some().then_some(Target { offset: 0.0, holds: false }));
        targets.extend(ELEMENTS.map(of_element));
        Example { input: Input::new(&sample), has_formula: sample.formula.is_some(), targets }
    }

    fn outlier(&self, mut sample: Sample, like: &Sample, rng: &mut Rng) -> Example {
        sample.formula = like.formula.clone().filter(|_| rng.bool());
        sample.medium = like.medium.filter(|_| chance(rng, 0.7));
        let mut targets = vec![None; self.groups.len() + 1 + ELEMENTS.len()];
        targets[self.groups.len()] = Some(Target { offset: 0.0, holds: true });
        Example { input: Input::new(&sample), has_formula: sample.formula.is_some(), targets }
    }
}

fn sort_of_medium(sample: &Sample) -> u8 {
    match sample.medium {
        Some(Medium::Vapor) => 0,
        Some(Medium::Oil) => 1,
        Some(Medium::Ccl4 | Medium::Chcl3 | Medium::Cs2) => 2,
        // A substance without a formula may be a mineral, whose few bands would bury a compound's.
        _ if sample.formula.is_none() => 3,
        _ => 4,
    }
}
