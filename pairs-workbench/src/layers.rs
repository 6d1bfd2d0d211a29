//! Where a rule set's evidence ends and its closing limits begin. Fitting looks at the probabilities between the two.

use pairs_engine::internal::{Command, Instruction, Operand, Operation, Tree};

/// The trees up to the last that does more than limit groups or make them UNKNOWN.
pub(crate) fn before_limits(trees: &[Tree]) -> &[Tree] {
    let is_evidence = |instruction: &Instruction| match instruction {
        Instruction::Command { command, .. } => match command {
            Command::Adjust(_, Operation::Limit, _) | Command::Adjust(_, Operation::Set, Operand::Group(_)) => false,
            Command::Adjust(..) => true,
            other => matches!(other, Command::MultiplyOdds(..)),
        },
        _ => false,
    };
    &trees[..trees.iter().rposition(|tree| tree.body.iter().any(is_evidence)).map_or(0, |last| last + 1)]
}
