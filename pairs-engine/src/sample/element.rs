//! The periodic table, as far as formulas need it.

use serde::{Deserialize, Serialize};

const SYMBOLS: [&str; 118] = [
    "H", "He", "Li", "Be", "B", "C", "N", "O", "F", "Ne", "Na", "Mg", "Al", "Si", "P", "S", "Cl", "Ar", "K", "Ca",
    "Sc", "Ti", "V", "Cr", "Mn", "Fe", "Co", "Ni", "Cu", "Zn", "Ga", "Ge", "As", "Se", "Br", "Kr", "Rb", "Sr", "Y",
    "Zr", "Nb", "Mo", "Tc", "Ru", "Rh", "Pd", "Ag", "Cd", "In", "Sn", "Sb", "Te", "I", "Xe", "Cs", "Ba", "La", "Ce",
    "Pr", "Nd", "Pm", "Sm", "Eu", "Gd", "Tb", "Dy", "Ho", "Er", "Tm", "Yb", "Lu", "Hf", "Ta", "W", "Re", "Os", "Ir",
    "Pt", "Au", "Hg", "Tl", "Pb", "Bi", "Po", "At", "Rn", "Fr", "Ra", "Ac", "Th", "Pa", "U", "Np", "Pu", "Am", "Cm",
    "Bk", "Cf", "Es", "Fm", "Md", "No", "Lr", "Rf", "Db", "Sg", "Bh", "Hs", "Mt", "Ds", "Rg", "Cn", "Nh", "Fl", "Mc",
    "Lv", "Ts", "Og",
];

/// A chemical element, held as its atomic number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
pub struct Element(u8);

impl Element {
    /// Hydrogen.
    pub const H: Self = Self(1);
    /// Carbon.
    pub const C: Self = Self(6);

    /// The element with this symbol, in any letter case.
    pub fn from_symbol(symbol: &str) -> Option<Self> {
        let at = SYMBOLS.iter().position(|known| known.eq_ignore_ascii_case(symbol))?;
        Some(Self(at as u8 + 1))
    }

    /// Its symbol, such as `Cl`.
    pub fn symbol(self) -> &'static str {
        SYMBOLS[usize::from(self.0) - 1]
    }

    /// The lowest usual valence, which is what rings plus double bonds are counted with.
    pub(crate) fn valence(self) -> i64 {
        match self.symbol() {
            "H" | "F" | "Cl" | "Br" | "I" | "At" | "Li" | "Na" | "K" | "Rb" | "Cs" | "Ag" | "Tl" => 1,
            "B" | "N" | "P" | "As" | "Sb" | "Bi" | "Al" | "Ga" | "In" => 3,
            "C" | "Si" | "Ge" | "Sn" | "Pb" | "Ti" | "Zr" => 4,
            _ => 2,
        }
    }
}

impl TryFrom<u8> for Element {
    type Error = &'static str;

    fn try_from(number: u8) -> Result<Self, Self::Error> {
        (1..=118).contains(&number).then_some(Self(number)).ok_or("no element has this atomic number")
    }
}

impl From<Element> for u8 {
    fn from(element: Element) -> Self {
        element.0
    }
}

/// Something that a formula question can count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Atom {
    /// Atoms of one element.
    Element(Element),
    /// Rings plus double bonds.
    Unsat,
    /// All atoms but hydrogen.
    NonH,
}

impl Atom {
    /// Its name in CONCISE, such as `CL` or `UNSAT`.
    pub fn name(self) -> String {
        match self {
            Self::Element(element) => element.symbol().to_ascii_uppercase(),
            Self::Unsat => "UNSAT".into(),
            Self::NonH => "NONH".into(),
        }
    }

    /// Its place in a table of counts.
    pub(crate) fn slot(self) -> usize {
        match self {
            Self::Unsat => 0,
            Self::Element(element) => element.0.into(),
            Self::NonH => Self::SLOTS - 1,
        }
    }

    pub(crate) const SLOTS: usize = SYMBOLS.len() + 2;
}
