//! Fields given as text, in the query or as parts of a form.

use serde::de::{DeserializeOwned, value};

use super::{Explain, Fields, Shape, Which, json};
use crate::problem::Problem;

impl Fields {
    /// Sets one field from its text. A blank one is left unset, as a form sends the boxes that nobody filled in.
    pub(crate) fn set(&mut self, shape: Shape, name: &str, text: &str) -> Result<(), Problem> {
        if !shape.names().contains(&name) {
            return Err(shape.refuse(name));
        }
        let word = text.trim();
        if word.is_empty() && name != "text" {
            return Ok(());
        }
        let expected = |what: &str| Problem::invalid(name, format!("`{name}` must be {what}, not `{word}`"));
        let flag = || switch(word).ok_or_else(|| expected("`true` or `false`"));
        let number = || word.parse().map_err(|_| expected("a number"));
        let was_set = match name {
            "bands" => self.bands.replace(text.to_owned()).is_some(),
            "overlay" => self.overlay.replace(text.to_owned()).is_some(),
            "text" => self.text.replace(text.to_owned()).is_some(),
            "source" => self.source.replace(text.to_owned()).is_some(),
            "formula" => self.formula.replace(word.to_owned()).is_some(),
            "medium" => self.medium.replace(word.to_owned()).is_some(),
            "curve" => self.curve.replace(json::parse(name, text.as_bytes())?).is_some(),
            "peaks" => self.peaks.replace(json::parse(name, text.as_bytes())?).is_some(),
            "measured" => self.measured.replace(json::parse(name, text.as_bytes())?).is_some(),
            "items" => self.items.replace(json::parse(name, text.as_bytes())?).is_some(),
            "selection" => self.selection.replace(flag()?).is_some(),
            "no_formula" => self.no_formula.replace(flag()?).is_some(),
            "no_learned" => self.no_learned.replace(flag()?).is_some(),
            "standalone" => self.standalone.replace(flag()?).is_some(),
            "x_unit" => self.x_unit.replace(variant(name, word)?).is_some(),
            "y_unit" => self.y_unit.replace(variant(name, word)?).is_some(),
            "peak_threshold" => self.peak_threshold.replace(number()?).is_some(),
            "explain" => self.explain.replace(Explain::from_word(word)).is_some(),
            "spectrum" => {
                self.spectrum.replace(Which::from_word(word).ok_or_else(|| expected(Which::EXPECTED))?).is_some()
            }
            _ => return Err(Problem::invalid(name, format!("`{name}` belongs in the body"))),
        };
        if was_set { Err(Problem::repeated(name)) } else { Ok(()) }
    }
}

pub(super) fn switch(word: &str) -> Option<bool> {
    match word.to_ascii_lowercase().as_str() {
        "true" | "1" | "yes" | "on" => Some(true),
        "false" | "0" | "no" | "off" => Some(false),
        _ => None,
    }
}

fn variant<T: DeserializeOwned>(name: &str, word: &str) -> Result<T, Problem> {
    T::deserialize(value::StrDeserializer::<value::Error>::new(&word.to_ascii_lowercase()))
        .map_err(|error| Problem::invalid(name, format!("`{name}`: {error}")))
}
