//! Intensities and widths given in words.

use pairs_engine::{Intensity, Width};

use crate::{
    Error,
    error::quoted,
    formats::{labels::Words, peak_table::bad},
};

/// Reads `s`, `very weak`, `m, br` and the like.
pub(super) fn intensity_words(text: &str) -> Result<(Option<Intensity>, Option<Width>), Error> {
    let words = Words::new(text);
    let very = words.has(&["very", "v"]);
    let (mut intensity, mut width) = (None, None);
    for word in words.words() {
        match word {
            "vs" => intensity = Some(Intensity::VERY_STRONG),
            "s" | "strong" => intensity = Some(if very { Intensity::VERY_STRONG } else { Intensity::STRONG }),
            "m" | "medium" => intensity = Some(Intensity::MEDIUM),
            "w" | "weak" => intensity = Some(if very { Intensity::VERY_WEAK } else { Intensity::WEAK }),
            "vw" => intensity = Some(Intensity::VERY_WEAK),
            "very" | "v" | "sh" | "shoulder" => {}
            _ => {
                let refusal =
                    |_| bad(format!("intensity {} is not a number, or one of vs, s, m, w and vw", quoted(text)));
                width = Some(width_word(word).map_err(refusal)?);
            }
        }
    }
    Ok((intensity, width))
}

pub(super) fn width_word(text: &str) -> Result<Width, Error> {
    match text[..text.floor_char_boundary(20)].to_ascii_lowercase().as_str() {
        "br" | "b" | "wide" => Ok(Width::Broad),
        "narrow" => Ok(Width::Sharp),
        "medium" | "avg" => Ok(Width::Average),
        word => word.parse().map_err(|_| bad(format!("width {} is not sharp, average or broad", quoted(text)))),
    }
}
