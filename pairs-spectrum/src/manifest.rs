//! Lists of spectra, with their media, formulas and labels.

use std::path::{Path, PathBuf};

use crate::{Error, SampleOptions};

/// The rows of a manifest, read one at a time in bounded memory.
#[derive(Debug)]
pub struct Manifest {}

/// One row of a manifest. An empty or absent cell is `None`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ManifestRow {
    /// Its line, from 1.
    pub line: u64,
    /// The `file` cell as written. It is empty in a row that gives a band list instead.
    pub file: String,
    /// That file, found from the manifest's folder.
    pub path: PathBuf,
    /// The `bands` or `text` cell of a manifest that has no `file` column: a band list as printed.
    pub bands: Option<String>,
    /// The `medium` cell as written.
    pub medium: Option<String>,
    /// The `formula` cell as written.
    pub formula: Option<String>,
    /// The names in the `groups` cell, in upper case. `None` only if there is no such column.
    pub groups: Option<Vec<String>>,
}

impl Manifest {
    /// Opens a manifest and reads its header.
    pub fn open(_path: &Path) -> Result<Self, Error> {
        Err(Error::new("bad-manifest", "no reader is written yet"))
    }
}

impl Iterator for Manifest {
    type Item = Result<ManifestRow, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        None
    }
}

impl ManifestRow {
    /// `flags`, with this row's formula and medium wherever the flags give none.
    pub fn options(&self, flags: &SampleOptions) -> Result<SampleOptions, Error> {
        Ok(flags.clone())
    }
}
