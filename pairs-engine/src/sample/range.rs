//! A stretch of the wavenumber axis.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Whole wavenumbers from `high` down to `low`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(from = "Ends")]
pub struct Range {
    /// The upper end, in cm-1.
    high: u16,
    /// The lower end, in cm-1.
    low: u16,
}

#[derive(Deserialize)]
struct Ends {
    high: u16,
    low: u16,
}

impl From<Ends> for Range {
    fn from(ends: Ends) -> Self {
        Self::new(ends.high, ends.low)
    }
}

impl Range {
    /// The range between two ends, given in either order.
    pub fn new(one: u16, other: u16) -> Self {
        Self { high: one.max(other), low: one.min(other) }
    }

    /// The upper end, in cm-1.
    pub fn high(self) -> u16 {
        self.high
    }

    /// The lower end, in cm-1.
    pub fn low(self) -> u16 {
        self.low
    }

    /// Whether `position` lies in the range.
    pub fn contains(self, position: u16) -> bool {
        (self.low..=self.high).contains(&position)
    }

    /// How many whole wavenumbers the two ranges share.
    pub fn overlap(self, other: Self) -> u32 {
        (u32::from(self.high.min(other.high)) + 1).saturating_sub(self.low.max(other.low).into())
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}", self.high, self.low)
    }
}
