//! Writes the log from a thread of its own, so that a slow or stuck reader of it cannot hold up a request.

use std::{
    io::{self, IsTerminal, Write},
    mem,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, Ordering},
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread,
    time::Duration,
};

/// Lines past this many unwritten bytes are dropped, and counted.
const MAX_PENDING: usize = 4 * crate::limits::MIB;
/// Writing by the clock spares each request the cost of waking a thread.
const WRITE_EVERY: Duration = Duration::from_millis(25);

static PENDING: Mutex<Vec<u8>> = Mutex::new(Vec::new());
static DROPPED: AtomicU64 = AtomicU64::new(0);

pub(crate) fn dropped_lines() -> u64 {
    DROPPED.load(Ordering::Relaxed)
}

fn pending() -> MutexGuard<'static, Vec<u8>> {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes one whole line with each write.
struct Queue;

impl Write for Queue {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        let mut pending = pending();
        if pending.len() < MAX_PENDING {
            pending.extend_from_slice(line);
        } else {
            DROPPED.fetch_add(1, Ordering::Relaxed);
        }
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Dropping it writes the last lines, if that can be done within a second.
pub(crate) struct Log {
    finish: Sender<()>,
    finished: Receiver<()>,
}

impl Drop for Log {
    fn drop(&mut self) {
        let _ = self.finish.send(());
        let _ = self.finished.recv_timeout(Duration::from_secs(1));
    }
}

/// Plain lines for a person at a terminal, and one JSON object a line for anything else.
pub(crate) fn start() -> Log {
    let format = tracing_subscriber::fmt().with_writer(|| Queue).with_target(false);
    let _ = if io::stderr().is_terminal() { format.try_init() } else { format.json().flatten_event(true).try_init() };
    let ((finish, finishing), (done, finished)) = (mpsc::channel(), mpsc::channel());
    thread::spawn(move || {
        let mut lines = Vec::new();
        loop {
            let is_last = finishing.recv_timeout(WRITE_EVERY) != Err(RecvTimeoutError::Timeout);
            mem::swap(&mut lines, &mut pending());
            let _ = io::stderr().write_all(&lines);
            lines.clear();
            if is_last {
                break drop::<Sender<()>>(done);
            }
        }
    });
    Log { finish, finished }
}
