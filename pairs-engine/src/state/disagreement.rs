//! Finds the groups on which the written rules and a model disagree sharply.

use super::{
    State,
    ranking::{is_reported, rounded},
};
use crate::ids::GroupId;

/// They disagree sharply if the model makes a group likely that the rules left below this, or leaves one unreported that
/// they had above its complement.
const SHARP_BELOW: f64 = 0.1;

/// The probability before and after the model's line, if that turned the answer round and no later rule turned it back.
pub(crate) fn disagreement(state: &State<'_>, group: GroupId) -> Option<[f64; 2]> {
    let around = state.around_model[group.0 as usize].filter(|[before, after]| (*before < 0.0) != (*after < 0.0))?;
    let [before, after] = around.map(|log_odds| 1.0 / (1.0 + (-log_odds).exp()));
    let is_likely = is_reported(Some(rounded(state, group)?));
    (if is_likely { before < SHARP_BELOW } else { before > 1.0 - SHARP_BELOW }).then_some([before, after])
}
