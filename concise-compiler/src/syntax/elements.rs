//! What formula questions can count, by symbol or by English name.

use pairs_engine::internal::{Atom, Element};

/// By atomic number, with other spellings after a slash.
const NAMES: &str = "HYDROGEN HELIUM LITHIUM BERYLLIUM BORON CARBON NITROGEN OXYGEN FLUORINE NEON SODIUM MAGNESIUM \
    ALUMINIUM/ALUMINUM SILICON PHOSPHORUS SULFUR/SULPHUR CHLORINE ARGON POTASSIUM CALCIUM SCANDIUM TITANIUM VANADIUM \
    CHROMIUM MANGANESE IRON COBALT NICKEL COPPER ZINC GALLIUM GERMANIUM ARSENIC SELENIUM BROMINE KRYPTON RUBIDIUM \
    STRONTIUM YTTRIUM ZIRCONIUM NIOBIUM MOLYBDENUM TECHNETIUM RUTHENIUM RHODIUM PALLADIUM SILVER CADMIUM INDIUM TIN \
    ANTIMONY TELLURIUM IODINE XENON CAESIUM/CESIUM BARIUM LANTHANUM CERIUM PRASEODYMIUM NEODYMIUM PROMETHIUM SAMARIUM \
    EUROPIUM GADOLINIUM TERBIUM DYSPROSIUM HOLMIUM ERBIUM THULIUM YTTERBIUM LUTETIUM HAFNIUM TANTALUM TUNGSTEN RHENIUM \
    OSMIUM IRIDIUM PLATINUM GOLD MERCURY THALLIUM LEAD BISMUTH POLONIUM ASTATINE RADON FRANCIUM RADIUM ACTINIUM \
    THORIUM PROTACTINIUM URANIUM NEPTUNIUM PLUTONIUM AMERICIUM CURIUM BERKELIUM CALIFORNIUM EINSTEINIUM FERMIUM \
    MENDELEVIUM NOBELIUM LAWRENCIUM RUTHERFORDIUM DUBNIUM SEABORGIUM BOHRIUM HASSIUM MEITNERIUM DARMSTADTIUM \
    ROENTGENIUM COPERNICIUM NIHONIUM FLEROVIUM MOSCOVIUM LIVERMORIUM TENNESSINE OGANESSON";

pub(super) fn element_names() -> impl Iterator<Item = &'static str> {
    NAMES.split([' ', '/'])
}

pub(super) fn atom(word: &str) -> Option<Atom> {
    let is = |name: &str| name.eq_ignore_ascii_case(word);
    if word.len() <= 2 {
        Element::from_symbol(word).map(Atom::Element)
    } else if is("UNSAT") {
        Some(Atom::Unsat)
    } else if is("NONH") {
        Some(Atom::NonH)
    } else {
        let at = NAMES.split(' ').position(|spellings| spellings.split('/').any(is))?;
        Element::try_from(at as u8 + 1).ok().map(Atom::Element)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_line_up_with_symbols() {
        for (name, symbol) in [("oxygen", "O"), ("Sulphur", "S"), ("TIN", "SN"), ("LEAD", "PB"), ("OGANESSON", "OG")] {
            assert_eq!(atom(name).unwrap().name(), symbol);
        }
    }
}
