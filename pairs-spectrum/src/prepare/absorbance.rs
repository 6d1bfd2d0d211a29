//! Turns values of any unit into absorbance, with a ceiling where no light gets through.

use super::series::{highest, larger, lowest, smaller};
use crate::YUnit;

/// Absorbance is not trusted further than this above the clearest point: 1% of the light.
const DEPTH: f32 = 2.0;
/// Instruments write at most about this absorbance for no light. Larger values are on some other scale.
const LARGEST_REAL: f64 = 10.5;

/// Converts `values`, which were divided by `scale`, in place.
///
/// Where the result is true absorbance, gives the ceiling that it was held to. Otherwise its scale is arbitrary.
pub(super) fn convert(values: &mut [f32], scale: f64, unit: YUnit) -> Option<f32> {
    match unit {
        YUnit::Transmittance | YUnit::PercentTransmittance | YUnit::Reflectance | YUnit::PercentReflectance => {
            // Measuring from the clearest point only shifts the baseline, and makes fractions and percent alike.
            let factor = larger(clearest(values), 1e-6).recip();
            let floor = 10_f32.powf(-DEPTH);
            for value in values {
                *value = -log10(larger(*value * factor, floor));
            }
            Some(DEPTH)
        }
        YUnit::Absorbance if scale <= LARGEST_REAL => {
            let (scale, low) = (scale as f32, lowest(values));
            if !is_saturated(values, low.max(0.0), scale) {
                return None;
            }
            let low = low.max(0.0);
            for value in values {
                *value = smaller((*value - low) * scale, DEPTH);
            }
            Some(DEPTH)
        }
        YUnit::Absorbance | YUnit::Other => None,
    }
}

/// The highest transmittance that lasts, so that a spike in a noisy end does not count.
fn clearest(values: &[f32]) -> f32 {
    if values.len() < 256 { highest(values) } else { values.chunks_exact(32).map(lowest).fold(f32::MIN, larger) }
}

/// Whether the tops of the bands are clipped or ragged. Smooth tops of any height are a scaled curve.
fn is_saturated(values: &[f32], low: f32, scale: f32) -> bool {
    let (ceiling, top) = (low + DEPTH / scale, highest(values));
    if top <= ceiling {
        return false;
    }
    let (mut clipped, mut ragged) = (0, 0);
    for &[a, b, c, d] in values.array_windows().filter(|[_, b, c, _]| b.min(*c) > ceiling) {
        clipped += usize::from(a == top && b == top && c == top);
        let zigzag = (b - a) * (c - b) < 0.0 && (c - b) * (d - c) < 0.0;
        ragged += usize::from(zigzag && (c - b).abs() > 0.04 * (top - low));
    }
    clipped > 0 || ragged >= 2
}

/// The common logarithm of a positive normal number, to within 1e-6, without branches or calls.
fn log10(value: f32) -> f32 {
    // Split into a power of two and a factor near 1, where the series for artanh converges fast.
    let exponent = (value.to_bits() as i32 - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let factor = f32::from_bits((value.to_bits() as i32 - (exponent << 23)) as u32);
    let ratio = (factor - 1.0) / (factor + 1.0);
    let square = ratio * ratio;
    let natural = ratio * (2.0 + square * (2.0 / 3.0 + square * 0.41));
    exponent as f32 * std::f32::consts::LOG10_2 + natural * std::f32::consts::LOG10_E
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_quick_logarithm_is_accurate() {
        for step in 1..4000 {
            let value = step as f32 / 1000.0;
            assert!((super::log10(value) - value.log10()).abs() < 1e-6, "{value}");
        }
    }
}
