//! Makes a world on the workers, for a generator whose worlds take long to make.

use std::sync::Arc;

use worldloom_settings::Problem;
use worldloom_stream::{Chunks, Step, Wish, Workers};

use super::{DisplayOf, Generator, WorldOf};
use crate::framework::settings::Assets;

pub type Outcome<G> = Result<Arc<WorldOf<G>>, Problem>;
pub type Job<G> = Box<dyn Fn() -> Outcome<G> + Send + Sync>;

/// Properties that have been read, and whose world is not there yet.
pub struct Planning<G: Generator> {
    pub settings: G::Settings,
    pub display: DisplayOf<G>,
    pub assets: Assets,
    job: Chunks<(), Outcome<G>, ()>,
}

impl<G: Generator> Planning<G> {
    pub fn start(
        job: Job<G>,
        workers: Arc<Workers>,
        settings: G::Settings,
        display: DisplayOf<G>,
        assets: Assets,
    ) -> Self {
        let mut chunks = Chunks::new(workers);
        chunks.restart(move |(), _| Ok(job()));
        chunks.want(&[Wish {
            key: (),
            priority: 0.0,
        }]);
        Self {
            settings,
            display,
            assets,
            job: chunks,
        }
    }

    pub fn outcome(&mut self) -> Option<Outcome<G>> {
        match self.job.next_step()? {
            Step::Load { built, .. } => Some(built),
            Step::Failed(message) => Some(Err(Problem::new(message))),
            Step::Unload { .. } => None,
        }
    }
}
