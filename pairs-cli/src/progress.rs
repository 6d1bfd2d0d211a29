//! The progress bar. It is drawn on standard error, and only if that is a terminal.

use std::sync::{Mutex, PoisonError};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar over `total` things, or a counter if their number is not known. It clears itself when it is dropped.
pub(crate) fn bar(doing: &'static str, total: Option<u64>) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total), "{msg} {wide_bar} {human_pos}/{human_len}, {eta} left"),
        None => (ProgressBar::no_length(), "{msg} {spinner} {human_pos}"),
    };
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    bar.with_style(style).with_message(doing).with_finish(ProgressFinish::AndClear)
}

/// A bar for each stage of the workbench's work.
#[derive(Default)]
pub(crate) struct Bars(Mutex<Option<ProgressBar>>);

impl pairs_workbench::Progress for Bars {
    fn start(&self, label: &str, total: usize) {
        let mut current = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // The old bar must clear itself before the new one is drawn.
        *current = None;
        *current = Some(bar("", Some(total as u64)).with_message(label.to_owned()));
    }

    fn advance(&self, steps: usize) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).iter().for_each(|bar| bar.inc(steps as u64));
    }
}
