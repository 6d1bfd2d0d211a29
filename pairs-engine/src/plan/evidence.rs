//! Runs of `IF a AND b AND c THEN MULT ODDS` lines, summed without a branch.
//!
//! Each distinct question is read once into a table of numbers, next to its negative, with NaN for unknown. Every
//! part of a line is then the same test: is this entry greater than that limit?

use std::{collections::HashMap, hint::select_unpredictable, ops::Range};

use crate::{
    condition::{Condition, Count, Measure, PeakQuestion, Question, Relation, Truth},
    instruction::{Command, Instruction, Operand},
    state::{State, weight},
    tables::{BandId, GroupId},
};

const PARTS: usize = 3;
/// Keeps a run's sum of weights far from overflow, and its own entries few.
const MAX_RUN_LINES: usize = 256;
/// Entry 0 always passes. Then come the entries of the run in hand, and then the shared ones.
const FIRST_SHARED: usize = 1 + PARTS * MAX_RUN_LINES;

#[derive(Debug)]
struct Line {
    entries: [u32; PARTS],
    limits: [f32; PARTS],
    weight: i64,
}

/// Consecutive lines of evidence for one group.
#[derive(Debug)]
pub(super) struct Run {
    group: GroupId,
    lines: Range<usize>,
    /// The conditions that are not shared, and are asked when the run starts.
    own: Range<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Ledger {
    lines: Vec<Line>,
    own: Vec<Condition>,
    measures: Vec<(Measure, u32)>,
    peaks: Vec<(PeakQuestion, u32)>,
    bands: Vec<(BandId, u32)>,
}

fn reading(truth: Truth) -> f32 {
    [-1.0, f32::NAN, 1.0][truth as usize]
}

impl Ledger {
    /// The table, with the shared questions answered.
    pub(super) fn read(&self, state: &State<'_>) -> Vec<f32> {
        let index = state.index();
        let mut readings =
            vec![f32::NAN; FIRST_SHARED + 2 * (self.measures.len() + self.peaks.len() + self.bands.len())];
        readings[0] = 1.0;
        let mut note = |entry: u32, value: f32| readings[entry as usize..][..2].copy_from_slice(&[value, -value]);
        for (question, entry) in &self.peaks {
            note(*entry, reading(index.ask_peaks(question)));
        }
        for &(band, entry) in &self.bands {
            note(entry, reading(state.ask_band(band)));
        }
        if index.has_curve() {
            for &(measure, entry) in &self.measures {
                note(entry, index.measure(measure));
            }
        }
        readings
    }

    pub(super) fn weigh(&self, run: &Run, readings: &mut [f32], state: &mut State<'_>) {
        if !state.is_open(run.group) {
            return;
        }
        for (entry, condition) in readings[1..].iter_mut().zip(&self.own[run.own.clone()]) {
            *entry = reading(state.truth(condition));
        }
        let weights = self.lines[run.lines.clone()].iter().map(|line| {
            let passes = |part: usize| readings[line.entries[part] as usize] > line.limits[part];
            // Without the hint this compiles to a branch, which no processor can predict.
            select_unpredictable(passes(0) & passes(1) & passes(2), line.weight, 0)
        });
        state.weigh(run.group, weights.sum());
    }
}

#[derive(Default)]
pub(super) struct LedgerBuilder {
    measures: HashMap<Measure, u32>,
    peaks: HashMap<PeakQuestion, u32>,
    bands: HashMap<BandId, u32>,
    ledger: Ledger,
}

impl LedgerBuilder {
    /// Takes the run of evidence lines that `rest` starts with, if there is one.
    pub(super) fn take_run(&mut self, rest: &mut &[Instruction]) -> Option<Run> {
        let (_, group, _) = evidence_line(rest)?;
        let (first_line, first_own) = (self.ledger.lines.len(), self.ledger.own.len());
        while let Some((condition, target, factor)) = evidence_line(rest)
            && target == group
            && self.ledger.lines.len() - first_line < MAX_RUN_LINES
        {
            let parts = match condition {
                Condition::All(parts) if parts.len() <= PARTS => parts,
                whole => std::slice::from_ref(whole),
            };
            let mut line = Line { entries: [0; PARTS], limits: [0.0; PARTS], weight: weight(factor) };
            for (at, part) in parts.iter().enumerate() {
                (line.entries[at], line.limits[at]) =
                    self.shared(part).unwrap_or_else(|| (self.own(part, first_own), 0.0));
            }
            self.ledger.lines.push(line);
            *rest = &rest[4..];
        }
        Some(Run { group, lines: first_line..self.ledger.lines.len(), own: first_own..self.ledger.own.len() })
    }

    fn own(&mut self, condition: &Condition, first_own: usize) -> u32 {
        let own = &mut self.ledger.own;
        let place = own[first_own..].iter().position(|known| known == condition).unwrap_or_else(|| {
            own.push(condition.clone());
            own.len() - 1 - first_own
        });
        1 + place as u32
    }

    /// The entry and limit for a part that all runs can share.
    fn shared(&mut self, condition: &Condition) -> Option<(u32, f32)> {
        let next = (FIRST_SHARED + 2 * (self.measures.len() + self.peaks.len() + self.bands.len())) as u32;
        match *condition {
            Condition::Ask(Question::Peaks(peaks)) => Some((*self.peaks.entry(peaks).or_insert(next), 0.0)),
            Condition::Ask(Question::Band(band)) => Some((*self.bands.entry(band).or_insert(next), 0.0)),
            Condition::Not(ref inner) if matches!(**inner, Condition::Ask(Question::Peaks(_) | Question::Band(_))) => {
                self.shared(inner).map(|(entry, limit)| (entry + 1, limit))
            }
            Condition::Ask(Question::Curve(measure, Relation::Greater, limit)) => {
                Some((*self.measures.entry(measure).or_insert(next), limit))
            }
            Condition::Ask(Question::Curve(measure, Relation::Less, limit)) => {
                Some((*self.measures.entry(measure).or_insert(next) + 1, -limit))
            }
            _ => None,
        }
    }

    pub(super) fn finish(mut self) -> Ledger {
        self.ledger.bands = self.bands.into_iter().collect();
        self.ledger.bands.sort_unstable();
        self.ledger.peaks = self.peaks.into_iter().collect();
        self.ledger
            .peaks
            .sort_unstable_by_key(|&(question, entry)| (matches!(question.count, Count::AtLeast(_)), entry));
        // Measures of one kind together keep the branch that tells them apart predictable.
        self.ledger.measures = self.measures.into_iter().collect();
        self.ledger.measures.sort_unstable_by_key(|&(measure, entry)| {
            (matches!(measure, Measure::Contrast(_)), matches!(measure, Measure::Ratio(..)), entry)
        });
        self.ledger
    }
}

/// The condition, group and factor of a line of evidence that has no `ELSE` and does not read its own group.
fn evidence_line(instructions: &[Instruction]) -> Option<(&Condition, GroupId, f64)> {
    let [
        Instruction::Question { condition, .. },
        Instruction::Then,
        Instruction::Command { command: Command::MultiplyOdds(group, factor), .. },
        Instruction::Done,
        after @ ..,
    ] = instructions
    else {
        return None;
    };
    let mut reads_itself = false;
    condition.for_each_question(&mut |question| {
        if let Question::Probability(one, _, other) = *question {
            reads_itself |= one == *group || other == Operand::Group(*group);
        }
    });
    (!reads_itself && !matches!(after, [Instruction::Else, ..])).then_some((condition, *group, *factor))
}
