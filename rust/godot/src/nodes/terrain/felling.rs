//! Taking away trees and rocks, and bringing them back.

use std::collections::BTreeSet;

use godot::prelude::*;
use worldloom_landscape::scatter::InstanceId;
use worldloom_objects::ObjectId;

use super::TerrainGenerator;
use super::queries::{Snapshot, standing};
use crate::framework::generator::sampler::HasSampler;
use crate::framework::generator::update::announce;
use crate::framework::objects::Populated;

#[godot_api(secondary)]
impl TerrainGenerator {
    /// Takes away the instance with this `id` and its collision. Like a brush, it is an edit, and
    /// is saved. Returns whether it was there.
    #[func(gd_self)]
    fn remove_instance(this: Gd<Self>, id: i64) -> bool {
        set_felled(this, InstanceId(id), true)
    }

    /// The ids that [method remove_instance] has taken away.
    #[func]
    fn get_removed_instances(&mut self) -> PackedInt64Array {
        let layers = &self.state.edits;
        let ids = layers.designed.felled().chain(layers.played.felled());
        BTreeSet::from_iter(ids.map(|id| id.0))
            .into_iter()
            .collect()
    }

    /// Brings back an instance that was removed. Returns whether it had been. Players cannot bring
    /// back one that the design removed.
    #[func(gd_self)]
    fn restore_instance(this: Gd<Self>, id: i64) -> bool {
        set_felled(this, InstanceId(id), false)
    }
}

fn set_felled(mut this: Gd<TerrainGenerator>, id: InstanceId, is_felled: bool) -> bool {
    let has_changed = {
        let mut node = this.bind_mut();
        let is_standing = |world: Snapshot| !standing(&world, id.area()).is_empty();
        if is_felled && !node.take_snapshot().is_ok_and(is_standing) {
            return false;
        }
        node.set_felled(ObjectId(id.0), is_felled)
    };
    announce(this);
    has_changed
}
