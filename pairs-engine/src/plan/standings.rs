//! The groups' probabilities in the table of readings, kept up to date as the trees change them.
//!
//! A reading has less precision than a probability. So a group's two entries hold the highest limit that it is above,
//! and the negative of the lowest that it is below, out of the limits that the rules name.

use std::collections::BTreeMap;

use crate::{
    condition::{Relation, Truth},
    state::{State, compare},
    tables::GroupId,
};

#[derive(Debug, Default)]
pub(super) struct Standings {
    /// For each group, its entry if any question reads it.
    entries: Vec<Option<u32>>,
    /// The limits by the bits of their readings, which rise as they do.
    named: BTreeMap<u32, f64>,
    limits: Vec<f64>,
}

impl Standings {
    /// The entry and the limit that it must pass, unless a reading cannot tell `limit` from another.
    pub(super) fn share(&mut self, group: GroupId, above: bool, limit: f64, next: &mut u32) -> Option<(u32, f32)> {
        let reading = limit as f32;
        if !reading.is_sign_positive() || *self.named.entry(reading.to_bits()).or_insert(limit) != limit {
            return None;
        }
        self.entries.resize(self.entries.len().max(group.0 as usize + 1), None);
        let entry = *self.entries[group.0 as usize].get_or_insert_with(|| std::mem::replace(next, *next + 2));
        Some(if above { (entry, reading.next_down()) } else { (entry + 1, (-reading).next_down()) })
    }

    pub(super) fn finish(self) -> Self {
        Self { limits: self.named.into_values().collect(), named: BTreeMap::new(), ..self }
    }

    pub(super) fn write_all(&self, state: &State<'_>, readings: &mut [f32]) {
        (0..self.entries.len() as u32).for_each(|group| self.write(GroupId(group), state, readings));
    }

    #[inline]
    pub(super) fn write(&self, group: GroupId, state: &State<'_>, readings: &mut [f32]) {
        let Some(&Some(entry)) = self.entries.get(group.0 as usize) else { return };
        let probability = state.probability(group).unwrap_or(f64::NAN);
        let is = |relation, limit: &f64| compare(probability, relation, *limit) == Truth::True;
        let passed = self.limits.partition_point(|limit| is(Relation::Greater, limit));
        let highest = passed.checked_sub(1).map(|at| self.limits[at]);
        let lowest = self.limits[passed..].iter().find(|limit| is(Relation::Less, limit));
        readings[entry as usize] = highest.map_or(f32::NAN, |limit| limit as f32);
        readings[entry as usize + 1] = lowest.map_or(f32::NAN, |&limit| -limit as f32);
    }
}
