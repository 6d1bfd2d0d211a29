//! Reading one input, and picking among the spectra that it holds.

use std::{
    fmt,
    fs::File,
    io::{self, Read},
    path::Path,
    str::FromStr,
};

use pairs_spectrum::{MAX_FILE_BYTES, ReadOptions, Spectrum};

use crate::{
    failure::{Failure, Outcome},
    output::one_line,
};

/// The file name that stands for standard input.
pub(crate) const STDIN: &str = "-";

/// Why one input has no result. Serialised, it is the `error` of the JSON.
#[derive(Debug, serde::Serialize)]
pub(crate) struct Fault {
    pub(crate) code: &'static str,
    pub(crate) message: String,
}

impl Fault {
    pub(crate) fn unreadable(error: io::Error) -> Self {
        Self { code: "unreadable-file", message: format!("it cannot be read: {error}") }
    }
}

impl From<pairs_spectrum::Error> for Fault {
    fn from(error: pairs_spectrum::Error) -> Self {
        Self { code: error.code(), message: error.to_string() }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&one_line(&self.message))
    }
}

/// All of a file or of standard input, unless it is too large.
pub(crate) fn bytes(path: &Path) -> Result<Vec<u8>, Fault> {
    let limit = MAX_FILE_BYTES as u64;
    let too_large =
        || Fault { code: "too-large", message: format!("it is larger than the limit of {} MiB", limit >> 20) };
    let (source, size): (Box<dyn Read>, u64) = if path == Path::new(STDIN) {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path).map_err(Fault::unreadable)?;
        let size = file.metadata().map_err(Fault::unreadable)?.len();
        (Box::new(file), size)
    };
    if size > limit {
        return Err(too_large());
    }
    // A pipe does not know its size, so the limit applies to the reading too.
    let mut bytes = Vec::with_capacity(size as usize);
    source.take(limit + 1).read_to_end(&mut bytes).map_err(Fault::unreadable)?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// Every spectrum in a file or on standard input.
pub(crate) fn spectra(path: &Path, options: &ReadOptions) -> Result<Vec<Spectrum>, Fault> {
    Ok(pairs_spectrum::read(&bytes(path)?, options)?)
}

/// The spectra of `path` that `pick` chooses, for a command that has no other input to go on to.
pub(crate) fn picked(path: &Path, options: &ReadOptions, pick: Pick) -> Outcome<Vec<Numbered>> {
    spectra(path, options).and_then(|all| pick.among(all)).map_err(|fault| Failure::at(path.display(), fault))
}

/// A spectrum, with its place from 1 if its file holds several.
pub(crate) type Numbered = (Option<usize>, Spectrum);

/// Which of a file's spectra are wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Pick {
    /// The user has not said: the first, with a warning if there are more.
    #[default]
    First,
    Number(usize),
    All,
}

impl FromStr for Pick {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.parse() {
            Ok(number @ 1..) => Ok(Self::Number(number)),
            _ if text.eq_ignore_ascii_case("all") => Ok(Self::All),
            _ => Err("give a number from 1, or `all`"),
        }
    }
}

impl Pick {
    /// The chosen spectra: at least one.
    pub(crate) fn among(self, spectra: Vec<Spectrum>) -> Result<Vec<Numbered>, Fault> {
        let count = spectra.len();
        let mut numbered = spectra.into_iter().zip(1..).map(|(spectrum, at)| ((count > 1).then_some(at), spectrum));
        let number = match self {
            Self::All => return Ok(numbered.collect()),
            Self::Number(number) => number,
            Self::First => 1,
        };
        let (place, mut spectrum) = numbered.nth(number - 1).ok_or_else(|| Fault {
            code: "no-such-spectrum",
            message: format!("there is no spectrum {number}: the file holds {count}"),
        })?;
        if self == Self::First && count > 1 {
            spectrum.warnings.insert(
                0,
                format!("the file holds {count} spectra and this is the first; use `--spectrum N` or `--spectrum all`"),
            );
        }
        Ok(vec![(place, spectrum)])
    }
}
