//! Decimal numbers straight from bytes, correctly rounded.

/// The powers of ten that an `f64` holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// Which `E` after a number starts an exponent. In compressed JCAMP-DX the letter is a digit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exponent {
    Never,
    Signed,
    Any,
}

/// Adds the digits at `at` to `value`, and returns where they end.
#[inline(always)]
fn digits(bytes: &[u8], mut at: usize, value: &mut u64) -> usize {
    while let Some(digit @ 0..=9) = bytes.get(at).map(|byte| byte.wrapping_sub(b'0')) {
        *value = value.wrapping_mul(10).wrapping_add(digit.into());
        at += 1;
    }
    at
}

/// The number that starts at `start`, and where it ends.
#[inline(always)]
pub(super) fn scan(bytes: &[u8], start: usize, exponent: Exponent) -> Option<(f64, usize)> {
    let sign = *bytes.get(start)?;
    let first = start + usize::from(sign == b'-' || sign == b'+');
    let mut mantissa = 0;
    let point = digits(bytes, first, &mut mantissa);
    let (mut end, mut decimals) = (point, 0);
    if bytes.get(point) == Some(&b'.') {
        end = digits(bytes, point + 1, &mut mantissa);
        decimals = end - point - 1;
    }
    let count = point - first + decimals;
    if count == 0 {
        return None;
    }
    if count > 15 || matches!(bytes.get(end), Some(b'e' | b'E')) {
        return scan_slowly(bytes, start, end, exponent);
    }
    // Both are exact, so the one division rounds correctly.
    let size = mantissa as i64 as f64 / POWERS[decimals];
    Some((if sign == b'-' { -size } else { size }, end))
}

fn scan_slowly(bytes: &[u8], start: usize, mut end: usize, exponent: Exponent) -> Option<(f64, usize)> {
    end = match (&bytes[end..], exponent) {
        (_, Exponent::Never) => end,
        ([b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..], _) => digits(bytes, end + 2, &mut 0),
        ([b'e' | b'E', b'0'..=b'9', ..], Exponent::Any) => digits(bytes, end + 1, &mut 0),
        _ => end,
    };
    let value: f64 = str::from_utf8(&bytes[start..end]).ok()?.parse().ok()?;
    value.is_finite().then_some((value, end))
}

/// The number that is all of `bytes`.
pub(super) fn parse(bytes: &[u8]) -> Option<f64> {
    scan(bytes, 0, Exponent::Any).filter(|&(_, end)| end == bytes.len()).map(|(value, _)| value)
}

/// `value` as a count, if it is one.
pub(super) fn count(value: f64) -> Option<usize> {
    (value >= 0.0 && value.fract() == 0.0).then_some(value as usize)
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn agrees_with_the_standard_library(text in "[-+]?[0-9]{0,12}(\\.[0-9]{0,12})?([eE][-+]?[0-9]{1,2})?") {
            prop_assert_eq!(super::parse(text.as_bytes()).map(f64::to_bits), text.parse().ok().map(f64::to_bits));
        }
    }
}
