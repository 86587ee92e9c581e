//! One piece of work in the background.

use std::sync::Arc;

use worldloom_core::{Cancel, Cancelled};

use crate::{Chunks, Step, Wish, Workers};

/// Dropping it stops the work.
pub struct Task<T>(Chunks<(), T, ()>);

impl<T: Send + 'static> Task<T> {
    /// It runs after the chunks that are nearer than `priority`.
    pub fn start(
        workers: Arc<Workers>,
        priority: f32,
        work: impl Fn(&Cancel) -> Result<T, Cancelled> + Send + Sync + 'static,
    ) -> Self {
        let mut chunks = Chunks::new(workers);
        chunks.set_builder(move |(), cancel| work(cancel));
        chunks.want(&[Wish { key: (), priority }]);
        Self(chunks)
    }

    /// The result or the message of a panic, once.
    pub fn finish(&mut self) -> Option<Result<T, String>> {
        match self.0.next_step()? {
            Step::Load { built, .. } => Some(Ok(built)),
            Step::Failed(message) => Some(Err(message)),
            Step::Unload { .. } => None,
        }
    }
}
