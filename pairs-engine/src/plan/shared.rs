//! The questions that depend on the sample alone, answered once before the trees run.
//!
//! Each distinct question is read into a table of numbers, next to its negative, with NaN for unknown. Every use of it
//! is then the same test: is this entry greater than that limit?

use std::{collections::HashMap, hash::Hash};

use crate::{
    InputKind,
    condition::{Condition, Count, Measure, PeakQuestion, Question, Relation, Truth},
    state::State,
    tables::BandId,
};

/// The kinds of input that can reach a place in the rules, a bit for each.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub(super) const ALL: Self = Self(u8::MAX);
    const COUNT: usize = InputKind::BandList as usize + 1;

    /// Those of them that can make `condition` true.
    pub(super) fn passing(self, condition: &Condition) -> Self {
        match condition {
            Condition::Ask(Question::Input(kind)) => Self(self.0 & (1 << *kind as u8)),
            Condition::All(parts) => parts.iter().fold(self, Self::passing),
            _ => self,
        }
    }
}

pub(super) fn reading(truth: Truth) -> f32 {
    [-1.0, f32::NAN, 1.0][truth as usize]
}

/// The questions that one kind of input needs, each with its entry.
#[derive(Debug)]
struct Questions {
    measures: Vec<(Measure, u32)>,
    peaks: Vec<(PeakQuestion, u32)>,
    bands: Vec<(BandId, u32)>,
}

#[derive(Debug)]
pub(super) struct Shared {
    entries: usize,
    by_kind: [Questions; Kinds::COUNT],
}

impl Shared {
    /// The table. Entry 0 always passes.
    pub(super) fn read(&self, state: &State<'_>) -> Vec<f32> {
        let (index, questions) = (state.index(), &self.by_kind[state.sample().kind as usize]);
        let mut readings = vec![f32::NAN; self.entries];
        readings[0] = 1.0;
        let mut note = |entry: u32, value: f32| readings[entry as usize..][..2].copy_from_slice(&[value, -value]);
        for (question, entry) in &questions.peaks {
            note(*entry, reading(index.ask_peaks(question)));
        }
        for &(band, entry) in &questions.bands {
            note(entry, reading(state.ask_band(band)));
        }
        if index.has_curve() {
            for &(measure, entry) in &questions.measures {
                note(entry, index.measure(measure));
            }
        }
        readings
    }
}

/// For each question, its entry and the kinds of input that need it.
type Entries<Q> = HashMap<Q, (u32, Kinds)>;

pub(super) struct SharedBuilder {
    next: u32,
    measures: Entries<Measure>,
    peaks: Entries<PeakQuestion>,
    bands: Entries<BandId>,
}

impl SharedBuilder {
    /// The entries below `first` are left to the caller.
    pub(super) fn new(first: u32) -> Self {
        Self { next: first, measures: Entries::new(), peaks: Entries::new(), bands: Entries::new() }
    }

    /// The entry and the limit that it must pass, if `condition` can be shared.
    pub(super) fn share(&mut self, condition: &Condition, kinds: Kinds) -> Option<(u32, f32)> {
        let next = &mut self.next;
        match *condition {
            Condition::Ask(Question::Peaks(peaks)) => Some((enter(&mut self.peaks, peaks, kinds, next), 0.0)),
            Condition::Ask(Question::Band(band)) => Some((enter(&mut self.bands, band, kinds, next), 0.0)),
            Condition::Not(ref inner) if matches!(**inner, Condition::Ask(Question::Peaks(_) | Question::Band(_))) => {
                self.share(inner, kinds).map(|(entry, limit)| (entry + 1, limit))
            }
            Condition::Ask(Question::Curve(measure, Relation::Greater, limit)) => {
                Some((enter(&mut self.measures, measure, kinds, next), limit))
            }
            Condition::Ask(Question::Curve(measure, Relation::Less, limit)) => {
                Some((enter(&mut self.measures, measure, kinds, next) + 1, -limit))
            }
            _ => None,
        }
    }

    pub(super) fn finish(self) -> Shared {
        // Questions of one sort together keep the branches that tell them apart predictable.
        let by_kind = std::array::from_fn(|kind| Questions {
            measures: needed(&self.measures, kind, |it| {
                (matches!(it, Measure::Contrast(_)), matches!(it, Measure::Ratio(..)))
            }),
            peaks: needed(&self.peaks, kind, |question| matches!(question.count, Count::AtLeast(_))),
            bands: needed(&self.bands, kind, |_| ()),
        });
        Shared { entries: self.next as usize, by_kind }
    }
}

fn enter<Q: Hash + Eq>(entries: &mut Entries<Q>, question: Q, kinds: Kinds, next: &mut u32) -> u32 {
    let (entry, needed_by) = entries.entry(question).or_insert_with(|| (std::mem::replace(next, *next + 2), kinds));
    needed_by.0 |= kinds.0;
    *entry
}

fn needed<Q: Copy, K: Ord>(entries: &Entries<Q>, kind: usize, sort: impl Fn(Q) -> K) -> Vec<(Q, u32)> {
    let needed = entries.iter().filter(|(_, (_, kinds))| (kinds.0 >> kind) & 1 == 1);
    let mut needed: Vec<_> = needed.map(|(&question, &(entry, _))| (question, entry)).collect();
    needed.sort_unstable_by_key(|&(question, entry)| (sort(question), entry));
    needed
}
