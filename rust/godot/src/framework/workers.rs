//! The one pool of threads that all generators share.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use godot::classes::{Engine, Os, ProjectSettings};
use godot::global::Error;
use godot::prelude::*;
use worldloom_stream::Workers;

use crate::framework::failure::Failure;

const THREAD_COUNT: &str = "worldloom/threads/count";
const MAX_THREADS: i64 = 256;

static WORKERS: Mutex<Option<Arc<Workers>>> = Mutex::new(None);

/// Starts the threads on first use.
pub fn shared() -> Result<Arc<Workers>, Failure> {
    let mut workers = WORKERS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(workers) = &*workers {
        return Ok(workers.clone());
    }
    let started = Workers::new(thread_count()).map_err(|error| {
        Failure::new(
            Error::ERR_CANT_CREATE,
            format!("could not start worker threads: {error}"),
        )
    })?;
    Ok(workers.insert(Arc::new(started)).clone())
}

/// Shows the number of threads among the project's settings.
pub fn declare_setting() {
    let (mut settings, automatic) = (ProjectSettings::singleton(), (-1).to_variant());
    if !settings.has_setting(THREAD_COUNT) {
        settings.set_setting(THREAD_COUNT, &automatic);
    }
    settings.set_initial_value(THREAD_COUNT, &automatic);
    settings.set_restart_if_changed(THREAD_COUNT, true);
}

/// `None` for one on each core.
fn thread_count() -> Option<usize> {
    if Os::singleton().has_feature("nothreads") {
        return Some(0);
    }
    let settings = ProjectSettings::singleton();
    let count = settings
        .has_setting(THREAD_COUNT)
        .then(|| settings.get_setting_with_override(THREAD_COUNT))?;
    usize::try_from(count.try_to_relaxed::<i64>().ok()?.min(MAX_THREADS)).ok()
}

/// Without threads, does the workers' jobs for about `time`.
pub fn pump(time: Duration) {
    let workers = WORKERS
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .clone();
    workers.iter().for_each(|workers| workers.pump(time));
}

/// As [`pump`], but only for the first generator that asks in a frame.
pub fn pump_in_frame(time: Duration) {
    static LAST_FRAME: AtomicU64 = AtomicU64::new(u64::MAX);
    let frame = Engine::singleton().get_process_frames();
    if LAST_FRAME.swap(frame, Ordering::Relaxed) != frame {
        pump(time);
    }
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
