//! The threads that all generators share.

use std::any::Any;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use thread_priority::ThreadPriority;
#[cfg(not(any(target_os = "linux", target_os = "android")))]
use thread_priority::set_current_thread_priority as set_priority;

/// The last thread works only on a job at least this urgent, or while this many wait. Otherwise its
/// core is left to the game, whose frames a worker would now and then interrupt for milliseconds.
const PRESSING_PRIORITY: f32 = 48.0;
const PRESSING_BACKLOG: usize = 48;

/// A pool that always starts the most urgent job of all its queues.
///
/// Dropping the last that shares the threads waits for them, since a library must not be unloaded
/// while they run its code.
pub struct Workers {
    threads: Arc<Threads>,
    is_paused: Arc<AtomicBool>,
}

struct Threads {
    /// `None` once stopped, or if there are no threads.
    pool: Mutex<Option<(rayon::ThreadPool, Vec<JoinHandle<()>>)>>,
    board: Arc<Mutex<Board>>,
    are_absent: bool,
}

/// Jobs in order of urgency.
pub(crate) trait Queue: Send + Sync {
    /// The priority of the next job, where lower is sooner, and how many wait.
    fn waiting(&self) -> Option<(f32, usize)>;
    fn run_next(&self);
}

#[derive(Default)]
struct Board {
    /// Each with whether it is paused.
    queues: Vec<(Weak<dyn Queue>, Arc<AtomicBool>)>,
    busy_threads: usize,
}

impl Workers {
    /// With `None`, one thread for each core. With 0, jobs wait for [`pump`](Self::pump).
    pub fn new(thread_count: Option<usize>) -> io::Result<Self> {
        if thread_count == Some(0) {
            return Ok(Self::of(None));
        }
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let mut threads = Vec::new();
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(thread_count.unwrap_or_else(cores))
            .spawn_handler(|worker| {
                let builder = thread::Builder::new().name(format!("worldloom {}", worker.index()));
                threads.push(builder.spawn(|| {
                    yield_to_the_game();
                    worker.run();
                })?);
                Ok(())
            })
            .build()
            .map_err(io::Error::other)?;
        Ok(Self::of(Some((pool, threads))))
    }

    fn of(pool: Option<(rayon::ThreadPool, Vec<JoinHandle<()>>)>) -> Self {
        let threads = Threads {
            are_absent: pool.is_none(),
            pool: Mutex::new(pool),
            board: Arc::default(),
        };
        Self {
            threads: Arc::new(threads),
            is_paused: Arc::default(),
        }
    }

    /// Where there are no threads, runs jobs on this one for about `time`, and at least one job.
    pub fn pump(&self, time: Duration) {
        if !self.threads.are_absent {
            return;
        }
        let start = Instant::now();
        // This stands in for a thread, which counts itself as idle when it finds no job.
        lock(&self.threads.board).busy_threads = 1;
        while let Some(queue) = most_urgent(&self.threads.board, 1) {
            queue.run_next();
            if start.elapsed() >= time {
                break;
            }
        }
    }

    /// The same threads, for work that can be paused by itself.
    pub fn share(&self) -> Self {
        Self {
            threads: self.threads.clone(),
            is_paused: Arc::default(),
        }
    }

    /// While paused, none of its jobs is started. Those that are running go on to their end.
    pub fn set_paused(&self, is_paused: bool) {
        if self.is_paused.swap(is_paused, Ordering::Relaxed) && !is_paused {
            self.wake(usize::MAX);
        }
    }

    pub fn is_paused(&self) -> bool {
        self.is_paused.load(Ordering::Relaxed)
    }

    /// Waits for the running jobs and ends the threads, even if a leaked node still holds the pool.
    pub fn stop(&self) {
        self.threads.stop();
    }

    pub(crate) fn add_queue(&self, queue: Weak<dyn Queue>) {
        let mut board = lock(&self.threads.board);
        board.queues.retain(|(queue, _)| queue.strong_count() > 0);
        board.queues.push((queue, self.is_paused.clone()));
    }

    /// Sets idle threads to work on `job_count` waiting jobs.
    pub(crate) fn wake(&self, job_count: usize) {
        let Some((pool, threads)) = &*lock(&self.threads.pool) else {
            return;
        };
        let mut board = lock(&self.threads.board);
        let woken = job_count.min(threads.len() - board.busy_threads);
        board.busy_threads += woken;
        drop(board);
        for _ in 0..woken {
            let (board, thread_count) = (self.threads.board.clone(), threads.len());
            pool.spawn(move || {
                while let Some(queue) = most_urgent(&board, thread_count) {
                    queue.run_next();
                }
            });
        }
    }
}

impl Threads {
    fn stop(&self) {
        lock(&self.board).queues.clear();
        let Some((pool, threads)) = lock(&self.pool).take() else {
            return;
        };
        drop(pool);
        for thread in threads {
            // Jobs catch their own panics, so there is nothing to report.
            let _ = thread.join();
        }
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        self.stop();
    }
}

/// Counts the calling thread as idle if there is nothing to do, under the lock that `wake` takes.
fn most_urgent(board: &Mutex<Board>, thread_count: usize) -> Option<Arc<dyn Queue>> {
    let mut board = lock(board);
    let queues = board.queues.iter();
    let queues = queues.filter(|(_, is_paused)| !is_paused.load(Ordering::Relaxed));
    let mut backlog = 0;
    let waiting = queues.filter_map(|(queue, _)| {
        let queue = queue.upgrade()?;
        let (priority, count) = queue.waiting()?;
        backlog += count;
        Some((priority, queue))
    });
    let best = waiting.min_by(|a, b| a.0.total_cmp(&b.0));
    let is_last = thread_count > 1 && board.busy_threads == thread_count;
    let best = best.filter(|(priority, _)| {
        !is_last || *priority <= PRESSING_PRIORITY || backlog >= PRESSING_BACKLOG
    });
    if best.is_none() {
        board.busy_threads -= 1;
    }
    best.map(|(_, queue)| queue)
}

/// With a worker on every core, the game's own threads must win when they wake.
fn yield_to_the_game() {
    if let Ok(below_normal) = 25.try_into() {
        // Where the system refuses, frames are only less even.
        let _ = set_priority(ThreadPriority::Crossplatform(below_normal));
    }
}

/// Linux lets a thread of any priority take the core of the one that wakes it, unless it is a batch.
#[cfg(any(target_os = "linux", target_os = "android"))]
fn set_priority(priority: ThreadPriority) -> Result<(), thread_priority::Error> {
    use thread_priority::{NormalThreadSchedulePolicy, ThreadSchedulePolicy, thread_native_id};
    let batch = ThreadSchedulePolicy::Normal(NormalThreadSchedulePolicy::Batch);
    thread_priority::set_thread_priority_and_policy(thread_native_id(), priority, batch)
}

/// No code that can panic runs under these locks, so a poisoned one is still consistent.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The text of a caught panic.
pub fn panic_message(payload: &(dyn Any + Send)) -> String {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let text = text.or(payload.downcast_ref::<&str>().copied());
    format!("internal error: {}", text.unwrap_or("unknown"))
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Waiting(f32, usize);

    impl Queue for Waiting {
        fn waiting(&self) -> Option<(f32, usize)> {
            Some((self.0, self.1))
        }

        fn run_next(&self) {}
    }

    fn takes_a_job(waiting: Waiting, busy_threads: usize, thread_count: usize) -> bool {
        let queue: Arc<dyn Queue> = Arc::new(waiting);
        let board = Mutex::new(Board {
            queues: vec![(Arc::downgrade(&queue), Arc::default())],
            busy_threads,
        });
        most_urgent(&board, thread_count).is_some()
    }

    #[test]
    fn the_last_core_is_left_to_the_game_unless_work_presses() {
        assert!(!takes_a_job(Waiting(500.0, 3), 2, 2));
        assert!(takes_a_job(Waiting(10.0, 3), 2, 2));
        assert!(takes_a_job(Waiting(500.0, 100), 2, 2));
        assert!(takes_a_job(Waiting(500.0, 3), 1, 2));
        assert!(takes_a_job(Waiting(500.0, 3), 1, 1));
    }
}
