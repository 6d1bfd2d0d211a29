//! A table of the groups to score.

use std::{fs, path::Path};

use crate::Error;

/// The groups to score, of which some may be marked as core groups.
#[derive(Clone, Debug)]
pub struct GroupList {
    pub(super) groups: Vec<Listed>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Listed {
    pub(super) name: String,
    pub(super) core: bool,
}

impl GroupList {
    /// Reads a CSV file with a `group` column, and perhaps a `core` column of `yes` and `no`.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let bytes = fs::read(path).map_err(|error| error.to_string());
        let groups = bytes.and_then(|bytes| parse(&text(&bytes)));
        let refuse = |cause| Error::new(format!("cannot read the list of groups `{}`: {cause}", path.display()));
        Ok(Self { groups: groups.map_err(refuse)? })
    }

    /// The core groups alone. It is an error if there are none.
    pub fn only_core(mut self) -> Result<Self, Error> {
        self.groups.retain(|group| group.core);
        if self.groups.is_empty() {
            return Err(Error::new("the list of groups has no `yes` in a `core` column"));
        }
        Ok(self)
    }
}

/// Names are ASCII, so dropping zero bytes and byte-order marks reads any encoding well enough.
fn text(bytes: &[u8]) -> String {
    let kept: Vec<u8> = bytes.iter().copied().filter(|&byte| byte != 0).collect();
    String::from_utf8_lossy(&kept).trim_start_matches(['\u{feff}', '\u{fffd}']).to_owned()
}

fn parse(text: &str) -> Result<Vec<Listed>, String> {
    let header = text.lines().next().unwrap_or_default();
    let separator = b"\t;".iter().copied().find(|&it| header.contains(char::from(it))).unwrap_or(b',');
    let mut reader =
        csv::ReaderBuilder::new().delimiter(separator).flexible(true).trim(csv::Trim::All).from_reader(text.as_bytes());
    let headers = reader.headers().map_err(|error| error.to_string())?;
    let column = |name| headers.iter().position(|cell| cell.eq_ignore_ascii_case(name));
    let (names, cores) = (column("group").ok_or("its first line needs a `group` column")?, column("core"));
    let mut groups: Vec<Listed> = Vec::new();
    for record in reader.records() {
        let record = record.map_err(|error| error.to_string())?;
        let line = record.position().map_or(0, csv::Position::line);
        let name = record.get(names).unwrap_or_default().to_uppercase();
        let mark = cores.and_then(|column| record.get(column)).unwrap_or_default();
        let core = match mark.to_lowercase().as_str() {
            "yes" | "true" | "1" => true,
            "no" | "false" | "0" | "" => false,
            _ => return Err(format!("line {line} has `{mark}` in the `core` column; write `yes` or `no`")),
        };
        if groups.iter().any(|group| group.name == name) {
            return Err(format!("line {line} lists `{name}` a second time"));
        } else if !name.is_empty() {
            groups.push(Listed { name, core });
        }
    }
    if groups.is_empty() { Err("it lists no groups".into()) } else { Ok(groups) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_is_read_as_a_spreadsheet_saves_it() {
        let expected = vec![Listed { name: "ESTER".into(), core: true }, Listed { name: "THIOL".into(), core: false }];
        let saved = "\u{feff}Core;Group\r\nTRUE; ester\r\n;thiol\r\n;\r\n";
        let utf16: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(parse(&text(saved.as_bytes())), Ok(expected.clone()));
        assert_eq!(parse(&text(&utf16)), Ok(expected));
    }

    #[test]
    fn a_bad_list_is_refused_with_the_cause() {
        for (list, cause) in [
            ("name\nESTER\n", "`group` column"),
            ("group\n", "no groups"),
            ("group\nESTER\nester\n", "line 3 lists `ESTER`"),
            ("group,core\nESTER,maybe\n", "line 2 has `maybe`"),
        ] {
            assert!(parse(list).is_err_and(|message| message.contains(cause)), "{list}");
        }
    }
}
