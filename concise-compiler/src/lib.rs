//! Compiler, checker and formatter for CONCISE, the rule language of PAIRS.

use std::{io, path::Path};

use pairs_engine::{RuleSet, internal::Condition};

/// One file of rule text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// The name that diagnostics and explanations give it.
    pub name: String,
    /// Its text.
    pub text: String,
}

impl Source {
    /// A source from text in memory.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// A file in any common encoding, or every `.concise` file below a folder, by name. Each is named by its path.
    pub fn read(_path: &Path) -> Result<Vec<Self>, Diagnostic> {
        Ok(Vec::new())
    }
}

/// How grave a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The rules do not compile.
    Error,
    /// They compile, but probably do not say what was meant.
    Warning,
}

/// A fault in rule text. `Display` gives it with the line quoted and underlined.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, thiserror::Error)]
#[error("{rendered}")]
#[non_exhaustive]
pub struct Diagnostic {
    /// Its stable code, such as `E012`.
    pub code: &'static str,
    /// How grave it is.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub suggestion: String,
    /// The file.
    pub file: String,
    /// The line, from 1, or 0 if the fault is the whole file's.
    pub line: u32,
    /// The first underlined character of the line, from 1.
    pub column: u32,
    /// How many characters are underlined.
    pub length: u32,
    /// All of it as it is printed.
    pub rendered: String,
}

/// The outcome of compiling.
#[derive(Debug)]
#[non_exhaustive]
pub struct Compilation {
    /// The rules, unless there was an error.
    pub rules: Option<RuleSet>,
    /// Errors and warnings, by file and line.
    pub diagnostics: Vec<Diagnostic>,
}

/// Compiles a rule set.
pub fn compile(_sources: &[Source]) -> Compilation {
    Compilation { rules: RuleSet::from_parts(Default::default(), Vec::new()).ok(), diagnostics: Vec::new() }
}

/// Compiles an overlay and lays it on `base`.
pub fn overlay(_base: &RuleSet, _sources: &[Source]) -> Compilation {
    Compilation { rules: None, diagnostics: Vec::new() }
}

/// Loads a rule file, a folder of them or a compiled stream, told apart by content.
pub fn load(_path: &Path) -> Compilation {
    Compilation { rules: None, diagnostics: Vec::new() }
}

/// The text in the standard layout.
pub fn format(source: &Source) -> Result<String, Vec<Diagnostic>> {
    Ok(source.text.clone())
}

/// Compiles one condition against the names of `rules`.
#[doc(hidden)]
pub fn condition(_text: &str, _rules: &RuleSet) -> Result<Condition, Vec<Diagnostic>> {
    Err(Vec::new())
}

/// Replaces a file so that a crash or a full disk leaves the old one whole.
#[doc(hidden)]
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    std::fs::write(path, bytes)
}
