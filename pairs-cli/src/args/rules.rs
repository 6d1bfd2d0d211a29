//! The flags that choose the rules, and the loading of those rules.

use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use concise_compiler::{Compilation, Diagnostic, Severity, Source};
use pairs_engine::{RuleSet, internal::MAGIC};

use crate::{
    failure::{Failure, Outcome},
    output::{counted, note},
};

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Rules")]
pub(crate) struct RuleArgs {
    /// A .concise file, a folder of them or a compiled stream, in place of the built-in rules
    #[arg(long, value_name = "PATH")]
    pub(crate) rules: Option<PathBuf>,
    /// A .concise file or a folder of them, laid over the rules; repeat it for several, in order
    #[arg(long, value_name = "PATH")]
    pub(crate) overlay: Vec<PathBuf>,
    /// Leave out the rules' learned layer, and use the textbook layer alone
    #[arg(long)]
    pub(crate) no_learned: bool,
}

impl RuleArgs {
    /// The rules with their overlays. Diagnostics are printed.
    pub(crate) fn load(&self) -> Outcome<RuleSet> {
        printing(|found| self.compile(found))
    }

    /// The same, with the diagnostics added to `found`. Errors among them give [`Failure::Reported`].
    pub(crate) fn compile(&self, found: &mut Vec<Diagnostic>) -> Outcome<RuleSet> {
        self.compile_on(self.rules.as_slice(), found)
    }

    /// The same, with `base` in place of `--rules`.
    pub(crate) fn compile_on(&self, base: &[PathBuf], found: &mut Vec<Diagnostic>) -> Outcome<RuleSet> {
        let mut rules = match base {
            [] => pairs_rules::built_in()?,
            [path] => accept(concise_compiler::load(path), found)?,
            paths => accept(concise_compiler::compile(&read_sources(paths, found)?), found)?,
        };
        if self.no_learned {
            rules = rules.without_learned()?;
        }
        for path in &self.overlay {
            let sources = read_sources(std::slice::from_ref(path), found)?;
            rules = accept(concise_compiler::overlay(&rules, &sources), found)?;
        }
        Ok(rules)
    }
}

/// Whether `path` is a file that starts as a compiled stream does. Looking would take the bytes out of a pipe.
pub(crate) fn is_stream(path: &Path) -> bool {
    let mut start = [0; MAGIC.len()];
    path.is_file() && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == MAGIC
}

/// The text of rule files and folders. A file that is named twice is read once.
pub(crate) fn read_sources(paths: &[PathBuf], found: &mut Vec<Diagnostic>) -> Outcome<Vec<Source>> {
    let (mut sources, before) = (Vec::new(), found.len());
    for path in paths {
        match Source::read(path) {
            Ok(read) => sources.extend(read),
            Err(diagnostic) => found.push(diagnostic),
        }
    }
    let mut seen = std::collections::HashSet::new();
    sources.retain(|source| std::fs::canonicalize(&source.name).map_or(true, |real| seen.insert(real)));
    if found.len() == before { Ok(sources) } else { Err(Failure::Reported) }
}

/// The rules of a compilation, whose diagnostics are added to `found`.
pub(crate) fn accept(compilation: Compilation, found: &mut Vec<Diagnostic>) -> Outcome<RuleSet> {
    found.extend(compilation.diagnostics);
    compilation.rules.ok_or(Failure::Reported)
}

/// Runs `work`, then prints the diagnostics that it found on standard error.
pub(crate) fn printing<T>(work: impl FnOnce(&mut Vec<Diagnostic>) -> T) -> T {
    let mut found = Vec::new();
    let outcome = work(&mut found);
    for diagnostic in &found {
        note(format_args!("{}\n", diagnostic.rendered.trim_end()));
    }
    if found.len() > 1 {
        let errors = found.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count();
        note(format_args!("{} and {}", counted(errors, "error"), counted(found.len() - errors, "warning")));
    }
    outcome
}
