//! The objects of a terrain.

use godot::prelude::*;
use worldloom_landscape::scatter::InstanceId;
use worldloom_objects::{Entry, Ledger, Ledgers, ObjectId};

use super::TerrainGenerator;
use super::queries::TerrainSampler;
use crate::framework::editing::{Editable, sharing};
use crate::framework::failure::Failure;
use crate::framework::generator::sampler::{HasSampler, Sampled};
use crate::framework::objects::api::{declare_object_queries, declare_objects};
use crate::framework::objects::{Census, Counted, Keeper, Populated};
use crate::render::terrain::objects::ledgers_of;

declare_objects!(TerrainGenerator, Rect2);
declare_object_queries!(TerrainSampler, Rect2);

impl Populated for TerrainGenerator {
    fn take_census(&mut self) -> Result<Census, Failure> {
        Ok(self.take_snapshot()?.census())
    }

    fn open_ledgers(&mut self) -> Ledgers {
        match self.editing().design.is_open {
            true => Ledgers::new(&self.state.edits.designed.objects, &Ledger::default()),
            false => ledgers_of(&self.state.edits),
        }
    }

    fn write(&mut self, entry: Entry) {
        entry.write_to(&mut self.active_layer().objects);
        sharing::end_step(self);
    }

    fn keeper(&mut self) -> &mut Keeper {
        &mut self.state.own.keeper
    }

    fn set_felled(&mut self, id: ObjectId, is_felled: bool) -> bool {
        let changed = self.active_layer().set_felled(InstanceId(id.0), is_felled);
        self.note_changes(changed.as_slice());
        changed.is_some()
    }
}

impl Counted for TerrainSampler {
    fn census(this: &Gd<Self>) -> Result<Census, Failure> {
        Ok(Self::snapshot(this)?.census())
    }

    fn log<T>(this: &Gd<Self>, result: Result<T, Failure>) -> Option<T> {
        Self::logged(this, result)
    }
}
