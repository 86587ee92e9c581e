//! Opening and shutting the doors of generated buildings.

use std::sync::Arc;

use glam::{Affine3A, Vec3Swizzles};
use godot::global::Error;
use godot::prelude::*;
use worldloom_building::Building;
use worldloom_settlement::Plot;

use super::{
    BuildingId, DoorStates, Generated, find_building, find_frozen, frozen_houses, generated,
    town_at,
};
use crate::framework::convert;
use crate::framework::failure::Failure;
use crate::nodes::building::BuildingGenerator;
use crate::nodes::terrain::TerrainGenerator;

#[godot_api(secondary)]
impl TerrainGenerator {
    /// The door of a settlement's building that is nearest to [param position] on its floor: the ids
    /// of its `building` and of the `door`, and the `position` of its threshold. Empty if none is
    /// within [param max_distance].
    #[func(gd_self)]
    fn find_door(
        this: Gd<Self>,
        position: Vector3,
        #[opt(default = 2.0)] max_distance: f32,
    ) -> VarDictionary {
        let point = convert::point(position);
        let is_near = |plot: &Plot| plot.distance(point.xz()) <= max_distance.into();
        // Each with its placement from `position`, which keeps the numbers small.
        let mut near = Vec::new();
        if let Some(found) = town_at(generated(&this), position).filter(|it| !it.is_frozen()) {
            let indices = (0..found.town.plan.buildings.len())
                .filter(|it| is_near(&found.building(*it).plot));
            near.extend(indices.map(|it| {
                (
                    found.id(it),
                    found.design(it).building.clone(),
                    found.placement(it, point),
                )
            }));
        }
        let from_point = Affine3A::from_translation(-point.as_vec3());
        for house in frozen_houses(&this).iter().filter(|it| is_near(&it.plot)) {
            near.push((
                house.id,
                house.design.building.clone(),
                from_point * house.pose,
            ));
        }
        let nearest_of =
            |(id, building, placement): (Vector3i, Option<Arc<Building>>, Affine3A)| {
                let building = building?;
                let to_point = placement * building.placement();
                let door =
                    building.nearest_door(to_point.inverse().translation.into(), max_distance)?;
                Some((
                    id,
                    door,
                    to_point.transform_point3(building.doors()[door].threshold()),
                ))
            };
        let doors = near.into_iter().filter_map(nearest_of);
        let nearest = doors.min_by(|a, b| a.2.length().total_cmp(&b.2.length()));
        let describe = |(id, door, offset): (Vector3i, usize, glam::Vec3)| {
            vdict! {
                "building" => id,
                "door" => door as i64,
                "position" => convert::vector(point + offset.as_dvec3()),
            }
        };
        nearest.map(describe).unwrap_or_default()
    }

    /// Swings a door of a generated building open or shut. It stays so, however far the viewers go,
    /// until the settlements change; it is not saved. A shut door is solid.
    #[func(gd_self)]
    fn set_door_open(mut this: Gd<Self>, building: Vector3i, door: i64, open: bool) -> Error {
        if let Some(node) = find_frozen(&this, building).and_then(|it| it.node()) {
            let moved = BuildingGenerator::swing(node, door, open);
            return this.bind_mut().state.outcome(moved);
        }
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
        if let Some(mut node) = find_frozen(&this, building).and_then(|it| it.node()) {
            return node.bind_mut().is_door_open(door);
        }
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
        let message = format!("building {id} is no longer in its frozen settlement");
        return Err(Failure::new(Error::ERR_DOES_NOT_EXIST, message));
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
