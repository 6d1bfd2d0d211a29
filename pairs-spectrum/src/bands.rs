//! Band lists as printed in papers.

use crate::{Error, Spectrum};

/// Reads a band list such as `IR (neat) 3350 (br), 2925s, 1,715 (s, C=O)`.
pub fn read_bands(_text: &str) -> Result<Spectrum, Error> {
    Err(Error::new("bad-band-list", "no reader is written yet"))
}
