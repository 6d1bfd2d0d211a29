//! Peak lists and peak tables: a position in each row, perhaps with an intensity and a width.

mod layout;
mod words;

use pairs_engine::{Intensity, Peak, Wavenumber, Width};

use self::{
    layout::{Layout, is_relative},
    words::{intensity_words, width_word},
};
use super::{
    Table,
    grid::{Cell, Row},
    headings::names_positions,
};
use crate::{
    Error, Spectrum, YUnit,
    error::quoted,
    formats::{
        header::Header,
        labels::YLabel,
        limits::{self, Budget, MAX_PEAKS},
        peak_table::{self, bad, bad_value},
        points::{count, extent},
        refusal,
    },
};

/// More columns than any peak table has.
const MAX_COLUMNS: usize = 64;

/// The tables under the row `heading`: side by side where it repeats its names, one below another where it recurs.
pub(super) fn read(table: &Table, heading: usize, budget: &mut Budget) -> Result<Vec<Spectrum>, Error> {
    let (names, rows) = (&table.rows[heading], &table.rows[heading + 1..]);
    let width = names.cells.len().min(MAX_COLUMNS);
    let named = (0..width).find(|&column| names.text(column).is_some_and(names_positions));
    let first =
        named.or_else(|| super::columns::positions(table.rows, table.columns).map(|column| column.index)).unwrap_or(0);
    let starts: Vec<usize> =
        (first..width.max(first + 1)).filter(|&column| names.cell(column) == names.cell(first)).collect();
    let mut parts = Vec::new();
    for (place, &position) in starts.iter().enumerate() {
        let own = if place == 0 { 0 } else { position }..starts.get(place + 1).copied().unwrap_or(MAX_COLUMNS);
        let layout = Layout::named(names, position, own, table);
        let mut header = table.notes.header.clone();
        // The units may have a row of their own.
        for row in rows
            .first()
            .filter(|row| !layout.claims(row) && row.has_several() && !row.is_comment)
            .into_iter()
            .chain([names])
        {
            header.note(b"XUNITS", || row.text(position).unwrap_or_default().to_owned());
            header.note(b"YUNITS", || {
                layout.intensity.and_then(|column| row.text(column)).unwrap_or_default().to_owned()
            });
        }
        if header.y == YLabel::Unknown
            && layout.intensity.and_then(|column| names.text(column)).is_some_and(is_relative)
        {
            header.y = YLabel::Unit(YUnit::Other);
        }
        // The names recur on each page of one table, but after a title they start another.
        let lists = rows.chunk_by(|row, next| next.cells != names.cells || layout.claims(row));
        for list in lists.chain(rows.is_empty().then_some(rows)) {
            budget.spend(list.len())?;
            parts.push(peaks(list, layout, &header, table));
        }
    }
    refusal::gather(parts)
}

/// A table with no headings, or `None` if the numbers are more likely a band list that runs over several lines.
pub(super) fn read_bare(table: &Table, position: usize) -> Result<Option<Vec<Spectrum>>, Error> {
    let start = table.rows.iter().position(|row| row.number(position).and(row.number(position + 1)).is_some());
    let rows = &table.rows[start.unwrap_or(0)..];
    let most = |test: &dyn Fn(&Row) -> bool| count(rows, test) * 2 > count(rows, |row| row.number(position).is_some());
    let is_position = |value: f64| (200.0..=4500.0).contains(&value.abs());
    let is_peak = |row: &Row| {
        // Splitting `1,726 (s)` at its comma leaves a number and a text that starts with three digits.
        let is_band = |(column, text): (usize, &str)| {
            column < position && rows.len() < 4 || text.bytes().take_while(u8::is_ascii_digit).count() > 2
        };
        let has_more_bands = row.texts().any(is_band) || rows.len() < 8 && count(row.numbers(), is_position) > 1;
        row.number(position).is_some() && row.number(position + 1).is_some_and(|y| !is_position(y)) && !has_more_bands
    };
    if position > if rows.len() < 3 { 0 } else { 2 } || !most(&is_peak) {
        return Ok(None);
    }
    let has_width = |row: &Row| row.text(position + 2).is_some_and(|text| text.parse::<Width>().is_ok());
    let layout = Layout { position, intensity: Some(position + 1), width: most(&has_width).then_some(position + 2) };
    Ok(Some(vec![peaks(rows, layout, &table.notes.header, table)?]))
}

fn peaks(rows: &[Row], layout: Layout, header: &Header, table: &Table) -> Result<Spectrum, Error> {
    let rows: Vec<&Row> = rows.iter().filter(|row| layout.claims(row)).collect();
    limits::check(rows.len(), MAX_PEAKS, "peaks")?;
    table.notes.check_count(rows.len())?;
    let cell = |row: &Row<'_>, column: Option<usize>| column.map_or(f64::NAN, |column| row.value(column));
    let mut warnings = Vec::new();
    let x: Vec<f64> = rows.iter().map(|row| row.value(layout.position)).collect();
    let positions = peak_table::positions(x.clone(), header, table.options, &mut warnings)?;
    let y: Vec<f64> = rows.iter().map(|row| cell(row, layout.intensity)).collect();
    let worded = rows.iter().any(|row| layout.width.and_then(|column| row.text(column)).is_some());
    let is_scale = header.y == YLabel::Unknown && table.options.y_unit.is_none() && are_meant_as_levels(&y, worded);
    let measured = (!is_scale).then(|| peak_table::intensities(&y, header.y, table.options, &mut warnings));

    let peak = |index: usize, row: &Row| {
        let position = match row.cell(layout.position) {
            Cell::Number(_) => Wavenumber::new(positions[index]).map_err(bad_value)?,
            Cell::Text(text) => return Err(bad(format!("position {} is not a number", quoted(text)))),
            Cell::Empty => return Err(bad("the peak has no position")),
        };
        let (intensity, broad) = match (layout.intensity.map(|column| row.cell(column)), &measured) {
            (Some(Cell::Text(text)), _) => intensity_words(text)?,
            (Some(Cell::Number(level)), None) => (Some(Intensity::try_from(level).map_err(bad_value)?), None),
            (_, measured) => (measured.as_ref().and_then(|measured| measured[index]), None),
        };
        let width = match layout.width.map(|column| row.cell(column)) {
            Some(Cell::Text(text)) => Some(width_word(text)?),
            Some(Cell::Number(width)) if width <= 0.0 || worded => {
                return Err(bad(format!("width `{width}` is not sharp, average or broad")));
            }
            // A width in micrometres scales as its position does.
            Some(Cell::Number(width)) => Some(Width::from_half_height((width * positions[index] / x[index]) as f32)),
            _ => broad,
        };
        Ok(Peak::partly_known(position, intensity, width))
    };
    let peaks = rows.iter().enumerate().map(|(index, row)| peak(index, row).map_err(|error| error.at(row.place)));
    Ok(header.spectrum(peak_table::data(peaks.collect::<Result<_, _>>()?, table.notes.selection), warnings))
}

/// An `11` among levels is a slip to report, not a sign that all are measured values.
fn are_meant_as_levels(y: &[f64], worded_widths: bool) -> bool {
    let (given, levels) = (count(y, |y| !y.is_nan()), count(y, |&y| Intensity::try_from(y).is_ok()));
    let (low, high) = extent(y);
    let plainly_measured = given > 2 && low >= 0.0 && levels * 2 < given && !(3.5..=20.0).contains(&high);
    if worded_widths { !plainly_measured } else { levels * 4 > given * 3 && high <= 20.0 }
}
