//! Opening and shutting the doors of generated buildings.

use std::sync::Arc;

use glam::DVec3;
use godot::global::Error;
use godot::prelude::*;
use worldloom_building::Building;

use super::{BuildingId, DoorStates, Generated, find_building, generated, town_at};
use crate::framework::convert::vector;
use crate::framework::failure::Failure;
use crate::nodes::terrain::TerrainGenerator;

#[godot_api(secondary)]
impl TerrainGenerator {
    /// The door of a generated building that is nearest to [param position] on its floor: the ids
    /// of its `building` and of the `door`, and the `position` of its threshold. Empty if none is
    /// within [param max_distance].
    #[func(gd_self)]
    fn find_door(
        this: Gd<Self>,
        position: Vector3,
        #[opt(default = 2.0)] max_distance: f32,
    ) -> VarDictionary {
        let Some(found) = town_at(generated(&this), position) else {
            return VarDictionary::new();
        };
        let point = DVec3::from(position.to_array().map(f64::from));
        let nearest_of = |index: usize| {
            let building = found.design(index).building.as_ref()?;
            let to_point = found.placement(index, point) * building.placement();
            let door =
                building.nearest_door(to_point.inverse().translation.into(), max_distance)?;
            Some((
                index,
                door,
                to_point.transform_point3(building.doors()[door].threshold()),
            ))
        };
        let is_near = |&index: &usize| {
            found
                .building(index)
                .plot
                .distance(glam::dvec2(point.x, point.z))
                <= max_distance.into()
        };
        let doors = (0..found.town.plan.buildings.len())
            .filter(is_near)
            .filter_map(nearest_of);
        let nearest = doors.min_by(|a, b| a.2.length().total_cmp(&b.2.length()));
        let describe = |(index, door, offset): (usize, usize, glam::Vec3)| {
            vdict! {
                "building" => found.id(index),
                "door" => door as i64,
                "position" => vector(point + offset.as_dvec3()),
            }
        };
        nearest.map(describe).unwrap_or_default()
    }

    /// Swings a door of a generated building open or shut. It stays so, however far the viewers go,
    /// until the settlements change; it is not saved. A shut door is solid.
    #[func(gd_self)]
    fn set_door_open(mut this: Gd<Self>, building: Vector3i, door: i64, open: bool) -> Error {
        let found = find_door_of(generated(&this), building, door);
        let node = &mut *this.bind_mut();
        let found = found.map(|(id, _)| {
            node.door_states();
            Arc::make_mut(&mut node.state.own.towns.doors.moved).insert((id, door as usize), open);
        });
        node.state.outcome(found)
    }

    /// Whether a door of a generated building is open, or is opening. False if there is no such door.
    #[func(gd_self)]
    fn is_door_open(mut this: Gd<Self>, building: Vector3i, door: i64) -> bool {
        let found = find_door_of(generated(&this), building, door);
        let node = &mut *this.bind_mut();
        found.is_ok_and(|(id, building)| node.door_states().is_open(id, &building, door as usize))
    }
}

impl TerrainGenerator {
    /// For the last good settings.
    pub(in crate::nodes::terrain) fn door_states(&mut self) -> DoorStates {
        let doors = &mut self.state.own.towns.doors;
        if let Some(good) = &self.state.source.good {
            let planner = good.world.planner().map(Arc::downgrade).unwrap_or_default();
            if !planner.ptr_eq(&doors.planner) {
                (doors.planner, doors.moved) = (planner, Arc::default());
            }
            doors.street_doors_open = good.display.street_doors_open;
        }
        doors.clone()
    }
}

fn find_door_of(
    terrain: Generated,
    id: Vector3i,
    door: i64,
) -> Result<(BuildingId, Arc<Building>), Failure> {
    let (found, index) = find_building(terrain, id)?;
    if found.terrain.is_frozen(&found.town) {
        let message = format!("building {id} is frozen; use its BuildingGenerator");
        return Err(Failure::new(Error::ERR_UNAVAILABLE, message));
    }
    let has_door = |building: &Arc<Building>| {
        usize::try_from(door).is_ok_and(|door| door < building.doors().len())
    };
    let building = found.design(index).building.clone().filter(has_door);
    let unknown = || {
        Failure::new(
            Error::ERR_DOES_NOT_EXIST,
            format!("building {id} has no door {door}"),
        )
    };
    Ok(((found.town.region, index), building.ok_or_else(unknown)?))
}
