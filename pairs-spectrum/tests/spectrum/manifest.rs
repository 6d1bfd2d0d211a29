//! Manifests.

use std::fs;

use pairs_engine::{Medium, Origin};
use pairs_spectrum::{Error, FormulaChoice, Manifest, ManifestRow, SampleOptions};

pub(crate) const PLAIN: &str =
    "file,medium,formula,groups,name\né.jdx,KBr,C4H8O2,ester Alkyl,\"a, b\"\n\nb.spa,,NA,,c\n";

pub(crate) fn rows(bytes: impl AsRef<[u8]>) -> Result<Vec<Result<ManifestRow, Error>>, Error> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    Manifest::open(file.path()).map(Iterator::collect)
}

fn row(text: &str, index: usize) -> Result<ManifestRow, String> {
    rows(text).unwrap().remove(index).map_err(|error| error.to_string())
}

#[test]
fn every_form_gives_the_same_rows() {
    let first = row(PLAIN, 0).unwrap();
    assert_eq!(
        (first.line, first.path, first.groups.unwrap()),
        (2, std::env::temp_dir().join("é.jdx"), vec!["ESTER".to_owned(), "ALKYL".to_owned()])
    );
    let second = row(PLAIN, 1).unwrap();
    assert_eq!((second.line, second.medium, second.formula, second.groups), (4, None, None, Some(Vec::new())));
    let forms: [Vec<u8>; 5] = [
        format!("\u{FEFF}{}", PLAIN.replace('\n', "\r\n").replace("file", " File Name")).into(),
        PLAIN.replace(',', ";").replace('\n', "\r").into(),
        PLAIN.replace(',', "\t").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        PLAIN.trim_end().chars().map(|c| c as u8).collect(),
        PLAIN.replace("\n\n", "\n# left out\n").into(),
    ];
    for form in forms {
        assert_eq!(rows(&form), rows(PLAIN), "{}", form.escape_ascii());
    }
}

#[test]
fn a_name_in_another_code_page_finds_its_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("да.jdx"), "").unwrap();
    fs::write(folder.path().join("list.csv"), b"file\n\xE4\xE0.jdx\n").unwrap();
    assert_eq!(Manifest::open(&folder.path().join("list.csv")).unwrap().next().unwrap().unwrap().file, "да.jdx");
}

#[test]
fn band_lists_stand_in_for_files() {
    let row = row("My lists\ntext,formula\n\"1715, 1600\",C3H6O\n", 0).unwrap();
    assert_eq!((row.line, row.bands.as_deref(), row.groups), (3, Some("1715, 1600"), None));
}

#[test]
fn faults_name_their_line_and_spare_the_other_rows() {
    let text = "file,medium\n,KBr\na,b.jdx,KBr\nc.jdx,\n\"d.jdx,KBr\ne.jdx,\n";
    assert!(row(text, 0).unwrap_err().starts_with("line 2 of the manifest: the `file` cell is empty"));
    assert!(row(text, 1).unwrap_err().starts_with("line 3 of the manifest: it has 3 cells"));
    assert_eq!(row(text, 2).unwrap().file, "c.jdx");
    assert!(row(text, 3).unwrap_err().starts_with("line 5 of the manifest: the quotation mark"));
    assert!(row(&format!("file\n{}", "a".repeat(2 << 20)), 0).unwrap_err().contains("longer than 1 MB"));
    assert!(rows("name,medium\na,KBr\n").unwrap_err().to_string().contains("`file` column"));
}

#[test]
fn flags_come_before_the_row() {
    let first = row(PLAIN, 0).unwrap();
    let mut flags = SampleOptions::default();
    let options = first.options(&flags).unwrap();
    assert_eq!(options.formula, FormulaChoice::Given("C4H8O2".parse().unwrap(), Origin::Manifest));
    assert_eq!(options.medium, Some((Medium::Kbr, Origin::Manifest)));
    assert!(row("file,medium\na,jam", 0).unwrap().options(&flags).unwrap_err().to_string().contains("`jam`"));
    (flags.formula, flags.medium) = (FormulaChoice::Without, Some((Medium::Atr, Origin::Flag)));
    let options = first.options(&flags).unwrap();
    assert_eq!((options.formula, options.medium), (flags.formula, flags.medium));
}
