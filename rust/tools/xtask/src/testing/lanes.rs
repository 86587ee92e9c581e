//! Runs two Godot processes at a time, since one spends much of its time waiting for frames.
//!
//! Each lane has a project and a home folder of its own, because a run writes into both.

use std::sync::{Mutex, PoisonError};
use std::thread;

use anyhow::Result;

use super::exit;
use super::in_engine::Suite;
use super::tally::Tally;
use crate::engine::assembled::Assembled;
use crate::engine::project::Project;
use crate::setup::godot::Godot;
use crate::workspace::Workspace;

pub enum Job {
    Suite(Suite),
    ExitScript(String),
}

pub fn run(workspace: &Workspace, mut jobs: Vec<Job>, tally: &Tally) -> Result<()> {
    if jobs.is_empty() {
        return Ok(());
    }
    let godot = Godot::find()?;
    let first = Assembled::prepare(workspace, godot.clone(), "test")?;
    let wants_second = jobs.len() >= JOBS_WORTH_A_LANE
        && thread::available_parallelism().is_ok_and(|count| count.get() > 1);
    // Only the first lane can take these, so it starts with them.
    jobs.sort_by_key(|job| !job.opens_window());
    let jobs = Mutex::new(jobs);
    thread::scope(|scope| {
        if wants_second {
            scope.spawn(|| {
                let outcome = Assembled::prepare(workspace, godot, "test-2")
                    .and_then(|second| work(&second.project, &jobs, false, tally));
                if outcome.is_err() {
                    tally.record("the second lane", outcome);
                }
            });
        }
        work(&first.project, &jobs, true, tally)
    })
}

/// A second project has to be imported first.
const JOBS_WORTH_A_LANE: usize = 12;

/// Two windows would take the focus from each other, and a software renderer uses every core.
fn work(
    project: &Project,
    jobs: &Mutex<Vec<Job>>,
    may_open_window: bool,
    tally: &Tally,
) -> Result<()> {
    let next = || {
        let mut jobs = jobs.lock().unwrap_or_else(PoisonError::into_inner);
        let index = jobs
            .iter()
            .position(|job| may_open_window || !job.opens_window())?;
        Some(jobs.remove(index))
    };
    while let Some(job) = next() {
        job.run(project, tally)?;
    }
    Ok(())
}

impl Job {
    fn opens_window(&self) -> bool {
        matches!(self, Self::Suite(suite) if suite.opens_window())
    }

    fn run(&self, project: &Project, tally: &Tally) -> Result<()> {
        match self {
            Self::Suite(suite) => suite.run(project, tally)?,
            Self::ExitScript(script) => tally.record(script, exit::run(project, script)),
        }
        Ok(())
    }
}
