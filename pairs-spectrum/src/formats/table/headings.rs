//! The rows just above a table's numbers, which name its columns.

use super::{
    columns::Column,
    grid::{Cell, Row},
    notes,
};
use crate::formats::labels::{Words, XLabel, YLabel};

/// A name, a unit and a comment may each have a row.
const MAX_ROWS: usize = 3;

pub(super) fn names_positions(heading: &str) -> bool {
    const NAMES: &[&str] = &["position", "positions", "posición", "posizione", "pos", "frequency", "freq"];
    match XLabel::parse(heading) {
        XLabel::Unknown => Words::new(heading).has(NAMES),
        XLabel::Foreign(_) => false,
        _ => !names_widths(heading),
    }
}

pub(super) fn names_widths(heading: &str) -> bool {
    Words::new(heading).holds(&["width", "fwhm", "fwhh", "breite", "largeur", "anchura", "ancho", "larghezza", "shape"])
}

pub(super) fn names_intensities(heading: &str) -> bool {
    let heading = Words::new(heading);
    heading.holds(&["intens", "height", "strength", "höhe", "hauteur", "altura", "интенсив", "强度", "強度"])
        || heading.is(&["int", "y"])
}

/// Whether `heading` names intensities, or the unit that they are in.
pub(super) fn names_values(heading: &str) -> bool {
    names_intensities(heading) || YLabel::parse(heading) != YLabel::Unknown
}

/// Only a peak list has a column of widths.
pub(super) fn is_peak_list_header(row: &Row) -> bool {
    let has = |names: fn(&str) -> bool| row.texts().take(50).any(|(_, heading)| heading.len() < 40 && names(heading));
    has(names_widths) && has(names_positions) && row.numbers().next().is_none() && !notes::is_note(row)
}

/// The heading rows of one table, the nearest first.
pub(super) struct Headings<'a> {
    rows: Vec<Row<'a>>,
    /// R leaves out the heading of the index column, so that the others stand one cell to the left.
    shift: usize,
}

impl<'a> Headings<'a> {
    /// The headings of the table whose numbers start at row `start`.
    pub(super) fn above(rows: &[Row<'a>], start: usize, columns: &[Column]) -> Self {
        let near = rows[..start].iter().rev().take(MAX_ROWS).take_while(|row| !notes::is_note(row));
        // A lone cell is a title, which must not pass for a unit.
        let near = near.filter(|row| {
            row.has_several()
                || row.text(0).is_some_and(|text| text.len() < 30 && XLabel::parse(text) == XLabel::Wavenumbers)
        });
        let mut near: Vec<Row> = near.copied().collect();
        let names_x = |row: &Row| row.texts().take(3).any(|(_, text)| text.len() < 40 && names_positions(text));
        near.truncate(near.iter().rposition(names_x).map_or(1, |furthest| furthest + 1));
        let width = rows.get(start).map_or(0, |row| row.cells.len());
        let short =
            near.first().is_some_and(|row| row.cells.len() + 1 == width && row.text(0).is_some_and(names_positions));
        Self { rows: near, shift: usize::from(short && columns.first().is_some_and(|column| column.is_index)) }
    }

    /// The row that heads a peak table whose positions are in column `x`, at or above row `start`.
    pub(super) fn find(rows: &[Row], x: usize, start: usize) -> Option<usize> {
        let heads = |(row, next): (&Row, &Row)| {
            let named =
                |heading: &str| names_positions(heading) || Words::new(heading).has(&["peak", "peaks", "band", "x"]);
            let is_y = |(column, heading): (usize, &str)| column != x && names_values(heading);
            let names = |heading: &str| heading.len() < 40 && (named(heading) || row.texts().take(50).any(is_y));
            row.numbers().next().is_none()
                && !notes::is_note(row)
                && row.text(x).is_some_and(names)
                && (row.has_several() || !next.has_several())
        };
        rows.iter().zip(&rows[1..]).take(start).position(heads)
    }

    /// The texts above `column`.
    pub(super) fn of(&self, column: usize) -> impl Iterator<Item = &'a str> {
        self.rows.iter().filter_map(move |row| row.text(column.checked_sub(self.shift)?))
    }

    pub(super) fn x_label(&self, column: usize) -> Option<XLabel> {
        self.of(column).map(XLabel::parse).find(|&label| label != XLabel::Unknown)
    }

    pub(super) fn y_label(&self, column: usize) -> Option<YLabel> {
        // Among columns `A`, `B` and `C`, the first is no absorbance.
        let is_letter = |heading: &str| {
            heading.len() == 1
                && self.rows.iter().any(|row| row.texts().take(5).any(|(_, text)| text.eq_ignore_ascii_case("b")))
        };
        self.of(column).filter(|heading| !is_letter(heading)).map(YLabel::parse).find(|&label| label != YLabel::Unknown)
    }

    /// What to call the spectrum in `column`.
    pub(super) fn name(&self, column: usize) -> String {
        let cells = self.rows.iter().rev().map(|row| row.cell(column.saturating_sub(self.shift)));
        let mut names = cells.filter_map(|cell| match cell {
            Cell::Text(text) => Some(text[..text.floor_char_boundary(200)].to_owned()),
            Cell::Number(value) => Some(value.to_string()),
            Cell::Empty => None,
        });
        names.next().unwrap_or_else(|| format!("column {}", column + 1))
    }
}
