//! Finding the word that was probably meant.

use crate::names::MAX_NAME;

/// Bounds the work for one suggestion, however many names a rule set has.
const MAX_CANDIDATES: usize = 2000;

/// The candidate nearest to `name`, in any letter case, if one is near enough to be what was meant.
#[doc(hidden)]
pub fn nearest_name<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    near_names(name, candidates).into_iter().next()
}

/// The candidates that `name` could be a slip for, nearest first.
pub(crate) fn near_names<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    if name.len() > MAX_NAME {
        return Vec::new();
    }
    let name = name.to_ascii_uppercase();
    let allowed = |candidate: &str| ((name.len().min(candidate.len()) + 1) / 3).clamp(1, 3);
    let mut near: Vec<_> = candidates
        .into_iter()
        .take(MAX_CANDIDATES)
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= allowed(candidate))
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_ascii_uppercase()), candidate))
        .filter(|&(distance, candidate)| distance <= allowed(candidate) && distance < name.len().min(candidate.len()))
        .collect();
    near.sort_by_key(|&(distance, candidate)| (distance, candidate.len().abs_diff(name.len())));
    near.into_iter().map(|(_, candidate)| candidate).collect()
}

/// A question that offers the nearest candidate, or else `advice`.
pub(crate) fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>, advice: &str) -> String {
    nearest_name(name, candidates).map_or_else(|| advice.to_owned(), |near| format!("did you mean `{near}`?"))
}
