//! Makes one plan of the wings' plans.

use glam::Vec2;
use rustc_hash::FxHashMap;

use super::Planned;
use super::borders::Border;
use super::partition::borders_of;
use crate::cells::Grid;
use crate::floors::{MARGIN, STREET_DOOR_WIDTH};
use crate::polygon::{self, MILLIMETRE, Shape, edges};
use crate::{
    DOOR_WIDTH, Frame, Link, Opening, OpeningKind, Plan, Room, RoomKind, STREET, Section, Space,
    Storey, Swing, Wall,
};

/// A corner that is this near to the line between its neighbours is none, in millimetres.
const STRAIGHT: f64 = 4.0;
/// An outside wall is this near to the outline.
const ON_OUTLINE: f64 = 60.0;

/// What one wing's indices are in the whole plan.
struct Numbering {
    first_section: usize,
    first_flat: usize,
    first_type: usize,
    rooms: Vec<usize>,
    /// The section of each of its cells.
    cells: Grid<u32>,
    street_doors: Vec<Vec2>,
}

/// `None` if rounding has left a gap between two rooms, or a door has lost its wall.
pub fn join(mut wings: Vec<Planned>, frame: Frame) -> Option<Plan> {
    let mut plan = Plan {
        frame,
        outline: Vec::new(),
        courtyards: Vec::new(),
        storey_height: wings[0].plan.storey_height,
        sections: Vec::new(),
        storeys: Vec::new(),
        rooms: Vec::new(),
        walls: Vec::new(),
        links: Vec::new(),
        room_types: Vec::new(),
        warnings: Vec::new(),
    };
    let (mut numberings, mut next_flat) = (Vec::new(), 0);
    for wing in &mut wings {
        numberings.push(Numbering {
            first_section: plan.sections.len(),
            first_flat: next_flat,
            first_type: plan.room_types.len(),
            rooms: Vec::new(),
            street_doors: wing.clear_doorways()?,
            cells: wing.sections(),
        });
        next_flat += wing
            .plan
            .rooms
            .iter()
            .filter_map(|it| it.flat)
            .max()
            .map_or(0, |it| it + 1);
        plan.sections
            .extend(wing.plan.sections.iter().map(|it| Section {
                grid: wing.wing.grid,
                ..it.clone()
            }));
        plan.room_types.extend_from_slice(&wing.plan.room_types);
        plan.warnings.extend(Vec::from_iter(
            wing.plan
                .warnings
                .iter()
                .filter(|it| !plan.warnings.contains(it))
                .cloned(),
        ));
    }
    let whole = polygon::largest(polygon::union(&Vec::from_iter(
        wings.iter().flat_map(|it| it.shape.clone()),
    )))?;
    (plan.outline, plan.courtyards) = (whole[0].clone(), whole[1..].to_vec());

    let tallest = wings.iter().max_by_key(|it| it.plan.storeys.len())?;
    let mut borders = Vec::new();
    for storey in &tallest.plan.storeys {
        let (floor, first_room, first_wall) = (storey.floor, plan.rooms.len(), plan.walls.len());
        let spaces = add_rooms(&mut plan, &wings, &mut numberings, floor);
        let rects = |wing: &Planned, floor| {
            Vec::from_iter(wing.plan.rooms_on(floor).iter().map(|it| it.rects.clone()))
        };
        if wings
            .iter()
            .any(|it| rects(it, floor) != rects(it, floor - 1))
        {
            let areas = wings
                .iter()
                .zip(&numberings)
                .flat_map(|(wing, it)| wing.areas(floor, &it.cells));
            borders = borders_of(spaces.iter().copied().zip(areas).collect(), &wings);
        }
        add_walls(&mut plan, floor, &borders, &spaces, &whole)?;
        plan.storeys.push(Storey {
            rooms: first_room..plan.rooms.len(),
            walls: first_wall..plan.walls.len(),
            ..storey.clone()
        });
        for (wing, numbering) in wings.iter().zip(&numberings) {
            carry_doors(&mut plan, wing, numbering, floor)?;
        }
    }
    for (wing, numbering) in wings.iter().zip(&numberings) {
        let id = |old: i32| usize::try_from(old).map_or(STREET, |old| numbering.rooms[old] as i32);
        plan.links.extend(wing.plan.links.iter().map(|it| Link {
            from: id(it.from),
            to: id(it.to),
            ..*it
        }));
    }
    for index in 0..plan.sections.len() {
        let mut holes = polygon::largest(plan.area(&[index], 0))?;
        (plan.sections[index].polygon, plan.sections[index].holes) = (holes.remove(0), holes);
    }
    Some(plan)
}

/// Returns the spaces in the order of [`Planned::areas`].
fn add_rooms(
    plan: &mut Plan,
    wings: &[Planned],
    numberings: &mut [Numbering],
    floor: i32,
) -> Vec<Space> {
    let mut spaces = Vec::new();
    for (wing, numbering) in wings.iter().zip(numberings) {
        for room in wing.plan.rooms_on(floor) {
            let id = plan.rooms.len();
            numbering.rooms.push(id);
            spaces.push(Space::Room(id));
            plan.rooms.push(Room {
                id,
                section: room.section + numbering.first_section,
                flat: room.flat.map(|it| it + numbering.first_flat),
                kind: match room.kind {
                    RoomKind::Dwelling(index) => RoomKind::Dwelling(index + numbering.first_type),
                    other => other,
                },
                center: wing.wing.grid.to_node(room.center),
                ..room.clone()
            });
        }
        spaces.extend(
            (0..wing.plan.sections.len()).map(|it| Space::Roof(it + numbering.first_section)),
        );
    }
    spaces
}

/// Also gives the rooms their outlines.
fn add_walls(
    plan: &mut Plan,
    floor: i32,
    borders: &[Border],
    spaces: &[Space],
    whole: &Shape,
) -> Option<()> {
    let mut outlines = vec![Vec::new(); spaces.len()];
    for border in borders {
        for side in [*border, border.reversed()] {
            side.sides[0]
                .into_iter()
                .for_each(|area| outlines[area].push(side.ends));
        }
        let middle = border.ends[0]
            .as_dvec2()
            .midpoint(border.ends[1].as_dvec2());
        let is_near = |ring: &Vec<_>| {
            edges(ring).any(|it: [glam::IVec2; 2]| {
                polygon::distance(middle, it.map(|it| it.as_dvec2())) < ON_OUTLINE
            })
        };
        let space = |side: Option<usize>| match side {
            Some(area) => Some(spaces[area]),
            None => whole
                .iter()
                .position(is_near)
                .map(|ring| [Space::Street, Space::Courtyard][ring.min(1)]),
        };
        let sides = [space(border.sides[0])?, space(border.sides[1])?];
        if sides.iter().any(|it| it.room().is_some()) {
            plan.walls.push(Wall::between(floor, border.ends, sides));
        }
    }
    for (id, outline) in spaces
        .iter()
        .zip(outlines)
        .filter_map(|(space, it)| Some((space.room()?, it)))
    {
        let mut rings = Vec::from_iter(
            polygon::rings_of(outline)
                .iter()
                .map(|it| polygon::simplified(it, STRAIGHT)),
        );
        let room = &mut plan.rooms[id];
        room.area = polygon::area(&rings) as f32 * MILLIMETRE * MILLIMETRE;
        room.holes = rings.split_off(rings.len().min(1));
        room.polygon = rings.pop()?;
        room.holes.retain(|it| polygon::area([it]) < 0.0);
    }
    Some(())
}

/// Moves the doors of a wing's floor to the new walls. Windows are placed afresh.
fn carry_doors(plan: &mut Plan, wing: &Planned, numbering: &Numbering, floor: i32) -> Option<()> {
    let (frame, grid) = (plan.frame, &wing.wing.grid);
    let rooms_of = |wall: &Wall| wall.sides.map(Space::room);
    let mut by_rooms = FxHashMap::<_, Vec<usize>>::default();
    for index in plan.storey(floor)?.walls.clone() {
        let [a, b] = rooms_of(&plan.walls[index]);
        by_rooms
            .entry((a.min(b), a.max(b)))
            .or_default()
            .push(index);
    }
    for old in wing.plan.walls_on(floor) {
        let rooms = rooms_of(old).map(|it| it.map(|it| numbering.rooms[it]));
        for door in old.openings.iter().filter(|it| !it.kind.is_glazed()) {
            let section = plan.rooms[rooms[0].or(rooms[1])?].section;
            let is_entrance = door.kind == OpeningKind::StreetDoor;
            let middle = match is_entrance {
                true => numbering.street_doors[section - numbering.first_section],
                false => grid.to_node(old.point(&wing.plan.frame, door.start + door.width / 2.0)),
            };
            let walls = by_rooms
                .get(&(rooms[0].min(rooms[1]), rooms[0].max(rooms[1])))?
                .iter();
            let distance = |it: &usize| plan.walls[*it].distance(&frame, middle);
            let index = *walls.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
            let wall = &mut plan.walls[index];
            let (length, along) = (wall.metres(&frame), wall.along(&frame, middle));
            let margin = if door.kind == OpeningKind::Open {
                0.0
            } else {
                MARGIN - 0.03
            };
            let width = if is_entrance {
                STREET_DOOR_WIDTH
            } else {
                door.width
            }
            .min(length - 2.0 * margin);
            (width >= DOOR_WIDTH).then_some(())?;
            let start = (along - width / 2.0)
                .min(length - margin - width)
                .max(margin);
            let is_turned = grid.x_axis.rotate(old.direction()).dot(wall.direction()) < 0.0;
            let swing = door.swing.map(|it| Swing {
                hinge_at_start: it.hinge_at_start != is_turned,
                into: usize::from(wall.sides[1].room() == rooms[it.into]),
            });
            wall.openings.push(Opening {
                start: if start < 0.02 { 0.0 } else { start },
                width,
                swing,
                ..*door
            });
            wall.openings.sort_by(|a, b| a.start.total_cmp(&b.start));
            if is_entrance {
                plan.sections[section].entrance_wall = index;
            }
        }
    }
    Some(())
}
