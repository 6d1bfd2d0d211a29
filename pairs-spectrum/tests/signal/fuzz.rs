//! Seeded random input never panics, and what comes out is well formed. `PROPTEST_CASES` lengthens the run.

use pairs_engine::{Medium, Origin};
use pairs_spectrum::{SampleOptions, YUnit, plot, read_bands};
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

use crate::synthetic::{noise, prepared, spectrum_of};

const PIECES: &[&str] = &[
    "1715",
    "3,350",
    "750.5",
    "4000",
    "1",
    "15",
    "99999",
    "5.8",
    ",",
    ".",
    ";",
    ":",
    " ",
    "\n",
    "-",
    "–",
    "~",
    "(",
    ")",
    "[",
    "{",
    "}",
    "\\",
    "\\,",
    "\\SIrange{",
    "}{",
    "\\cite",
    "cm",
    "cm-1",
    "⁻¹",
    "µm",
    "s",
    "br",
    "v",
    "very",
    "IR",
    "NMR",
    "νmax",
    "C=O",
    "to",
    "and",
    "K",
    "%",
    "KBr",
    "<sup>",
    "é",
];
const ODD_VALUES: &[f64] = &[0.0, 1.0, -1.0, 100.0, 6.0, 1e-320, 1e300, -1e300, f64::NAN, f64::INFINITY];

fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1984), failure_persistence: None, ..ProptestConfig::default() }
}

/// A stretch of curve: its number of points, their spacing, its level and its noise.
fn stretch() -> impl Strategy<Value = (usize, f64, f64, f64)> {
    let spacing = select(&[0.0, 1e-9, 0.3, 1.0, 2.0, 2.0, 4.0, 8.0, 40.0, 700.0][..]);
    let level = prop_oneof![4 => 0.0..3.0, 1 => select(ODD_VALUES)];
    (prop_oneof![1..6_usize, 1..200_usize], spacing, level, select(&[0.0, 0.0, 0.001, 0.5][..]))
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_text_gives_bands_or_a_refusal(pieces in vec(select(PIECES), 0..30)) {
        match read_bands(&pieces.concat()) {
            Ok(spectrum) => {
                let sample = prepared(&spectrum);
                prop_assert!(!sample.peaks.is_empty() && !plot(&sample, None).contains("NaN"));
            }
            Err(error) => prop_assert_eq!(error.code(), "bad-band-list"),
        }
    }

    #[test]
    fn any_curve_gives_peaks_within_its_range_or_a_refusal(
        start in prop_oneof![300.0..700.0, 0.0..4100.0],
        stretches in vec(stretch(), 0..24),
        unit in select(&[YUnit::Absorbance, YUnit::Transmittance, YUnit::Other][..]),
        threshold in proptest::option::of(select(&[0.0, 0.3, 1.0][..])),
        (atr, falling) in any::<(bool, bool)>(),
    ) {
        let (mut x, mut y) = (Vec::new(), Vec::new());
        for (count, spacing, level, size) in stretches {
            for _ in 0..count {
                y.push(level + size * noise(0, x.len() as f64));
                x.push(x.last().map_or(start, |last| last + spacing));
            }
        }
        if falling {
            x.reverse();
        }
        let mut options = SampleOptions::default();
        (options.medium, options.peak_threshold) = (atr.then_some((Medium::Atr, Origin::Flag)), threshold);
        match spectrum_of(x, y, unit).to_sample(&options) {
            Ok(sample) => {
                let measured = sample.measured.as_ref().unwrap();
                prop_assert!(!measured.is_empty());
                prop_assert!(sample.peaks.iter().all(|peak| measured.iter().any(|range| range.contains(peak.position.get()))));
                prop_assert!(sample.peaks.is_empty() || sample.peaks.iter().any(|peak| peak.intensity.get() == 10));
            }
            Err(error) => prop_assert_eq!(error.code(), "not-infrared"),
        }
    }
}
