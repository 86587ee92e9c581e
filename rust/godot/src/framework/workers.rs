//! The one pool of threads that all generators share.

use std::sync::{Arc, Mutex, PoisonError};

use godot::global::Error;
use worldloom_stream::Workers;

use crate::framework::failure::Failure;

static WORKERS: Mutex<Option<Arc<Workers>>> = Mutex::new(None);

/// Starts the threads on first use.
pub fn shared() -> Result<Arc<Workers>, Failure> {
    let mut workers = WORKERS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(workers) = &*workers {
        return Ok(workers.clone());
    }
    let started = Workers::new(None).map_err(|error| {
        Failure::new(
            Error::ERR_CANT_CREATE,
            format!("could not start worker threads: {error}"),
        )
    })?;
    Ok(workers.insert(Arc::new(started)).clone())
}

/// Waits for the threads, which must end before the library is unloaded.
pub fn stop() {
    if let Some(workers) = WORKERS
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .take()
    {
        workers.stop();
    }
}
