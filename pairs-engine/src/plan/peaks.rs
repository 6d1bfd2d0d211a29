//! Many peak questions at once. Most ask only whether there is a peak, which needs no counting.

use std::collections::HashMap;

use super::shared::{note, reading};
use crate::{
    Range,
    condition::{Count, PeakQuestion},
    index::SampleIndex,
};

#[derive(Debug, Default)]
pub(super) struct PeakTable {
    /// For each intensity and width, a question that stands for it, and the ranges where `ANY` such peak is asked for.
    sorts: Vec<(PeakQuestion, Vec<(Range, u32)>)>,
    counted: Vec<(PeakQuestion, u32)>,
}

impl PeakTable {
    pub(super) fn new(questions: Vec<(PeakQuestion, u32)>) -> Self {
        let (mut table, mut places) = (Self::default(), HashMap::new());
        for (question, entry) in questions {
            if question.count == Count::AtLeast(1) {
                let place = *places.entry((question.intensity, question.width)).or_insert_with(|| {
                    table.sorts.push((question, Vec::new()));
                    table.sorts.len() - 1
                });
                table.sorts[place].1.push((question.range, entry));
            } else {
                table.counted.push((question, entry));
            }
        }
        table
    }

    pub(super) fn read(&self, index: &SampleIndex, readings: &mut [f32]) {
        for (sort, ranges) in &self.sorts {
            if let Some(any_in) = index.finder(sort) {
                for &(range, entry) in ranges {
                    let answers = [f32::NAN, -1.0, 1.0, 1.0];
                    note(
                        readings,
                        entry,
                        answers[2 * usize::from(any_in(range)) + usize::from(index.is_measured(range))],
                    );
                }
            } else {
                for &(range, entry) in ranges {
                    note(readings, entry, reading(index.ask_peaks(&PeakQuestion { range, ..*sort })));
                }
            }
        }
        for (question, entry) in &self.counted {
            note(readings, *entry, reading(index.ask_peaks(question)));
        }
    }
}
