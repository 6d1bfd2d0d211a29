//! Damaged rule text never panics, and whatever compiles can be formatted. Set `PROPTEST_CASES` for a long run.

use concise_compiler::{Severity, Source, compile, condition, format, overlay};
use proptest::{prelude::*, sample::Index, test_runner::RngSeed};

use crate::{TOUR, listing, rules, sound};

const ODDITIES: &[&str] = &[
    "\n",
    "\r",
    "\r\n",
    "\n\n",
    " $ note\n",
    "\n$ note\n",
    "$",
    "\"",
    "“",
    "”",
    "(",
    ")",
    ",",
    "-",
    "–",
    "\u{A0}",
    "\u{FEFF}",
    "\u{0}",
    "\u{1B}",
    "é",
    "𝒜",
    "#",
    ".",
    "0,5 ",
    "1e999 ",
    "-0 ",
    "99999999999 ",
    "REPLACE ",
    "LEARNED ",
    "ODDS ",
    "SI ",
];

fn damage(edits: &[(u8, Index, Index)]) -> String {
    let mut words: Vec<_> = TOUR.split_inclusive([' ', '\n']).collect();
    for (kind, at, other) in edits {
        let (at, from) = (at.index(words.len()), other.index(words.len()));
        match kind {
            0 => drop(words.drain(at..words.len().min(at + 1 + from % 3))),
            1 => words.insert(at, words[from]),
            2 => words[at] = words[from],
            3 => words.swap(at, at.saturating_sub(1)),
            4 => words[at] = &words[at][..words[at].floor_char_boundary(from % 4)],
            5 => words.insert(at, ODDITIES[other.index(6)]),
            _ => words.insert(at, ODDITIES[other.index(ODDITIES.len())]),
        }
    }
    words.concat()
}

fn exercise(text: &str) {
    let source = Source::new("fuzz", text);
    let (alone, base) = (compile(std::slice::from_ref(&source)), rules(TOUR));
    for compilation in [&alone, &overlay(&base, std::slice::from_ref(&source))] {
        let has_error = compilation.diagnostics.iter().any(|fault| fault.severity == Severity::Error);
        assert_eq!(compilation.rules.is_none(), has_error);
        for fault in &compilation.diagnostics {
            assert!(
                fault.code != "E030" && !fault.suggestion.is_empty() && !fault.rendered.contains('\u{1B}'),
                "{fault}"
            );
        }
    }
    assert!(condition(text, &base).err().is_none_or(|faults| !faults.is_empty()));
    match format(&source) {
        Err(faults) => assert!(alone.rules.is_none() && faults[0].code != "E030", "{text}"),
        Ok(tidy) => {
            let tidy = Source::new("fuzz", tidy);
            assert_eq!(format(&tidy).unwrap(), tidy.text);
            assert_eq!(tidy.text.matches('$').count(), text.matches('$').count());
            if let Some(rules) = alone.rules {
                assert_eq!(listing(&sound(compile(&[tidy]))), listing(&rules));
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1984), failure_persistence: None, ..Default::default() })]

    #[test]
    fn damaged_rules(edits in prop::collection::vec((0..8_u8, any::<Index>(), any::<Index>()), 1..6)) {
        exercise(&damage(&edits));
    }

    #[test]
    fn scraps(picks in prop::collection::vec(any::<Index>(), 0..12)) {
        let words: Vec<_> = TOUR.split_inclusive([' ', '\n']).chain(ODDITIES.repeat(4)).collect();
        exercise(&picks.iter().map(|pick| *pick.get(&words)).collect::<String>());
    }
}
