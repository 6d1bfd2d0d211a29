//! Collects faults as they are found, up to a limit.

use std::collections::HashSet;

use crate::{
    diagnostic::{Code, Diagnostic, Severity},
    lines::{Files, Place},
};

/// The most errors, and the most warnings, that one run reports.
const LIMIT: usize = 500;

struct Finding {
    code: Code,
    place: Place,
    message: String,
    suggestion: String,
}

#[derive(Default)]
pub(crate) struct Findings {
    errors: Vec<Finding>,
    warnings: Vec<Finding>,
    /// Recovery reads some text twice, and must not report it twice.
    seen: HashSet<(Code, Place)>,
}

impl Findings {
    pub(crate) fn add(&mut self, code: Code, place: Place, message: impl Into<String>, suggestion: impl Into<String>) {
        if !self.is_full(code.severity()) && self.seen.insert((code, place)) {
            let list = if code.severity() == Severity::Error { &mut self.errors } else { &mut self.warnings };
            list.push(Finding { code, place, message: message.into(), suggestion: suggestion.into() });
        }
    }

    pub(crate) fn error_count(&self) -> usize {
        self.errors.len()
    }

    pub(crate) fn has_error_in(&self, Place { file, span }: Place) -> bool {
        self.errors
            .iter()
            .any(|error| error.place.file == file && (span.start..=span.end).contains(&error.place.span.start))
    }

    /// Whether more would be dropped, so that the search for them can stop.
    pub(crate) fn is_full(&self, severity: Severity) -> bool {
        (if severity == Severity::Error { &self.errors } else { &self.warnings }).len() > LIMIT
    }

    /// All of them, by file and line.
    pub(crate) fn render(mut self, files: &Files<'_>) -> Vec<Diagnostic> {
        let mut overflow = Vec::new();
        for (list, code, kind) in
            [(&mut self.errors, Code::TooManyErrors, "errors"), (&mut self.warnings, Code::TooManyWarnings, "warnings")]
        {
            if let Some(dropped) = list.drain(LIMIT.min(list.len())..).next() {
                let (file, message) =
                    (files.get(dropped.place.file).name, format!("there are more than {LIMIT} {kind}"));
                overflow.push(Diagnostic::of_file(code, file, &message, "correct these to see the rest"));
            }
        }
        self.errors.append(&mut self.warnings);
        self.errors.sort_by_key(|finding| (finding.place.file, finding.place.span.start));
        let placed = self.errors.iter().map(|Finding { code, place, message, suggestion }| {
            Diagnostic::at(*code, files.get(place.file), place.span, message, suggestion)
        });
        placed.chain(overflow).collect()
    }
}
