//! Splits a plain band list into numbers, words, brackets and punctuation.

use std::ops::RangeInclusive;

/// The numbers that can be positions, in cm-1.
pub(super) const POSITIONS: RangeInclusive<f64> = 200.0..=4500.0;
/// The mid-infrared in micrometres.
const WAVELENGTHS: RangeInclusive<f64> = 2.5..=25.0;
/// Spellings of cm-1, whose `1` must not be read as a number. The letter case and spaces are free.
const UNITS: &[&str] = &["cm-1", "cm(-1)", "cm?1", "cm\u{fffd}1", "1/cm", "cm1", "cm"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// Wavelengths are already turned into wavenumbers.
    Number(f64),
    Word,
    /// Its text is what the brackets hold.
    Bracket,
    /// A bracket that is never closed. Its text is all that follows.
    Unclosed,
    /// A dash or the word `to`.
    Dash,
    /// A comma, a semicolon, a line end or the word `and`.
    Separator,
    Colon,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
}

impl Token<'_> {
    pub(super) fn is_position(&self) -> bool {
        matches!(self.kind, Kind::Number(value) if POSITIONS.contains(&value))
    }
}

pub(super) fn split(text: &str) -> Vec<Token<'_>> {
    let tokens = split_in(text, false);
    // A list in micrometres says so, and has no number that could be a wavenumber.
    let wavelengths = text.contains(['μ', 'λ']) || text.contains("micro");
    let large = tokens.iter().any(|token| token.is_position() && token.text.as_bytes().get(1) != Some(&b'.'));
    if wavelengths && !large { split_in(text, true) } else { tokens }
}

fn split_in(text: &str, micrometres: bool) -> Vec<Token<'_>> {
    let closers = closers(text);
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(c) = text[start..].chars().next() {
        let rest = &text[start..];
        if let Some(length) = UNITS.iter().find_map(|unit| unit_length(rest, unit)) {
            start += length;
            continue;
        }
        let (kind, length) = match c {
            '(' => closers[start].map_or((Some(Kind::Unclosed), 1), |end| (Some(Kind::Bracket), end + 1 - start)),
            '0'..='9' => {
                let (value, length) = number(rest, micrometres);
                let value = if micrometres && WAVELENGTHS.contains(&value) { 1e4 / value } else { value };
                (Some(Kind::Number(value)), length)
            }
            ',' | ';' | '\n' => (Some(Kind::Separator), 1),
            '-' => (Some(Kind::Dash), 1),
            '~' if text[..start].ends_with(|c: char| c.is_ascii_digit()) && digits(&rest[1..]) > 2 => {
                (Some(Kind::Dash), 1)
            }
            ':' => (Some(Kind::Colon), 1),
            '%' | '°' => (Some(Kind::Word), c.len_utf8()),
            c if c.is_alphabetic() => match &rest[..word_length(rest)] {
                "to" => (Some(Kind::Dash), 2),
                "and" => (Some(Kind::Separator), 3),
                word => (Some(Kind::Word), word.len()),
            },
            c => (None, c.len_utf8()),
        };
        tokens.extend(kind.map(|kind| match kind {
            Kind::Bracket => Token { kind, text: &rest[1..length - 1] },
            Kind::Unclosed => Token { kind, text: rest },
            _ => Token { kind, text: &rest[..length] },
        }));
        start += length;
    }
    tokens
}

/// For the offset of each opening bracket, that of its partner.
fn closers(text: &str) -> Vec<Option<usize>> {
    let (mut closers, mut open) = (vec![None; text.len()], Vec::new());
    for (offset, byte) in text.bytes().enumerate() {
        if byte == b'(' {
            open.push(offset);
        } else if byte == b')'
            && let Some(opener) = open.pop()
        {
            closers[opener] = Some(offset);
        }
    }
    closers
}

fn unit_length(text: &str, unit: &str) -> Option<usize> {
    let mut rest = text;
    for (index, wanted) in unit.chars().enumerate() {
        let from = if index > 0 { rest.trim_start_matches(' ') } else { rest };
        rest = from.strip_prefix(|c: char| c.eq_ignore_ascii_case(&wanted))?;
    }
    // In `cm 1715` the digit is a band's, but in `cm-11715` it is the unit's.
    let runs_on = unit.ends_with('1') && digits(rest) > 0 && !(unit == "cm-1" && digits(rest) == 4);
    (!runs_on && !rest.starts_with(char::is_alphabetic)).then_some(text.len() - rest.len())
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// Whether the text starts like `1,715`. A lone digit is never a band, so this is not two of them.
fn has_thousands_mark(text: &str) -> bool {
    matches!(text.as_bytes(), [b'1'..=b'4', b',' | b'.' | b' ' | b'\'', ..]) && digits(&text[2..]) == 3
}

/// The number at the start of the text, and its length.
fn number(text: &str, micrometres: bool) -> (f64, usize) {
    let grouped = !micrometres && has_thousands_mark(text);
    let whole = if grouped { 5 } else { digits(text) };
    let rest = &text[whole..];
    let decimals = match (rest.strip_prefix('.'), rest.strip_prefix(',')) {
        (Some(after), _) => digits(after),
        // A decimal comma, unless the next band follows with no space.
        (_, Some(after)) if digits(after) <= 2 && !((grouped || whole < 4) && has_thousands_mark(after)) => {
            digits(after)
        }
        _ => 0,
    };
    let length = whole + if decimals > 0 { decimals + 1 } else { 0 };
    let mut plain: String = text[..whole].chars().filter(char::is_ascii_digit).collect();
    plain.push_str(&text[whole..length].replace(',', "."));
    (plain.parse().unwrap_or(f64::INFINITY), length)
}

/// A word takes in the digits and bonds of a formula, such as `CH2Cl2` or `C=O`, but not a position that touches it.
fn word_length(text: &str) -> usize {
    let starts_position = |text: &str| digits(text) >= 3 || has_thousands_mark(text);
    let mut after_digit = false;
    for (offset, c) in text.char_indices() {
        let next = &text[offset + c.len_utf8()..];
        let continues = match c {
            '0'..='9' => after_digit || !starts_position(&text[offset..]),
            '-' | '=' | '≡' | '/' | '\'' => {
                next.starts_with(char::is_alphabetic) && UNITS.iter().all(|unit| unit_length(next, unit).is_none())
            }
            c => c.is_alphabetic(),
        };
        if !continues {
            return offset;
        }
        after_digit = c.is_ascii_digit();
    }
    text.len()
}
