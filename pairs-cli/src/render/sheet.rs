//! CSV that is safe to open in a spreadsheet.

use crate::{failure::Outcome, output::one_line};

/// One record with its line end. A cell that a spreadsheet would run as a formula gets a leading `'`.
pub(crate) fn text_record(cells: impl IntoIterator<Item = impl AsRef<str>>) -> Outcome<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells.into_iter().map(|cell| {
        let cell = one_line(cell.as_ref());
        if cell.len() > 1 && cell.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell }
    }))?;
    Ok(writer.into_inner()?)
}
