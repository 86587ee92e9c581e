//! Runs the ticks of liquids and falling blocks on a worker, and makes their changes as edits.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use godot::classes::Engine;
use godot::prelude::*;
use worldloom_stream::Task;
use worldloom_voxel::flow::{Pace, Scope, Simulation, TICKS_A_SECOND, Tick};
use worldloom_voxel::{EditedWorld, Kind};

use super::VoxelWorld;
use crate::framework::editing::Editable;
use crate::framework::failure::Failure;
use crate::framework::generator::Generator;
use crate::framework::generator::query::is_on_main_thread;
use crate::framework::generator::update::announce;
use crate::framework::streamer::ChunkStreamer;
use crate::framework::workers;
use crate::render::voxel::{to_godot, with_edits};

const MAX_TICKS_AT_ONCE: i64 = 100_000;
/// After the chunks that an edit nearby waits for.
const PRIORITY: f32 = 40.0;

#[derive(Default)]
pub struct Simulating {
    shared: Arc<Mutex<Shared>>,
    task: Option<Task<()>>,
    /// Ticks that are owed.
    due: f32,
    /// Of the edits that it has seen. A load starts it afresh.
    epoch: u64,
}

#[derive(Default)]
struct Shared {
    simulation: Simulation,
    /// It must be applied before the next is worked out.
    tick: Option<Tick>,
}

#[godot_api(secondary)]
impl VoxelWorld {
    /// Runs up to [param ticks] tenths of a second of flowing and falling at once, even while
    /// [member simulation_enabled] is off. Returns whether all near the viewers has come to rest.
    #[func(gd_self)]
    fn simulate(mut this: Gd<Self>, #[opt(default = 1)] ticks: i64) -> bool {
        if !(0..=MAX_TICKS_AT_ONCE).contains(&ticks) {
            let cause = format!("ticks: must be from 0 to {MAX_TICKS_AT_ONCE}, but is {ticks}");
            return this
                .bind_mut()
                .state
                .logged(Err(Failure::invalid(cause)))
                .unwrap_or(false);
        }
        if this.upcast_ref::<Node>().is_inside_tree()
            && !is_on_main_thread("VoxelWorld", "simulate")
        {
            return false;
        }
        let mut is_at_rest = false;
        for _ in 0..ticks {
            let Some((scope, pace)) = prepare(&mut this) else {
                break;
            };
            let mut node = this.bind_mut();
            // A job that is under way keeps the old lock, and what it finds is found again.
            if node.state.own.simulating.task.take().is_some() {
                node.state.own.simulating.shared = Arc::default();
            }
            let (shared, world) = (
                node.state.own.simulating.shared.clone(),
                node.edited_world(),
            );
            let tick = world.map(|world| lock(&shared).simulation.tick(&world, &scope, pace));
            is_at_rest = tick.as_ref().is_none_or(|it| it.is_at_rest);
            tick.into_iter().for_each(|tick| node.apply_tick(tick));
            drop(node);
            announce(this.clone());
            if !this.is_instance_valid() || (is_at_rest && pace.tick_chance == 0.0) {
                break;
            }
        }
        is_at_rest
    }
}

/// Returns whether the node is still there.
pub fn update(this: &mut Gd<VoxelWorld>) -> bool {
    if !this.bind_mut().is_simulating() {
        return true;
    }
    let is_due = {
        let mut node = this.bind_mut();
        let seconds = node.base().get_process_delta_time() as f32;
        let own = &mut node.state.own.simulating;
        own.due = (own.due + seconds * TICKS_A_SECOND).min(2.0);
        if let Some(outcome) = own.task.as_mut().and_then(Task::finish) {
            own.task = None;
            let tick = lock(&own.shared).tick.take();
            node.state.logged(outcome.map_err(Failure::invalid));
            tick.into_iter().for_each(|tick| node.apply_tick(tick));
        }
        let own = &node.state.own.simulating;
        own.task.is_none() && own.due >= 1.0
    };
    if let Some(((scope, pace), workers)) = is_due
        .then(|| prepare(this).zip(workers::shared().ok()))
        .flatten()
    {
        let mut node = this.bind_mut();
        let (world, own) = (node.edited_world(), &mut node.state.own.simulating);
        let shared = own.shared.clone();
        own.due -= 1.0;
        own.task = Some(Task::start(workers, PRIORITY, move |_| {
            let mut shared = lock(&shared);
            shared.tick = world
                .as_ref()
                .map(|world| shared.simulation.tick(world, &scope, pace));
            Ok(())
        }));
    }
    announce(this.clone());
    this.is_instance_valid()
}

fn prepare(this: &mut Gd<VoxelWorld>) -> Option<(Scope, Pace)> {
    let streamer = this.bind_mut().refresh().source.streamer();
    let viewers = ChunkStreamer::viewers(streamer.as_ref(), &this.clone().upcast::<Node3D>());
    let is_heard = this.upcast_ref::<Node>().has_connections("block_ticked");
    let node = this.bind();
    let good = node.state.source.good.as_ref()?;
    let (display, side) = (&good.display, f64::from(good.world.settings().block_size));
    let places = viewers
        .standing
        .iter()
        .map(|it| (it / side).floor().as_ivec3());
    let has_ticks = is_heard && good.world.palette().any(|kind| kind.ticks);
    let pace = Pace {
        max_changes: display.max_moving_blocks as usize,
        tick_chance: f32::from(u8::from(has_ticks))
            / (TICKS_A_SECOND * display.random_tick_interval),
    };
    Some((
        Scope::new(places, display.simulation_distance, streamer.is_none()),
        pace,
    ))
}

impl VoxelWorld {
    fn is_simulating(&mut self) -> bool {
        let (own, good) = (&mut self.state.own, self.state.source.good.as_ref());
        let epoch = own.editing.sharing.epoch;
        let is_on = good.is_some_and(|it| {
            it.display.simulation_enabled
                && it
                    .world
                    .palette()
                    .any(|kind: &Kind| kind.is_loose() || kind.ticks)
        }) && own.editing.sharing.steps.is_none()
            && !Engine::singleton().is_editor_hint();
        if own.simulating.epoch != epoch || (!is_on && own.simulating.task.is_some()) {
            own.simulating = Simulating {
                epoch,
                ..Simulating::default()
            };
        }
        is_on && self.base().is_inside_tree() && self.base().can_process()
    }

    fn apply_tick(&mut self, tick: Tick) {
        let Ok(generated) = self.state.source.last_good() else {
            return;
        };
        let mut world: EditedWorld = with_edits(&generated, &self.state.edits);
        let areas = tick.apply(&mut world);
        if !areas.is_empty() {
            self.state.edits.played = world.edits;
            // Cells far apart must not be taken for one area.
            areas.chunks(64).for_each(|some| self.note_changes(some));
        }
        let id = self.base().instance_id();
        for (at, block) in tick.ticked {
            self.state.signals.push(id, move |mut this: Gd<Self>| {
                // It may have been dug since.
                if this
                    .bind_mut()
                    .edited_world()
                    .is_some_and(|world| world.block(at) == block)
                {
                    this.signals()
                        .block_ticked()
                        .emit(to_godot(at), i64::from(block));
                }
            });
        }
    }
}

fn lock(shared: &Mutex<Shared>) -> MutexGuard<'_, Shared> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
