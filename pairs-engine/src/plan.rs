//! Trees in memory, laid out to run many times: blocks become jumps, and runs of evidence become tables.
//!
//! Questions and commands are still answered and carried out by [`State`], and the result is the stream
//! interpreter's to the last bit.

mod evidence;
mod shared;

use self::{
    evidence::{FIRST_SHARED, Ledger, Run},
    shared::{Kinds, Shared, SharedBuilder},
};
use crate::{
    condition::{Condition, PeakQuestion, Question, Truth},
    instruction::{Command, Instruction, Tree},
    sample::element::Atom,
    state::State,
};

#[derive(Debug)]
enum Test {
    Needs(Box<[(Atom, u32)]>),
    /// An entry of the table of shared questions, and the limit that it must pass.
    Shared(u32, f32),
    Peaks(PeakQuestion),
    Holds(Condition),
    Never,
}

#[derive(Debug)]
enum Op {
    /// Goes on if the test passes, else jumps.
    Branch(Test, usize),
    Do(Command),
    Weigh(Run),
}

#[derive(Debug)]
pub(crate) struct Plan {
    ops: Vec<Op>,
    ledger: Ledger,
    shared: Shared,
}

impl Plan {
    pub(crate) fn new(trees: &[Tree]) -> Self {
        let mut ops = Vec::new();
        let (mut ledger, mut shared) = (Ledger::default(), SharedBuilder::new(FIRST_SHARED));
        for tree in trees {
            lay_out(tree, &mut ops, &mut ledger, &mut shared);
        }
        Self { ops, ledger, shared: shared.finish() }
    }

    pub(crate) fn run(&self, state: &mut State<'_>) {
        let mut readings = self.shared.read(state);
        let mut at = 0;
        while let Some(op) = self.ops.get(at) {
            at += 1;
            match op {
                Op::Branch(test, otherwise) => {
                    let passes = match test {
                        Test::Shared(entry, limit) => readings[*entry as usize] > *limit,
                        Test::Peaks(question) => state.index().ask_peaks(question) == Truth::True,
                        Test::Holds(condition) => state.truth(condition) == Truth::True,
                        Test::Needs(atoms) => state.unmet(atoms).is_none(),
                        Test::Never => false,
                    };
                    if !passes {
                        at = *otherwise;
                    }
                }
                Op::Do(command) => state.execute(command),
                Op::Weigh(run) => self.ledger.weigh(run, &mut readings, state),
            }
        }
    }
}

fn lay_out(tree: &Tree, ops: &mut Vec<Op>, ledger: &mut Ledger, shared: &mut SharedBuilder) {
    /// Adds a branch whose target is not known yet.
    fn branch(ops: &mut Vec<Op>, test: Test) -> usize {
        ops.push(Op::Branch(test, 0));
        ops.len() - 1
    }
    /// Points a branch at the next op to be added.
    fn land(ops: &mut [Op], branch: usize) {
        let here = ops.len();
        if let Op::Branch(_, target) = &mut ops[branch] {
            *target = here;
        }
    }
    let mut exits = vec![branch(ops, Test::Needs(tree.header.needs.as_slice().into()))];
    // For each open block, the branch that skips it and the kinds of input that enter it.
    let mut open: Vec<(usize, Kinds)> = Vec::new();
    let reaching = |open: &[(usize, Kinds)]| open.last().map_or(Kinds::ALL, |&(_, kinds)| kinds);
    let mut rest = tree.body.as_slice();
    while let [instruction, after @ ..] = rest {
        let kinds = reaching(&open);
        if let Some(run) = ledger.take_run(&mut rest, shared, kinds) {
            ops.push(Op::Weigh(run));
            continue;
        }
        match instruction {
            Instruction::Question { condition, .. } => {
                // A nested question may never be reached, so only an outermost one is answered beforehand.
                let test = match (open.is_empty().then(|| shared.share(condition, kinds)).flatten(), condition) {
                    (Some((entry, limit)), _) => Test::Shared(entry, limit),
                    (None, Condition::Ask(Question::Peaks(peaks))) => Test::Peaks(*peaks),
                    (None, _) => Test::Holds(condition.clone()),
                };
                open.push((branch(ops, test), kinds.passing(condition)));
            }
            Instruction::Done => {
                let over_else = matches!(after, [Instruction::Else, ..]).then(|| branch(ops, Test::Never));
                open.pop().into_iter().for_each(|(question, _)| land(ops, question));
                let outer = reaching(&open);
                open.extend(over_else.map(|jump| (jump, outer)));
            }
            Instruction::Command { command: Command::Finish, .. } => exits.push(branch(ops, Test::Never)),
            Instruction::Command { command, .. } => ops.push(Op::Do(command.clone())),
            _ => {}
        }
        rest = after;
    }
    exits.into_iter().for_each(|exit| land(ops, exit));
}
