//! Peak lists and two-column text.

use pairs_engine::{Intensity, Peak, Wavenumber};

use super::{
    header::Header,
    labels::YLabel,
    number,
    peak_table::{self, bad_value},
    points::Points,
};
use crate::{Error, ReadOptions, Spectrum, encoding, read_bands};

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Spectrum>, Error> {
    let text = encoding::lenient(bytes);
    let (mut header, mut points, mut peaks, mut selection) = (Header::default(), Points::default(), None, false);
    for line in text.lines() {
        let line = if line.contains(';') { line.replace(',', ".") } else { line.to_owned() };
        let cells: Vec<&str> = line.split([',', ';', '\t']).map(str::trim).collect();
        let value = |column: usize| number::parse(cells.get(column)?.as_bytes());
        if let Some((label, value)) = line.strip_prefix("# ").and_then(|note| note.split_once(':')) {
            header.note(label.to_uppercase().as_bytes(), || value.to_owned());
            header.medium = header.medium.or(value.parse().ok().filter(|_| label == "medium"));
            selection |= label == "selection";
        } else if cells == ["position", "intensity", "width"] {
            peaks = Some(Vec::new());
        } else if let (Some(peaks), Some(x)) = (&mut peaks, value(0)) {
            let intensity = value(1).map(Intensity::try_from).transpose().map_err(bad_value)?;
            let width =
                cells.get(2).filter(|cell| !cell.is_empty()).map(|cell| cell.parse()).transpose().map_err(bad_value)?;
            peaks.push(Peak::partly_known(Wavenumber::new(x).map_err(bad_value)?, intensity, width));
        } else if let (Some(x), Some(y)) = (value(0), value(1)) {
            points.x.push(x);
            points.y.push(y);
        } else if points.x.is_empty() {
            header.y = YLabel::parse(cells.get(1).unwrap_or(&""));
        }
    }
    Ok(vec![match peaks {
        Some(peaks) => header.spectrum(peak_table::data(peaks, selection), Vec::new()),
        None if points.x.len() < 2 => read_bands(&text)?,
        None if peak_table::is_curve(&points.x, &points.y) => points.into_curve(&header, options)?,
        None => points.into_peaks(&[], &header, options)?,
    }])
}
