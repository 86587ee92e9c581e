//! Opening and shutting the doors of generated buildings.

use std::sync::Arc;

use glam::{Affine3A, Vec3Swizzles};
use godot::global::Error;
use godot::prelude::*;
use worldloom_building::{Building, Premises};
use worldloom_settlement::Plot;

use super::{DoorStates, find_building, find_frozen, frozen_houses, generated, town_at};
use crate::framework::convert;
use crate::framework::failure::Failure;
use crate::nodes::building::BuildingGenerator;
use crate::nodes::terrain::TerrainGenerator;
use crate::render::terrain::objects::ledgers_of;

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

    /// Swings a door of a generated building open or shut. Like any edit, it stays so however far the
    /// viewers go, and is saved. A shut door is solid.
    #[func(gd_self)]
    fn set_door_open(mut this: Gd<Self>, building: Vector3i, door: i64, open: bool) -> Error {
        let moved = match find_frozen(&this, building).and_then(|it| it.node()) {
            Some(node) => BuildingGenerator::swing_for_good(node, door, open),
            None => find_door_of(&this, building, door)
                .and_then(|house| this.bind_mut().record_door(&house, door as usize, open)),
        };
        this.bind_mut().state.outcome(moved)
    }

    /// Whether a door of a generated building is open, or is opening. False if there is no such door.
    #[func(gd_self)]
    fn is_door_open(mut this: Gd<Self>, building: Vector3i, door: i64) -> bool {
        let Ok(house) = find_door_of(&this, building, door) else {
            return false;
        };
        let doors = this.bind_mut().door_states();
        match find_frozen(&this, building).and_then(|it| it.node()) {
            // The node hears of a load only in the next frame.
            Some(mut node) => (house.door_record(door as usize, &doors.ledgers))
                .unwrap_or_else(|| node.bind_mut().is_door_open(door)),
            None => doors.is_open(&house, door as usize),
        }
    }

    /// The id by which a door has a state, as any object has: see [method set_object_state]. 0 if there
    /// is no such door.
    #[func(gd_self)]
    fn get_door_id(this: Gd<Self>, building: Vector3i, door: i64) -> i64 {
        find_door_of(&this, building, door).map_or(0, |house| house.door_id(door as usize).0)
    }
}

impl TerrainGenerator {
    /// For the last good settings.
    pub(super) fn door_states(&self) -> DoorStates {
        let good = self.state.source.good.as_ref();
        DoorStates {
            ledgers: ledgers_of(&self.state.edits),
            street_doors_open: good.is_some_and(|it| it.display.street_doors_open),
        }
    }
}

/// The building that has the door.
fn find_door_of(this: &Gd<TerrainGenerator>, id: Vector3i, door: i64) -> Result<Premises, Failure> {
    let house = match find_frozen(this, id) {
        Some(frozen) => this.clone().bind_mut().premises_of(frozen.node),
        None => {
            let (found, index) = find_building(generated(this), id)?;
            if found.is_frozen() {
                let message = format!("building {id} is no longer in its frozen settlement");
                return Err(Failure::new(Error::ERR_DOES_NOT_EXIST, message));
            }
            found.premises(index)
        }
    };
    let has_door =
        |it: &Premises| usize::try_from(door).is_ok_and(|door| door < it.building.doors().len());
    let unknown = || {
        Failure::new(
            Error::ERR_DOES_NOT_EXIST,
            format!("building {id} has no door {door}"),
        )
    };
    house.filter(has_door).ok_or_else(unknown)
}
