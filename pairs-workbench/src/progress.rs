//! How long work tells its caller how far it has come.

/// Receives the progress of work that may run on many threads.
pub trait Progress: Sync {
    /// A stage of `total` steps begins, and the one before it is over.
    fn start(&self, label: &str, total: usize);
    /// So many more steps of this stage are done.
    fn advance(&self, steps: usize);
}

/// Shows no progress.
#[derive(Clone, Copy, Debug, Default)]
pub struct Silent;

impl Progress for Silent {
    fn start(&self, _label: &str, _total: usize) {}

    fn advance(&self, _steps: usize) {}
}
