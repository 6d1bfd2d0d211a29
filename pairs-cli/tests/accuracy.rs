//! The built-in rules may not fall below the figures in `docs/accuracy.md`, which this test reads.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

use std::{fs, path::Path, process::Command};

use serde_json::Value;

/// The page rounds to three decimals.
const ROUNDING: f64 = 0.0006;
const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

fn score(words: &str) -> Value {
    let mut pairs = Command::new(env!("CARGO_BIN_EXE_pairs"));
    pairs.current_dir(ROOT).args(["score", "--format", "json", "--groups", "../shared/corpus/groups.csv"]);
    let ran = pairs.args(words.split_whitespace()).output().unwrap();
    assert!(ran.status.success(), "{words}: {}", String::from_utf8_lossy(&ran.stderr));
    serde_json::from_slice(&ran.stdout).unwrap()
}

/// The numbers in the page's table row that starts with `label`.
fn stated(label: &str) -> Vec<f64> {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/accuracy.md")).unwrap();
    let start = format!("| {label} |");
    let row = page.lines().find_map(|line| line.strip_prefix(&start)).unwrap_or_else(|| panic!("no row `{label}`"));
    row.split(['|', '/']).filter_map(|cell| cell.trim().trim_matches('*').parse().ok()).collect()
}

fn figure(scores: &Value, phase: &str, groups: &str, name: &str) -> f64 {
    let phases = scores["phases"].as_array().unwrap();
    phases.iter().find(|it| it["phase"] == phase).unwrap()[groups][name].as_f64().unwrap()
}

#[test]
#[ignore = "needs ../shared, unpacked into target/corpus"]
fn library_spectra_score_as_stated() {
    for (input, flags) in [("Curve", ""), ("Peak list", "--peaks-only"), ("Textbook layer alone", "--no-learned")] {
        for (formula, flag) in [("no formula", "--no-formula"), ("with formula", "")] {
            let scores = score(&format!("target/corpus/check.csv {flags} {flag}"));
            for (phase, word) in [("condensed", "condensed"), ("vapor", "vapour")] {
                let label = format!("{input}, {word}, {formula}");
                let row = stated(&label);
                for (groups, least) in [("core", row[0]), ("all", row[1])] {
                    let f1 = figure(&scores, phase, groups, "macro_f1");
                    assert!(f1 >= least - ROUNDING, "{label}: macro F1 of {groups} groups fell to {f1}");
                }
                for (groups, most) in [("core", row[2]), ("all", row[3])] {
                    let error = figure(&scores, phase, groups, "calibration_error");
                    assert!(error <= most + ROUNDING, "{label}: calibration error of {groups} groups rose to {error}");
                }
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn recent_spectra_and_printed_lists_score_as_stated() {
    for (label, words, name) in [
        ("Recent instruments, stated medium", "spectra.csv", "micro_f1"),
        ("Recent instruments, no medium", "spectra.csv --no-medium", "micro_f1"),
        ("Band lists from papers", "bands.csv", "macro_f1"),
    ] {
        let f1 =
            figure(&score(&format!("../shared/modern/{words} --no-formula --only-core")), "condensed", "core", name);
        assert!(f1 >= stated(label)[0] - ROUNDING, "{label}: {name} fell to {f1}");
    }
}
