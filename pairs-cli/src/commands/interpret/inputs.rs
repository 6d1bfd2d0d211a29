//! The inputs that the command line names, one after another.

use std::{
    iter,
    path::{Path, PathBuf},
};

use pairs_spectrum::{Manifest, ManifestRow, ReadOptions, SampleOptions, read_bands};

use super::folder::Walk;
use crate::{
    failure::{Failure, Outcome},
    input::{self, Fault, Numbered, Pick, STDIN},
};

#[derive(clap::Args)]
pub(super) struct Inputs {
    /// Spectra, peak lists or band lists in any format, folders of them, or - for standard input
    #[arg(value_name = "FILE|DIR|-")]
    pub(super) paths: Vec<PathBuf>,
    /// A CSV file that lists the inputs in a `file` column, and may have `medium` and `formula`
    #[arg(long, value_name = "LIST.csv")]
    manifest: Option<PathBuf>,
    /// A band list as printed in papers; or a file that holds one, or - for standard input
    #[arg(long, value_name = "TEXT")]
    bands: Option<String>,
}

/// One input, not yet read.
pub(super) struct Input {
    /// What its result is called.
    pub(super) source: String,
    pub(super) content: Result<Content, Fault>,
}

pub(super) enum Content {
    File(PathBuf),
    Bands(String),
    BandsFile(PathBuf),
    Row(ManifestRow),
    /// One of a file's several spectra, read already, with the options that the file had.
    Part(Box<(Numbered, SampleOptions)>),
}

type Sequence<'a> = Box<dyn Iterator<Item = Input> + Send + 'a>;

impl Inputs {
    pub(super) fn is_empty(&self) -> bool {
        self.paths.is_empty() && self.manifest.is_none() && self.bands.is_none()
    }

    /// Whether they are one file or one band list. A folder or a manifest is a batch, however few it holds.
    pub(super) fn is_single(&self) -> bool {
        let named = self.paths.len() + usize::from(self.bands.is_some());
        named == 1 && self.manifest.is_none() && !self.paths.iter().any(|path| path.is_dir())
    }

    pub(super) fn check(&self) -> Outcome {
        let named = self.paths.iter().map(PathBuf::as_path).chain(self.bands.as_ref().map(Path::new));
        let cause = if self.is_empty() {
            "there is nothing to interpret; name a file or a folder, or use `--bands` or `--manifest`"
        } else if named.filter(|&path| path == Path::new(STDIN)).count() > 1 {
            "standard input can be read only once, but `-` is given twice"
        } else {
            return Ok(());
        };
        Err(Failure::Usage(cause.into()))
    }

    /// The files and folders, then the manifest's rows, then the band list.
    pub(super) fn open(&self) -> Outcome<Sequence<'_>> {
        let files = self.paths.iter().flat_map(|path| files(path));
        let rows = self.manifest.as_deref().map(rows).transpose()?;
        Ok(Box::new(files.chain(rows.into_iter().flatten()).chain(self.bands.as_deref().map(bands))))
    }

    /// How many there are, unless counting would use them up, as it would a manifest in a pipe.
    pub(super) fn count(&self) -> Option<u64> {
        self.manifest.iter().all(|path| path.is_file()).then(|| Some(self.open().ok()?.count() as u64))?
    }
}

fn files(path: &Path) -> Sequence<'_> {
    let input = |(path, found): (PathBuf, Result<(), Fault>)| Input {
        source: path.display().to_string(),
        content: found.map(|()| Content::File(path)),
    };
    if path.is_dir() {
        Box::new(Walk::new(path).map(input))
    } else {
        Box::new(iter::once(input((path.into(), Ok(())))))
    }
}

fn rows(path: &Path) -> Outcome<Sequence<'_>> {
    let name = path.display().to_string();
    let manifest = Manifest::open(path).map_err(|error| Failure::at(&name, error))?;
    Ok(Box::new(manifest.map(move |row| match row {
        Ok(row) if row.file.is_empty() => {
            Input { source: format!("{name}:{}", row.line), content: Ok(Content::Row(row)) }
        }
        Ok(row) => Input { source: row.file.clone(), content: Ok(Content::Row(row)) },
        Err(error) => Input { source: name.clone(), content: Err(error.into()) },
    })))
}

fn bands(text: &str) -> Input {
    if text == STDIN || Path::new(text).is_file() {
        Input { source: text.into(), content: Ok(Content::BandsFile(text.into())) }
    } else {
        Input { source: "bands".into(), content: Ok(Content::Bands(text.into())) }
    }
}

impl Content {
    /// The spectra that `pick` chooses, and `flags` with what a manifest says wherever they are silent.
    pub(super) fn read(
        self,
        options: &ReadOptions,
        pick: Pick,
        flags: &SampleOptions,
    ) -> Result<(Vec<Numbered>, SampleOptions), Fault> {
        let flags = match &self {
            Self::Row(row) => row.options(flags)?,
            _ => flags.clone(),
        };
        let spectra = match self {
            Self::Part(part) => return Ok((vec![part.0], part.1)),
            Self::Bands(text) | Self::Row(ManifestRow { bands: Some(text), .. }) => vec![read_bands(&text)?],
            Self::File(path) | Self::Row(ManifestRow { path, .. }) => input::spectra(&path, options)?,
            Self::BandsFile(path) => {
                let bytes = input::bytes(&path)?;
                match str::from_utf8(&bytes) {
                    Ok(text) if !text.contains(['\0', '\u{feff}']) => vec![read_bands(text)?],
                    _ => pairs_spectrum::read(&bytes, options)?,
                }
            }
        };
        Ok((pick.among(spectra)?, flags))
    }
}
