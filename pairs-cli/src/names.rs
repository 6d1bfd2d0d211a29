//! Finding a name that the user typed, or the one that they probably meant.

use pairs_engine::internal::{GroupId, Tables};

/// Below this Jaro-Winkler similarity, a suggestion would be a guess.
const ALIKE_FROM: f64 = 0.75;

/// A question that names the nearest of `names`, if any is near.
pub(crate) fn suggestion<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let typed = typed.to_uppercase();
    let rated = names.into_iter().map(|name| (strsim::jaro_winkler(&typed, &name.to_uppercase()), name));
    let (_, nearest) = rated.filter(|&(likeness, _)| likeness >= ALIKE_FROM).min_by(|a, b| b.0.total_cmp(&a.0))?;
    Some(format!("did you mean `{nearest}`?"))
}

/// The group with this name, or a message with the nearest name.
pub(crate) fn group(tables: &Tables, name: &str) -> Result<GroupId, String> {
    tables.find_group(name).ok_or_else(|| {
        let advice = suggestion(name, tables.groups.iter().map(|group| group.name.as_str()));
        format!("the rules have no group `{name}`; {}", advice.as_deref().unwrap_or("`pairs groups` lists them"))
    })
}
