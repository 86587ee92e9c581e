//! Doors from shops to the street, and between sections.

use std::collections::BTreeMap;

use crate::floors::{MARGIN, STREET_DOOR_WIDTH};
use crate::polygon::contains;
use crate::{
    DOOR_WIDTH, Link, LinkKind, Opening, OpeningKind, Plan, Room, RoomKind, STREET, Space, Swing,
    Wall,
};

/// The least wall for a shop's door, so that its porch is clear of the next one. In metres.
const SHOP_FRONT: f32 = 3.0;
/// The floor that is clear before a door, and the least distance to another door of its room.
const LANDING: f32 = 1.3;

fn hung(kind: OpeningKind, middle: f32, width: f32, into: usize) -> Opening {
    Opening {
        kind,
        start: middle - width / 2.0,
        width,
        swing: Some(Swing {
            hinge_at_start: true,
            into,
        }),
    }
}

/// The middles of the ways into a room.
fn doorways<'a>(
    plan: &'a Plan,
    room: &'a Room,
) -> impl Iterator<Item = (glam::Vec2, OpeningKind)> + 'a {
    let walls = plan
        .walls_on(room.floor)
        .iter()
        .filter(|it| it.sides.contains(&Space::Room(room.id)));
    walls.flat_map(|wall| {
        let ways = wall.openings.iter().filter(|it| !it.kind.is_window());
        ways.map(|it| (wall.point(&plan.frame, it.start + it.width / 2.0), it.kind))
    })
}

/// Whether a door in the middle of `wall` has floor before it on one side.
fn has_landing(plan: &Plan, wall: &Wall, side: usize, width: f32) -> bool {
    let (frame, middle) = (&plan.frame, wall.metres(&plan.frame) / 2.0);
    let jambs = [-0.5, 0.0, 0.5].map(|it| wall.point(frame, middle + it * (width + MARGIN)));
    let ahead = |depth: f32| jambs.map(|it| it + wall.normal(side) * depth);
    match wall.sides[side].room().map(|it| &plan.rooms[it]) {
        Some(room) => {
            ahead(LANDING).iter().all(|it| plan.holds(room, *it))
                && doorways(plan, room).all(|(it, _)| it.distance(jambs[1]) > LANDING)
        }
        None => ![1.0, 2.5, 4.0]
            .into_iter()
            .flat_map(ahead)
            .any(|it| contains([&plan.outline], it / frame.unit)),
    }
}

pub fn add_street_doors(plan: &mut Plan) {
    let walls = plan.storey(0).map_or(0..0, |it| it.walls.clone());
    for id in plan.storey(0).map_or(0..0, |it| it.rooms.clone()) {
        let room = &plan.rooms[id];
        let wants_one = plan.room_type(room).is_some_and(|it| it.has_street_door);
        if !wants_one || doorways(plan, room).any(|it| it.1 == OpeningKind::StreetDoor) {
            continue;
        }
        let entrance = &plan.walls[plan.sections[room.section].entrance_wall];
        let front = entrance.normal(entrance.outside().unwrap_or(0));
        let rate = |index: usize| {
            let wall = &plan.walls[index];
            let side = wall.outside().filter(|it| {
                wall.sides[*it] == Space::Street && wall.sides[1 - it] == Space::Room(id)
            })?;
            let length = wall.metres(&plan.frame);
            let is_clear = length >= SHOP_FRONT
                && [0, 1]
                    .iter()
                    .all(|it| has_landing(plan, wall, *it, STREET_DOOR_WIDTH));
            is_clear.then(|| (length + 100.0 * wall.normal(side).dot(front), index, side))
        };
        if let Some((_, index, side)) = walls
            .clone()
            .filter_map(rate)
            .max_by(|a, b| a.0.total_cmp(&b.0))
        {
            let middle = plan.walls[index].metres(&plan.frame) / 2.0;
            plan.walls[index].openings = vec![hung(
                OpeningKind::StreetDoor,
                middle,
                STREET_DOOR_WIDTH,
                1 - side,
            )];
            plan.links.push(Link {
                from: STREET,
                to: id as i32,
                kind: LinkKind::Door,
            });
        }
    }
}

pub fn link_sections(plan: &mut Plan, door_width: f32) {
    let openness = |room: &Room| match (room.kind, plan.room_type(room)) {
        (RoomKind::Stairwell | RoomKind::Lift, _) => None,
        (_, Some(kind)) => Some(kind.max_doors.min(8)),
        (_, None) => Some(8),
    };
    let mut best = BTreeMap::new();
    for (index, wall) in plan.walls.iter().enumerate() {
        let [Some(a), Some(b)] = wall.sides.map(|it| it.room().map(|it| &plan.rooms[it])) else {
            continue;
        };
        let width = door_width.min(wall.metres(&plan.frame) - 2.0 * MARGIN);
        let Some(score) = openness(a)
            .zip(openness(b))
            .filter(|_| a.section != b.section && width >= DOOR_WIDTH)
        else {
            continue;
        };
        if [0, 1]
            .iter()
            .all(|side| has_landing(plan, wall, *side, width))
        {
            let found = (score.0 * score.1, index, width, [a.id, b.id]);
            let key = (
                wall.floor,
                a.section.min(b.section),
                a.section.max(b.section),
            );
            let kept = best.entry(key).or_insert(found);
            *kept = if found.0 > kept.0 { found } else { *kept };
        }
    }
    for (_, index, width, [from, to]) in best.into_values() {
        let middle = plan.walls[index].metres(&plan.frame) / 2.0;
        plan.walls[index].openings = vec![hung(OpeningKind::Door, middle, width, 1)];
        plan.links.push(Link {
            from: from as i32,
            to: to as i32,
            kind: LinkKind::Door,
        });
    }
}
