//! The labelled manifest that `tune` and `learn` fit to.

use std::path::PathBuf;

use pairs_spectrum::SampleOptions;
use pairs_workbench::{Dataset, Skipped};

use crate::{
    failure::{Failure, Outcome},
    output::{counted, note, one_line},
    progress::Bars,
};

#[derive(clap::Args)]
pub(crate) struct LabelledArgs {
    /// A CSV file with `file` (or `bands`) and `groups` columns, and perhaps `medium` and `formula`
    #[arg(value_name = "MANIFEST.csv")]
    pub(crate) manifest: PathBuf,
    /// Go on without the rows that cannot be read
    #[arg(long)]
    skip_bad_rows: bool,
}

impl LabelledArgs {
    /// A fit that quietly lost rows could not be repeated, so a bad row stops it unless the user allows that.
    pub(crate) fn load(&self) -> Outcome<Dataset> {
        let dataset = Dataset::load(&self.manifest, &SampleOptions::default(), &Bars::default())?;
        let severity = if self.skip_bad_rows { "warning" } else { "error" };
        for Skipped { source, message, .. } in dataset.skipped() {
            note(format_args!("{severity}: {}", one_line(&format!("{source}: {message}"))));
        }
        if dataset.skipped().is_empty() || self.skip_bad_rows {
            return Ok(dataset);
        }
        let rows = counted(dataset.skipped().len(), "row");
        Err(Failure::at(self.manifest.display(), format!("{rows} cannot be read; mend that, or use `--skip-bad-rows`")))
    }
}
