//! Measures `pairs assign` and `pairs verify` on a manifest with the columns `groups`, `smiles` and `decoy`, and
//! guards the figures. `PAIRS_MANIFEST` names another manifest, and `PAIRS_RULES` other rules.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

use std::{env, path::PathBuf, process::Command};

use pairs_spectrum::{Manifest, ManifestRow};
use serde_json::Value;

/// A strong C=O band is the strongest peak in this range, if it is strong and the compound has a carbonyl group.
const CARBONYL_RANGE: std::ops::RangeInclusive<u64> = 1650..=1850;
const STRONG_FROM: u64 = 8;

/// Each row of the manifest with its answer, without the formula. A row that gives no answer has an `error`.
fn answers(words: &str) -> Vec<(ManifestRow, Value)> {
    let usual = concat!(env!("CARGO_MANIFEST_DIR"), "/../target/corpus/compounds-check.csv");
    let manifest = env::var_os("PAIRS_MANIFEST").map_or_else(|| usual.into(), PathBuf::from);
    let mut pairs = Command::new(env!("CARGO_BIN_EXE_pairs"));
    pairs.args(words.split_whitespace()).args(["--no-formula", "--format", "jsonl", "--manifest"]).arg(&manifest);
    pairs.args(env::var_os("PAIRS_RULES").into_iter().flat_map(|rules| ["--rules".into(), rules]));
    let lines = String::from_utf8(pairs.output().unwrap().stdout).unwrap();
    let rows = Vec::from_iter(Manifest::open(&manifest).unwrap().map(Result::unwrap));
    assert_eq!(lines.lines().count(), rows.len());
    rows.into_iter().zip(lines.lines().map(|line| serde_json::from_str(line).unwrap())).collect()
}

fn share<T>(what: &str, cases: &[T], holds: impl Fn(&T) -> bool) -> f64 {
    let count = cases.iter().filter(|case| holds(case)).count();
    let share = count as f64 / cases.len() as f64;
    println!("{what}: {count} of {} ({:.1}%)", cases.len(), 100.0 * share);
    share
}

#[test]
#[ignore = "needs ../shared, unpacked into target/corpus"]
fn a_strong_carbonyl_band_is_assigned_to_a_group_of_the_compound() {
    let cases = answers("assign").into_iter().filter_map(|(row, answer)| {
        let groups = row.groups.filter(|groups| groups.iter().any(|group| group == "CARBONYL"))?;
        let peaks = answer["peaks"].as_array()?.iter();
        let within = peaks.filter(|peak| CARBONYL_RANGE.contains(&peak["position"].as_u64().unwrap()));
        let band = within.max_by_key(|peak| peak["intensity"].as_u64())?;
        let first = band["assignments"][0]["group"].as_str().unwrap_or("").to_owned();
        (band["intensity"].as_u64() >= Some(STRONG_FROM)).then(|| (groups.contains(&first), first))
    });
    let cases = Vec::from_iter(cases);
    let right = share("first assignment right", &cases, |case| case.0);
    let specific = share("right, and more specific than CARBONYL", &cases, |case| case.0 && case.1 != "CARBONYL");
    assert!(right >= 0.88 && specific >= 0.5);
}

#[test]
#[ignore = "needs ../shared, unpacked into target/corpus"]
fn the_true_structure_beats_its_decoy() {
    let rows = answers("verify --structure-column smiles --structure-column decoy");
    let pairs = Vec::from_iter(rows.iter().map(|(_, answer)| (&answer["structures"][0], &answer["structures"][1])));
    let wins = share("true structure scores higher", &pairs, |it| it.0["score"].as_f64() > it.1["score"].as_f64());
    let conflicts = share("true structure is a conflict", &pairs, |it| it.0["verdict"] == "conflict");
    share("true structure is doubtful", &pairs, |it| it.0["verdict"] == "doubtful");
    let caught = share("decoy is a conflict", &pairs, |it| it.1["verdict"] == "conflict");
    share("decoy is doubtful", &pairs, |it| it.1["verdict"] == "doubtful");
    // The figures of `docs/accuracy.md`, which may not get worse.
    assert!(wins >= 0.871 && conflicts <= 0.061 && caught >= 0.329);
}
