//! The cut and the doors of a building.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use worldloom_building::{Cut, Premises};

use super::BuildingView;
use crate::framework::generator::Snapshot;

/// What a game or the editor has changed. None of it is saved with the scene.
#[derive(Clone, Default)]
pub struct Changes {
    pub cut: Cut,
    pub objects: worldloom_objects::Ledger<()>,
    /// Its id, if it is part of a town.
    pub id: Option<godot::builtin::Vector3i>,
    /// Whether its meshes need second UVs, for lightmaps.
    pub is_baked: bool,
    /// Whether each door that has been moved is open.
    pub doors: Arc<FxHashMap<usize, bool>>,
    /// The plan that those doors belong to.
    pub plan: Option<Arc<worldloom_floorplan::Plan>>,
}

pub enum Change {
    Cut,
    Door(usize),
}
impl Changes {
    pub fn is_open(&self, settings: &Snapshot<BuildingView>, door: usize) -> bool {
        let building = &settings.world;
        if building.is_buried() {
            // A dungeon's doors are saved with its objects.
            let record = Premises::alone(building.clone()).door_record(door, &self.ledgers());
            return record
                .unwrap_or(settings.display.doors_open && !building.doors()[door].is_locked);
        }
        let moved = self.doors.get(&door).filter(|_| self.is_for(settings));
        settings.display.interiors_enabled && *moved.unwrap_or(&settings.display.doors_open)
    }

    pub fn is_for(&self, settings: &Snapshot<BuildingView>) -> bool {
        let current = settings.world.plan();
        self.plan
            .as_ref()
            .is_some_and(|plan| Arc::ptr_eq(plan, current))
    }
}
