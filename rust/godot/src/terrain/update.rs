//! Drives a generator's chunks: in each frame, or to the end at once.
//!
//! Adding a node runs other people's signal handlers, which may call back into the generator. So
//! the view is taken out of the generator while it works, and no borrow is held meanwhile.

use std::sync::Arc;
use std::time::{Duration, Instant};

use godot::classes::Engine;
use godot::global::Error;
use godot::prelude::*;
use worldloom_stream::{Budget, StreamerSettings};
use worldloom_terrain::scatter::{InstanceId, Removed};

use super::TerrainGenerator;
use super::view::{Event, Plan, View};
use super::world::World;
use crate::failure::Failure;
use crate::progress::{Progress, Signals};
use crate::streamer::{ChunkStreamer, StreamQueries, Streamed, Viewers};
use crate::workers;

/// The least that a frame may spend until the first view is complete.
const FIRST_VIEW_BUDGET: Duration = Duration::from_millis(12);

#[derive(Default)]
pub struct State {
    pub world: World,
    pub last_error: String,
    /// The parent of all chunks, until the view takes it.
    pub root: Option<Gd<Node3D>>,
    pub removed: Arc<Removed>,
    pub warnings: Vec<String>,
    /// Instances removed or restored since the view last heard.
    edited: Vec<InstanceId>,
    view: Option<Box<View>>,
    /// The last good settings of the streamer.
    streaming: Option<StreamerSettings>,
    /// What is wrong with the settings; it is reported once.
    failure: Option<Failure>,
    progress: Progress,
    signals: Signals,
    frame_time: Duration,
}

impl State {
    pub fn restart(&mut self) {
        self.world.reader.forget_images();
        self.world.is_suspect = true;
        self.failure = None;
        self.progress.start();
    }

    pub fn remove(&mut self, id: InstanceId) {
        Arc::make_mut(&mut self.removed).insert(id);
        self.edited.push(id);
    }

    pub fn restore(&mut self, id: InstanceId) -> bool {
        self.edited.push(id);
        Arc::make_mut(&mut self.removed).remove(&id)
    }

    fn fail(&mut self, generator: godot::obj::InstanceId, message: &str) {
        // The editor shows it as a configuration warning, and a dragged slider would flood its log.
        if !Engine::singleton().is_editor_hint() {
            godot_error!("TerrainGenerator: {message}");
        }
        self.last_error = message.into();
        self.progress.fail(generator, message, &mut self.signals);
    }
}

pub fn run_frame(mut this: Gd<TerrainGenerator>) {
    let start = Instant::now();
    let mut budget = {
        let state = &this.bind().state;
        let milliseconds = state.streaming.clone().unwrap_or_default().frame_budget_ms;
        let least = if state.progress.is_first_view() {
            FIRST_VIEW_BUDGET
        } else {
            Duration::ZERO
        };
        Budget::new(Duration::from_secs_f32(milliseconds / 1e3).max(least))
    };
    with_view(&mut this, |view| view.work(&mut budget));
    this.bind_mut().state.frame_time = start.elapsed();
    announce(this);
}

/// Blocks until the view is complete.
pub fn finish(mut this: Gd<TerrainGenerator>) -> Error {
    let mut work = |view: &mut View| {
        let mut broken = None;
        while !view.is_idle() {
            view.work(&mut Budget::new(Duration::from_secs(1)));
            broken = view.first_failure().or(broken.take());
            std::thread::sleep(Duration::from_micros(200));
        }
        broken.map_or(Ok(()), |message| Err(Failure::new(Error::FAILED, message)))
    };
    let busy = || {
        Err(Failure::new(
            Error::ERR_BUSY,
            "generate_now was called while chunks were being added",
        ))
    };
    let finished = with_view(&mut this, &mut work).unwrap_or_else(busy);
    let code = {
        let mut generator = this.bind_mut();
        let result = generator.state.failure.clone().map_or(finished, Err);
        generator.outcome(result)
    };
    announce(this);
    code
}

pub fn is_endless(generator: &Gd<TerrainGenerator>) -> bool {
    let streamer = ChunkStreamer::of(generator.upcast_ref());
    streamer.is_some_and(|streamer| streamer.bind().is_endless())
}

/// Brings the view up to date with the settings and the viewers, and runs `work` on it. Gives
/// `None` if there has been no good world, or if the view is already at work further up the stack.
fn with_view<T>(this: &mut Gd<TerrainGenerator>, work: impl FnOnce(&mut View) -> T) -> Option<T> {
    let id = this.instance_id();
    let streamer = ChunkStreamer::of(this.upcast_ref());
    let plan = this.bind_mut().plan(streamer.as_ref())?;
    let (mut view, edited) = {
        let state = &mut this.bind_mut().state;
        (state.view.take()?, std::mem::take(&mut state.edited))
    };
    let has_changed = view.follow(
        plan,
        &edited,
        ChunkStreamer::viewers(streamer.as_ref(), &this.clone().upcast()),
    );
    let result = work(&mut view);

    let state = &mut this.bind_mut().state;
    if has_changed && state.failure.is_none() {
        state.progress.start();
    }
    for event in view.take_events() {
        let (name, bounds) = match event {
            Event::Loaded(bounds) => ("chunk_loaded", bounds),
            Event::Unloaded(bounds) => ("chunk_unloaded", bounds),
            Event::Failed(message) => {
                state.fail(id, &message);
                continue;
            }
        };
        if let Some(streamer) = &streamer {
            state.signals.push(
                streamer.instance_id_unchecked(),
                name,
                &[bounds.to_variant()],
            );
        }
    }
    state
        .progress
        .advance(id, view.progress(), &mut state.signals);
    state.view = Some(view);
    Some(result)
}

fn announce(mut this: Gd<TerrainGenerator>) {
    if Engine::singleton().is_editor_hint() && this.bind_mut().refresh_warnings() {
        this.update_configuration_warnings();
    }
    let signals = std::mem::take(&mut this.bind_mut().state.signals);
    signals.emit();
}

impl TerrainGenerator {
    /// What should be built: the last good settings of the generator and of its streamer.
    fn plan(&mut self, streamer: Option<&Gd<ChunkStreamer>>) -> Option<Plan> {
        let id = self.base().instance_id();
        let state = &mut self.state;
        state.world.refresh(&self.store);
        let mut failure = state.world.problem.clone().map(Failure::from);
        match streamer
            .map(|streamer| streamer.bind().settings())
            .transpose()
        {
            Ok(streaming) => state.streaming = streaming,
            Err(problem) => {
                state.streaming.get_or_insert_default();
                failure = failure.or(Some(problem.into()));
            }
        }
        if let Some(root) = &state.root {
            match workers::shared() {
                Ok(workers) => {
                    (state.view, state.root) = (Some(Box::new(View::new(root, &workers))), None)
                }
                Err(refusal) => failure = Some(refusal),
            }
        }
        if state.failure != failure {
            match &failure {
                Some(failure) => state.fail(id, &failure.message),
                None => state.progress.start(),
            }
            state.failure = failure;
        }
        Some(Plan {
            world: state.world.good.clone()?,
            streaming: state.streaming.clone(),
            removed: state.removed.clone(),
        })
    }

    /// Returns whether they have changed.
    fn refresh_warnings(&mut self) -> bool {
        let state = &mut self.state;
        let mut warnings: Vec<String> = state
            .failure
            .iter()
            .map(|failure| failure.message.clone())
            .collect();
        warnings.extend(
            state
                .world
                .good
                .iter()
                .flat_map(|good| good.terrain.warnings()),
        );
        std::mem::replace(&mut state.warnings, warnings) != state.warnings
    }
}

#[godot_dyn]
impl Streamed for TerrainGenerator {
    fn queries(&self) -> Box<dyn StreamQueries> {
        Box::new(self.to_gd())
    }
}

impl StreamQueries for Gd<TerrainGenerator> {
    fn is_ready_at(&self, global_position: Vector3) -> bool {
        let Some(position) = Viewers::to_local(&self.clone().upcast(), global_position) else {
            return false;
        };
        with_view(&mut self.clone(), |view| view.is_solid_at(position)).unwrap_or(false)
    }

    fn is_idle(&self) -> bool {
        // Refused settings leave nothing to wait for.
        with_view(&mut self.clone(), |view| view.is_idle())
            .unwrap_or_else(|| self.bind().state.world.good.is_none())
    }

    fn stats(&self) -> VarDictionary {
        let mut stats = with_view(&mut self.clone(), |view| view.stats()).unwrap_or_default();
        stats.set("frame_ms", self.bind().state.frame_time.as_secs_f64() * 1e3);
        stats
    }
}
