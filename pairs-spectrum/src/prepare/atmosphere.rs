//! Removes the bands of carbon dioxide in the beam, and nothing that merely lies near them.

use std::ops::Range;

use super::{
    grid::{Grid, at},
    series::{draw_line, highest, lowest, mean},
};

/// The asymmetric stretch ends sharply below this.
const UPPER_END: usize = at(2392);
/// Its lower tail is long. The later ends serve when a real band crowds it.
const LOWER_ENDS: [usize; 3] = [at(2284), at(2302), at(2318)];
/// The bend's sharp Q branch, at 668 cm-1.
const BEND: Range<usize> = at(660)..at(678);

/// Bridges the stretch, and the bend with it, if they look like carbon dioxide's. Gives the stretch's height.
pub(super) fn remove_carbon_dioxide(grid: &mut Grid) -> Option<f32> {
    if !grid.covers(LOWER_ENDS[0] - 1..UPPER_END + 2) {
        return None;
    }
    let strongest = highest(&grid.values) - lowest(&grid.values);
    let height = LOWER_ENDS.iter().find_map(|&end| bridge_stretch(&mut grid.values, end, strongest))?;
    let mut line = [0.0; BEND.end - BEND.start];
    draw_line(&mut line, grid.values[BEND.start], grid.values[BEND.end]);
    let excess = |point: usize| (grid.values[point] - line[point - BEND.start]) / height;
    let spike = excess(at(668));
    if (0.05..1.5).contains(&spike) && excess(at(664)).max(excess(at(674))) < 0.5 * spike {
        grid.values[BEND].copy_from_slice(&line);
    }
    Some(height.abs())
}

/// Gives the height of what it removed, which is negative if the background held more gas than the sample's run.
fn bridge_stretch(values: &mut [f32], start: usize, strongest: f32) -> Option<f32> {
    let around = |point: usize| mean(&values[point - 1..point + 2]);
    let (from, to) = (around(start), around(UPPER_END));
    let mut line = vec![0.0; UPPER_END - start];
    draw_line(&mut line, from, to);
    let excess: Vec<f32> = values[start..].iter().zip(&line).map(|(value, line)| value - line).collect();
    let over = |from: usize, to: usize| mean(&excess[at(from) - start..=at(to) - start]);
    let (lower_branch, centre, upper_branch) = (over(2332, 2342), over(2348, 2350), over(2356, 2366));
    let height = if upper_branch.abs() > lower_branch.abs() { upper_branch } else { lower_branch };

    // A real band near the lower end, such as a nitrile's, would be cut by the line.
    if (from - to).abs() > height.abs().max(0.01 * strongest) && start < LOWER_ENDS[2] {
        return None;
    }
    let (tail, band) = excess.split_at(at(2318) - start);
    let size = |values: &[f32]| highest(values).max(-lowest(values));
    if size(tail) > 0.8 * size(band) {
        return None;
    }
    let two_branches = upper_branch > 0.6 * lower_branch
        && lower_branch > 0.35 * upper_branch
        && centre < 0.5 * (lower_branch + upper_branch);
    // Dissolved, at low resolution or half subtracted, it has other shapes. P-H and Si-H stretches are stronger than this.
    let faint = size(band) < 0.05 * strongest && over(2380, 2388) < 0.5 * size(band);
    let negative = lowest(&values[at(2330)..at(2370)]) < from.min(to) + 0.5 * height && height < 0.0;
    if !(two_branches || faint || negative) {
        return None;
    }
    for (value, &line) in values[start..].iter_mut().zip(&line) {
        *value = if negative || start < LOWER_ENDS[2] { line } else { value.min(line) };
    }
    Some(height)
}
