//! Measures the noise along the curve, and smooths only as far as it needs.

use std::ops::Range;

use pairs_engine::Curve;

use super::{
    grid::{BLOCK, Grid, at},
    series::{blurred, larger, mean, quantile, smaller},
};

const BLOCKS: usize = Curve::POINTS.div_ceil(BLOCK);

const fn blocks(from: usize, to: usize) -> Range<usize> {
    at(from) / BLOCK..at(to) / BLOCK + 1
}

/// Real bands are few or broad here, so what is rough all over is noise. A diamond absorbs in the first.
const SPARSE: [Range<usize>; 2] = [blocks(1850, 2700), blocks(3500, 4000)];
/// Where the lines of water vapour show with no real band among them.
const WATER_STRETCH: Range<usize> = blocks(3720, 3900);
/// Where they hide among real bands, with their size compared with that.
const WATER_ELSEWHERE: [(Range<usize>, f32); 3] =
    [(blocks(1340, 1920), 0.7), (blocks(1450, 1780), 1.3), (blocks(3560, 3920), 1.2)];

/// The standard deviation of the noise in each block of points.
pub(super) struct Noise {
    pub(super) levels: [f32; BLOCKS],
    /// The level in the quieter parts of the curve.
    pub(super) usual: f32,
}

impl Noise {
    pub(super) fn measure(grid: &Grid) -> Self {
        let rough = roughness(&grid.values);
        let mut measured = [false; BLOCKS];
        for run in &grid.runs {
            measured[run.start.div_ceil(BLOCK).min(run.end / BLOCK)..run.end / BLOCK].fill(true);
        }
        let mut scratch = Vec::with_capacity(BLOCKS);
        let mut typical = |blocks: Range<usize>, share: f32| {
            scratch.clear();
            scratch.extend(blocks.filter(|&block| measured[block]).map(|block| rough[block]));
            quantile(&mut scratch, share)
        };
        // In pure noise, the lower quartile of the blocks is this far below their mean.
        let usual = typical(0..BLOCKS, 0.25) / 0.75;
        let mut levels = [usual; BLOCKS];
        let mut raise = |blocks: Range<usize>, level: f32| {
            levels[blocks].iter_mut().for_each(|old| *old = larger(*old, level));
        };
        for region in SPARSE {
            for start in region.clone().step_by(3) {
                let level = typical(start - 4..(start + 7).min(BLOCKS), 0.4);
                raise(start..(start + 3).min(region.end), level);
            }
        }
        let water = typical(WATER_STRETCH, 0.5);
        if water > 2.0 * typical(blocks(2420, 2700), 0.5).max(usual) {
            for (region, size) in WATER_ELSEWHERE {
                // The bend's lines cannot be larger than the roughness that is there.
                let level = (size * water).min(1.5 * typical(region.clone(), 0.5));
                raise(region, level);
            }
        }
        Self { levels, usual }
    }

    /// The level at a grid point.
    pub(super) fn at(&self, point: usize) -> f32 {
        self.levels[point / BLOCK]
    }

    /// Smooths each block by as much as its noise, compared with the strongest band, calls for.
    pub(super) fn smooth(&self, values: &mut [f32], strongest: f32) {
        let share =
            |level: f32, from: f32, to: f32| smaller(larger((level / strongest - from) / (to - from), 0.0), 1.0);
        // Each pass widens the kernel. Together their standard deviations are 1.4, 3.2 and 5.3 cm-1.
        for (reach, from, to) in [(1, 0.0005, 0.002), (2, 0.002, 0.008), (3, 0.008, 0.02)] {
            if super::series::highest(&self.levels) <= from * strongest {
                return;
            }
            let smoother = blurred(values, reach);
            for ((block, smoother), &level) in values.chunks_mut(BLOCK).zip(smoother.chunks(BLOCK)).zip(&self.levels) {
                let share = share(level, from, to);
                block.iter_mut().zip(smoother).for_each(|(value, smooth)| *value += share * (smooth - *value));
            }
        }
    }
}

/// Estimates each block's noise from fourth differences, which smooth bands barely affect.
///
/// They skip a point, because an interferometer's neighbouring points share their noise.
fn roughness(values: &[f32]) -> [f32; BLOCKS] {
    /// The mean size of such a difference in noise of standard deviation 1.
    const GAIN: f32 = 6.68;
    let mut sizes = vec![0.0; values.len()];
    for (size, &[a, _, b, _, c, _, d, _, e]) in sizes[4..].iter_mut().zip(values.array_windows()) {
        *size = (a + e - 4.0 * (b + d) + 6.0 * c).abs() * (1.0 / GAIN);
    }
    let mut rough = [0.0; BLOCKS];
    rough.iter_mut().zip(sizes.as_chunks::<BLOCK>().0).for_each(|(rough, sizes)| *rough = mean(sizes));
    rough
}
