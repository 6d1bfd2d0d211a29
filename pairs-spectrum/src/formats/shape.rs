//! Works out from a curve's shape what its file leaves unsaid.

use super::{
    labels::XLabel,
    points::count,
    refusal::{Foreign, not_infrared},
};
use crate::{Error, YUnit};

/// The quantiles that stand for a curve's lowest, usual and highest level.
const LEVELS: [f64; 3] = [0.005, 0.5, 0.98];
/// So many votes leave no doubt about the bands' direction: library spectra get at most 0.5 for the wrong one.
const PLAINLY: f64 = 1.5;

/// The unit of an axis that runs from `low` to `high` and is unnamed, or named only as a wavelength.
pub(super) fn guess_x_unit(
    low: f64,
    high: f64,
    y: &[f64],
    label: XLabel,
    warnings: &mut Vec<String>,
) -> Result<XLabel, Error> {
    let range = format!("its x axis has no unit and runs from {low:.1} to {high:.1}");
    let counts_points = low <= 1.0 && high - low + 1.0 == y.len() as f64;
    if counts_points && is_burst(y) {
        Err(Foreign::Interferogram.refuse("its x axis counts points, and its values swing about one burst"))
    } else if counts_points {
        Err(not_infrared(format!("this is no spectrum: {range}, which only counts the points")))
    } else if (1.0..8.0).contains(&low) && high <= if low < 4.0 { 52.0 } else { 30.0 } {
        warnings.push(format!("no x unit is stated; positions from {low:.2} to {high:.2} were taken as micrometres"));
        Ok(XLabel::Micrometres)
    } else if high < 400.0 && low < 100.0 {
        Err(not_infrared(format!(
            "this is not a mid-infrared spectrum: {range}, which suits neither cm-1 nor micrometres"
        )))
    } else if (150.0..340.0).contains(&low) && high <= 1100.0 {
        Err(Foreign::UvVisible.refuse(&format!("{range}, as nanometres do; state the x unit if they are cm-1")))
    } else if label == XLabel::Wavelength && high <= 2600.0 || (2000.0..3000.0).contains(&low) && high >= 14_000.0 {
        warnings.push(format!("no x unit is stated; positions from {low:.0} to {high:.0} were taken as nanometres"));
        Ok(XLabel::Nanometres)
    } else {
        if label == XLabel::Wavelength {
            warnings.push(format!("the wavelengths from {low:.0} to {high:.0} were taken as wavenumbers in cm-1"));
        } else if high <= 2600.0 {
            warnings.push(format!(
                "no x unit is stated; positions from {low:.0} to {high:.0} were taken as cm-1, \
                 and if they are nanometres this is a UV-visible or near-infrared spectrum"
            ));
        }
        Ok(XLabel::Wavenumbers)
    }
}

/// The named unit, unless it is a wavelength over the usual range of wavenumbers, as in a spreadsheet that was reused.
pub(super) fn settle_x_unit(low: f64, high: f64, label: XLabel, warnings: &mut Vec<String>) -> XLabel {
    let is_wavelength = matches!(label, XLabel::Micrometres | XLabel::Nanometres);
    if !(is_wavelength && (340.0..=850.0).contains(&low) && (3450.0..=4550.0).contains(&high)) {
        return label;
    }
    warnings
        .push(format!("the positions are labelled as wavelengths, but from {low:.0} to {high:.0} were taken as cm-1"));
    XLabel::Wavenumbers
}

/// The named unit, as a fraction or in percent by the size of the values: files use one name for both.
pub(super) fn settle_y_unit(unit: YUnit, x: &[f64], y: &[f64], warnings: &mut Vec<String>) -> YUnit {
    warnings
        .extend(contradiction(unit, x, y).map(|cause| format!("the values are labelled {cause}; check the y unit")));
    // A fraction passes 2 only in spikes, where the detector sees no light.
    let percent = || count(y, |&value| value > 2.0) * 10 > count(y, |value| value.is_finite());
    match unit {
        YUnit::Transmittance if percent() => YUnit::PercentTransmittance,
        YUnit::Reflectance if percent() => YUnit::PercentReflectance,
        YUnit::PercentTransmittance if count(y, |&value| value > 1.5) == 0 => {
            warnings.push("the values are labelled percent but stay below 1.5, so they were taken as fractions".into());
            YUnit::Transmittance
        }
        _ => unit,
    }
}

/// How the curve belies its label, if it plainly does.
fn contradiction(unit: YUnit, x: &[f64], y: &[f64]) -> Option<&'static str> {
    // A few of the values clear nearly every file, at little cost.
    let few: Vec<f64> = y.iter().copied().step_by(y.len().div_ceil(48)).collect();
    let [low, middle, high] = quantiles(&few, [0.0, 0.5, 1.0]);
    let votes = || votes_for_down(x, y, quantiles(y, LEVELS));
    match unit {
        YUnit::Absorbance if (40.0..110.0).contains(&middle) && high < 125.0 => {
            Some("absorbance but look like percent transmittance")
        }
        YUnit::Absorbance if middle - low > high - middle && votes() > PLAINLY => {
            Some("absorbance but the bands point down, as in transmittance")
        }
        YUnit::Transmittance | YUnit::PercentTransmittance if middle < 0.0 => {
            Some("transmittance but most are negative, as if an offset was added")
        }
        YUnit::Transmittance | YUnit::PercentTransmittance if middle - low < high - middle && votes() < -PLAINLY => {
            Some("transmittance but the bands point up, as in absorbance")
        }
        _ => None,
    }
}

/// The unit of unnamed values, by their size and by which way the bands point.
pub(super) fn guess_y_unit(x: &[f64], y: &[f64], warnings: &mut Vec<String>) -> YUnit {
    let [low, middle, high] = quantiles(y, LEVELS);
    // No absorbance reaches 30, so there the curve must plainly point up to be anything but percent transmittance.
    let prior = if (30.0..=125.0).contains(&high) { 1.5 } else { 0.0 };
    let votes = votes_for_down(x, y, [low, middle, high]);
    let down = prior + votes > 0.0;
    let (unit, name) = match high {
        _ if middle <= 0.0 => (YUnit::Absorbance, "absorbance"),
        0.3..=1.5 if down => (YUnit::Transmittance, "transmittance"),
        // A thick or scattering sample, or a poor background, moves the baseline far from 1 or 100.
        ..=2.0 if votes > PLAINLY => (YUnit::Transmittance, "transmittance"),
        ..=6.5 if votes <= PLAINLY => (YUnit::Absorbance, "absorbance"),
        _ if down => (YUnit::PercentTransmittance, "percent transmittance"),
        _ => (YUnit::Other, "a measure like absorbance, with bands that point up"),
    };
    warnings.push(format!("no y unit is stated; from the curve's shape the values were taken as {name}"));
    let (first, last) = (x[0].min(x[x.len() - 1]), x[0].max(x[x.len() - 1]));
    if looks_like_single_beam(x, y) {
        warnings.push(
            "the curve looks like a single-beam spectrum or background; if it is, the result means nothing".into(),
        );
    } else if middle <= 0.0 && votes > PLAINLY {
        warnings.push("the values are negative and the bands point down; the curve may be upside down".into());
    } else if !down && (high > 50.0 || first < 340.0 && last < 3700.0) {
        warnings
            .push("the curve's size or range suggests a Raman spectrum; if it is one, the result means nothing".into());
    }
    unit
}

/// Three signs vote on whether the bands point down, and a positive sum says that they do.
fn votes_for_down(x: &[f64], y: &[f64], [low, middle, high]: [f64; 3]) -> f64 {
    // Most of a spectrum is baseline.
    let spread = (high - low).max(f64::MIN_POSITIVE);
    let mut votes = (((middle - low) / spread - 0.45) * 4.0).clamp(-1.0, 1.0);
    // Bands are sharp and the baseline is smooth.
    votes -= skew(x, y).clamp(-1.8, 1.8);
    // Few compounds absorb between the triple bonds and C-H, and nearly all do in the fingerprint region.
    if let (Some(quiet), Some(busy)) = (mean(x, y, 1850.0, 2250.0), mean(x, y, 1000.0, 1500.0)) {
        votes += ((quiet - busy) / spread * 4.0).clamp(-1.0, 1.0);
    }
    votes
}

/// The skewness of each value's distance from its neighbours 30 cm-1 away: positive for bands that point up.
fn skew(x: &[f64], y: &[f64]) -> f64 {
    let reach = ((30.0 * x.len() as f64 / (x[0] - x[x.len() - 1]).abs()) as usize).clamp(1, x.len() / 4);
    // The ends are left out: where the detector sees little, noise outweighs every band.
    let y = &y[y.len() / 20..y.len() - y.len() / 20];
    let offsets = y.windows(2 * reach + 1).map(|span| span[reach] - (span[0] + span[2 * reach]) / 2.0);
    let (squares, cubes) = offsets
        .filter(|offset| offset.is_finite())
        .fold((0.0, 0.0), |(squares, cubes), offset| (squares + offset * offset, cubes + offset.powi(3)));
    let skew = cubes * (y.len() as f64).sqrt() / f64::powf(squares, 1.5);
    if skew.is_finite() { skew } else { 0.0 }
}

/// The source's glow fades towards 4000 cm-1, and the air's carbon dioxide cuts a notch in it.
fn looks_like_single_beam(x: &[f64], y: &[f64]) -> bool {
    let level = |low, high| mean(x, y, low, high).unwrap_or(f64::NAN);
    let glow = level(2420.0, 2520.0);
    let fades = level(3920.0, 4000.0) < 0.5 * glow && level(3000.0, 3100.0) < glow;
    glow > 0.0 && fades && level(2330.0, 2370.0) < 0.85 * glow.min(level(2150.0, 2250.0))
}

/// Whether the values stay close to their middle but for a swing to both sides.
fn is_burst(y: &[f64]) -> bool {
    let [least, low, high, most] = quantiles(y, [0.0, 0.1, 0.9, 1.0]);
    (low - least).min(most - high) > 3.0 * (high - low)
}

fn mean(x: &[f64], y: &[f64], low: f64, high: f64) -> Option<f64> {
    let inside = x.iter().zip(y).filter(|(x, y)| (low..=high).contains(x) && y.is_finite());
    let (sum, count) = inside.fold((0.0, 0.0), |(sum, count), (_, y)| (sum + y, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

/// The values that these fractions of all the values lie below. They are NaN if all are missing.
pub(super) fn quantiles<const N: usize>(values: &[f64], fractions: [f64; N]) -> [f64; N] {
    let mut values: Vec<f64> = values.iter().copied().filter(|value| value.is_finite()).collect();
    let Some(last) = values.len().checked_sub(1) else { return [f64::NAN; N] };
    fractions
        .map(|fraction| *values.select_nth_unstable_by((last as f64 * fraction).round() as usize, f64::total_cmp).1)
}
