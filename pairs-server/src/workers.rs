//! Runs the work of requests off the async threads, a bounded amount at a time.

use std::{
    num::NonZero,
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use axum::http::StatusCode;
use tokio::sync::Semaphore;

use crate::problem::Problem;

/// Each lane has threads of its own, so that a peak list never queues behind a batch.
#[derive(Clone, Copy)]
pub(crate) enum Lane {
    Quick,
    Heavy,
}

pub(crate) struct Workers {
    in_flight: Arc<Semaphore>,
    max_in_flight: usize,
    quick: Arc<Semaphore>,
    heavy: Arc<Semaphore>,
    timeout: Duration,
}

/// The moment after which nobody waits for the answer.
#[derive(Clone, Copy)]
pub(crate) struct Deadline {
    at: Instant,
    allowed: Duration,
}

impl Deadline {
    /// A thread cannot be stopped from outside, so long work calls this between its steps.
    pub(crate) fn check(self) -> Result<(), Problem> {
        if Instant::now() < self.at { Ok(()) } else { Err(self.missed()) }
    }

    fn missed(self) -> Problem {
        let detail = format!("the work was not done within {:?}; try again, or ask for less at once", self.allowed);
        Problem::new(StatusCode::SERVICE_UNAVAILABLE, "timed-out", detail)
    }
}

pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

impl Workers {
    /// The quick lane has more threads than cores, since an explanation holds one for milliseconds.
    const QUICK_PER_CORE: usize = 2;

    pub(crate) fn new(max_in_flight: usize, timeout: Duration) -> Self {
        let slots = |count| Arc::new(Semaphore::new(count));
        let (quick, heavy) = (slots(Self::QUICK_PER_CORE * cores()), slots(cores()));
        Self { in_flight: slots(max_in_flight), max_in_flight, quick, heavy, timeout }
    }

    /// How many threads the two lanes can keep busy.
    pub(crate) fn threads() -> usize {
        (Self::QUICK_PER_CORE + 1) * cores()
    }

    pub(crate) fn in_flight(&self) -> usize {
        self.max_in_flight - self.in_flight.available_permits()
    }

    pub(crate) async fn run<T: Send + 'static>(
        &self,
        lane: Lane,
        work: impl FnOnce(Deadline) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let place = self.in_flight.clone().try_acquire_owned();
        let place = place.map_err(|_| Problem::busy("too many requests are in flight"))?;
        let deadline = Deadline { at: Instant::now() + self.timeout, allowed: self.timeout };
        let lane = match lane {
            Lane::Quick => self.quick.clone(),
            Lane::Heavy => self.heavy.clone(),
        };
        let turn = async move {
            let slot = lane.acquire_owned().await.map_err(Problem::internal)?;
            // The thread holds both permits, so work goes on counting when its client has left.
            let outcome = tokio::task::spawn_blocking(move || {
                let _permits = (place, slot);
                work(deadline)
            });
            outcome.await.map_err(Problem::internal)?
        };
        tokio::time::timeout(self.timeout, turn).await.map_err(|_| deadline.missed())?
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    #[tokio::test]
    async fn work_past_its_time_is_refused_and_counts_until_it_ends() {
        let workers = Workers::new(1, Duration::from_millis(20));
        let (release, held) = mpsc::channel::<()>();
        let late = workers.run(Lane::Quick, move |_| Ok(held.recv())).await;
        assert_eq!(late.unwrap_err().code, "timed-out");
        assert_eq!(workers.run(Lane::Quick, |_| Ok(())).await.unwrap_err().code, "busy");
        drop(release);
        drop(workers.in_flight.acquire().await);
        assert_eq!(workers.in_flight(), 0);
    }

    #[tokio::test]
    async fn quick_work_passes_a_full_heavy_lane() {
        let workers = Workers::new(10, Duration::from_secs(60));
        let _taken = workers.heavy.acquire_many(cores() as u32).await.unwrap();
        assert_eq!(workers.run(Lane::Quick, |_| Ok(7)).await.unwrap(), 7);
    }
}
