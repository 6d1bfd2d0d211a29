//! The spectra of a manifest, in memory with the groups that they are known to hold.

use std::{fs, path::Path};

use pairs_engine::Sample;
use pairs_spectrum::{Manifest, ManifestRow, ReadOptions, SampleOptions, Spectrum};
use rayon::prelude::*;
use serde::Serialize;

use crate::{Error, Progress};

/// A spectrum and the groups that its compound holds.
#[derive(Clone, Debug)]
pub struct Labelled {
    /// The manifest's `file` cell, or `line 7` for a band list.
    pub(crate) source: String,
    /// As read, so that it can be prepared again without its medium.
    pub(crate) spectrum: Spectrum,
    pub(crate) sample: Sample,
    /// In upper case, sorted, each once.
    pub(crate) groups: Vec<String>,
    /// The formula and the labels, which keep all spectra of a compound in one fold. With no formula, the source.
    pub(crate) molecule: String,
}

/// A row of a manifest that could not be used.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Skipped {
    /// Its file, or its line if it names none.
    pub source: String,
    /// What is wrong with it.
    pub message: String,
}

/// Labelled spectra, in the order of their manifest.
#[derive(Clone, Debug)]
pub struct Dataset {
    pub(crate) spectra: Vec<Labelled>,
    skipped: Vec<Skipped>,
}

impl Dataset {
    /// Reads every spectrum or band list of a manifest that has a `groups` column.
    ///
    /// A bad row is left out and listed in [`Self::skipped`]. It is an error if no row is left.
    pub fn load(manifest: &Path, options: &SampleOptions, progress: &dyn Progress) -> Result<Self, Error> {
        let name = manifest.display();
        let rows: Vec<_> = Manifest::open(manifest).map_err(|error| Error::new(error.to_string()))?.collect();
        if rows.iter().flatten().any(|row| row.groups.is_none()) {
            return Err(Error::new(format!(
                "`{name}` has no `groups` column; add one with the groups of each spectrum, separated by spaces"
            )));
        }
        progress.start("reading spectra", rows.len());
        let load = |row: Result<ManifestRow, pairs_spectrum::Error>| {
            let row = row.map_err(|error| Skipped { source: name.to_string(), message: error.to_string() })?;
            Labelled::read(&row, options).map_err(|error| Skipped { source: source(&row), message: error.to_string() })
        };
        let outcomes: Vec<_> = rows.into_par_iter().map(load).inspect(|_| progress.advance(1)).collect();
        let mut dataset = Self { spectra: Vec::with_capacity(outcomes.len()), skipped: Vec::new() };
        for outcome in outcomes {
            match outcome {
                Ok(labelled) => dataset.spectra.push(labelled),
                Err(skipped) => dataset.skipped.push(skipped),
            }
        }
        match (dataset.spectra.is_empty(), dataset.skipped.first()) {
            (false, _) => Ok(dataset),
            (true, None) => Err(Error::new(format!("`{name}` lists no spectra"))),
            (true, Some(Skipped { source, message })) => {
                Err(Error::new(format!("no row of `{name}` can be used; the first, `{source}`: {message}")))
            }
        }
    }

    /// The rows that were left out, with the reasons.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }
}

impl Labelled {
    fn read(row: &ManifestRow, flags: &SampleOptions) -> Result<Self, Box<dyn std::error::Error>> {
        let spectrum = match &row.bands {
            Some(text) => pairs_spectrum::read_bands(text)?,
            None => only_spectrum(&row.path)?,
        };
        let sample = spectrum.to_sample(&row.options(flags)?)?;
        let mut groups = row.groups.clone().unwrap_or_default();
        groups.sort_unstable();
        groups.dedup();
        let formula = row.formula.as_deref().or(spectrum.formula.as_deref());
        let molecule = formula.map_or_else(|| source(row), |formula| format!("{formula} {}", groups.join(" ")));
        Ok(Self { source: source(row), spectrum, sample, groups, molecule })
    }

    /// Whether it is labelled with this group.
    pub(crate) fn holds(&self, group: &str) -> bool {
        self.groups.binary_search_by(|label| label.as_str().cmp(group)).is_ok()
    }
}

fn source(row: &ManifestRow) -> String {
    if row.file.is_empty() { format!("line {}", row.line) } else { row.file.clone() }
}

/// One row has one set of labels, so it cannot stand for a file of several spectra.
fn only_spectrum(path: &Path) -> Result<Spectrum, Box<dyn std::error::Error>> {
    let bytes = fs::read(path).map_err(|error| format!("cannot read `{}`: {error}", path.display()))?;
    match <[Spectrum; 1]>::try_from(pairs_spectrum::read(&bytes, &ReadOptions::default())?) {
        Ok([spectrum]) => Ok(spectrum),
        Err(all) => Err(format!("it holds {} spectra, and a labelled file must hold one", all.len()).into()),
    }
}
