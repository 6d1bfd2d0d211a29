//! Laying one rule set on another.

use concise_compiler::{compile, overlay};
use pairs_engine::{RuleSet, internal::Spell};

use crate::{sound, sources, summary};

const TEXTBOOK: &str = "RULES VERSION \"1\"
    BAND CO \"C=O\" IS ANY PEAK IN 1750 TO 1700
    BAND STRONG-CO \"C=O\" IS CO AND INTENSITY IS KNOWN
    X O 2 100 IF STRONG-CO THEN SET X TO 0.5 SET X-SUB TO X END
    Y 200 SET Y TO NEVER END
    EXAMPLE \"x.csv\" GIVES X-SUB ABOVE 0.4
    EXAMPLE \"y.csv\" GIVES Y BELOW 0.4";
const LEARNED: &str = "LEARNED EXTEND X 900 END EXTEND X-SUB 900 END EXTEND Y 900 END
    SCORE X PRECISION 1 RECALL 1 SCORE Y PRECISION 1 RECALL 1";

fn base() -> RuleSet {
    sound(compile(&sources(&[LEARNED, TEXTBOOK])))
}

fn laid(base: &RuleSet, text: &str) -> RuleSet {
    sound(overlay(base, &sources(&[text])))
}

/// Each tree's name, index and file number, with `+` before an extension.
fn order(rules: &RuleSet) -> String {
    let each = rules.trees().iter().map(|tree| &tree.header).map(|header| {
        let mark = if header.extends.is_some() { "+" } else { "" };
        format!("{mark}{}@{}/{}", rules.tables().group(header.name).name, header.index, header.file.0)
    });
    each.collect::<Vec<_>>().join(" ")
}

#[test]
fn new_trees_go_by_index_or_last() {
    let rules = laid(&base(), "LAST END EARLY 150 END NEXT END TIE 200 END");
    assert_eq!(
        order(&rules),
        "X@100/1 EARLY@150/2 NEXT@150/2 Y@200/1 TIE@200/2 +X@900/0 +X-SUB@900/0 +Y@900/0 LAST@900/2"
    );
}

#[test]
fn an_extension_follows_the_learned_ones_and_earlier_ones() {
    let twice = laid(&laid(&base(), "EXTEND X-SUB END EXTEND X 150 END"), "EXTEND X END");
    assert_eq!(order(&twice), "X@100/1 +X@150/2 Y@200/1 +X@900/0 +X-SUB@900/0 +X-SUB@900/2 +X@900/3 +Y@900/0");
    assert_eq!(twice.trees()[5].header.needs, twice.trees()[0].header.needs);
    assert_eq!(order(&laid(&base().without_learned().unwrap(), "EXTEND X END")), "X@100/1 +X@100/2 Y@200/1");
}

#[test]
fn replacing_a_tree_drops_what_held_for_the_old_one() {
    let replacement = "REPLACE X SET X TO 1 END EXTEND X END EXAMPLE \"new.csv\" GIVES X ABOVE 0.9";
    for rules in [
        laid(&base(), replacement),
        laid(&base(), replacement.trim_start_matches("REPLACE")),
        sound(compile(&sources(&[LEARNED, TEXTBOOK, replacement]))),
    ] {
        assert_eq!(order(&rules), "X@100/2 +X@100/2 Y@200/1 +Y@900/0");
        let tables = rules.tables();
        let scores = ["X", "Y"].map(|name| tables.group(tables.find_group(name).unwrap()).scores.len());
        assert_eq!(scores, [0, 1]);
        assert_eq!(
            tables.examples.iter().map(|example| (example.file.0, example.line)).collect::<Vec<_>>(),
            [(1, 7), (2, 1)]
        );
    }
    assert_eq!(order(&laid(&base(), "REPLACE X 300 END")), "Y@200/1 X@300/2 +Y@900/0");
}

#[test]
fn a_redefined_band_takes_effect_everywhere() {
    let rules =
        laid(&base(), "RULES VERSION \"lab\" BAND CO \"ours\" IS ANY PEAK IN 1760 TO 1690 GROUP Y \"why\" UNDER X");
    let tables = rules.tables();
    assert_eq!(tables.bands[1].condition.spell(tables), "ANY PEAK IN RANGE 1760 TO 1690 AND INTENSITY IS KNOWN");
    assert_eq!(tables.version.as_deref(), Some("1+lab"));
    assert_eq!(tables.group(tables.find_group("Y").unwrap()).parent, tables.find_group("X"));
    assert_eq!(summary(&overlay(&base(), &sources(&["BAND CO \"round\" IS STRONG-CO"]))), "E023:1");
}

#[test]
fn only_the_overlay_is_warned_about() {
    assert_eq!(summary(&compile(&sources(&[TEXTBOOK]))), "W001:5");
    assert_eq!(summary(&overlay(&base(), &sources(&["BAND CO \"ours\" IS ANY PEAK IN 1760 TO 1690"]))), "");
    assert_eq!(summary(&overlay(&base(), &sources(&["Z 150\nSET Z TO X\nSET Z TO Y END"]))), "W002:3");
}
