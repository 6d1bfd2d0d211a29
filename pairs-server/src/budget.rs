//! Bounds the memory that bodies and answers hold while they cross the network.

use std::sync::Arc;

use axum::body::{Body, Bytes, HttpBody};
use http_body_util::BodyExt;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::{limits, problem::Problem};

/// One permit for each byte.
pub(crate) struct Budget(Arc<Semaphore>);

/// Bytes that count against the budget until they are dropped.
#[derive(Default)]
struct Held {
    bytes: Vec<u8>,
    share: Option<OwnedSemaphorePermit>,
}

impl AsRef<[u8]> for Held {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl Budget {
    pub(crate) fn new() -> Self {
        Self(Arc::new(Semaphore::new(limits::BUFFERED_BYTES)))
    }

    /// Reads a whole body. Only the bytes that have arrived count, so a promise of many reserves nothing.
    pub(crate) async fn receive(&self, mut body: Body) -> Result<Bytes, Problem> {
        let too_large =
            || Problem::too_large(format!("the body is larger than {} MiB", limits::BODY_BYTES / limits::MIB));
        if body.size_hint().lower() > limits::BODY_BYTES as u64 {
            return Err(too_large());
        }
        let mut held = Held::default();
        while let Some(frame) = body.frame().await {
            let frame =
                frame.map_err(|_| Problem::malformed("malformed-request", "the body is cut or badly framed"))?;
            let Some(data) = frame.data_ref() else { continue };
            if held.bytes.len() + data.len() > limits::BODY_BYTES {
                return Err(too_large());
            }
            held.bytes.extend_from_slice(data);
            self.cover(&mut held)?;
        }
        Ok(Bytes::from_owner(held))
    }

    /// An answer, which counts until the client has taken it.
    pub(crate) fn send(&self, bytes: Vec<u8>) -> Result<Bytes, Problem> {
        let mut held = Held { bytes, share: None };
        self.cover(&mut held)?;
        Ok(Bytes::from_owner(held))
    }

    fn cover(&self, held: &mut Held) -> Result<(), Problem> {
        let covered = limits::SMALL_BYTES + held.share.as_ref().map_or(0, OwnedSemaphorePermit::num_permits);
        if held.bytes.len() > covered {
            let more = u32::try_from(held.bytes.len() - covered).ok();
            let more = more.and_then(|more| self.0.clone().try_acquire_many_owned(more).ok());
            let more = more.ok_or_else(|| Problem::busy("too many large bodies are on their way"))?;
            match &mut held.share {
                Some(share) => share.merge(more),
                None => held.share = Some(more),
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spent_budget_refuses_only_large_buffers_and_comes_back() {
        let budget = Budget::new();
        let large = || budget.send(vec![0; limits::SMALL_BYTES + 1]);
        let all = budget.send(vec![0; limits::SMALL_BYTES + limits::BUFFERED_BYTES]).unwrap();
        assert_eq!(large().unwrap_err().code, "busy");
        assert!(budget.send(vec![0; limits::SMALL_BYTES]).is_ok());
        drop(all);
        assert!(large().is_ok());
    }
}
