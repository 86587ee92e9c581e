//! Areas that the workers get ready, so that later queries about them do not wait.

use std::collections::VecDeque;
use std::sync::{Arc, Weak};

use godot::global::Error;
use worldloom_core::{Cancel, Cancelled};
use worldloom_stream::Task;

use crate::framework::failure::Failure;
use crate::framework::workers;

/// They wait for the ground that is nearer than this.
const PRIORITY: f32 = 200.0;
const MAX_WAITING: usize = 64;

/// One part of the work, which any worker may take.
pub type Job = Box<dyn Fn(&Cancel) -> Result<(), Cancelled> + Send + Sync>;

/// Areas of kind `A`, in a world `W`.
pub struct Preparations<A, W>(VecDeque<(A, Weak<W>, Vec<Task<()>>)>);

impl<A, W> Default for Preparations<A, W> {
    fn default() -> Self {
        Self(VecDeque::new())
    }
}

impl<A: Copy, W> Preparations<A, W> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn start(&mut self, area: A, world: &Arc<W>, jobs: Vec<Job>) -> Result<(), Failure> {
        if self.0.len() >= MAX_WAITING {
            let message = format!("{MAX_WAITING} areas are being prepared already");
            return Err(Failure::new(Error::ERR_BUSY, message));
        }
        self.0
            .push_back((area, Arc::downgrade(world), tasks(jobs)?));
        Ok(())
    }

    /// The oldest area, once it is ready. Its work starts over if the world has changed.
    pub fn finish(
        &mut self,
        world: &Arc<W>,
        jobs_of: impl Fn(A) -> Result<Vec<Job>, Failure>,
    ) -> Option<(A, Result<(), Failure>)> {
        let (area, known, running) = self.0.front_mut()?;
        let mut outcome = Ok(());
        if !known.ptr_eq(&Arc::downgrade(world)) {
            *known = Arc::downgrade(world);
            outcome = jobs_of(*area).and_then(tasks).map(|new| *running = new);
        }
        running.retain_mut(|task| match task.finish() {
            Some(Err(message)) => {
                outcome = Err(Failure::new(Error::FAILED, message));
                false
            }
            ended => ended.is_none(),
        });
        (running.is_empty() || outcome.is_err()).then_some(())?;
        Some((self.0.pop_front()?.0, outcome))
    }
}

fn tasks(jobs: Vec<Job>) -> Result<Vec<Task<()>>, Failure> {
    let workers = workers::shared()?;
    let start = |job| Task::start(workers.clone(), PRIORITY, job);
    Ok(jobs.into_iter().map(start).collect())
}
