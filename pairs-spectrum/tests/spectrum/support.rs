//! A known curve, and short ways to read bytes and look at the result.

use pairs_spectrum::{Data, RawCurve, ReadOptions, Spectrum, read};

/// 4000 to 600 cm-1.
pub(crate) fn positions() -> Vec<f64> {
    (0..401).map(|point| 4000.0 - 8.5 * f64::from(point)).collect()
}

/// An ester's bands, in steps of 1/1024 so that every number format holds them exactly.
pub(crate) fn absorbance() -> Vec<f64> {
    let bands = [(2980.0, 0.4, 25.0), (1741.0, 1.1, 12.0), (1240.0, 0.9, 18.0), (1045.0, 0.6, 12.0)];
    let at = |x: f64| {
        bands.iter().map(|(centre, height, width)| height / (1.0 + ((x - centre) / width).powi(2))).sum::<f64>()
    };
    positions().into_iter().map(|x| ((0.02 + at(x)) * 1024.0).round() / 1024.0).collect()
}

/// The known curve, with each point written by `row`.
pub(crate) fn rows(row: impl Fn(f64, f64) -> String) -> String {
    positions().into_iter().zip(absorbance()).map(|(x, y)| row(x, y)).collect()
}

#[track_caller]
pub(crate) fn all(bytes: impl AsRef<[u8]>) -> Vec<Spectrum> {
    read(bytes.as_ref(), &ReadOptions::default()).unwrap()
}

#[track_caller]
pub(crate) fn one(bytes: impl AsRef<[u8]>) -> Spectrum {
    let mut spectra = all(bytes);
    assert_eq!(spectra.len(), 1);
    spectra.remove(0)
}

#[track_caller]
pub(crate) fn curve(spectrum: &Spectrum) -> &RawCurve {
    let Data::Curve(curve) = &spectrum.data else { panic!("not a curve: {:?}", spectrum.data) };
    curve
}

pub(crate) fn is_known_curve(spectrum: &Spectrum) -> bool {
    let Data::Curve(curve) = &spectrum.data else { return false };
    curve.x == positions() && curve.y == absorbance() && curve.y_unit == pairs_spectrum::YUnit::Absorbance
}

/// Each peak as `position/intensity/width`, with `?` for what was assumed.
#[track_caller]
pub(crate) fn peaks(spectrum: &Spectrum) -> String {
    let (Data::Peaks(peaks) | Data::Bands(peaks)) = &spectrum.data else { panic!("not peaks") };
    let known = |text: String, assumed| if assumed { "?".to_owned() } else { text };
    let peaks = peaks.iter().map(|peak| {
        let intensity = known(peak.intensity.to_string(), peak.intensity_assumed);
        format!("{}/{intensity}/{}", peak.position, known(peak.width.to_string(), peak.width_assumed))
    });
    peaks.collect::<Vec<_>>().join(" ")
}

#[track_caller]
pub(crate) fn assert_refused(bytes: impl AsRef<[u8]>, code: &str, words: &str) {
    let Err(error) = read(bytes.as_ref(), &ReadOptions::default()) else { panic!("read, but expected `{words}`") };
    assert!(error.code() == code && error.to_string().contains(words), "{}: {error}", error.code());
}

pub(crate) fn warns(spectrum: &Spectrum, words: &str) -> bool {
    spectrum.warnings.iter().any(|warning| warning.contains(words))
}
