//! Tells whether a table that has no final line end was cut in its last line.

use super::Line;
use crate::Error;

/// How many lines must be written alike before a shorter one means a cut. So many do not keep their final digits by chance.
const WITNESSES: usize = 100;

/// A line's marks without its numbers' signs and whole parts: `-12.50,3.1e+02` gives `9.99,9.9e99`.
fn pattern(line: &str, decimals: bool) -> Vec<u8> {
    let (mut pattern, mut fraction) = (Vec::new(), false);
    for byte in line.trim().bytes().filter(|byte| !b"+-".contains(byte)) {
        let mark = if byte.is_ascii_digit() { b'9' } else { byte };
        if mark != b'9' {
            fraction = b".eE".contains(&mark);
        }
        if pattern.last() != Some(&mark) || fraction && decimals {
            pattern.push(mark);
        }
    }
    pattern
}

/// Instruments write every line in one pattern. Spreadsheets drop final zeros, and then only a lost cell shows.
pub(super) fn check(lines: &[Line]) -> Result<(), Error> {
    let Some((last, before)) = lines.split_last() else { return Ok(()) };
    let Some(before) = before.last_chunk::<WITNESSES>() else { return Ok(()) };
    let shorter = |decimals| {
        let (usual, found) = (pattern(before[0].text, decimals), pattern(last.text, decimals));
        let Some(lost) = usual.strip_prefix(&found[..]).filter(|lost| !lost.is_empty()) else { return false };
        let alike = usual.starts_with(b"9") && before.iter().all(|line| pattern(line.text, decimals) == usual);
        let is_lone_number = found.iter().all(|mark| b"9.eE".contains(mark));
        let lost_cells = is_lone_number && lost.iter().any(|mark| b",;\t ".contains(mark));
        alike && (decimals && usual.ends_with(b"99") || lost_cells || !found.ends_with(b"9"))
    };
    if shorter(true) || shorter(false) { Err(last.fault("the last line stops short at")) } else { Ok(()) }
}
