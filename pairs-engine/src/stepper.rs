//! Feeds trees in memory to the interpreter one step at a time, for whoever wants to watch.

use crate::{
    Sample,
    condition::Truth,
    instruction::{Instruction, Tree},
    machine::{Flow, Machine},
    state::State,
    tables::Tables,
};

/// The place of the `Done` that closes the block opened at `opening`.
pub fn block_end(body: &[Instruction], opening: usize) -> usize {
    let mut depth = 0_usize;
    let closing = body[opening..].iter().position(|instruction| {
        match instruction {
            Instruction::Then | Instruction::Else => depth += 1,
            Instruction::Done => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0
    });
    closing.map_or(body.len(), |offset| opening + offset)
}

/// A place in the rules.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    /// The tree.
    pub tree: &'a Tree,
    /// The tree's place among the trees.
    pub tree_number: usize,
    /// The place in the tree's body, or `None` at its header.
    pub at: Option<usize>,
}

impl<'a> Step<'a> {
    /// The instruction here, or `None` at a header.
    pub fn instruction(&self) -> Option<&'a Instruction> {
        self.tree.body.get(self.at?)
    }
}

/// A run that can be paused between any two instructions.
#[derive(Clone, Debug)]
pub struct Stepper<'a> {
    machine: Machine<'a>,
    trees: &'a [Tree],
    tree_number: usize,
    at: Option<usize>,
}

impl<'a> Stepper<'a> {
    /// A run that stands before the first header. `trees` are some or all of those of the rule set with `tables`.
    pub fn new(tables: &'a Tables, trees: &'a [Tree], sample: &'a Sample) -> Self {
        Self { machine: Machine::new(State::new(tables, sample)), trees, tree_number: 0, at: None }
    }

    /// The probabilities and the working formula now.
    pub fn state(&self) -> &State<'a> {
        &self.machine.state
    }

    /// The answer to the question just asked.
    pub fn answer(&self) -> Truth {
        self.machine.answer
    }

    /// What runs next, or `None` when the rules are complete.
    pub fn peek(&self) -> Option<Step<'a>> {
        Some(Step { tree: self.trees.get(self.tree_number)?, tree_number: self.tree_number, at: self.at })
    }

    /// Runs what [`Self::peek`] shows, and says whether anything was skipped.
    pub fn advance(&mut self) -> Flow {
        let Some(Step { tree, at, .. }) = self.peek() else { return Flow::Stop };
        let flow = match at {
            Some(at) => self.machine.step(&tree.body[at]),
            None if self.state().unmet(&tree.header.needs).is_some() => Flow::SkipTree,
            None => Flow::Next,
        };
        let next = match (flow, at) {
            (Flow::Next, _) => at.map_or(0, |at| at + 1),
            (Flow::SkipBlock, Some(at)) => block_end(&tree.body, at) + 1,
            _ => tree.body.len(),
        };
        self.at = Some(next).filter(|&next| next < tree.body.len());
        self.tree_number += usize::from(self.at.is_none());
        flow
    }

    /// Runs all that is left.
    pub fn finish(mut self) -> State<'a> {
        while self.advance() != Flow::Stop {}
        self.machine.state
    }
}
