//! The built-in CONCISE rule base of PAIRS, compiled when this crate is built.

use pairs_engine::{RuleSet, StreamError};

/// The compiled rules, for [`pairs_engine::interpret_stream`].
pub static STREAM: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/rules.cbin"));

/// The name and text of each rule file. Names start with `rules/`, as they do in explanations.
pub static SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));

/// The built-in rules, loaded into memory.
pub fn built_in() -> Result<RuleSet, StreamError> {
    RuleSet::from_bytes(STREAM)
}
