//! One version of the rules, with the text that it was compiled from, and what a request can make of it.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use concise_compiler::{Compilation, Diagnostic, Source};
use pairs_engine::RuleSet;

use super::foremost;
use crate::{limits, problem::Problem};

/// What diagnostics and explanations call rule text that came in a request. The page saves it under this name too.
const TRIAL_NAME: &str = "overlay.concise";

pub(crate) struct Version {
    pub(crate) rules: Arc<RuleSet>,
    base: Arc<RuleSet>,
    /// `None` for the built-in rules.
    base_sources: Option<Vec<Source>>,
    overlays: Vec<Vec<Source>>,
    without_learned: OnceLock<Result<Arc<RuleSet>, Problem>>,
    /// Laying an overlay copies all the rules, and its author sends the same one with spectrum after spectrum.
    last_trial: Mutex<Option<Trial>>,
}

struct Trial {
    text: String,
    no_learned: bool,
    rules: Arc<RuleSet>,
}

impl Version {
    pub(super) fn new(
        base: RuleSet,
        base_sources: Option<Vec<Source>>,
        overlays: Vec<Vec<Source>>,
        found: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let base = Arc::new(base);
        let rules = lay(base.clone(), &overlays, found)?;
        Some(Self {
            rules,
            base,
            base_sources,
            overlays,
            without_learned: OnceLock::new(),
            last_trial: Mutex::default(),
        })
    }

    /// The name and text of each file. A compiled stream has none.
    pub(crate) fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        let built_in = if self.base_sources.is_none() { pairs_rules::SOURCES } else { &[] };
        let read = self.base_sources.iter().chain(&self.overlays).flatten();
        built_in.iter().copied().chain(read.map(|source| (source.name.as_str(), source.text.as_str())))
    }

    /// The rules that one request asked for.
    pub(crate) fn choose(&self, overlay: Option<&str>, no_learned: bool) -> Result<Arc<RuleSet>, Problem> {
        let rules =
            if no_learned { self.without_learned.get_or_init(|| self.strip()).clone()? } else { self.rules.clone() };
        let Some(text) = overlay.filter(|text| !text.trim().is_empty()) else { return Ok(rules) };
        let last_trial = || self.last_trial.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(trial) = last_trial().as_ref().filter(|it| it.text == text && it.no_learned == no_learned) {
            return Ok(trial.rules.clone());
        }
        let mut found = Vec::new();
        let rules = lay(rules, &[vec![trial_source("overlay", text)?]], &mut found);
        let rules = rules.ok_or_else(|| Problem::bad_overlay(foremost(found)))?;
        // Bound to a name, the one before is freed after the lock is let go.
        let _before = last_trial().replace(Trial { text: text.to_owned(), no_learned, rules: rules.clone() });
        Ok(rules)
    }

    /// As on the command line, only the base loses its learned layer: an overlay that was asked for stays.
    fn strip(&self) -> Result<Arc<RuleSet>, Problem> {
        let base = self.base.without_learned().map_err(Problem::internal)?;
        lay(base.into(), &self.overlays, &mut Vec::new())
            .ok_or_else(|| Problem::invalid("no_learned", "the server's overlays need the learned rules"))
    }
}

fn lay(base: Arc<RuleSet>, overlays: &[Vec<Source>], found: &mut Vec<Diagnostic>) -> Option<Arc<RuleSet>> {
    overlays
        .iter()
        .try_fold(base, |rules, sources| accept(concise_compiler::overlay(&rules, sources), found).map(Arc::new))
}

pub(super) fn accept(compilation: Compilation, found: &mut Vec<Diagnostic>) -> Option<RuleSet> {
    found.extend(compilation.diagnostics);
    compilation.rules
}

/// Rule text from the field of a request.
pub(crate) fn trial_source(field: &str, text: &str) -> Result<Source, Problem> {
    if text.len() > limits::RULE_TEXT_BYTES {
        let detail = format!("the rule text is larger than {} MiB", limits::RULE_TEXT_BYTES / limits::MIB);
        return Err(Problem::too_large(detail).at(field));
    }
    Ok(Source::new(TRIAL_NAME, text.trim_start_matches('\u{feff}')))
}
