//! The compressed forms SQZ, DIF and DUP, in which a letter stands for a sign and a first digit.

use super::{
    records::{Record, line_end},
    xydata::Decoded,
};
use crate::{
    Error,
    formats::{
        limits::{self, MAX_POINTS},
        number::{self, Exponent},
    },
};

#[derive(Clone, Copy)]
enum Item {
    Value(f64),
    Difference(f64),
    /// How often the item before occurs in all.
    Repeat(f64),
}

/// The item at `at`, and where it ends.
fn item(text: &[u8], at: usize) -> Option<(Item, usize)> {
    let letter = text[at];
    let (kind, digit, sign): (fn(f64) -> Item, u8, f64) = match letter {
        b'?' => return Some((Item::Value(f64::NAN), at + 1)),
        b'@'..=b'I' => (Item::Value, letter - b'@', 1.0),
        b'a'..=b'i' => (Item::Value, letter - b'a' + 1, -1.0),
        b'%' => (Item::Difference, 0, 1.0),
        b'J'..=b'R' => (Item::Difference, letter - b'J' + 1, 1.0),
        b'j'..=b'r' => (Item::Difference, letter - b'j' + 1, -1.0),
        b'S'..=b'Z' => (Item::Repeat, letter - b'S' + 1, 1.0),
        b's' => (Item::Repeat, 9, 1.0),
        _ => return number::scan(text, at, Exponent::Never).map(|(value, end)| (Item::Value(value), end)),
    };
    let (mut size, mut end) = (f64::from(digit), at + 1);
    while let Some(digit @ b'0'..=b'9') = text.get(end) {
        size = size * 10.0 + f64::from(digit - b'0');
        end += 1;
    }
    if text.get(end) == Some(&b'.') {
        let (fraction, after) = number::scan(text, end, Exponent::Never).unwrap_or((0.0, end + 1));
        (size, end) = (size + fraction, after);
    }
    Some((kind(sign * size), end))
}

pub(super) fn decode(table: Record, stated: Option<usize>) -> Result<Decoded, Error> {
    let (text, mut at) = (table.text, table.body());
    let mut decoded = Decoded::new(table, stated);
    // The last value, and what a repeat adds to it: `None` if the last item was no difference.
    let (mut value, mut difference) = (f64::NAN, None);
    // How many items this line has had, with its x.
    let mut items = 0;
    let mut failed_check = None;
    while let Some(&byte) = text.get(at) {
        if matches!(byte, b'\n' | b'\r' | b' ' | b'\t' | b',' | b';' | b'$' | 0x1A) {
            items = if matches!(byte, b'\n' | b'\r') { 0 } else { items };
            at = if byte == b'$' { line_end(text, at) } else { at + 1 };
            continue;
        }
        // The closing check is wrong in some sound files, so a check counts only once more data follows it.
        if let Some(offset) = failed_check {
            return Err(table.fault(offset, "its first value does not repeat the last of the line before"));
        }
        let (item, end) = item(text, at).ok_or_else(|| table.not_a_number(at))?;
        match (item, items) {
            (Item::Value(x), 0) if !x.is_nan() => {
                decoded.start_line(x, decoded.y.len() - usize::from(difference.is_some()), at);
            }
            (Item::Value(check), 1) if difference.is_some() => {
                failed_check = ((check - value).abs() > 1e-6 * value.abs().clamp(1.0, 1e5)).then_some(at);
                (value, difference) = (check, None);
            }
            (Item::Value(next), 1..) => {
                (value, difference) = (next, None);
                decoded.y.push(value);
            }
            (Item::Difference(step), 1..) if !decoded.y.is_empty() => {
                (value, difference) = (value + step, Some(step));
                decoded.y.push(value);
            }
            (Item::Repeat(times), 2..) => {
                let more = times as usize - 1;
                limits::check(decoded.y.len().saturating_add(more), MAX_POINTS, "points")?;
                for _ in 0..more {
                    value += difference.unwrap_or(0.0);
                    decoded.y.push(value);
                }
            }
            _ => return Err(table.not_a_number(at)),
        }
        limits::check(decoded.y.len(), MAX_POINTS, "points")?;
        (at, items) = (end, items + 1);
    }
    match failed_check {
        Some(offset) if stated.is_none() => Err(table.fault(offset, "the closing check value is wrong")),
        _ => Ok(decoded),
    }
}
