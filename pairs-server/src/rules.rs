//! The rules in use. A request takes one whole version of them and keeps it to the end.

mod files;
mod version;
mod watch;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use concise_compiler::Diagnostic;

use self::files::Paths;
pub(crate) use self::{
    version::{Version, trial_source},
    watch::Watcher,
};
use crate::{Config, limits};

/// The version in use, and how the last edit fared.
#[derive(Clone)]
pub(crate) struct Status {
    pub(crate) current: Arc<Version>,
    /// The files do not compile as they stand, so `current` is older than they are.
    pub(crate) stale: bool,
    pub(crate) diagnostics: Arc<[Diagnostic]>,
    pub(crate) reloads: u64,
    pub(crate) failed_reloads: u64,
}

pub(crate) struct LiveRules(Mutex<Status>);

impl LiveRules {
    /// The first version and what watches for the next, or the diagnostics as they are printed.
    pub(crate) fn load(config: &Config) -> Result<(Self, Option<Watcher>), String> {
        let paths = Paths::of(config);
        let contents = paths.read();
        let (version, diagnostics) = paths.compile(&contents);
        let Some(version) = version else {
            let printed: String = diagnostics.iter().map(|diagnostic| format!("\n\n{diagnostic}")).collect();
            return Err(format!("the rules cannot be used{printed}"));
        };
        let status = Status {
            current: version.into(),
            stale: false,
            diagnostics: diagnostics.into(),
            reloads: 0,
            failed_reloads: 0,
        };
        Ok((Self(Mutex::new(status)), Watcher::new(paths, contents)))
    }

    fn lock(&self) -> MutexGuard<'_, Status> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn current(&self) -> Arc<Version> {
        self.lock().current.clone()
    }

    pub(crate) fn status(&self) -> Status {
        self.lock().clone()
    }

    /// Swaps in an edit, or keeps the last good version if there is no new one.
    fn update(&self, version: Option<Version>, diagnostics: Vec<Diagnostic>) {
        // The copy also keeps the old version from being freed while requests wait for the lock.
        let old = self.status();
        let stale = version.is_none();
        *self.lock() = Status {
            current: version.map_or_else(|| old.current.clone(), Arc::new),
            stale,
            diagnostics: diagnostics.into(),
            reloads: old.reloads + u64::from(!stale),
            failed_reloads: old.failed_reloads + u64::from(stale),
        };
        self.announce();
    }

    /// Logs the rules in use, and the faults in their files.
    pub(crate) fn announce(&self) {
        let status = self.status();
        for Diagnostic { code, file, line, column, message, suggestion, .. } in status.diagnostics.iter() {
            tracing::warn!(code, file, line, column, suggestion, "{message}");
        }
        let id = status.current.rules.id();
        if status.stale {
            tracing::error!(
                version = id.version,
                hash = id.hash,
                "the edited rules do not compile; keeping the last good ones"
            );
        } else {
            tracing::info!(version = id.version, hash = id.hash, "rules loaded");
        }
    }
}

/// The most that are worth passing on, errors first if some must go.
pub(crate) fn foremost(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    if diagnostics.len() > limits::DIAGNOSTICS {
        diagnostics.sort_by_key(|diagnostic| diagnostic.severity != concise_compiler::Severity::Error);
        diagnostics.truncate(limits::DIAGNOSTICS);
    }
    diagnostics
}
