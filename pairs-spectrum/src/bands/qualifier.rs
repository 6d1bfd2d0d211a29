//! The letters and words that give a band's intensity and width.

use pairs_engine::{Intensity, Width};

/// What is said of a band.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Qualities {
    pub(super) intensity: Option<Intensity>,
    pub(super) width: Option<Width>,
}

const fn intensity(intensity: Intensity) -> Qualities {
    Qualities { intensity: Some(intensity), width: None }
}

const fn width(width: Width) -> Qualities {
    Qualities { intensity: None, width: Some(width) }
}

/// A word is matched from the top down, so each spelling comes before its own abbreviations.
const SPELLINGS: &[(&[&str], Qualities)] = &[
    (&["sharp", "shp", "narrow"], width(Width::Sharp)),
    // `sh` is a shoulder far more often than it is sharp, and a shoulder is a band like any other.
    (&["shoulder", "sh"], Qualities { intensity: None, width: None }),
    (&["verybroad", "vbroad", "broad", "wide", "vbr", "vb", "brd", "br", "b"], width(Width::Broad)),
    (&["verystrong", "vstrong", "vvs", "vs"], intensity(Intensity::VERY_STRONG)),
    (&["veryweak", "vweak", "vvw", "vw"], intensity(Intensity::VERY_WEAK)),
    (&["strong", "intense", "s"], intensity(Intensity::STRONG)),
    (&["medium", "moderate", "med", "m"], intensity(Intensity::MEDIUM)),
    (&["weak", "wk", "w"], intensity(Intensity::WEAK)),
];

impl Qualities {
    /// These, with `other` wherever they say nothing.
    pub(super) fn or(self, other: Self) -> Self {
        Self { intensity: self.intensity.or(other.intensity), width: self.width.or(other.width) }
    }

    /// What a bracket's contents say, such as `br s, O-H`.
    pub(super) fn of_bracket(text: &str) -> Self {
        let parts = text.split([',', ';']).map(|part| Self::of_words(&part.split_whitespace().collect::<Vec<_>>()));
        parts.fold(Self::default(), Self::or)
    }

    /// What a run of words says. Letters count only at its start, since the `s` in `ν s CH2` means symmetric.
    pub(super) fn of_words(words: &[&str]) -> Self {
        let (mut all, mut leading, mut very) = (Self::default(), true, "");
        for (index, word) in words.iter().enumerate() {
            if matches!(*word, "very" | "Very") || (leading && matches!(*word, "v" | "v.")) {
                very = if word.len() > 2 { "very" } else { "v" };
                continue;
            }
            // The `S` of `S = O` is an atom, as are `Br` and `SH` anywhere.
            let atom = matches!(*word, "Br" | "SH" | "B" | "Sb") || (*word == "S" && words.len() > 1);
            let bonded = words.get(index + 1).is_some_and(|next| next.starts_with('='));
            let closing = index + 1 == words.len() && index > 0 && !matches!(words[index - 1], "ν" | "δ" | "=");
            let counts =
                !atom && !bonded && (leading || (closing && word.chars().all(char::is_lowercase)) || word.len() > 3);
            let read = || Self::of_word(&format!("{very}{word}")).or_else(|| Self::of_word(word));
            match counts.then(read).flatten() {
                Some(said) => all = all.or(said),
                None => leading = false,
            }
            very = "";
        }
        all
    }

    /// Reads `s`, `Strong`, `br.s`, `bw` or `m-s`, but no word that holds anything else.
    fn of_word(word: &str) -> Option<Self> {
        // Capitals with a bond between them are atoms, as in `S-S`.
        if word.len() < 6 && word.contains('-') && word.contains(char::is_uppercase) {
            return None;
        }
        let letters = word.to_lowercase().replace(['.', '-', '/'], "");
        let (mut rest, mut all) = (letters.as_str(), Self::default());
        for _ in 0..3 {
            let (after, said) = SPELLINGS.iter().find_map(|(spellings, said)| {
                spellings.iter().find_map(|spelling| rest.strip_prefix(spelling)).map(|after| (after, *said))
            })?;
            // Two intensities, as in `ms`, mean the level between them.
            if let (Some(one), Some(other)) = (all.intensity, said.intensity) {
                all.intensity = Intensity::new((one.get() + other.get()) / 2).ok();
            }
            (rest, all) = (after, all.or(said));
            if rest.is_empty() {
                return Some(all);
            }
        }
        None
    }
}
