//! The doors of generated buildings.

use worldloom_building::{Part, Premises};
use worldloom_objects::Ledgers;

/// Which doors are open. A clone is a cheap snapshot.
#[derive(Clone, Default)]
pub struct DoorStates {
    pub ledgers: Ledgers,
    pub street_doors_open: bool,
}

impl DoorStates {
    pub fn is_open(&self, house: &Premises, door: usize) -> bool {
        let at_first = match house.building.doors()[door].leaf {
            Part::StreetDoor => self.street_doors_open,
            leaf => leaf != Part::BalconyDoor,
        };
        house.door_record(door, &self.ledgers).unwrap_or(at_first)
    }
}
