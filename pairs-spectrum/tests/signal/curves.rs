//! Known bands come out as they went in, in any unit and on any baseline.

use pairs_engine::{Medium, Origin, Range, Width};
use pairs_spectrum::{FormulaChoice, SampleOptions, YUnit, read_bands};

use crate::synthetic::*;

#[test]
fn positions_intensities_and_widths_are_measured() {
    let sample = sample(clean);
    assert_finds(&sample, &BANDS);
    let classes: Vec<_> = sample.peaks.iter().map(|peak| (peak.intensity.get(), peak.width)).collect();
    let (sharp, average) = (Width::Sharp, Width::Average);
    let expected = [
        (6, Width::Broad),
        (7, average),
        (3, sharp),
        (10, average),
        (5, sharp),
        (9, average),
        (7, average),
        (6, sharp),
    ];
    assert_eq!(classes, expected);
    assert_eq!(sample.measured, Some(vec![Range::new(4000, 450)]));
    assert_eq!(sample.warnings, [""; 0]);
}

#[test]
fn the_unit_scale_and_order_do_not_matter() {
    let expected = sample(clean).peaks;
    let x = axis(450.0, 4000.0, 1.0);
    let peaks = |unit, y: &dyn Fn(f64) -> f64| prepared(&spectrum_on(x.clone(), unit, y)).peaks;
    assert_eq!(peaks(YUnit::Transmittance, &|x| 10_f64.powf(-clean(x))), expected);
    assert_eq!(peaks(YUnit::PercentTransmittance, &|x| 93.0 * 10_f64.powf(-clean(x))), expected);
    for scale in [1e-200, 1e-4, 3.0, 8.0, 200.0, 1e200] {
        assert_eq!(peaks(YUnit::Absorbance, &|x| scale * clean(x)), expected, "{scale}");
    }
    let falling = x.iter().rev().copied().collect();
    assert_eq!(prepared(&spectrum_on(falling, YUnit::Absorbance, clean)).peaks, expected);
}

#[test]
fn the_spacing_does_not_matter() {
    let micrometres = axis(2.0, 16.0, 0.007).into_iter().map(|wavelength| 1e4 / wavelength).collect();
    let repeated = axis(450.0, 4000.0, 0.48).into_iter().map(f64::round).collect();
    for x in [micrometres, repeated, axis(450.0, 4000.0, 0.06), axis(450.0, 4000.0, 1.93), axis(450.0, 4000.0, 4.0)] {
        let sample = prepared(&spectrum_on(x, YUnit::Absorbance, clean));
        assert_finds(&sample, &BANDS);
        assert_eq!(sample.measured.unwrap().len(), 1);
    }
}

#[test]
fn slope_and_scatter_are_removed() {
    let backgrounds: [fn(f64) -> f64; 4] = [
        |x| 0.5 - x / 1e4,
        |x| 0.6 * (x / 4000.0).powi(2),
        |x| 0.5 * (x / 4000.0).sqrt(),
        |x| 0.1 * (x / 1300.0).sin(),
    ];
    for background in backgrounds {
        let sample = sample(|x| clean(x) + background(x));
        assert_finds(&sample, &BANDS);
        assert!(height_at(&sample, 2600) < 0.01);
        assert!((height_at(&sample, 3350) - 0.3).abs() < 0.04);
    }
}

#[test]
fn an_acid_envelope_is_kept_and_listed_as_broad() {
    let bands = [(3000.0, 0.3, 600.0), (2960.0, 0.4, 25.0), (2870.0, 0.2, 25.0), (1710.0, 1.0, 30.0)];
    let sample = sample(|x| absorbance(&bands, x) + x / 2e4);
    assert!((height_at(&sample, 2700) - 0.15).abs() < 0.03);
    assert!(near(&sample, 3000, 80).iter().any(|peak| peak.width == Width::Broad), "{:?}", sample.peaks);
}

#[test]
fn a_shoulder_is_a_peak_and_so_is_a_band_of_one_percent() {
    let bands = [(2560.0, 0.012, 16.0), (1735.0, 1.0, 24.0), (1711.0, 0.3, 20.0)];
    assert_finds(&sample(|x| absorbance(&bands, x)), &bands);
}

#[test]
fn lorentzian_tails_give_no_peaks() {
    let band = |x: f64, (centre, height, width): Band| height / (1.0 + 4.0 * ((x - centre) / width).powi(2));
    assert_finds(&sample(|x| BANDS.iter().map(|&each| band(x, each)).sum()), &BANDS);
}

#[test]
fn atr_is_corrected_only_when_it_is_the_medium() {
    let shallow = |x: f64| clean(x) * 1000.0 / x;
    assert!((height_at(&on_atr(shallow), 2940) - 0.42).abs() < 0.02);
    assert!(height_at(&sample(shallow), 2940) < 0.26);
}

#[test]
fn the_threshold_sets_the_weakest_peak() {
    let with = |threshold| {
        let mut options = SampleOptions::default();
        options.peak_threshold = Some(threshold);
        options
    };
    let spectrum = spectrum(|x| clean(x) + absorbance(&[(2560.0, 0.004, 16.0)], x));
    assert_eq!(prepared(&spectrum).peaks.len(), 8);
    assert_eq!(spectrum.to_sample(&with(0.002)).unwrap().peaks.len(), 9);
    assert_eq!(positions(&spectrum.to_sample(&with(0.5)).unwrap()), [1735, 1240]);
    assert_eq!(spectrum.to_sample(&with(f64::NAN)).unwrap_err().code(), "bad-threshold");
    assert_eq!(positions(&read_bands("3000w, 1715s, 1200").unwrap().to_sample(&with(0.5)).unwrap()), [1715, 1200]);
}

#[test]
fn options_overrule_the_header() {
    let mut spectrum = spectrum(clean);
    (spectrum.formula, spectrum.medium) = (Some("C4 H8 O2".into()), Some(Medium::Kbr));
    let sample = prepared(&spectrum);
    assert_eq!((sample.formula.unwrap().to_string(), sample.formula_origin), ("C4H8O2".into(), Origin::File));
    assert_eq!((sample.medium, sample.medium_origin), (Some(Medium::Kbr), Origin::File));

    let mut options = SampleOptions::default();
    (options.formula, options.medium) = (FormulaChoice::Without, Some((Medium::Neat, Origin::Manifest)));
    let sample = spectrum.to_sample(&options).unwrap();
    assert_eq!((sample.formula, sample.medium, sample.medium_origin), (None, Some(Medium::Neat), Origin::Manifest));
}

#[test]
fn an_unreadable_header_formula_is_a_warning() {
    let mut spectrum = spectrum(clean);
    spectrum.formula = Some("see notebook".into());
    let sample = prepared(&spectrum);
    assert!(sample.formula.is_none() && warns(&sample, "`see notebook`"));
}
