//! Finding, opening and shutting doors.

use std::sync::Arc;

use godot::global::Error;
use godot::prelude::*;

use super::{BuildingGenerator, Change, from_node};
use crate::framework::failure::Failure;
use crate::framework::generator::hits::Hit;
use crate::framework::generator::query::logged;
use crate::framework::generator::{Generator, Snapshot};
use crate::nodes::terrain::TerrainGenerator;
use crate::render::building::BuildingView;

#[godot_api(secondary)]
impl BuildingGenerator {
    /// The id of the door nearest to [param position] on its floor, or -1 if none is within
    /// [param max_distance]. [method get_plan] lists the doors.
    #[func]
    fn find_door(&mut self, position: Vector3, #[opt(default = 2.0)] max_distance: f32) -> i64 {
        let found = self.world().and_then(|building| {
            building.nearest_door(from_node(&building, position), max_distance)
        });
        found.map_or(-1, |door| door as i64)
    }

    /// The part that a physics query has hit; empty if it is none of this building's. [param hit] is
    /// a [RayCast3D], a [KinematicCollision3D] or the result of `intersect_ray`. The answer has the
    /// local `point`, and a `kind`: `wall`, `window`, `floor`, `stairs`, `railing`, `roof`,
    /// `furniture`, `lift`, or `door` with the id of that `door`.
    #[func(gd_self)]
    fn describe_hit(this: Gd<Self>, hit: Variant) -> VarDictionary {
        let hit = logged(&this, Hit::read(&this.clone().upcast(), &hit)).flatten();
        hit.map(|hit| hit.describe()).unwrap_or_default()
    }

    /// Swings a door open or shut. It stays so until the plan changes. A shut door is solid. Under a
    /// [TerrainGenerator] it is one of that terrain's edits, and is saved with them.
    #[func(gd_self)]
    fn set_door_open(mut this: Gd<Self>, door: i64, open: bool) -> Error {
        let result = Self::swing_for_good(this.clone(), door, open);
        // A handler of the signal may have freed it.
        result.map_or_else(
            |failure| this.bind_mut().state.outcome(Err(failure)),
            |()| Error::OK,
        )
    }

    /// Whether a door is open, or is opening. False if there is no such door.
    #[func]
    pub fn is_door_open(&mut self, door: i64) -> bool {
        let found = self.find_settings_of(door);
        found.is_ok_and(|settings| self.state.edits.is_open(&settings, door as usize))
    }
}

impl BuildingGenerator {
    /// As [`swing`](Self::swing), and has a terrain above it keep the door so.
    pub fn swing_for_good(mut this: Gd<Self>, door: i64, open: bool) -> Result<(), Failure> {
        let has_moved = this.bind_mut().move_door(door, open)?;
        let kept = TerrainGenerator::record_door_of(&this, door as usize, open);
        if has_moved {
            this.signals().door_moved().emit(door, open);
        }
        kept
    }

    pub fn swing(mut this: Gd<Self>, door: i64, open: bool) -> Result<(), Failure> {
        let has_moved = this.bind_mut().move_door(door, open)?;
        if has_moved {
            this.signals().door_moved().emit(door, open);
        }
        Ok(())
    }

    /// The last good settings, if they have such a door.
    fn find_settings_of(&mut self, door: i64) -> Result<Snapshot<BuildingView>, Failure> {
        let source = &self.refresh().source;
        let building = source.last_good()?;
        let doors = building.doors();
        let is_known = usize::try_from(door).is_ok_and(|door| door < doors.len());
        let unknown = || {
            let message = format!("there is no door {door}; there are {}", doors.len());
            Failure::new(Error::ERR_DOES_NOT_EXIST, message)
        };
        source.good.clone().filter(|_| is_known).ok_or_else(unknown)
    }

    /// Returns whether it was not so already.
    fn move_door(&mut self, door: i64, open: bool) -> Result<bool, Failure> {
        let (settings, door) = (self.find_settings_of(door)?, door as usize);
        if !settings.display.interiors_enabled {
            let message = "doors stay shut while interiors_enabled is off";
            return Err(Failure::new(Error::ERR_UNAVAILABLE, message));
        }
        let changes = &mut self.state.edits;
        let has_moved = changes.is_open(&settings, door) != open;
        if !changes.is_for(&settings) {
            changes.plan = Some(settings.world.plan().clone());
            changes.doors = Arc::default();
        }
        Arc::make_mut(&mut changes.doors).insert(door, open);
        if has_moved {
            self.state.note_edit(Change::Door(door));
        }
        Ok(has_moved)
    }
}
