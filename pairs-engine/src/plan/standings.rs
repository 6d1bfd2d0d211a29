//! The groups' probabilities in the table of readings, kept up to date as the trees change them.
//!
//! A reading has less precision than a probability. So a group's two entries hold the highest limit that it is above,
//! and the negative of the lowest that it is below, out of the limits that the rules name.

use crate::{state::TOLERANCE, tables::GroupId};

/// The most limits that are shared for one group.
const MAX_LIMITS: usize = 64;

/// For each group, how it is read, if any question does.
#[derive(Debug, Default)]
pub(super) struct Standings(Vec<Option<Standing>>);

#[derive(Debug)]
struct Standing {
    entry: u32,
    /// Rising, and no two with the same reading.
    limits: Vec<f64>,
}

impl Standings {
    /// The entry and the limit that it must pass, unless a reading cannot tell `limit` from another.
    pub(super) fn share(&mut self, group: GroupId, above: bool, limit: f64, next: &mut u32) -> Option<(u32, f32)> {
        self.0.resize_with(self.0.len().max(group.0 as usize + 1), || None);
        let new = || Standing { entry: std::mem::replace(next, *next + 2), limits: Vec::new() };
        let Standing { entry, limits } = self.0[group.0 as usize].get_or_insert_with(new);
        let (entry, reading) = (*entry, limit as f32);
        let place = limits.partition_point(|&known| (known as f32) < reading);
        match limits.get(place) {
            Some(&known) if known == limit => {}
            Some(&known) if known as f32 == reading => return None,
            _ if limits.len() == MAX_LIMITS => return None,
            _ => limits.insert(place, limit),
        }
        Some(if above { (entry, reading.next_down()) } else { (entry + 1, (-reading).next_down()) })
    }

    pub(super) fn write_zeros(&self, readings: &mut [f32]) {
        (0..self.0.len() as u32).for_each(|group| self.write(GroupId(group), || 0.0, readings));
    }

    #[inline]
    pub(super) fn write(&self, group: GroupId, probability: impl Fn() -> f64, readings: &mut [f32]) {
        let Some(Some(Standing { entry, limits })) = self.0.get(group.0 as usize) else { return };
        let probability = probability();
        let passed = limits.iter().filter(|&limit| probability - limit > TOLERANCE).count();
        let ahead = limits.iter().filter(|&limit| probability - limit < -TOLERANCE).count();
        let reading = |at: usize| limits.get(at).map_or(f32::NAN, |&limit| limit as f32);
        readings[*entry as usize] = reading(passed.wrapping_sub(1));
        readings[*entry as usize + 1] = -reading(limits.len() - ahead);
    }
}
