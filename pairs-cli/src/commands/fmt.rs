//! `pairs fmt`: rule text in the standard layout.

use std::path::{Path, PathBuf};

use crate::{
    args::rules::{printing, read_sources},
    failure::{Failure, Outcome},
    output::{Output, counted, write_file},
};

const EXAMPLES: &str = "\
Examples:
  pairs fmt lab.concise
  pairs fmt --check my-rules";

/// Rewrite rule files in the standard layout, keeping their comments and their meaning
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The .concise files, or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

pub(crate) fn run(Args { paths, check }: Args) -> Outcome {
    let mut changed = Vec::new();
    // Every file is dealt with before any is named, so that a closed pipe cannot stop the work half way.
    let done = printing(|found| {
        for source in read_sources(&paths, found)? {
            match concise_compiler::format(&source) {
                Ok(text) if text == source.text => {}
                Ok(text) => {
                    if !check {
                        rewrite(Path::new(&source.name), &text)?;
                    }
                    changed.push(source.name);
                }
                Err(diagnostics) => found.extend(diagnostics),
            }
        }
        if found.is_empty() { Ok(()) } else { Err(Failure::Reported) }
    });
    let mut out = Output::new();
    let verb = if check { "would change" } else { "formatted" };
    let listed = changed.iter().try_for_each(|name| writeln!(out, "{verb} {name}")).and_then(|()| out.flush());
    done?;
    if check && !changed.is_empty() {
        return Err(Failure::Bad(format!("`pairs fmt` would change {}", counted(changed.len(), "file"))));
    }
    listed
}

fn rewrite(path: &Path, text: &str) -> Outcome {
    // A source's name is its path, unless that is not Unicode or is a pipe's.
    if !path.is_file() {
        return Err(Failure::at(path.display(), "it cannot be rewritten in place; copy it to a plainly named file"));
    }
    write_file(path, text.as_bytes())
}
