//! Finds where a window or the detector gives out, at either end of the range.

use super::{
    grid::{BLOCK, Grid, at},
    series::{highest, lowest, mean, smaller, sum, turns},
};

/// Barium and calcium fluoride windows, the first to give out, are clear above this.
const CLEAR_FROM: usize = at(1100);
/// Everything in common use is clear below this.
const CLEAR_TO: usize = at(3700);

/// Marks dark or wildly noisy ends as unmeasured.
pub(super) fn trim(grid: &mut Grid, ceiling: Option<f32>) {
    let span = grid.span();
    if span.start + 2 * BLOCK > CLEAR_TO || span.end < CLEAR_FROM + 8 * BLOCK {
        return;
    }
    let middle = &grid.values[span.start.max(CLEAR_FROM)..span.end.min(CLEAR_TO)];
    let strongest = highest(middle) - lowest(middle);
    let low_end = &grid.values[span.start.min(CLEAR_FROM)..CLEAR_FROM];
    let high_end: Vec<f32> = grid.values[CLEAR_TO..span.end.max(CLEAR_TO)].iter().rev().copied().collect();
    let usual = roughness(middle);
    let lost = |end: &[f32]| {
        let noisy = noisy_length(end, (0.03 * strongest).max(4.0 * usual));
        noisy + dark_length(&end[noisy..], strongest, ceiling)
    };
    grid.narrow(span.start + lost(low_end)..span.end - lost(&high_end));
}

/// The mean size of the zigzags. A band turns only once, so it adds little.
fn roughness(values: &[f32]) -> f32 {
    let zigzag = |&[a, b, c, d]: &[f32; 4]| {
        let (one, two) = (a - 2.0 * b + c, b - 2.0 * c + d);
        if one * two < 0.0 { smaller(one.abs(), two.abs()) } else { 0.0 }
    };
    let zigzags: Vec<f32> = values.array_windows().map(zigzag).collect();
    sum(&zigzags) / values.len().max(1) as f32
}

/// How many points, from the outside in, are swamped by noise.
fn noisy_length(end: &[f32], limit: f32) -> usize {
    let mut length = 0;
    for start in (0..end.len().saturating_sub(2 * BLOCK)).step_by(BLOCK) {
        let window = &end[start..start + 2 * BLOCK];
        if turns(window) >= 5 && roughness(window) > limit {
            length = start + 2 * BLOCK;
        } else if start >= length + BLOCK && highest(window) > lowest(window) {
            break;
        }
    }
    length
}

/// How many points, from the outside in, lie on a wall that rises to the end and never comes down.
fn dark_length(end: &[f32], strongest: f32, ceiling: Option<f32>) -> usize {
    if end.len() < 2 * BLOCK {
        return 0;
    }
    let (level, floor) = (mean(&end[..BLOCK / 2]), lowest(end));
    let rise = level - floor;
    let length = end.iter().take_while(|&&value| value > floor + 0.4 * rise).count();
    // The flank of a broad band can be nearly as high as the strongest, but it does not level off.
    let least = if end[length / 2] > floor + 0.9 * rise { 0.5 } else { 0.95 } * strongest;
    let dark = rise > least || ceiling.is_some_and(|ceiling| level > 0.85 * ceiling);
    if dark && highest(&end[..length]) < level + 0.25 * rise { length } else { 0 }
}
