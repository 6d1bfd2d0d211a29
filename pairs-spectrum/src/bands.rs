//! Band lists as printed in papers.

mod conditions;
mod list;
mod markup;
mod qualifier;
mod token;

use self::token::{Kind, Token};
use crate::{Data, Error, Spectrum};

/// Far above any printed list, even within its whole experimental section.
const MAX_BYTES: usize = 100_000;

/// Reads a band list such as `IR (neat) 3350 (br), 2925s, 1,715 (s, C=O)`.
///
/// The medium and the letters for intensity and width are taken. Assignments are ignored. Any number that is left out
/// and might have been a band is named in a warning.
pub fn read_bands(text: &str) -> Result<Spectrum, Error> {
    if text.len() > MAX_BYTES {
        return Err(bad(format!("the band list is {} bytes long, and the limit is {MAX_BYTES}", text.len())));
    }
    let plain = markup::plain(text);
    let mut tokens = token::split(&plain);
    if !tokens.iter().any(Token::is_position) {
        tokens = tokens.into_iter().flat_map(unwrapped).collect();
    }
    let mut warnings = Vec::new();
    let tokens = conditions::infrared_part(&tokens, &mut warnings);
    let bands = list::read(tokens, &mut warnings)?;
    if bands.is_empty() {
        return Err(bad("no band was found: give positions in cm-1, as in `3350 (br), 2925s, 1715 (s, C=O)`"));
    }
    let mut spectrum = Spectrum::new(Data::Bands(bands));
    spectrum.medium = conditions::medium(tokens);
    spectrum.warnings = warnings;
    Ok(spectrum)
}

/// The inside of a bracket that holds positions, for a list that stands wholly in brackets.
fn unwrapped(token: Token<'_>) -> Vec<Token<'_>> {
    let inside = if token.kind == Kind::Bracket { token::split(token.text) } else { Vec::new() };
    if inside.iter().any(Token::is_position) { inside } else { vec![token] }
}

fn bad(message: impl Into<String>) -> Error {
    Error::new("bad-band-list", message)
}

/// Input as a message quotes it: short, and on one line.
fn quoted(text: &str) -> String {
    let mut short: String = text.chars().take(40).map(|c| if c == '\n' { ' ' } else { c }).collect();
    if short.len() < text.len() {
        short.push('…');
    }
    format!("`{short}`")
}
