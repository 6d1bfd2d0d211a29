//! Reads the text of a formula into its dot-separated parts.

use std::collections::BTreeMap;

use super::element::Element;

type Atoms = BTreeMap<Element, u32>;

const MAX_CHARACTERS: usize = 300;
const MAX_COUNT: u32 = 100_000;
/// What `n` stands for in `(C2H4)n`: enough units that no group is ruled out for want of atoms.
const POLYMER_UNITS: u32 = 10;
/// Two-letter symbols that are recognised when letter case is no guide. `CO`, `NO` or `CS` then mean two atoms.
const CASELESS_PAIRS: [&str; 14] = ["CL", "BR", "SI", "NA", "LI", "SE", "AL", "MG", "CA", "ZN", "FE", "AS", "GE", "AG"];
/// Shorthand that no element's symbol clashes with.
const SHORTHAND: [(&str, u32, u32); 5] = [("Me", 1, 3), ("Et", 2, 5), ("Bu", 4, 9), ("Ph", 6, 5), ("Bn", 7, 7)];

/// One molecule or ion of a salt or hydrate.
pub(super) struct Part {
    pub(super) atoms: Atoms,
    pub(super) times: f64,
}

pub(super) fn parts(text: &str) -> Result<Vec<Part>, String> {
    if text.chars().count() > MAX_CHARACTERS {
        return Err(format!("it has more than {MAX_CHARACTERS} characters"));
    }
    let text: String = text.chars().map(plain).collect();
    let mut pieces = text.split('.').map(str::trim).peekable();
    let mut parts = Vec::new();
    while let Some(piece) = pieces.next() {
        // A piece of digits alone is the whole part of a decimal multiplier, as in `.0.5H2O`.
        let is_whole_part = !piece.is_empty() && piece.bytes().all(|byte| byte.is_ascii_digit());
        let piece = match pieces.next_if(|_| is_whole_part) {
            Some(rest) => format!("{piece}.{rest}"),
            None => piece.to_owned(),
        };
        let (times, body) = multiplier(&piece)?;
        let atoms = atoms(body)?;
        if atoms.is_empty() {
            return Err("it has a part with no atoms".into());
        }
        check_hydrogen(&atoms)?;
        parts.push(Part { atoms, times });
    }
    Ok(parts)
}

fn plain(character: char) -> char {
    match character {
        '₀'..='₉' => char::from(b'0' + (character as u32 - '₀' as u32) as u8),
        '·' | '•' | '∙' | '⋅' | '*' => '.',
        '[' | '{' => '(',
        ']' | '}' => ')',
        '−' | '–' | '—' | '⁻' | '⁺' | '+' | '=' | '≡' | '#' => '-',
        _ if character.is_whitespace() => ' ',
        _ => character,
    }
}

fn multiplier(piece: &str) -> Result<(f64, &str), String> {
    let end = piece.find(|c: char| !c.is_ascii_digit() && c != '.' && c != '/').unwrap_or(piece.len());
    let (number, body) = piece.split_at(end);
    if number.is_empty() {
        // `xH2O` is an unknown amount.
        return Ok((1.0, body.strip_prefix('x').unwrap_or(body)));
    }
    let (above, below) = number.split_once('/').unwrap_or((number, "1"));
    match (above.parse::<f64>(), below.parse::<f64>()) {
        (Ok(above), Ok(below)) if (0.01..=100.0).contains(&(above / below)) => Ok((above / below, body)),
        _ => Err(format!("`{number}` is not a multiplier from 0.01 to 100")),
    }
}

/// Reads symbols in their proper case if that works, else as text typed all in one case.
fn atoms(text: &str) -> Result<Atoms, String> {
    let shouted = !text.bytes().any(|byte| byte.is_ascii_lowercase());
    scan(text, shouted).or_else(|cause| scan(text, true).map_err(|_| cause))
}

fn scan(text: &str, caseless: bool) -> Result<Atoms, String> {
    let mut outer: Vec<Atoms> = Vec::new();
    let mut atoms = Atoms::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let (unit, after) = match first {
            ' ' | '-' => {
                rest = &rest[1..];
                continue;
            }
            '(' => {
                outer.push(std::mem::take(&mut atoms));
                rest = &rest[1..];
                continue;
            }
            ')' => {
                let around = outer.pop().ok_or("a bracket is closed but never opened")?;
                (std::mem::replace(&mut atoms, around), &rest[1..])
            }
            _ if first.is_ascii_alphabetic() => symbol(rest, caseless)?,
            _ => return Err(format!("`{first}` is out of place")),
        };
        let (times, after) = match after.strip_prefix(['n', 'x']) {
            Some(tail) if first == ')' && tail.trim().is_empty() => (POLYMER_UNITS, tail),
            _ => count(after)?,
        };
        for (element, each) in unit.into_iter().filter(|_| times > 0) {
            let total = atoms.entry(element).or_default();
            *total = each.saturating_mul(times).saturating_add(*total);
            if *total > MAX_COUNT {
                return Err(too_many());
            }
        }
        rest = after;
    }
    if outer.is_empty() { Ok(atoms) } else { Err("a bracket is opened but never closed".into()) }
}

fn symbol(text: &str, caseless: bool) -> Result<(Atoms, &str), String> {
    let two = text.get(..2).unwrap_or_default();
    let is_pair = if caseless {
        CASELESS_PAIRS.iter().any(|pair| pair.eq_ignore_ascii_case(two))
    } else {
        two.ends_with(|c: char| c.is_ascii_lowercase())
    };
    let (symbol, rest) = text.split_at(if is_pair { 2 } else { 1 });
    if let Some(&(_, carbon, hydrogen)) = SHORTHAND.iter().find(|(name, ..)| *name == symbol) {
        return Ok((Atoms::from([(Element::C, carbon), (Element::H, hydrogen)]), rest));
    }
    let element = match symbol {
        "D" | "T" => Some(Element::H),
        _ => Element::from_symbol(symbol).filter(|element| caseless || element.symbol() == symbol),
    };
    let element = element.ok_or_else(|| format!("`{symbol}` is not an element"))?;
    Ok((Atoms::from([(element, 1)]), rest))
}

fn count(text: &str) -> Result<(u32, &str), String> {
    let trimmed = text.trim_start();
    let end = trimmed.find(|c: char| !c.is_ascii_digit()).unwrap_or(trimmed.len());
    match trimmed.split_at(end) {
        ("", _) => Ok((1, text)),
        (digits, rest) => Ok((digits.parse().map_err(|_| too_many())?, rest)),
    }
}

fn too_many() -> String {
    format!("it has more than {MAX_COUNT} atoms of one element")
}

/// Catches a zero typed for the letter O, as in `C4H802`. Salts and hydrates stay far below the bound.
fn check_hydrogen(atoms: &Atoms) -> Result<(), String> {
    let hydrogen = atoms.get(&Element::H).copied().unwrap_or(0);
    let others = atoms.values().sum::<u32>() - hydrogen;
    if hydrogen > 4 * others + 4 {
        return Err("it has more hydrogen than its other atoms can carry; is a zero meant to be the letter O?".into());
    }
    Ok(())
}
