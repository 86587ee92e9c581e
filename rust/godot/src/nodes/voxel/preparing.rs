//! Gets a box of blocks ready for queries in the background.

use std::sync::Arc;

use godot::global::Error;
use godot::prelude::*;
use worldloom_voxel::{BlockBox, MAX_COORDINATE, World};

use super::VoxelWorld;
use crate::framework::convert::point;
use crate::framework::failure::Failure;
use crate::framework::generator::Generator;
use crate::framework::generator::preparing::Job;

#[godot_api(secondary)]
impl VoxelWorld {
    /// Generates the blocks of [param area], which counts in blocks, in the background, and sends
    /// [signal prepared] while this node is in the tree. [method get_block] and [method raycast]
    /// then find them ready. It may hold up to 128³ blocks, and loads no chunks.
    #[func]
    fn prepare(&mut self, area: Aabb) -> Error {
        let started = self.refresh().source.last_good().and_then(|world| {
            let jobs = jobs(&world, area)?;
            self.state.own.preparations.start(area, &world, jobs)
        });
        self.state.outcome(started)
    }
}

impl VoxelWorld {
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

fn jobs(world: &Arc<World>, area: Aabb) -> Result<Vec<Job>, Failure> {
    let [min, max] = [area.abs().position, area.abs().end()].map(point);
    let is_sane = min.length().max(max.length()) < MAX_COORDINATE.into()
        && (max - min).max(glam::DVec3::ONE).element_product() <= World::MAX_PREPARED;
    if !(area.is_finite() && is_sane) {
        return Err(Failure::invalid(format!(
            "area: must be finite and hold at most {} blocks, but is {area}",
            World::MAX_PREPARED
        )));
    }
    let (world, blocks) = (
        world.clone(),
        BlockBox::new(min.floor().as_ivec3(), max.ceil().as_ivec3()),
    );
    Ok(vec![Box::new(move |cancel| world.prepare(blocks, cancel))])
}
