//! Tells formats apart by their content and hands each to its reader.

mod header;
mod jcamp;
mod labels;
mod limits;
mod medium;
mod number;
mod peak_list;
mod peak_table;
mod points;
mod refusal;
mod shape;
mod text;

use self::{header::Header, labels::XLabel, points::Points};
pub use self::{limits::MAX_FILE_BYTES, peak_list::write_peak_list};
use crate::{Error, Spectrum, XUnit, YUnit, encoding};

/// What the user knows better than the file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Overrules the unit of the positions.
    pub x_unit: Option<XUnit>,
    /// Overrules the unit of the values.
    pub y_unit: Option<YUnit>,
}

/// Every infrared spectrum in a file: at least one.
///
/// ```
/// use pairs_spectrum::{Data, ReadOptions, read};
///
/// let spectra = read(b"position,intensity,width\n1741,10,average\n", &ReadOptions::default())?;
/// assert!(matches!(&spectra[0].data, Data::Peaks(peaks) if peaks[0].position.get() == 1741));
/// # Ok::<(), pairs_spectrum::Error>(())
/// ```
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Spectrum>, Error> {
    limits::check_file(bytes.len())?;
    let text = encoding::narrow(bytes);
    if jcamp::recognises(&text) { jcamp::read(&text, options) } else { text::read(&text, options) }
}

impl Spectrum {
    /// A spectrum from positions and values, checked as a file's are. A unit that `options` leaves out is worked out.
    pub fn from_points(x: Vec<f64>, y: Vec<f64>, options: &ReadOptions) -> Result<Self, Error> {
        Points { x, y }.into_curve(&Header { x: XLabel::Unknown, ..Header::default() }, options)
    }
}
