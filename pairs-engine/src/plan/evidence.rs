//! Runs of `IF a AND b AND c THEN MULT ODDS` lines, summed without a branch.

use std::{hint::select_unpredictable, ops::Range};

use super::shared::{Kinds, SharedBuilder, reading};
use crate::{
    condition::{Condition, Question},
    instruction::{Command, Instruction, Operand},
    state::{State, weight},
    tables::GroupId,
};

const PARTS: usize = 3;
/// Keeps a run's sum of weights far from overflow, and its own entries few.
const MAX_RUN_LINES: usize = 256;
/// Entry 0 always passes. Then come the entries of the run in hand, and then the shared ones.
pub(super) const FIRST_SHARED: u32 = (1 + PARTS * MAX_RUN_LINES) as u32;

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
}

impl Ledger {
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

    /// Takes the run of evidence lines that `rest` starts with, if there is one.
    pub(super) fn take_run(
        &mut self,
        rest: &mut &[Instruction],
        shared: &mut SharedBuilder,
        kinds: Kinds,
    ) -> Option<Run> {
        let (_, group, _) = evidence_line(rest)?;
        let (first_line, first_own) = (self.lines.len(), self.own.len());
        while let Some((condition, target, factor)) = evidence_line(rest)
            && target == group
            && self.lines.len() - first_line < MAX_RUN_LINES
        {
            let parts = match condition {
                Condition::All(parts) if parts.len() <= PARTS => parts,
                whole => std::slice::from_ref(whole),
            };
            let mut line = Line { entries: [0; PARTS], limits: [0.0; PARTS], weight: weight(factor) };
            for (at, part) in parts.iter().enumerate() {
                (line.entries[at], line.limits[at]) =
                    shared.share(part, kinds).unwrap_or_else(|| (self.own(part, first_own), 0.0));
            }
            self.lines.push(line);
            *rest = &rest[4..];
        }
        Some(Run { group, lines: first_line..self.lines.len(), own: first_own..self.own.len() })
    }

    fn own(&mut self, condition: &Condition, first_own: usize) -> u32 {
        let own = &mut self.own;
        let place = own[first_own..].iter().position(|known| known == condition).unwrap_or_else(|| {
            own.push(condition.clone());
            own.len() - 1 - first_own
        });
        1 + place as u32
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
