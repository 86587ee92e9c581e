//! The objects of a block world.

use godot::prelude::*;
use worldloom_objects::{Entry, Ledger, Ledgers};

use super::VoxelWorld;
use super::queries::VoxelWorldSampler;
use crate::framework::editing::{Editable, sharing};
use crate::framework::failure::Failure;
use crate::framework::generator::sampler::{HasSampler, Sampled};
use crate::framework::objects::api::{declare_object_queries, declare_objects};
use crate::framework::objects::{Census, Counted, Keeper, Populated};
use crate::render::voxel::objects::census;

declare_objects!(VoxelWorld, Aabb);
declare_object_queries!(VoxelWorldSampler, Aabb);

impl Populated for VoxelWorld {
    fn take_census(&mut self) -> Result<Census, Failure> {
        Ok(census(&self.take_snapshot()?))
    }

    fn open_ledgers(&mut self) -> Ledgers {
        let designed = self.state.edits.designed.objects.clone();
        match self.editing().design.is_open {
            true => Ledgers::new(&designed, &Ledger::default()),
            false => Ledgers::new(&self.state.edits.played.objects, &designed),
        }
    }

    fn write(&mut self, entry: Entry) {
        entry.write_to(&mut self.active_layer().objects);
        sharing::end_step(self);
    }

    fn keeper(&mut self) -> &mut Keeper {
        &mut self.state.own.keeper
    }
}

impl Counted for VoxelWorldSampler {
    fn census(this: &Gd<Self>) -> Result<Census, Failure> {
        Ok(census(&Self::snapshot(this)?))
    }

    fn log<T>(this: &Gd<Self>, result: Result<T, Failure>) -> Option<T> {
        Self::logged(this, result)
    }
}
