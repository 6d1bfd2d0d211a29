//! Altered copies of training spectra, so that fitted rules hold for other instruments and for thinner inputs.

use fastrand::Rng;
use pairs_engine::{Curve, InputKind, Intensity, Medium, Origin, Peak, Sample, Wavenumber, Width};
use pairs_spectrum::{FormulaChoice, ReadOptions, SampleOptions, Spectrum, YUnit};

/// A generator for one copy of one spectrum, so that no result depends on the order of work.
pub(crate) fn generator(purpose: u64, spectrum: usize, copy: usize) -> Rng {
    Rng::with_seed(Rng::with_seed(purpose << 56 ^ (spectrum as u64) << 16 ^ copy as u64).u64(..))
}

pub(crate) fn is_vapor(sample: &Sample) -> bool {
    sample.medium == Some(Medium::Vapor)
}

/// A number around 0, bell-shaped, with a standard deviation of about `spread`.
pub(crate) fn wobble(rng: &mut Rng, spread: f32) -> f32 {
    (rng.f32() + rng.f32() + rng.f32() - 1.5) * 2.0 * spread
}

fn chance(rng: &mut Rng, probability: f32) -> bool {
    rng.f32() < probability
}

/// `sample` as another instrument and another preparation might have given it.
pub(crate) fn altered(sample: &Sample, rng: &mut Rng) -> Sample {
    let mut copy =
        sample.curve.as_ref().and_then(|curve| repicked(&distorted(curve, sample, rng), sample)).unwrap_or_else(|| {
            let mut copy = sample.clone();
            copy.peaks = sample.peaks.iter().map(|&peak| jittered(peak, rng)).collect();
            copy
        });
    copy.formula = sample.formula.clone();
    // Users often state no medium. They do for a gas, and mostly for a mull, whose oil would mislead.
    let unstated = match sample.medium {
        Some(Medium::Vapor | Medium::Oil) => 0.08,
        _ => 0.25,
    };
    copy.medium = match sample.medium {
        _ if chance(rng, unstated) => None,
        Some(Medium::Neat | Medium::Kbr) | None if chance(rng, 0.15) => Some(Medium::Atr),
        medium => medium,
    };
    copy
}

/// The sum of two curves, which stands in for a larger molecule with the groups of both.
pub(crate) fn blended(one: &Sample, other: &Sample, rng: &mut Rng) -> Option<Sample> {
    let share = 0.5 + 0.5 * rng.f32();
    let sums: Vec<f32> =
        one.curve.as_ref()?.values().iter().zip(other.curve.as_ref()?.values()).map(|(a, b)| a + share * b).collect();
    let top = sums.iter().copied().fold(1e-6, f32::max);
    let mut blend = one.clone();
    blend.curve = Some(Curve::new(sums.iter().map(|sum| sum / top).collect()).ok()?);
    blend.formula = one.formula.as_ref().zip(other.formula.as_ref()).and_then(|(a, b)| format!("{a}.{b}").parse().ok());
    Some(blend)
}

fn distorted(curve: &Curve, sample: &Sample, rng: &mut Rng) -> Vec<f32> {
    let strength = if is_vapor(sample) { 0.5 } else { 1.0 };
    // ATR probes deeper at long wavelengths, and shows strong bands a little below their true place.
    let tilted = !is_vapor(sample) && chance(rng, 0.25);
    let tilt = if tilted { 0.4 + 0.7 * rng.f32() } else { wobble(rng, 0.15) };
    let shift = wobble(rng, 2.0 * strength) - if tilted { 4.0 * rng.f32() } else { 0.0 };
    let stretch = wobble(rng, 0.0012 * strength);
    let source = curve.values();
    let mut values: Vec<f32> = (0..source.len())
        .map(|point| {
            let from = point as f32 - (shift + stretch * (Curve::position(point) - 1200.0)) / f32::from(Curve::STEP);
            between(source, from.clamp(0.0, source.len() as f32 - 1.001))
        })
        .collect();
    match rng.u8(..10) {
        0..3 => (0..rng.u8(1..6)).for_each(|_| blur(&mut values, 0.25)),
        3..5 => blur(&mut values, -1.5 * rng.f32()),
        _ => {}
    }
    let power = wobble(rng, 0.17 * strength).exp();
    let gains: Vec<f32> = (0..=source.len() / 100 + 1).map(|_| wobble(rng, 0.13 * strength)).collect();
    let noise = if chance(rng, 0.25) { 0.003 * rng.f32() } else { 0.0 };
    let unevenness = if chance(rng, 0.4) { 0.006 * strength * rng.f32() } else { 0.0 };
    let ripples: Vec<f32> = (0..=source.len() / 25 + 1).map(|_| wobble(rng, unevenness)).collect();
    for (point, value) in values.iter_mut().enumerate().filter(|(_, value)| !value.is_nan()) {
        let gain = between(&gains, point as f32 / 100.0);
        let log = power * value.max(1e-6).ln() + gain - tilt * (Curve::position(point) / 1000.0).ln();
        *value = log.exp() + between(&ripples, point as f32 / 25.0) + wobble(rng, noise);
    }
    if chance(rng, 0.2) {
        let end = [600.0, 650.0, 650.0, 700.0, 800.0, 800.0][rng.usize(..6)];
        (0..values.len()).take_while(|&point| Curve::position(point) < end).for_each(|point| values[point] = f32::NAN);
    }
    values
}

fn between(values: &[f32], at: f32) -> f32 {
    values[at as usize] * (1.0 - at.fract()) + values[at as usize + 1] * at.fract()
}

/// Mixes each point with its neighbours. A negative share sharpens.
fn blur(values: &mut [f32], share: f32) {
    let old = values.to_vec();
    for (value, around) in values[1..].iter_mut().zip(old.windows(3)) {
        let curvature = around[0] - 2.0 * around[1] + around[2];
        if !curvature.is_nan() {
            *value += share * curvature;
        }
    }
}

fn repicked(values: &[f32], like: &Sample) -> Option<Sample> {
    let points = values.iter().enumerate().filter(|(_, value)| !value.is_nan());
    let (x, y) = points.map(|(point, &value)| (f64::from(Curve::position(point)), f64::from(value))).unzip();
    let mut units = ReadOptions::default();
    units.y_unit = Some(YUnit::Absorbance);
    let mut options = SampleOptions::default();
    options.formula = FormulaChoice::Without;
    // The curve has had its ATR correction.
    options.medium = like.medium.filter(|&medium| medium != Medium::Atr).map(|medium| (medium, Origin::Flag));
    Spectrum::from_points(x, y, &units).and_then(|spectrum| spectrum.to_sample(&options)).ok()
}

fn jittered(mut peak: Peak, rng: &mut Rng) -> Peak {
    peak.position =
        Wavenumber::new(f64::from(peak.position.get()) + f64::from(wobble(rng, 1.5))).unwrap_or(peak.position);
    peak.intensity =
        Intensity::new((f32::from(peak.intensity.get()) + wobble(rng, 0.5)).round() as u8).unwrap_or(peak.intensity);
    peak
}

fn with_peaks(like: &Sample, kind: InputKind, peaks: Vec<Peak>) -> Sample {
    let mut list = Sample::from_peaks(peaks);
    (list.kind, list.medium, list.formula) = (kind, like.medium, like.formula.clone());
    list
}

/// The peaks alone: as they were picked, or as a person would read them off a chart.
pub(crate) fn peak_list(sample: &Sample, rng: &mut Rng) -> Sample {
    let mut peaks = sample.peaks.clone();
    if chance(rng, 0.5) {
        let weakest = rng.u8(2..5);
        peaks.retain(|peak| peak.intensity.get() >= weakest || chance(rng, 0.3));
        for peak in &mut peaks {
            *peak = jittered(*peak, rng);
            if peak.width != Width::Broad && chance(rng, 0.25) {
                peak.width = if rng.bool() { Width::Sharp } else { Width::Average };
            }
        }
    }
    with_peaks(sample, InputKind::PeakList, peaks)
}

/// Whether a peak is the strongest in its part of the spectrum, which an author hardly leaves out.
fn is_landmark(peak: Peak, all: &[Peak]) -> bool {
    let is_rival = |other: &Peak| other.position.get().abs_diff(peak.position.get()) < 150;
    peak.position.get() > 1500 && !all.iter().any(|other| is_rival(other) && other.intensity > peak.intensity)
}

/// A few bands, as an author would choose them: strong ones, and ones that stand clear of the crowd.
pub(crate) fn band_list(sample: &Sample, rng: &mut Rng) -> Sample {
    let love_of_high = 2.2 * rng.f32();
    let mut ranked: Vec<(f32, Peak)> = sample
        .peaks
        .iter()
        .map(|&peak| {
            let near = |other: &&Peak| {
                other.position.get().abs_diff(peak.position.get()) < 45 && other.intensity > peak.intensity
            };
            let overshadowed = sample.peaks.iter().filter(near).count().min(2) as f32;
            let high = if peak.position.get() > 1500 { love_of_high } else { 0.0 };
            let merit = 2.0 * f32::from(peak.intensity.get()).ln() + high - 0.5 * overshadowed;
            (merit + if is_landmark(peak, &sample.peaks) { 1.5 } else { 0.0 } + wobble(rng, 0.5), peak)
        })
        .collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.truncate((3.0 * 9.0_f32.powf(rng.f32().powf(0.8))) as usize);
    let lettered = chance(rng, 0.45);
    let widths = chance(rng, if lettered { 0.7 } else { 0.3 });
    let harshness = wobble(rng, 0.8);
    let bands = ranked.into_iter().map(|(_, peak)| {
        let letter = match f32::from(peak.intensity.get()) - harshness + wobble(rng, 0.7) {
            ..4.8 => Intensity::WEAK,
            ..7.8 => Intensity::MEDIUM,
            ..10.5 => Intensity::STRONG,
            _ => Intensity::VERY_STRONG,
        };
        let broad = (widths && peak.width == Width::Broad).then_some(Width::Broad);
        Peak::partly_known(jittered(peak, rng).position, lettered.then_some(letter), broad)
    });
    with_peaks(sample, InputKind::BandList, bands.collect())
}
