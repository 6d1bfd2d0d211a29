//! Notices edits by reading the rule files again and again.
//!
//! Comparing contents, unlike file events or times, works the same for a save by rename, a swapped link, a file added
//! to a folder, and a network share.

use std::{
    sync::Weak,
    thread,
    time::{Duration, Instant},
};

use super::files::{Contents, Paths};
use crate::app::App;

/// The pause between readings. It grows with the files, so that watching takes at most a fiftieth of a core.
const SHORTEST_PAUSE: Duration = Duration::from_millis(200);
const LONGEST_PAUSE: Duration = Duration::from_secs(5);
/// An edit counts once it has stayed the same for this long, so that a file is not compiled half saved.
const SETTLING: Duration = Duration::from_millis(100);

pub(crate) struct Watcher {
    paths: Paths,
    tried: Contents,
}

impl Watcher {
    pub(super) fn new(paths: Paths, tried: Contents) -> Option<Self> {
        paths.can_change().then_some(Self { paths, tried })
    }

    /// Watches for as long as the server lives.
    pub(crate) fn spawn(mut self, app: Weak<App>) {
        thread::spawn(move || {
            while let Some(app) = app.upgrade() {
                let started = Instant::now();
                let contents = self.paths.read();
                if contents == self.tried {
                    drop((app, contents));
                    thread::sleep((started.elapsed() * 50).clamp(SHORTEST_PAUSE, LONGEST_PAUSE));
                    continue;
                }
                thread::sleep(SETTLING);
                if self.paths.read() == contents {
                    let (version, diagnostics) = self.paths.compile(&contents);
                    app.rules.update(version, diagnostics);
                    self.tried = contents;
                }
            }
        });
    }
}
