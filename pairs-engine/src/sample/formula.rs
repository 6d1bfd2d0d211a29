//! A molecular formula and its unsaturation.

use std::{collections::BTreeMap, fmt, str::FromStr};

use super::{
    element::{Atom, Element},
    formula_text,
};
use crate::ValueError;

/// A molecular formula, read from text such as `C4H8O2`, `CH3(CH2)2COOH` or `C8H11N.HCl`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    atoms: BTreeMap<Element, u32>,
    unsaturation: u32,
}

impl Formula {
    /// Rings plus double bonds. The parts of a salt or hydrate are counted one by one.
    pub fn unsaturation(&self) -> u32 {
        self.unsaturation
    }

    /// How many of `atom` it holds.
    #[doc(hidden)]
    pub fn count(&self, atom: Atom) -> u32 {
        match atom {
            Atom::Element(element) => self.atoms.get(&element).copied().unwrap_or(0),
            Atom::Unsat => self.unsaturation,
            Atom::NonH => self.elements().filter(|&(element, _)| element != Element::H).map(|(_, n)| n).sum(),
        }
    }

    /// The elements that it holds, with their counts.
    #[doc(hidden)]
    pub fn elements(&self) -> impl Iterator<Item = (Element, u32)> + '_ {
        self.atoms.iter().map(|(&element, &count)| (element, count))
    }
}

impl FromStr for Formula {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let parts = formula_text::parts(text).map_err(|cause| {
            let shown: String = text.chars().take(60).collect();
            ValueError(format!("formula `{shown}` cannot be read: {cause}"))
        })?;
        let mut formula = Self { atoms: BTreeMap::new(), unsaturation: 0 };
        for part in parts {
            let open_valences: i64 =
                part.atoms.iter().map(|(element, &n)| (element.valence() - 2) * i64::from(n)).sum();
            // An ion has an odd count. Rounding up rules nothing out.
            let rings = (open_valences + 3).div_euclid(2).max(0) as f64;
            let times = |count: f64| (count * part.times).ceil() as u32;
            formula.unsaturation += times(rings);
            for (&element, &count) in &part.atoms {
                *formula.atoms.entry(element).or_default() += times(count.into());
            }
        }
        Ok(formula)
    }
}

impl fmt::Display for Formula {
    /// Hill order: carbon, hydrogen, then the rest by symbol.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let organic = self.atoms.contains_key(&Element::C);
        let mut atoms: Vec<_> = self.elements().collect();
        atoms.sort_by_key(|&(element, _)| {
            (element != Element::C, !(organic && element == Element::H), element.symbol())
        });
        atoms.into_iter().try_for_each(|(element, count)| match count {
            1 => f.write_str(element.symbol()),
            _ => write!(f, "{}{count}", element.symbol()),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_formulas_as_people_write_them() {
        for (text, hill, unsaturation) in [
            ("C4H8O2", "C4H8O2", 1),
            ("C 4 H 8 O 2", "C4H8O2", 1),
            ("c4h8o2", "C4H8O2", 1),
            ("C₄H₈O₂", "C4H8O2", 1),
            ("CH3(CH2)2COOH", "C4H8O2", 1),
            ("CH3COOH", "C2H4O2", 1),
            ("CH2=CH-CN", "C3H3N", 3),
            ("C8H11N.HCl", "C8H12ClN", 4),
            ("C8 H11 N . HCL", "C8H12ClN", 4),
            ("C2H2O4·2H2O", "C2H6O6", 2),
            ("C7H6O2.0.5H2O", "C7H7O3", 5),
            ("C7H6O2·1/2H2O", "C7H7O3", 5),
            ("C6H5CL", "C6H5Cl", 4),
            ("C 6 H 5 BR 1", "C6H5Br", 4),
            ("C4H12SI", "C4H12Si", 0),
            ("CDCl3", "CHCl3", 0),
            ("Co(CO)4", "C4CoO4", 5),
            ("C2H3O2- Na+", "C2H3NaO2", 1),
            ("[(CH3)3Si]2O", "C6H18OSi2", 0),
            ("(C2H4)n", "C20H40", 1),
            ("PhCO2Et", "C9H10O2", 5),
        ] {
            let formula: Formula = text.parse().unwrap();
            assert_eq!((formula.to_string().as_str(), formula.unsaturation()), (hill, unsaturation), "{text}");
        }
    }

    #[test]
    fn names_what_is_wrong() {
        for (text, cause) in [
            ("", "no atoms"),
            ("C4H8Q2", "`Q` is not an element"),
            ("C4(H8", "never closed"),
            ("C4H8)", "never opened"),
            ("C4H802", "more hydrogen"),
            ("C99999999999", "more than"),
            ("((((C999)999)999)999)999", "more than"),
            ("benzene", "not an element"),
            ("C4H8O2!", "`!`"),
        ] {
            let message = text.parse::<Formula>().unwrap_err().to_string();
            assert!(message.contains(cause), "{text}: {message}");
        }
    }
}
