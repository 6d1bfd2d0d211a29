//! The list of commands. Each has a module with its `Args` and a `run`.

mod compile;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Compile(compile::Args),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Compile(args) => compile::run(args),
        }
    }
}
