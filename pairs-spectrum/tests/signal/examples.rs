//! The examples in `spectra/` are readable, and the computed curves give back the peaks that they were made from.

use std::path::{Path, PathBuf};

use pairs_engine::{InputKind, Sample};
use pairs_spectrum::{ReadOptions, read};

use crate::synthetic::{near, prepared};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../spectra")
}

fn example(name: impl AsRef<Path>) -> Sample {
    prepared(&read(&std::fs::read(folder().join(name)).unwrap(), &ReadOptions::default()).unwrap()[0])
}

#[test]
fn every_example_has_a_title_a_formula_and_a_medium() {
    let names = folder().read_dir().unwrap().map(|entry| entry.unwrap().file_name()).filter(|name| name != "README.md");
    let samples: Vec<Sample> = names.map(example).collect();
    assert!(samples.len() >= 12);
    for sample in samples {
        assert!(sample.formula.is_some() && sample.medium.is_some() && sample.warnings.is_empty(), "{sample:?}");
        assert_eq!(sample.title.unwrap().contains("computed"), sample.kind == InputKind::Curve);
    }
}

#[test]
fn the_computed_curves_hold_the_strong_peaks_of_their_lists() {
    for (list, curve) in
        [("ethyl-acetate.csv", "ethyl-acetate-computed.jdx"), ("1-hexanol.csv", "1-hexanol-computed.csv")]
    {
        let curve = example(curve);
        for peak in example(list).peaks.iter().filter(|peak| peak.intensity.get() >= 7) {
            assert!(!near(&curve, peak.position.get(), 8).is_empty(), "{list}: {peak:?}");
        }
    }
}
