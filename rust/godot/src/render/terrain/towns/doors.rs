//! The doors of generated buildings.

use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;
use worldloom_building::{Building, Part};
use worldloom_landscape::towns::{BuildingId, Planner};

/// Which doors are open. A clone is a cheap snapshot.
#[derive(Clone, Default)]
pub struct DoorStates {
    pub moved: Arc<FxHashMap<(BuildingId, usize), bool>>,
    /// The towns that those doors belong to.
    pub planner: Weak<Planner>,
    pub street_doors_open: bool,
}

impl DoorStates {
    pub fn is_open(&self, id: BuildingId, building: &Building, door: usize) -> bool {
        let at_first = match building.doors()[door].leaf {
            Part::StreetDoor => self.street_doors_open,
            leaf => leaf != Part::BalconyDoor,
        };
        self.moved.get(&(id, door)).copied().unwrap_or(at_first)
    }

    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.moved, &other.moved) && self.street_doors_open == other.street_doors_open
    }
}
