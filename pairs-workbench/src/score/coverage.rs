//! How often each question of the rules was asked, and was true.

use pairs_engine::{
    RuleSet,
    internal::{GroupId, Instruction, Spell, Step, Stepper, Tree, Truth, block_end},
};
use rayon::prelude::*;
use serde::Serialize;

use super::{Answers, trial::Case};
use crate::Progress;

/// The record of one `IF`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Coverage {
    /// Its file.
    pub file: String,
    /// Its line.
    pub line: u32,
    /// Its condition, as rule text.
    pub question: String,
    /// The first group that its `THEN` changes, or else that of its tree.
    pub group: String,
    /// For how many spectra it was asked.
    pub asked: u32,
    /// For how many it was true.
    pub was_true: u32,
    /// For how many it was unknown.
    pub was_unknown: u32,
    /// For how many spectra labelled with the group it was asked.
    pub asked_with_group: u32,
    /// For how many of those it was true.
    pub true_with_group: u32,
}

/// Counts by whether the spectrum holds the group, then by the answer.
type Counts = [[u32; 3]; 2];

/// The rules' questions in the order that they run.
struct Questions {
    /// By tree and place in its body, the number of the question there.
    numbers: Vec<Vec<Option<usize>>>,
    groups: Vec<GroupId>,
    records: Vec<Coverage>,
}

fn subject(tree: &Tree, question: usize) -> GroupId {
    let mut block = tree.body[question..block_end(&tree.body, question + 1)].iter();
    let target = block.find_map(|instruction| match instruction {
        Instruction::Command { command, .. } => command.target(),
        _ => None,
    });
    target.unwrap_or(tree.header.name)
}

impl Questions {
    fn new(rules: &RuleSet) -> Self {
        let tables = rules.tables();
        let (mut numbers, mut groups, mut records) = (Vec::new(), Vec::new(), Vec::new());
        for tree in rules.trees() {
            let number = |(at, instruction): (usize, &Instruction)| {
                let Instruction::Question { line, condition } = instruction else { return None };
                let group = subject(tree, at);
                groups.push(group);
                records.push(Coverage {
                    file: tables.file(tree.header.file).to_owned(),
                    line: *line,
                    question: condition.spell(tables),
                    group: tables.group(group).name.clone(),
                    asked: 0,
                    was_true: 0,
                    was_unknown: 0,
                    asked_with_group: 0,
                    true_with_group: 0,
                });
                Some(records.len() - 1)
            };
            numbers.push(tree.body.iter().enumerate().map(number).collect());
        }
        Self { numbers, groups, records }
    }

    fn count(&self, rules: &RuleSet, case: &Case<'_>, counts: &mut [Counts]) {
        let holds: Vec<bool> = rules.tables().groups.iter().map(|group| case.item.holds(&group.name)).collect();
        let mut stepper = Stepper::new(rules.tables(), rules.trees(), &case.sample);
        while let Some(Step { tree_number, at, .. }) = stepper.peek() {
            stepper.advance();
            if let Some(number) = at.and_then(|at| self.numbers[tree_number][at]) {
                counts[number][usize::from(holds[self.groups[number].0 as usize])][stepper.answer() as usize] += 1;
            }
        }
    }
}

impl Answers<'_> {
    /// The record of every `IF`, in the order that they run.
    pub fn coverage(&self, progress: &dyn Progress) -> Vec<Coverage> {
        let (mut questions, cases) = (Questions::new(self.rules), &self.trial.cases);
        progress.start("counting questions", cases.len());
        let count_share = |share: &[Case<'_>]| {
            let mut counts = vec![Counts::default(); questions.records.len()];
            for case in share {
                questions.count(self.rules, case, &mut counts);
                progress.advance(1);
            }
            counts
        };
        let shares: Vec<_> =
            cases.par_chunks(cases.len().div_ceil(rayon::current_num_threads())).map(count_share).collect();
        for share in shares {
            for (record, [without, with]) in questions.records.iter_mut().zip(share) {
                let answered = |truth: Truth| without[truth as usize] + with[truth as usize];
                record.asked += without.iter().chain(&with).sum::<u32>();
                record.was_true += answered(Truth::True);
                record.was_unknown += answered(Truth::Unknown);
                record.asked_with_group += with.iter().sum::<u32>();
                record.true_with_group += with[Truth::True as usize];
            }
        }
        questions.records
    }
}
