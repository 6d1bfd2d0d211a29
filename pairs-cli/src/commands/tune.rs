//! `pairs tune`: refits the numbers of existing rules.

use std::path::{Path, PathBuf};

use pairs_workbench::Start;

use crate::{
    args::{
        labelled::LabelledArgs,
        rules::{RuleArgs, is_stream, printing, read_sources},
    },
    failure::{Failure, Outcome},
    output::{counted, note, write_file},
    progress::Bars,
};

const EXAMPLES: &str = "\
Examples:
  pairs tune labelled.csv --overlay lab.concise     Refit an overlay on top of the built-in rules
  pairs tune labelled.csv --rules my-rules --dry-run";

/// Refit the odds in rule files to labelled spectra, rewriting only the numbers
///
/// The files that are rewritten are those of the last --overlay, or else those of --rules.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    labelled: LabelledArgs,
    /// Forget the written numbers, and keep only whether each line speaks for or against
    #[arg(long)]
    afresh: bool,
    /// Change nothing; only say how many numbers would change
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    rules: RuleArgs,
}

pub(crate) fn run(Args { labelled, afresh, dry_run, rules }: Args) -> Outcome {
    let path = tuned_path(&rules)?;
    let compiled = rules.load()?;
    let sources = printing(|found| read_sources(std::slice::from_ref(path), found))?;
    if let Some(source) = sources.iter().find(|source| !Path::new(&source.name).is_file()) {
        return Err(Failure::at(&source.name, "it cannot be rewritten in place; copy it to a plainly named file"));
    }
    let dataset = labelled.load()?;
    let start = if afresh { Start::Afresh } else { Start::AsWritten };
    let tuned = pairs_workbench::tune(&compiled, &sources, &dataset, start, &Bars::default())?;

    let changed: Vec<_> = sources.iter().zip(&tuned.sources).filter(|(old, new)| old.text != new.text).collect();
    if !dry_run {
        // Fitting takes a while, and its author may have gone on editing.
        let now = printing(|found| read_sources(std::slice::from_ref(path), found))?;
        if !now.iter().map(|source| &source.text).eq(sources.iter().map(|source| &source.text)) {
            return Err(Failure::at(path.display(), "it was edited during the fit, so nothing was written"));
        }
        for (_, new) in &changed {
            write_file(Path::new(&new.name), new.text.as_bytes())?;
        }
    }
    if !tuned.left_out.is_empty() {
        note(format_args!(
            "too few spectra with or without these, so their numbers stay: {}",
            tuned.left_out.join(", ")
        ));
    }
    let verb = if dry_run { "would change" } else { "changed" };
    note(format_args!("{verb} {} in {}", counted(tuned.changed, "number"), counted(changed.len(), "file")));
    Ok(())
}

fn tuned_path(rules: &RuleArgs) -> Outcome<&PathBuf> {
    let Some(path) = rules.overlay.last().or(rules.rules.as_ref()) else {
        return Err(Failure::Usage(
            "name the files to tune with `--overlay` or `--rules`; `pairs rules export DIR` writes out the built-in ones"
                .into(),
        ));
    };
    if is_stream(path) {
        return Err(Failure::at(path.display(), "it is a compiled stream; tune the rule text that it was made from"));
    }
    Ok(path)
}
