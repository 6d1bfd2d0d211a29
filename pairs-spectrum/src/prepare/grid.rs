//! Puts a curve on the engine's fixed grid.

use std::ops::Range;

use pairs_engine::Curve;

use super::{points::Points, series::larger};

/// The distance between grid points, in cm-1.
pub(super) const STEP: f32 = Curve::STEP as f32;
/// Noise and baseline are judged in blocks of this many points.
pub(super) const BLOCK: usize = 8;

/// The grid point at a position in cm-1.
pub(super) const fn at(position: usize) -> usize {
    (position - Curve::START as usize) / Curve::STEP as usize
}

/// A curve on the grid. Every value is finite: gaps are bridged and the ends are held level.
pub(super) struct Grid {
    pub(super) values: Vec<f32>,
    /// The runs of measured points, rising, none of them empty.
    pub(super) runs: Vec<Range<usize>>,
}

impl Grid {
    /// Gives each grid point the mean, over its own 2 cm-1, of the line through the points.
    ///
    /// That averages dense points and interpolates sparse ones, with no seam between the two.
    pub(super) fn new(points: &Points) -> Option<Self> {
        // In these units, cell `i` reaches from `i` to `i + 1`.
        let origin = f32::from(Curve::START) - STEP / 2.0;
        let x: Vec<f32> = points.x.iter().map(|x| (x - origin) / STEP).collect();
        let y = &points.y[..x.len()];
        let [first, .., last] = x[..] else { return None };

        // For each cell boundary, the last point before it and the area up to that point.
        let mut before = vec![0_u32; Curve::POINTS + 2];
        let mut areas = vec![0.0_f64; x.len()];
        let mut area = 0.0;
        for index in 1..x.len() - 1 {
            area += f64::from(0.5 * (x[index] - x[index - 1]) * (y[index] + y[index - 1]));
            areas[index] = area;
            before[usize::from((x[index] + 1.0) as u16).min(Curve::POINTS + 1)] = index as u32;
        }
        let mut values = vec![0.0; Curve::POINTS + 1];
        let (mut index, mut previous) = (0, 0.0);
        for ((boundary, &point), value) in (0..u16::MAX).zip(&before).zip(&mut values) {
            index = index.max(point as usize);
            let past = f32::from(boundary) - x[index];
            let slope = (y[index + 1] - y[index]) / larger(x[index + 1] - x[index], 1e-3);
            let area = areas[index] + f64::from(past * (y[index] + 0.5 * slope * past));
            *value = (area - previous) as f32;
            previous = area;
        }
        values.remove(0);

        // A cell that the points only partly cover takes the value of the nearest whole one.
        let whole = first.ceil() as usize..(last as usize).min(Curve::POINTS);
        let span = (first - 0.5).ceil() as usize..((last + 0.5) as usize).min(Curve::POINTS);
        if whole.is_empty() {
            return None;
        }
        let mut grid = Self { values, runs: vec![span] };
        grid.level_outside(whole);
        for &(from, to) in &points.gaps {
            grid.exclude(((from - origin) / STEP + 0.5) as usize..((to - origin) / STEP - 0.5).ceil() as usize);
        }
        Some(grid)
    }

    /// From the first measured point to the last.
    pub(super) fn span(&self) -> Range<usize> {
        self.runs.first().map_or(0, |run| run.start)..self.runs.last().map_or(0, |run| run.end)
    }

    /// Whether all of these points were measured.
    pub(super) fn covers(&self, points: Range<usize>) -> bool {
        self.runs.iter().any(|run| run.start <= points.start && points.end <= run.end)
    }

    /// How many of these points were measured.
    pub(super) fn measured_in(&self, points: Range<usize>) -> usize {
        self.runs.iter().map(|run| run.end.min(points.end).saturating_sub(run.start.max(points.start))).sum()
    }

    /// Gives up everything outside `kept`, which must not be empty.
    pub(super) fn narrow(&mut self, kept: Range<usize>) {
        self.exclude(0..kept.start);
        self.exclude(kept.end..Curve::POINTS);
        self.level_outside(kept);
    }

    fn level_outside(&mut self, kept: Range<usize>) {
        let (first, last) = (self.values[kept.start], self.values[kept.end - 1]);
        self.values[..kept.start].fill(first);
        self.values[kept.end..].fill(last);
    }

    fn exclude(&mut self, gap: Range<usize>) {
        if !gap.is_empty() {
            let parts = |run: &Range<usize>| [run.start..run.end.min(gap.start), run.start.max(gap.end)..run.end];
            self.runs = self.runs.iter().flat_map(parts).filter(|run| !run.is_empty()).collect();
        }
    }
}
