//! Excel workbooks.

use crate::{
    files::{csv, put, sheet, workbook, zipped},
    support::{all, assert_refused, is_known_curve, one, peaks},
};

#[test]
fn each_sheet_with_a_curve_is_a_spectrum() {
    let sheets = [sheet("made on Monday\nscans,16"), sheet(&format!("cm-1,Abs\n{}", csv())), sheet(&csv())];
    let spectra = all(zipped(&workbook(&sheets)));
    assert!(spectra.iter().all(is_known_curve));
    assert_eq!(spectra.iter().map(|spectrum| spectrum.title.as_deref().unwrap()).collect::<Vec<_>>(), ["s1", "s2"]);
}

#[test]
fn a_sheet_may_hold_a_peak_list_with_notes() {
    let spectrum = one(zipped(&workbook(&[sheet("Formula,C4H8O2\nPosition,Intensity,Width\n1741,10,sharp")])));
    assert_eq!((peaks(&spectrum).as_str(), spectrum.formula.as_deref()), ("1741/10/sharp", Some("C4H8O2")));
}

#[test]
fn a_fault_names_its_sheet_and_row() {
    let file = zipped(&workbook(&[sheet(&csv().replace("3915,", "3915,x"))]));
    assert_refused(file, "bad-table", "sheet `s0`: row 12");
}

#[test]
fn a_changed_byte_fails_the_checksum() {
    let mut file = zipped(&workbook(&[sheet(&csv())]));
    let at = file.windows(7).position(|bytes| bytes == b"<v>3915").unwrap();
    file[at + 6] = b'6';
    assert_refused(file, "damaged-file", "unpacked");
}

#[test]
fn the_unpacked_size_is_limited() {
    let mut file = zipped(&workbook(&[sheet(&csv())]));
    let entry = file.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    put(&mut file, entry + 24, (300u32 << 20).to_le_bytes());
    assert_refused(file, "too-large", "256 MiB");
}

#[test]
fn other_archives_are_no_workbooks() {
    assert_refused(zipped(&[("spectrum.csv".to_owned(), csv().into())]), "unknown-format", "zip archive");
}

#[test]
fn lines_pasted_into_one_column_are_read_as_text() {
    assert!(is_known_curve(&one(zipped(&workbook(&[sheet(&csv().replace(',', ";"))])))));
    assert_eq!(peaks(&one(zipped(&workbook(&[sheet("IR (KBr) 3350 br; 1715 s")])))), "3350/?/broad 1715/9/?");
}
