//! Saves one world, in the background or at once.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use worldloom_edits::SavedCells;

use crate::blob::Key;
use crate::error::{Error, ErrorKind, Result};
use crate::origin::Origin;
use crate::read::{self, Loaded};
use crate::snapshot::{Saved, Snapshot};
use crate::world::World;
use crate::write;

/// Loads and saves one world, and remembers what the disk holds of it.
///
/// Calls take effect in the order in which they are made. Dropping it waits for every save.
#[derive(Default)]
pub struct Saver {
    origin: Arc<Mutex<Origin>>,
    /// Started by the first background save.
    worker: Option<Worker>,
    running: usize,
    finished: VecDeque<Finished>,
}

/// The outcome of a background save.
#[derive(Debug)]
#[must_use]
pub struct Finished {
    pub folder: PathBuf,
    pub result: Result<Saved>,
}

type Job = Box<dyn FnOnce() -> Finished + Send>;

struct Worker {
    jobs: Sender<Job>,
    results: Receiver<Finished>,
    thread: JoinHandle<()>,
}

impl Saver {
    /// Waits for the background saves, then saves. The save is durable when this returns.
    pub fn save<T: Send + Sync + ?Sized + 'static>(
        &mut self,
        folder: &Path,
        snapshot: Snapshot<T>,
    ) -> Result<Saved> {
        self.wait();
        save(folder, || Ok(snapshot), &self.origin)
    }

    /// Returns at once. [`poll`](Self::poll) gives the outcome.
    pub fn save_in_background<T: Send + Sync + ?Sized + 'static>(
        &mut self,
        folder: &Path,
        snapshot: Snapshot<T>,
    ) {
        self.prepare_and_save(folder, || Ok(snapshot));
    }

    /// As [`save_in_background`](Self::save_in_background), and makes the snapshot there too.
    pub fn prepare_and_save<T: Send + Sync + ?Sized + 'static>(
        &mut self,
        folder: &Path,
        prepare: impl FnOnce() -> Result<Snapshot<T>, String> + Send + 'static,
    ) {
        let (folder, origin) = (folder.to_owned(), self.origin.clone());
        let job: Job = Box::new(move || Finished {
            result: save(&folder, || prepare().map_err(Error::invalid), &origin),
            folder,
        });
        if self.worker.is_none() {
            self.worker = Worker::start();
        }
        let unsent = match &self.worker {
            Some(worker) => worker.jobs.send(job).err().map(|unsent| unsent.0),
            None => Some(job),
        };
        match unsent {
            None => self.running += 1,
            // Without a thread, a slow frame is better than no save.
            Some(job) => self.finished.push_back(job()),
        }
    }

    /// The oldest outcome that has not been returned yet. Never waits.
    pub fn poll(&mut self) -> Option<Finished> {
        self.finished.pop_front().or_else(|| {
            let finished = self.worker.as_ref()?.results.try_recv().ok()?;
            self.running -= 1;
            Some(finished)
        })
    }

    /// Whether [`poll`](Self::poll) has an outcome still to give.
    pub fn is_busy(&self) -> bool {
        self.running > 0 || !self.finished.is_empty()
    }

    /// Waits for the background saves. Their outcomes stay for [`poll`](Self::poll).
    pub fn wait(&mut self) {
        if let Some(worker) = &self.worker {
            let running = std::mem::take(&mut self.running);
            self.finished.extend(worker.results.iter().take(running));
        }
    }

    /// Waits for the background saves, then reads a save, which becomes this saver's world.
    ///
    /// `accept` checks the settings, and its refusal fails the load. A blob that `decode` refuses
    /// is reported and preserved, so refuse unknown kinds too. A failed load changes nothing.
    pub fn load<S, T: Send + Sync + ?Sized + 'static>(
        &mut self,
        folder: &Path,
        accept: impl FnOnce(&World) -> Result<S, String>,
        decode: impl FnMut(&S, &Key, &[u8]) -> Result<Arc<T>, String>,
    ) -> Result<Loaded<S, T>> {
        self.wait();
        let (loaded, origin) = read::load(folder, accept, decode).map_err(|e| e.at(folder))?;
        *lock(&self.origin) = origin;
        Ok(loaded)
    }

    /// Gives `work` the cells of the last save or load, unless a save is being written.
    pub fn with_saved<T>(&mut self, work: impl FnOnce(&mut dyn SavedCells) -> T) -> Option<T> {
        (self.running == 0).then(|| work(&mut *lock(&self.origin)))
    }

    /// Starts a new world, which owns no save and inherits no damaged blobs.
    pub fn forget(&mut self) {
        // Saves that are under way keep the old one.
        self.origin = Arc::default();
    }
}

impl Drop for Saver {
    fn drop(&mut self) {
        if let Some(worker) = self.worker.take() {
            drop(worker.jobs);
            // Saves catch their own panics, so there is nothing to report.
            let _ = worker.thread.join();
        }
    }
}

impl Worker {
    fn start() -> Option<Self> {
        let (jobs, queue) = channel::<Job>();
        let (outcomes, results) = channel();
        let builder = thread::Builder::new().name("worldloom save".into());
        let thread = builder.spawn(move || {
            for job in queue {
                let _ = outcomes.send(job());
            }
        });
        Some(Self {
            jobs,
            results,
            thread: thread.ok()?,
        })
    }
}

fn save<T: Send + Sync + ?Sized + 'static>(
    folder: &Path,
    prepare: impl FnOnce() -> Result<Snapshot<T>>,
    origin: &Mutex<Origin>,
) -> Result<Saved> {
    let attempt = AssertUnwindSafe(|| write::save(folder, &prepare()?, &mut lock(origin)));
    let result = catch_unwind(attempt).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied());
        let cause = format!("internal error: {}", text.unwrap_or("unknown"));
        Err(Error::new(ErrorKind::Other, cause))
    });
    result.map_err(|error| error.at(folder))
}

/// An encoder can panic only before the origin changes, so a poisoned one is still right.
fn lock(origin: &Mutex<Origin>) -> MutexGuard<'_, Origin> {
    origin.lock().unwrap_or_else(PoisonError::into_inner)
}
