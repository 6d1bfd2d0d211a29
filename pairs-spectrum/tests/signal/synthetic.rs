//! Curves computed from known bands.

use pairs_engine::{Medium, Origin, Peak, Sample};
use pairs_spectrum::{Data, ReadOptions, SampleOptions, Spectrum, YUnit};

/// Position, height and width at half height.
pub(crate) type Band = (f64, f64, f64);

pub(crate) const BANDS: [Band; 8] = [
    (3350.0, 0.3, 260.0),
    (2940.0, 0.42, 40.0),
    (2230.0, 0.06, 14.0),
    (1735.0, 1.0, 24.0),
    (1460.0, 0.2, 16.0),
    (1240.0, 0.7, 30.0),
    (1050.0, 0.45, 26.0),
    (750.0, 0.3, 12.0),
];

pub(crate) fn absorbance(bands: &[Band], x: f64) -> f64 {
    bands.iter().map(|(centre, height, width)| height * (-4.0 * ((x - centre) / width).powi(2)).exp2()).sum()
}

pub(crate) fn clean(x: f64) -> f64 {
    absorbance(&BANDS, x)
}

/// Nearly normal noise of standard deviation 1, the same for the same arguments.
pub(crate) fn noise(seed: u64, x: f64) -> f64 {
    let mut state = x.to_bits() ^ seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let uniform = |_| {
        state = (state ^ (state >> 31)).wrapping_mul(0xbf58_476d_1ce4_e5b9).wrapping_add(1);
        state = (state ^ (state >> 29)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    };
    (0..12).map(uniform).sum::<f64>() - 6.0
}

pub(crate) fn axis(from: f64, to: f64, step: f64) -> Vec<f64> {
    (0..=((to - from) / step) as usize).map(|index| from + step * index as f64).collect()
}

/// A spectrum with exactly these points, whatever a reader would say to them.
pub(crate) fn spectrum_of(x: Vec<f64>, y: Vec<f64>, unit: YUnit) -> Spectrum {
    let mut options = ReadOptions::default();
    options.y_unit = Some(YUnit::Absorbance);
    let valid = axis(450.0, 4000.0, 10.0);
    let mut spectrum = Spectrum::from_points(valid.clone(), valid.into_iter().map(clean).collect(), &options).unwrap();
    let Data::Curve(curve) = &mut spectrum.data else { panic!("not a curve") };
    (curve.x, curve.y, curve.y_unit) = (x, y, unit);
    Spectrum::new(spectrum.data)
}

pub(crate) fn spectrum_on(x: Vec<f64>, unit: YUnit, y: impl Fn(f64) -> f64) -> Spectrum {
    let y = x.iter().copied().map(y).collect();
    spectrum_of(x, y, unit)
}

pub(crate) fn spectrum(y: impl Fn(f64) -> f64) -> Spectrum {
    spectrum_on(axis(450.0, 4000.0, 1.0), YUnit::Absorbance, y)
}

pub(crate) fn prepared(spectrum: &Spectrum) -> Sample {
    spectrum.to_sample(&SampleOptions::default()).unwrap()
}

pub(crate) fn sample(y: impl Fn(f64) -> f64) -> Sample {
    prepared(&spectrum(y))
}

pub(crate) fn on_atr(y: impl Fn(f64) -> f64) -> Sample {
    let mut options = SampleOptions::default();
    options.medium = Some((Medium::Atr, Origin::Flag));
    spectrum(y).to_sample(&options).unwrap()
}

pub(crate) fn positions(sample: &Sample) -> Vec<u16> {
    sample.peaks.iter().map(|peak| peak.position.get()).collect()
}

pub(crate) fn near(sample: &Sample, position: u16, tolerance: u16) -> Vec<Peak> {
    sample.peaks.iter().copied().filter(|peak| peak.position.get().abs_diff(position) <= tolerance).collect()
}

pub(crate) fn height_at(sample: &Sample, position: usize) -> f32 {
    sample.curve.as_ref().unwrap().values()[(position - 400) / 2]
}

pub(crate) fn warns(sample: &Sample, word: &str) -> bool {
    sample.warnings.iter().any(|warning| warning.contains(word))
}

/// One peak for each band, and no other.
#[track_caller]
pub(crate) fn assert_finds(sample: &Sample, bands: &[Band]) {
    let found = |&(centre, _, width): &Band| near(sample, centre as u16, (2.0 + width / 8.0) as u16).len() == 1;
    assert!(bands.iter().all(found) && sample.peaks.len() == bands.len(), "{:?}", positions(sample));
}
