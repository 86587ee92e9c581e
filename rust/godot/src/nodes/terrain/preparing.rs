//! Gets an area ready for queries in the background.

use std::sync::Arc;

use godot::global::Error;
use godot::prelude::*;
use worldloom_core::{Area, WORLD_LIMIT};
use worldloom_landscape::Landscape;

use super::TerrainGenerator;
use crate::framework::failure::Failure;
use crate::framework::generator::Generator;
use crate::framework::generator::preparing::Job;

/// The caches hold little more than this.
const MAX_SIDE: f32 = 8192.0;
/// The side of one worker's share.
const PART: f64 = 1024.0;

#[godot_api(secondary)]
impl TerrainGenerator {
    /// Works out the erosion, rivers and settlements of [param area] in the background, and sends
    /// [signal prepared] while this node is in the tree. Queries about it then answer without
    /// waiting. It may be up to 8192 m a side, and loads no chunks.
    #[func]
    fn prepare(&mut self, area: Rect2) -> Error {
        let started = self.refresh().source.last_good().and_then(|world| {
            let jobs = jobs(&world, area)?;
            self.state.own.preparations.start(area, &world, jobs)
        });
        self.state.outcome(started)
    }
}

impl TerrainGenerator {
    pub(super) fn collect_prepared(&mut self) -> Option<()> {
        (!self.state.own.preparations.is_empty()).then_some(())?;
        let world = self.world()?;
        let (area, outcome) = self
            .state
            .own
            .preparations
            .finish(&world, |it| jobs(&world, it))?;
        self.state.logged(outcome);
        let id = self.base().instance_id();
        (self.state.signals).push(id, move |this: Gd<Self>| {
            this.signals().prepared().emit(area)
        });
        Some(())
    }
}

fn jobs(world: &Arc<Landscape>, area: Rect2) -> Result<Vec<Job>, Failure> {
    let corners = [area.position, area.end()].map(|it| glam::dvec2(it.x.into(), it.y.into()));
    let is_sane = corners.iter().all(|it| it.length() < WORLD_LIMIT)
        && area
            .size
            .abs()
            .to_array()
            .iter()
            .all(|side| *side <= MAX_SIDE);
    if !is_sane {
        return Err(Failure::invalid(format!(
            "area: must be finite and at most {MAX_SIDE} m on a side, but is {area}"
        )));
    }
    let whole = Area::around(corners);
    let counts = ((whole.max - whole.min) / PART)
        .ceil()
        .max(glam::DVec2::ONE);
    let job = |index: u32| -> Job {
        let cell = glam::dvec2(
            f64::from(index) % counts.x,
            (f64::from(index) / counts.x).floor(),
        );
        let min = whole.min + cell * PART;
        let (world, part) = (world.clone(), Area::new(min, (min + PART).min(whole.max)));
        Box::new(move |cancel| world.prepare(part, cancel))
    };
    Ok((0..counts.element_product() as u32).map(job).collect())
}
