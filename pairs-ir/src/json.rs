//! A result as JSON, faster than serde alone writes it.
//!
//! Hundreds of groups make up nine tenths of an answer. serde would check each of their field names for escapes and
//! search for the shortest form of each number, so the groups are written here, to the same bytes.

use pairs_engine::{GroupKind, GroupResult, Reliability};
use serde_json::to_writer as by_serde;

use crate::{Error, Interpretation};

/// A quote within a text is escaped, so this can only be the field itself.
const NO_GROUPS: &[u8] = b"\"groups\":[]";
const BYTES_PER_GROUP: usize = 128;

impl Interpretation {
    /// What `serde_json::to_vec` gives for it.
    pub fn into_json(mut self) -> Result<Vec<u8>, Error> {
        let groups = std::mem::take(&mut self.report.groups);
        let write = || {
            let rest = serde_json::to_vec(&self)?;
            let field = rest.windows(NO_GROUPS.len()).position(|bytes| bytes == NO_GROUPS);
            let (before, after) = rest.split_at(field.map_or(0, |at| at + NO_GROUPS.len() - 1));
            let mut json = Vec::with_capacity(rest.len() + BYTES_PER_GROUP * groups.len());
            json.extend(before);
            for (at, group) in groups.iter().enumerate() {
                json.extend((at > 0).then_some(b','));
                write_group(&mut json, group)?;
            }
            json.extend(after);
            Ok(json)
        };
        write().map_err(|error: serde_json::Error| Error::new("internal-error", error.to_string()))
    }
}

fn write_group(json: &mut Vec<u8>, group: &GroupResult) -> serde_json::Result<()> {
    let is_plain =
        |name: &String| name.bytes().fold(true, |all, byte| all & (byte >= b' ') & (byte != b'"') & (byte != b'\\'));
    if group.common_only || group.disputed || !is_plain(&group.name) || !group.parent.iter().all(is_plain) {
        return by_serde(json, group);
    }
    json.extend(b"{\"name\":\"");
    json.extend(group.name.as_bytes());
    json.extend(b"\",\"probability\":");
    write_fraction(json, group.probability)?;
    match group.kind {
        GroupKind::Group => {}
        GroupKind::Material => json.extend(b",\"kind\":\"material\""),
        other => {
            json.extend(b",\"kind\":");
            by_serde(&mut *json, &other)?;
        }
    }
    if let Some(parent) = &group.parent {
        json.extend(b",\"parent\":\"");
        json.extend(parent.as_bytes());
        json.push(b'"');
    }
    match group.reliability {
        None => {}
        Some(Reliability::Validated) => json.extend(b",\"reliability\":\"validated\""),
        Some(Reliability::Unvalidated) => json.extend(b",\"reliability\":\"unvalidated\""),
        other => {
            json.extend(b",\"reliability\":");
            by_serde(&mut *json, &other)?;
        }
    }
    if group.precision.is_some() {
        json.extend(b",\"precision\":");
        write_fraction(json, group.precision)?;
    }
    if group.recall.is_some() {
        json.extend(b",\"recall\":");
        write_fraction(json, group.recall)?;
    }
    json.push(b'}');
    Ok(())
}

fn write_fraction(json: &mut Vec<u8>, value: Option<f64>) -> serde_json::Result<()> {
    let millionths = value.map_or(0, |value| (value * 1e6 + 0.5) as u32);
    // Smaller numbers are written with an exponent.
    if !(10..1_000_000).contains(&millionths) || value != Some(f64::from(millionths) / 1e6) {
        return by_serde(json, &value);
    }
    let digits = [100_000, 10_000, 1000, 100, 10, 1].map(|unit| b'0' + (millionths / unit % 10) as u8);
    let zeros = [10, 100, 1000, 10_000, 100_000].iter().filter(|&&unit| millionths.is_multiple_of(unit)).count();
    json.extend(b"0.");
    json.extend(digits);
    json.truncate(json.len() - zeros);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Input, Options, RuleFiles, interpret};

    #[test]
    fn a_fraction_is_written_as_serde_writes_it() {
        let rounded = (0..2000).chain((2000..=1_000_000).step_by(125)).map(|millionths| f64::from(millionths) / 1e6);
        for value in rounded.chain([1.0 / 3.0, 0.999_999, 0.999_999_9, 7.5, -0.25]).map(Some).chain([None]) {
            let mut json = Vec::new();
            write_fraction(&mut json, value).unwrap();
            assert_eq!(json, serde_json::to_vec(&value).unwrap(), "{value:?}");
        }
    }

    #[test]
    fn a_result_is_written_as_serde_writes_it() {
        let rules = RuleFiles::default().load().unwrap().into_rule_set();
        for (name, value) in [("explain", "true"), ("medium", "oil"), ("min_probability", "1")] {
            let mut options = Options::default();
            options.set(name, value).unwrap();
            let mut result = interpret(&rules, Input::Bands("2985m, 1742vs, 1240vs"), &options).unwrap();
            result.report.title = Some("\"groups\":[]".into());
            result.report.groups.iter_mut().take(1).for_each(|group| group.name += "\"\n");
            assert_eq!(result.clone().into_json().unwrap(), serde_json::to_vec(&result).unwrap());
        }
    }
}
