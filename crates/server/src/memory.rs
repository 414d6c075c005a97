//! The memory that all uploads share. Axum limits one body, but not the sum of those that are arriving.

use std::sync::Arc;

use axum::body::{Body, HttpBody};
use http_body_util::{BodyExt, LengthLimitError, Limited};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::limits::{BODY_TIME, MEMORY_BYTES};
use super::refusal::Refusal;

/// The memory that uploads may use, as a semaphore with a permit for each byte.
pub(crate) struct Memory(Arc<Semaphore>);

/// A request's body, and its share of the memory.
pub(crate) struct Received {
    pub bytes: Vec<u8>,
    share: OwnedSemaphorePermit,
}

impl Memory {
    pub fn new() -> Self {
        Self(Semaphore::new(MEMORY_BYTES).into())
    }

    /// Memory is taken as the bytes arrive, so a client that sends nothing holds none.
    pub async fn receive(&self, body: Body, most: usize) -> Result<Received, Refusal> {
        if body.size_hint().lower() > most as u64 {
            return Err(Refusal::TooLarge(most));
        }
        let mut body = Limited::new(body, most);
        let mut received = Received { bytes: Vec::new(), share: self.take(0)? };
        let read = async {
            while let Some(frame) = body.frame().await {
                let frame = match frame {
                    Ok(frame) => frame,
                    Err(error) if error.is::<LengthLimitError>() => {
                        return Err(Refusal::TooLarge(most));
                    }
                    Err(_) => return Err(Refusal::Malformed("was cut short".to_owned())),
                };
                let Some(more) = frame.data_ref() else { continue };
                received.share.merge(self.take(more.len())?);
                received.bytes.extend_from_slice(more);
            }
            Ok(received)
        };
        // The time-out covers only the body. On the whole route it would also count the wait for a fresh cave.
        tokio::time::timeout(BODY_TIME, read).await.map_err(|_| Refusal::TooSlow)?
    }

    fn take(&self, bytes: usize) -> Result<OwnedSemaphorePermit, Refusal> {
        self.0.clone().try_acquire_many_owned(bytes as u32).map_err(|_| Refusal::Busy)
    }
}
