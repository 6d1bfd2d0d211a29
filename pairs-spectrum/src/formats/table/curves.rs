//! Curves from a table: one for each column of values, in each block of rows.

use super::{
    Table, body,
    columns::Column,
    grid::{Cell, Row},
    headings::{self, Headings},
};
use crate::{
    Error, Spectrum,
    error::quoted,
    formats::{
        header::Header,
        labels::XLabel,
        limits::{self, Budget, MAX_SPECTRA},
        peak_table,
        points::{self, Points},
        refusal,
    },
};

fn bad(row: &Row, cause: &str) -> Error {
    Error::new("bad-table", cause).at(row.place)
}

/// Each column of positions, with the columns of values that go with it.
fn pair_columns(table: &Table, first: &Column, headings: &Headings) -> Vec<(usize, Vec<usize>)> {
    let mut groups = vec![(first.index, Vec::new())];
    let is_axis = |column: &Column| {
        let is_named = headings.of(column.index).any(headings::names_positions);
        headings.y_label(column.index).is_none()
            && (is_named || column.is_steady() && column.is_axis() == first.is_axis())
    };
    let others = table.columns.iter().filter(|column| column.index != first.index);
    let only_one = table.columns.len() == 2;
    for column in others.filter(|column| only_one || !column.is_index && !column.is_constant) {
        if only_one || !is_axis(column) {
            groups.last_mut().into_iter().for_each(|(_, values)| values.push(column.index));
        } else if groups.last().is_some_and(|(_, values)| !values.is_empty()) {
            groups.push((column.index, Vec::new()));
        }
    }
    for (x, values) in &mut groups {
        // A column that names its unit is the measurement, and the others were computed from it.
        values.sort_by_cached_key(|&column| (headings.y_label(column).is_none(), column < *x));
    }
    groups
}

pub(super) fn read(table: &Table, first: &Column, budget: &mut Budget) -> Result<Vec<Spectrum>, Error> {
    let rows = table.rows;
    let main = Headings::above(rows, body::longest_run(rows, first.index).start, table.columns);
    let (mut parts, mut passed_over) = (Vec::new(), None);
    for (x, values) in pair_columns(table, first, &main) {
        let Some(&y) = values.first() else { continue };
        let mut sections = body::sections(rows, x);
        if let [section] = &sections[..] {
            sections = body::interleaved(rows, section, x).unwrap_or(sections);
        }
        limits::check(sections.len(), MAX_SPECTRA, "spectra")?;
        let longest = sections.iter().map(Vec::len).max().unwrap_or(0);
        let numbers =
            |section: &[usize], column| section.iter().map(|&index| rows[index].value(column)).collect::<Vec<_>>();
        sections.retain(|section| {
            section.len() == longest
                || section.len() >= points::MIN_POINTS
                    && peak_table::is_curve(&numbers(section, x), &numbers(section, y))
        });
        let mut in_curve = vec![false; rows.len()];
        sections.iter().flatten().for_each(|&index| in_curve[index] = true);
        let left =
            |(row, used): &(&Row, bool)| !used && !row.is_filler(x) && row.number(x).and(row.number(y)).is_some();
        passed_over = passed_over.or(rows.iter().zip(in_curve).find(left).map(|(row, _)| row.place));

        let several = sections.len() > 1 || table.columns.iter().filter(|column| !column.is_index).nth(2).is_some();
        let top = Headings::above(rows, sections.first().map_or(0, |section| section[0]), table.columns);
        for (section, number) in sections.iter().zip(1..) {
            table.notes.check_count(section.len())?;
            let mut shared = table.notes.header.clone();
            shared.warnings.extend(check_gaps(rows, section, x, y)?);
            let section = ordered(rows, section, x, &mut shared.warnings)?;
            let own = Headings::above(rows, section.iter().copied().min().unwrap_or(0), table.columns);
            let stated = Some(shared.x).filter(|&label| label != XLabel::Unknown);
            shared.x = stated.or(own.x_label(x)).or(top.x_label(x)).unwrap_or_default();
            for &y in &values {
                budget.spend(section.len())?;
                let name = if sections.len() > 1 { format!("{}, block {number}", top.name(y)) } else { top.name(y) };
                let header = if several { shared.part(&name) } else { shared.clone() };
                let header = Header { y: own.y_label(y).or(top.y_label(y)).unwrap_or(header.y), ..header };
                let curve = column_values(rows, &section, y)
                    .and_then(|y| Points { x: numbers(&section, x), y }.into_curve(&header, table.options));
                // Beside a sound curve, an unnamed column that makes none holds someone's working.
                let is_extra = !parts.is_empty() && top.y_label(y).is_none() && y != values[0];
                parts.push(
                    curve.map_err(|error| if is_extra { refusal::not_infrared(error.to_string()) } else { error }),
                );
            }
        }
    }
    let mut spectra = refusal::gather(parts)?;
    spectra[0].warnings.extend(
        passed_over.map(|place| format!("numbers that are no part of a curve were passed over, first in {place}")),
    );
    Ok(spectra)
}

/// Refuses a row among the points that is a broken point, and gives a warning about any other.
fn check_gaps(rows: &[Row], section: &[usize], x: usize, y: usize) -> Result<Option<String>, Error> {
    let (first, last) = (section[0], section[section.len() - 1]);
    let mut skipped = None;
    for (index, row) in rows.iter().enumerate().take(last + 2).skip(first.saturating_sub(1)) {
        let inside = (first..=last).contains(&index);
        if row.is_comment || row.number(x).is_some() {
            continue;
        }
        let numeric = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        match (row.text(x), row.number(y).is_some()) {
            (Some(text), has_value) if inside && (has_value || numeric(text)) || has_value && numeric(text) => {
                return Err(bad(row, &format!("position {} is not a number", quoted(text))));
            }
            (text, true) if text.is_none_or(|text| text.bytes().filter(u8::is_ascii_digit).count() > 2) => {
                skipped = skipped.or(Some(row.place));
            }
            _ if inside => skipped = skipped.or(Some(row.place)),
            _ => {}
        }
    }
    Ok(skipped.map(|place| format!("rows with no position were passed over, first in {place}")))
}

/// A curve traced from a picture steps back a little here and there, and is sorted. A long step back is refused.
fn ordered(rows: &[Row], section: &[usize], x: usize, warnings: &mut Vec<String>) -> Result<Vec<usize>, Error> {
    let mut section = section.to_vec();
    let positions: Vec<f64> = section.iter().map(|&index| rows[index].value(x)).collect();
    let Some(turn) = points::turn(&positions) else { return Ok(section) };
    let span = positions[positions.len() - 1] - positions[0];
    if let Some(place) = positions.windows(2).position(|pair| (pair[0] - pair[1]) * span.signum() > 0.01 * span.abs()) {
        let (from, to) = (positions[place], positions[place + 1]);
        return Err(bad(
            &rows[section[place + 1]],
            &format!("the positions turn back, from `{from}` to `{to}`; a curve's rows must be in order"),
        ));
    }
    warnings.push(format!("the positions are out of order, first in {}, and were sorted", rows[section[turn]].place));
    section.sort_by(|&one, &other| (rows[one].value(x) * span).total_cmp(&(rows[other].value(x) * span)));
    Ok(section)
}

fn column_values(rows: &[Row], section: &[usize], column: usize) -> Result<Vec<f64>, Error> {
    let value = |row: &Row| match row.cell(column) {
        Cell::Text(text) => Err(bad(row, &format!("value {} is not a number", quoted(text)))),
        _ => Ok(row.value(column)),
    };
    let mut values = section.iter().map(|&index| value(&rows[index])).collect::<Result<Vec<_>, _>>()?;
    // Spectral libraries and data loggers write such numbers for a missing value.
    let is_mark = |value: f64| value.abs() >= 1e30 || [-999.0, -9999.0, -99999.0].contains(&value);
    if values.iter().all(|&value| is_mark(value) || value > -200.0 || value.is_nan()) {
        values.iter_mut().filter(|value| is_mark(**value)).for_each(|value| *value = f64::NAN);
    }
    Ok(values)
}
