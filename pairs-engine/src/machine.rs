//! The IF-THEN-ELSE interpreter. It sees one instruction at a time and keeps only the nesting stack.

use crate::{
    condition::Truth,
    instruction::{Command, Instruction},
    state::State,
};

/// What the source of instructions must do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// Give the next instruction.
    Next,
    /// Pass over the block just opened, up to and including its `Done`.
    SkipBlock,
    /// Pass over the rest of the tree, up to and including its `End`.
    SkipTree,
    /// The rules are complete.
    Stop,
}

#[derive(Clone, Debug)]
pub(crate) struct Machine<'a> {
    pub(crate) state: State<'a>,
    /// The answer that the next `Then` or `Else` acts on.
    pub(crate) answer: Truth,
    /// The answers of the open blocks, each needed again for an `Else` after its `Done`.
    open: Vec<Truth>,
}

impl<'a> Machine<'a> {
    pub(crate) fn new(state: State<'a>) -> Self {
        Self { state, answer: Truth::Unknown, open: Vec::new() }
    }

    #[inline]
    pub(crate) fn step(&mut self, instruction: &Instruction) -> Flow {
        match instruction {
            Instruction::Header(header) if self.state.unmet(&header.needs).is_some() => return Flow::SkipTree,
            Instruction::Header(_) | Instruction::End => {}
            Instruction::Question { condition, .. } => self.answer = self.state.truth(condition),
            Instruction::Then if self.answer != Truth::True => return Flow::SkipBlock,
            Instruction::Else if self.answer == Truth::True => return Flow::SkipBlock,
            Instruction::Then | Instruction::Else => self.open.push(self.answer),
            Instruction::Done => self.answer = self.open.pop().unwrap_or(Truth::Unknown),
            Instruction::Command { command: Command::Finish, .. } => {
                self.open.clear();
                return Flow::SkipTree;
            }
            Instruction::Command { command, .. } => self.state.execute(command),
            Instruction::Complete => return Flow::Stop,
        }
        Flow::Next
    }
}
