//! A building's plan as dictionaries, for scripts and for the metadata of a bake.

use glam::{IVec2, Vec3};
use godot::prelude::*;
use worldloom_building::{Building, Door, Entrance, Piece, Window};
use worldloom_floorplan::{Link, Room, STREET, Section};

pub fn describe(building: &Building) -> VarDictionary {
    let plan = building.plan();
    let rooms = plan.rooms.iter().map(|room| describe_room(building, room));
    let doors = building.doors().iter().enumerate();
    let doors = doors.map(|(id, door)| describe_door(building, id, door));
    let sections = plan.sections.iter().zip(building.entrances());
    let sections =
        sections.map(|(section, entrance)| describe_section(building, section, entrance));
    let courtyards = plan.courtyards.iter().map(|hole| polygon(building, hole));
    let furniture = plan.rooms.iter().flat_map(|room| {
        building
            .furniture(room)
            .iter()
            .map(move |piece| describe_piece(building, room, piece))
    });
    let [lowest, highest] = floors(building);
    vdict! {
        "rooms" => &rooms.collect::<Array<_>>(),
        "links" => &plan.links.iter().map(describe_link).collect::<Array<_>>(),
        "doors" => &doors.collect::<Array<_>>(),
        "windows" => &building.windows().iter().map(|it| describe_window(building, it)).collect::<Array<_>>(),
        "furniture" => &furniture.collect::<Array<_>>(),
        "sections" => &sections.collect::<Array<_>>(),
        "outline" => &polygon(building, &plan.outline),
        "courtyards" => &courtyards.collect::<Array<_>>(),
        "lowest_floor" => lowest,
        "highest_floor" => highest,
        "warnings" => &building.warnings().iter().map(GString::from).collect::<PackedStringArray>(),
    }
}

pub fn describe_room(building: &Building, room: &Room) -> VarDictionary {
    let (elevation, center) = (building.plan().elevation(room.floor), building.center(room));
    vdict! {
        "id" => room.id as i64,
        "floor" => room.floor,
        "section" => room.section as i64,
        "flat" => room.flat.map_or(-1, |flat| flat as i64),
        "type" => &*room.name,
        "polygon" => &polygon(building, &room.polygon),
        "holes" => &room.holes.iter().map(|it| polygon(building, it)).collect::<Array<_>>(),
        "elevation" => elevation,
        "height" => building.room_height(),
        "area" => room.area,
        "center" => to_node(building, Vec3::new(center.x, elevation, center.y)),
        "windows" => room.windows,
    }
}

fn describe_window(building: &Building, window: &Window) -> VarDictionary {
    let direction = building.placement().transform_vector3(window.outwards);
    vdict! {
        "room" => window.room as i64,
        "position" => to_node(building, window.middle),
        "size" => Vector2::from_array(window.size.into()),
        "direction" => Vector3::from_array(direction.into()),
    }
}

fn describe_piece(building: &Building, room: &Room, piece: &Piece) -> VarDictionary {
    let rule = &building.furniture_rules()[piece.rule];
    let mut placement = building.placement() * piece.placement();
    placement.translation.y += building.plan().elevation(room.floor);
    let corners = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(|[x, z]| {
        let corner = placement.transform_point3(Vec3::new(x, 0.0, z) * piece.size);
        Vector2::new(corner.x, corner.z)
    });
    vdict! {
        "room" => room.id as i64,
        "kind" => &*rule.name,
        "polygon" => &PackedVector2Array::from(corners),
        "elevation" => placement.translation.y,
        "size" => Vector3::from_array(piece.size.into()),
        "transform" => crate::framework::convert::transform(placement),
        "solid" => rule.solid,
    }
}

fn describe_link(link: &Link) -> VarDictionary {
    vdict! { "from" => link.from, "to" => link.to, "kind" => link.kind.name() }
}

pub fn describe_door(building: &Building, id: usize, door: &Door) -> VarDictionary {
    let rooms = door
        .rooms
        .map(|room| room.map_or(STREET, |room| room as i32));
    vdict! {
        "id" => id as i64,
        "kind" => door.kind_name(),
        "floor" => building.storeys()[door.storey].floor,
        "position" => to_node(building, door.threshold()),
        "rooms" => &PackedInt32Array::from(rooms),
    }
}

/// Gives a door's scene its entry in the plan as metadata, and in a town the id of its `building`.
pub fn label_door(node: &mut Node, building: &Building, id: usize, in_town: Option<Vector3i>) {
    let mut entries = describe_door(building, id, &building.doors()[id]);
    if let Some(id) = in_town {
        entries.set("building", id);
    }
    crate::render::bake::nodes::describe(node, &entries);
}

fn describe_section(building: &Building, section: &Section, entrance: Entrance) -> VarDictionary {
    let direction = building.placement().transform_vector3(entrance.direction);
    vdict! {
        "polygon" => &polygon(building, &section.polygon),
        "floor_count" => section.floor_count,
        "roof_type" => section.roof_type as i64,
        "roof_elevation" => building.plan().elevation(section.floor_count),
        "entrance" => to_node(building, entrance.position),
        "entrance_direction" => Vector3::from_array(direction.into()),
    }
}

fn polygon(building: &Building, points: &[IVec2]) -> PackedVector2Array {
    let frame = &building.plan().frame;
    let place = |point: &IVec2| Vector2::from_array(frame.to_node(frame.metres(*point)).into());
    points.iter().map(place).collect()
}

/// A point that is aligned with `building`, in the node's space.
pub fn to_node(building: &Building, point: glam::Vec3) -> Vector3 {
    Vector3::from_array(building.placement().transform_point3(point).into())
}

pub fn from_node(building: &Building, point: Vector3) -> glam::Vec3 {
    let inverse = building.placement().inverse();
    inverse.transform_point3(point.to_array().into())
}

pub fn floors(building: &Building) -> [i32; 2] {
    let storeys = &building.plan().storeys;
    [storeys.first(), storeys.last()].map(|storey| storey.map_or(0, |storey| storey.floor))
}
