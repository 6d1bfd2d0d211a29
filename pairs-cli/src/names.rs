//! Finding a name that the user typed, or the one that they probably meant.

use pairs_engine::internal::{GroupId, Tables};

/// A question that names the nearest of `names`, if any is near.
pub(crate) fn suggestion<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Option<String> {
    concise_compiler::nearest_name(typed, names).map(question)
}

fn question(name: &str) -> String {
    format!("did you mean `{name}`?")
}

/// The shortest-named group whose name or meaning holds every word typed, as `ESTER-ACETATE` does `acetate`.
fn described<'a>(tables: &'a Tables, typed: &str) -> Option<&'a str> {
    let typed = typed.to_uppercase();
    let holds = |text: &str| typed.split(['-', '_', ' ']).all(|word| text.to_uppercase().contains(word));
    let fitting = tables.groups.iter().filter(|it| holds(&it.name) || it.meaning.as_deref().is_some_and(holds));
    fitting.map(|group| group.name.as_str()).min_by_key(|name| (!holds(name), name.len()))
}

/// The group with this name, or a message with the nearest name.
pub(crate) fn group(tables: &Tables, name: &str) -> Result<GroupId, String> {
    tables.find_group(name).ok_or_else(|| {
        let advice = suggestion(name, tables.groups.iter().map(|group| group.name.as_str()))
            .or_else(|| described(tables, name).map(question));
        format!("the rules have no group `{name}`; {}", advice.as_deref().unwrap_or("`pairs groups` lists them"))
    })
}
