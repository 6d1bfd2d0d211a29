//! Excel workbooks: each sheet is a table.

use std::{
    collections::BTreeSet,
    fmt::Display,
    io::{self, Cursor, Read, Seek, SeekFrom},
};

use calamine::{DataRef, Reader, SheetType, Xlsx};
use zip::ZipArchive;

use super::{
    header::{self, Header},
    limits::{self, Budget, MAX_CELLS, MAX_UNPACKED_MIB},
    refusal,
    table::{self, Cell, Grid},
    text::{self, Decimal},
};
use crate::{Error, ReadOptions, Spectrum, error::quoted};

fn damaged(cause: impl Display) -> Error {
    Error::damaged(format_args!("the workbook cannot be unpacked ({})", quoted(&cause.to_string())))
}

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Spectrum>, Error> {
    check_archive(bytes)?;
    let mut workbook =
        Xlsx::new(Metered { bytes: Cursor::new(bytes), left: 4 * bytes.len() + (1 << 20) }).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
    let (mut parts, mut budget, mut seen) = (Vec::new(), Budget::default(), 0);
    for name in &names {
        let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        let mut cells = Vec::new();
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            seen += 1;
            limits::check(seen, MAX_CELLS, "cells")?;
            cells.extend((*cell.get_value() != DataRef::Empty).then_some(cell));
        }
        let header = Header { title: header::tidy(name).filter(|_| names.len() > 1), ..Header::default() };
        let table = table::read(&grid(&cells)?, header, options, &mut budget).transpose();
        match table.or_else(|| (names.len() == 1).then(|| pasted(&cells, options)).flatten()).transpose() {
            Ok(spectra) => parts.extend(spectra.into_iter().flatten().map(Ok)),
            Err(error) => parts.push(Err(error.at(format_args!("sheet {}", quoted(name))))),
        }
    }
    // Beside a curve, a few numbers that make no peak table are someone's notes.
    if parts.iter().flatten().any(refusal::is_curve) {
        for error in
            parts.iter_mut().filter_map(|part| part.as_mut().err()).filter(|error| error.code() == "bad-peak-list")
        {
            *error = refusal::not_infrared(error.to_string());
        }
    }
    refusal::gather(parts).map(refusal::prefer_curves)
}

/// A sheet whose cells are whole lines of text: a band list, or a table that was never split into columns.
fn pasted(cells: &[calamine::Cell<DataRef>], options: &ReadOptions) -> Option<Result<Vec<Spectrum>, Error>> {
    let mut lines = String::new();
    for cell in cells {
        lines += match cell.get_value() {
            DataRef::String(line) => line,
            DataRef::SharedString(line) => line,
            _ => return None,
        };
        lines.push('\n');
        if let Err(error) = limits::check_file(lines.len()) {
            return Some(Err(error));
        }
    }
    let is_other_text = |error: &Error| matches!(error.code(), "unknown-format" | "empty-file");
    Some(text::read(lines.as_bytes(), options)).filter(|read| !read.as_ref().is_err_and(is_other_text))
}

/// Unpacks everything once without keeping it, since stated sizes can lie. This also tests every checksum.
fn check_archive(bytes: &[u8]) -> Result<(), Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let check = |size: u128| limits::check(size.div_ceil(1 << 20) as usize, MAX_UNPACKED_MIB, "MiB when unpacked");
    check(archive.decompressed_size().unwrap_or(0))?;
    let (mut unpacked, mut is_workbook) = (0, false);
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        is_workbook |= entry.name_raw().to_ascii_lowercase().ends_with(b"workbook.xml");
        let stated = entry.size();
        unpacked += u128::from(stated);
        check(unpacked)?;
        if io::copy(&mut entry.take(stated + 1), &mut io::sink()).map_err(damaged)? != stated {
            return Err(damaged("a part is not of its stated size"));
        }
    }
    if is_workbook { Ok(()) } else { Err(refusal::unknown_format("this is a zip archive, but no xlsx workbook")) }
}

/// Leaves out the empty rows and columns, so that a cell far out on the sheet costs nothing.
fn grid<'a>(cells: &'a [calamine::Cell<DataRef>]) -> Result<Grid<'a>, Error> {
    let columns = Vec::from_iter(cells.iter().map(|cell| cell.get_position().1).collect::<BTreeSet<_>>());
    let mut grid = Grid::new(&"row");
    for row in cells.chunk_by(|one, next| one.get_position().0 == next.get_position().0) {
        let mut next = 0;
        for cell in row {
            let column = columns.partition_point(|&column| column < cell.get_position().1);
            (next..column).try_for_each(|_| grid.push(Cell::Empty))?;
            next = column + 1;
            grid.push(match cell.get_value() {
                DataRef::Int(value) => Cell::Number(*value as f64),
                DataRef::Float(value) if value.is_finite() => Cell::Number(*value),
                DataRef::String(text) => Decimal::Point.cell(text),
                DataRef::SharedString(text) => Decimal::Point.cell(text),
                DataRef::Error(_) => Cell::Empty,
                DataRef::Bool(_) => Cell::Text("a truth value"),
                _ => Cell::Text("a date"),
            })?;
        }
        grid.end_row(row[0].get_position().0.saturating_add(1), "", false);
    }
    Ok(grid)
}

/// Stops a workbook whose sheets all name the same large part from being unpacked again and again.
struct Metered<'a> {
    bytes: Cursor<&'a [u8]>,
    left: usize,
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.left = self.left.checked_sub(count).ok_or_else(|| io::Error::other("its sheets share their data"))?;
        Ok(count)
    }
}

impl Seek for Metered<'_> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(position)
    }
}
