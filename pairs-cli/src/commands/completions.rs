//! `pairs completions`: a script that lets a shell complete commands and flags.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::{Cli, failure::Outcome, output::Output};

const EXAMPLES: &str = "\
Examples:
  pairs completions bash > ~/.local/share/bash-completion/completions/pairs
  pairs completions fish > ~/.config/fish/completions/pairs.fish";

/// Print a script that lets a shell complete commands and flags
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The shell
    shell: Shell,
}

pub(crate) fn run(Args { shell }: Args) -> Outcome {
    // The generator panics if its writer fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "pairs", &mut script);
    let mut out = Output::new();
    out.bytes(&script)?;
    out.flush()
}
