//! Picks out the points that were really measured: no missing values and no filler rows.

use super::series::{highest, lowest};
use crate::RawCurve;

/// Missing values that leave a hole no wider than this, in cm-1, are bridged.
const WIDEST_BRIDGED: f32 = 5.0;
/// A step in x is a gap if it is wider than this and several times the steps beside it.
const NARROWEST_GAP: f32 = 12.0;
/// A step in x that is wider than this is a gap however coarse the rest is.
const WIDEST_STEP: f32 = 150.0;
/// Points are kept this far past the grid, in cm-1, so that its ends can be interpolated.
const KEPT: std::ops::RangeInclusive<f64> = 350.0..=4100.0;

/// The usable points of a curve, by rising wavenumber.
pub(super) struct Points {
    pub(super) x: Vec<f32>,
    /// The values divided by `scale`, which brings any input within reach of `f32`.
    pub(super) y: Vec<f32>,
    pub(super) scale: f64,
    /// The positions on either side of each stretch that was not measured.
    pub(super) gaps: Vec<(f32, f32)>,
}

impl Points {
    pub(super) fn new(curve: &RawCurve) -> Self {
        let count = curve.x.len().min(curve.y.len());
        let (x, y) = (&curve.x[..count], &curve.y[..count]);
        let falling = x.first() > x.last();
        let before = |&x: &f64| if falling { x > *KEPT.end() } else { x < *KEPT.start() };
        let start = x.partition_point(before);
        let end = start + x[start..].partition_point(|x| KEPT.contains(x));
        let (x, y) = (&x[start..end], &y[start..end]);

        let scale = magnitude(y);
        let factor = scale.recip();
        let mut points = Self {
            x: x.iter().map(|&x| x as f32).collect(),
            y: y.iter().map(|&y| (y * factor) as f32).collect(),
            scale,
            gaps: Vec::new(),
        };
        if falling {
            points.x.reverse();
            points.y.reverse();
        }
        points.mark_blanked();
        points.drop_missing();
        points.drop_fillers();
        points.find_gaps();
        points
    }

    /// Instrument software writes zeros for a region that the user blanked out. The curve jumps at both of its ends.
    fn mark_blanked(&mut self) {
        const SHORTEST: usize = 5;
        if self.y.iter().map(|&y| u32::from(y == 0.0)).sum::<u32>() < SHORTEST as u32 {
            return;
        }
        let (y, mut start) = (&mut self.y, 0);
        while let Some(skipped) = y[start..].iter().position(|&y| y == 0.0) {
            start += skipped;
            let end = start + y[start..].iter().take_while(|&&y| y == 0.0).count();
            let is_cliff = |outside: Option<&[f32; 4]>| {
                outside.is_some_and(|values| lowest(values) > 0.1 && lowest(values) > 0.8 * highest(values))
            };
            if end - start >= SHORTEST && is_cliff(y[..start].last_chunk()) && is_cliff(y[end..].first_chunk()) {
                y[start..end].fill(f32::NAN);
            }
            start = end;
        }
    }

    fn drop_missing(&mut self) {
        if self.y.iter().fold(true, |all, y| all & y.is_finite()) {
            return;
        }
        let (mut kept, mut skipped) = (0, false);
        for index in 0..self.y.len() {
            let (x, y) = (self.x[index], self.y[index]);
            if y.is_finite() {
                if skipped && kept > 0 && x - self.x[kept - 1] > WIDEST_BRIDGED {
                    self.gaps.push((self.x[kept - 1], x));
                }
                (self.x[kept], self.y[kept]) = (x, y);
                kept += 1;
            }
            skipped = !y.is_finite();
        }
        self.x.truncate(kept);
        self.y.truncate(kept);
    }

    fn drop_fillers(&mut self) {
        let span = highest(&self.y) - lowest(&self.y);
        let end = self.y.len() - filler_length(self.y.iter().rev().copied(), span);
        let start = filler_length(self.y[..end].iter().copied(), span);
        for values in [&mut self.x, &mut self.y] {
            values.truncate(end);
            values.drain(..start);
        }
    }

    fn find_gaps(&mut self) {
        let x = &self.x;
        if !x.array_windows().fold(false, |any, [a, b]| any | (b - a > NARROWEST_GAP)) {
            return;
        }
        let step = |index: usize| x.get(index..).and_then(<[f32]>::first_chunk).map_or(0.0, |[a, b]| b - a);
        for (index, &[from, to]) in x.array_windows().enumerate() {
            let width = to - from;
            if width > NARROWEST_GAP {
                // Two steps to each side, since a position may repeat.
                let beside = [-2, -1, 1, 2].map(|offset| step(index.wrapping_add_signed(offset)));
                if width > WIDEST_STEP || width > 4.0 * beside.into_iter().fold(0.0, f32::max) {
                    self.gaps.push((from, to));
                }
            }
        }
    }
}

/// The largest finite size among the values, or 1 if they are all as good as zero.
fn magnitude(values: &[f64]) -> f64 {
    let join = |largest: f64, value: &f64| {
        let size = if value.abs() < f64::INFINITY { value.abs() } else { 0.0 };
        if size > largest { size } else { largest }
    };
    let (chunks, rest) = values.as_chunks::<8>();
    let lanes = chunks.iter().fold([0.0; 8], |lanes, chunk| std::array::from_fn(|i| join(lanes[i], &chunk[i])));
    let largest = lanes.iter().chain(rest).fold(0.0, join);
    if largest.is_normal() { largest } else { 1.0 }
}

/// How many values at the start are padding: a constant that the real curve then jumps away from.
///
/// A constant that the curve leaves smoothly is a clean baseline, and stays.
fn filler_length(mut values: impl Iterator<Item = f32> + Clone, span: f32) -> usize {
    const LOOK_AHEAD: usize = 12;
    let Some(filler) = values.clone().next() else { return 0 };
    let length = values.clone().take_while(|&value| value == filler).count();
    let Some(mut last) = values.nth(length) else { return 0 };
    let jump = (last - filler).abs();
    let steps: Vec<f32> = values.take(LOOK_AHEAD).map(|value| value - std::mem::replace(&mut last, value)).collect();
    if steps.len() < LOOK_AHEAD {
        return 0;
    }
    let largest_step = steps.iter().fold(0.0, |largest, step| step.abs().max(largest));
    let turns = steps.array_windows().filter(|[a, b]| a * b < 0.0).count();
    let cliff = jump > 0.03 * span && jump > 4.0 * largest_step;
    let noise_begins = length >= 8 && turns >= 2 && !steps.contains(&0.0) && jump > 1.5 * largest_step;
    if cliff || noise_begins { length } else { 0 }
}
