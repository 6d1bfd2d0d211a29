//! Reading rule files as people save them, and writing safely.

use std::fs;

use concise_compiler::{Source, load, write_atomically};

use crate::{TOUR, listing, rules, sound, summary};

#[test]
fn every_common_encoding_gives_the_same_rules() {
    let text = TOUR.replace("no acid", "no acid at 25 °C");
    let marked = format!("\u{FEFF}{text}");
    let pasted = text
        .replace(" TO ", "\u{A0}TO\t")
        .replace("SINGLE-BOND IS", "SINGLE\u{2013}BOND IS")
        .replace("\"draft\"", "“draft”");
    let forms: [Vec<u8>; 10] = [
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        pasted.replace("AND SINGLE-BOND", "AND SINGLE\u{2011}BOND").into(),
        text.chars().map(|character| character as u8).collect(),
        [text.as_bytes(), b"\xFF\xC3\x00"].concat(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
    ];
    let (file, clean) = (tempfile::NamedTempFile::new().unwrap(), rules(&text));
    for bytes in forms {
        fs::write(&file, bytes).unwrap();
        assert_eq!(sound(load(file.path())).trees()[2].header, clean.trees()[2].header);
        assert_eq!(listing(&sound(load(file.path()))), listing(&clean));
    }
}

#[test]
fn a_folder_is_read_by_name() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("b")).unwrap();
    for name in ["c.concise", "b/z.CONCISE", "a.concise", "notes.txt", ".a.concise"] {
        fs::write(folder.path().join(name), "COMPLETE").unwrap();
    }
    let names: Vec<_> = Source::read(folder.path()).unwrap().into_iter().map(|source| source.name).collect();
    assert_eq!(
        names,
        ["a.concise", "b/z.CONCISE", "c.concise"].map(|name| folder.path().join(name).display().to_string())
    );
}

#[test]
fn a_stream_is_known_by_its_content() {
    let (file, rules) = (tempfile::NamedTempFile::with_suffix(".concise").unwrap(), rules(TOUR));
    fs::write(&file, rules.as_bytes()).unwrap();
    assert_eq!(sound(load(file.path())).id(), rules.id());
    assert_eq!(Source::read(file.path()).unwrap_err().code, "E027");
    for length in [3, 100] {
        fs::write(&file, &rules.as_bytes()[..length]).unwrap();
        assert_eq!(summary(&load(file.path())), "E028:0");
    }
}

#[test]
fn a_file_of_64_mb_is_the_largest() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, TOUR).unwrap();
    file.as_file().set_len(64 << 20).unwrap();
    assert!(Source::read(file.path()).is_ok());
    file.as_file().set_len((64 << 20) + 1).unwrap();
    assert_eq!(summary(&load(file.path())), "E026:0");
}

#[cfg(unix)]
#[test]
fn writing_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    symlink("file", &link).unwrap();
    write_atomically(&link, b"old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    write_atomically(&link, b"new").unwrap();
    assert!(link.is_symlink());
    assert_eq!(
        (fs::read(&file).unwrap(), file.metadata().unwrap().permissions().mode() & 0o777),
        (b"new".into(), 0o640)
    );
}

#[test]
fn a_failed_write_leaves_nothing_behind() {
    let folder = tempfile::tempdir().unwrap();
    // The temporary file is written, and only the rename fails.
    assert!(write_atomically(&folder.path().join("x".repeat(300)), b"new").is_err());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}
