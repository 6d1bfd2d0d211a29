//! Rules that ask a model.

use std::{fs, path::Path};

use concise_compiler::{Source, compile, load, overlay};
use pairs_engine::{InputKind, Range, RuleSet, StreamError, Subject, internal::Model, interpret_stream};

use crate::{
    faults, sound, sources, summary,
    version_1::{curve, peak_list},
};

const TREES: &str = "X 1 SET X TO 0.5 SET Y TO 0.5 END COMPLETE";
const LINES: &str =
    "MODEL \"a.model\" EXTEND X 50000 MULT ODDS BY MODEL AT MOST 3 MULT ODDS OF Y BY MODEL AT MOST 300 END";

/// A folder whose model gives these factors to a peak list with a C=O band.
fn write(folder: &Path, factors: &[(&str, f32)], lines: &str) {
    let groups = Vec::from_iter(factors.iter().map(|&(name, factor)| (name, Range::new(1760, 1720), factor, 1.0)));
    fs::write(folder.join("a.model"), Model::example(&groups, &[InputKind::PeakList]).unwrap().as_bytes()).unwrap();
    fs::write(folder.join("model.concise"), format!("{lines} COMPLETE")).unwrap();
}

fn base() -> (tempfile::TempDir, RuleSet) {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), &[("Y", 0.25), ("X", 50.0)], LINES);
    fs::write(folder.path().join("trees.concise"), TREES).unwrap();
    let rules = sound(load(folder.path()));
    (folder, rules)
}

fn found(rules: &RuleSet, sample: &pairs_engine::Sample) -> [f64; 2] {
    let report = rules.interpret(sample);
    assert_eq!(interpret_stream(rules.as_bytes(), sample).unwrap(), report);
    ["X", "Y"].map(|name| (report.group(name).unwrap().probability.unwrap() * 100.0).round() / 100.0)
}

#[test]
fn the_model_weighs_within_its_bound_where_it_has_a_say() {
    let rules = base().1;
    assert_eq!(found(&rules, &peak_list()), [0.75, 0.2]);
    assert_eq!(found(&rules, &curve()), [0.5, 0.5]);
    assert_eq!(found(&rules.without_learned().unwrap(), &peak_list()), [0.5, 0.5]);
    assert_eq!(rules.log_odds_before_model(&peak_list()), [0.0, 0.0]);
    let mut blank = curve();
    blank.peaks.clear();
    assert!(rules.interpret(&blank).warnings[0].contains("unlike those that the model was fitted on"));
}

#[test]
fn the_model_explains_itself_in_one_line_and_owns_up_to_a_disagreement() {
    let (folder, _) = base();
    fs::write(folder.path().join("trees.concise"), "X 1 SET X TO 0.05 SET Y TO 0.5 END COMPLETE").unwrap();
    write(folder.path(), &[("X", 50.0)], "MODEL \"a.model\" EXTEND X 50000 MULT ODDS BY MODEL AT MOST 40 END");
    let explanation =
        sound(load(folder.path())).explain(&peak_list(), Subject::Group("X")).unwrap().explanation.unwrap();
    let [line] = &explanation.groups[0].evidence[..] else { panic!("{explanation:?}") };
    assert_eq!((line.effect.as_str(), line.model), ("x40", true));
    assert!(line.note.text.starts_with("the fitted model"), "{}", line.note.text);
    assert_eq!(Vec::from_iter(explanation.disagreements.iter().map(|it| it.group.as_str())), ["X"]);
}

#[test]
fn a_plain_report_marks_the_groups_that_the_model_turned_round() {
    let (folder, _) = base();
    let lines = "EXTEND X 50000 MULT ODDS BY MODEL AT MOST 300 END";
    for (prior, factor, closing, is_disputed) in [
        (0.05, 50.0, "", true),
        (0.95, 0.02, "", true),
        (0.3, 50.0, "", false),
        (0.05, 5.0, "", false),
        (0.05, 50.0, "EXTEND X 90000 LIMIT X TO 0.2 END", false),
    ] {
        fs::write(folder.path().join("trees.concise"), format!("X 1 SET X TO {prior} END COMPLETE")).unwrap();
        write(folder.path(), &[("X", factor)], &format!("MODEL \"a.model\" {lines} {closing}"));
        let report = sound(load(folder.path())).interpret(&peak_list());
        assert_eq!(report.group("X").unwrap().disputed, is_disputed, "{prior} times {factor} {closing}");
    }
}

#[test]
fn a_later_model_takes_over_only_its_own_groups() {
    let lab = tempfile::tempdir().unwrap();
    write(lab.path(), &[("Y", 9.0)], "MODEL \"a.model\" EXTEND Y 50000 MULT ODDS BY MODEL AT MOST 300 END");
    let rules = sound(overlay(&base().1, &Source::read(lab.path()).unwrap()));
    assert_eq!(found(&rules, &peak_list()), [0.75, 0.9]);
}

#[test]
fn one_text_has_one_hash_wherever_it_lies() {
    let ((_one, here), (_other, there)) = (base(), base());
    assert!(here.as_bytes() != there.as_bytes());
    assert_eq!(here.id(), there.id());
    assert_eq!(RuleSet::from_bytes(here.as_bytes()).unwrap().id(), here.id());
    assert_ne!(
        sound(compile(&sources(&["X 1 SET X TO 1 END"]))).id(),
        sound(compile(&sources(&["X 1 SET X TO 0 END"]))).id()
    );
}

#[test]
fn a_model_that_cannot_be_trusted_is_refused() {
    let (folder, rules) = base();
    let path = folder.path().join("a.model");
    assert_eq!(faults(&format!("X 1 SET X TO 0.5 END\nMODEL \"{}\"", path.display())), "E031:2");
    for name in ["../a.model", path.to_str().unwrap(), "missing.model", "trees.concise", "."] {
        fs::write(folder.path().join("model.concise"), format!("MODEL \"{name}\" COMPLETE")).unwrap();
        assert_eq!(summary(&load(folder.path())), "E031:1", "{name}");
    }
    write(folder.path(), &[("X", 2.0)], LINES);
    assert_eq!(summary(&load(folder.path())), "E032:1");
    let mut damaged = rules.as_bytes().to_vec();
    let middle = damaged.len() / 2;
    damaged[middle] ^= 1;
    assert!(matches!(RuleSet::from_bytes(damaged), Err(StreamError::Corrupt(_))));
}
