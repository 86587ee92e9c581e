//! What is true of every plan, checked from its public data alone.

use glam::IVec2;
use rustc_hash::{FxHashMap, FxHashSet};
use worldloom_floorplan::settings::Zone;
use worldloom_floorplan::*;

use crate::OnGrid;

pub type Verdict = Result<(), String>;

macro_rules! ensure {
    ($holds:expr, $($message:tt)*) => {
        let holds: bool = $holds;
        if !holds {
            return Err(format!($($message)*));
        }
    };
}

pub fn check(settings: &PlanSettings, plan: &Plan) -> Verdict {
    for storey in &plan.storeys {
        let owners = rooms_tile(plan, storey)?;
        walls_enclose(plan, storey, &owners)?;
        openings_are_clear(plan, storey, &owners)?;
    }
    links_are_real(plan)?;
    rooms_are_reached(settings, plan)?;
    rooms_meet_their_types(settings, plan)
}

fn cells(rect: Rect) -> impl Iterator<Item = IVec2> {
    (rect.min.y..rect.max.y)
        .flat_map(move |y| (rect.min.x..rect.max.x).map(move |x| IVec2::new(x, y)))
}

fn edges(polygon: &[IVec2]) -> impl Iterator<Item = (IVec2, IVec2)> {
    polygon
        .iter()
        .copied()
        .zip(polygon.iter().copied().cycle().skip(1))
}

fn area(polygon: &[IVec2]) -> i32 {
    edges(polygon).map(|(a, b)| a.perp_dot(b)).sum::<i32>() / 2
}

/// Returns the room at each cell.
fn rooms_tile(plan: &Plan, storey: &Storey) -> Result<FxHashMap<IVec2, usize>, String> {
    let mut owners = FxHashMap::default();
    for (id, room) in storey.rooms.clone().zip(&plan.rooms[storey.rooms.clone()]) {
        ensure!(
            room.id == id && room.floor == storey.floor,
            "misfiled: {room:?}"
        );
        let section = &plan.sections[room.section];
        for cell in room.rects.iter().flat_map(|rect| cells(*rect)) {
            ensure!(
                owners.insert(cell, id).is_none(),
                "overlaps another: {room:?}"
            );
            ensure!(
                section.rects.iter().any(|rect| rect.contains(cell)),
                "leaves its section: {room:?}"
            );
        }
        let corners: FxHashSet<_> = room.polygon.iter().collect();
        let is_simple = corners.len() == room.polygon.len();
        ensure!(
            is_simple
                && area(&room.polygon) == room.rects.iter().map(|rect| rect.area()).sum::<i32>(),
            "wrong polygon: {room:?}"
        );
        for offset in [[-0.5, -0.5], [0.5, -0.5], [-0.5, 0.5], [0.5, 0.5]] {
            let cell = ((room.center + glam::Vec2::from(offset)) / plan.frame.unit)
                .floor()
                .as_ivec2();
            ensure!(
                owners.get(&cell) == Some(&id),
                "no room to stand in: {room:?}"
            );
        }
    }
    for section in plan
        .sections
        .iter()
        .filter(|section| storey.floor < section.floor_count)
    {
        let mut own = section.rects.iter().flat_map(|rect| cells(*rect));
        ensure!(
            own.all(|cell| owners.contains_key(&cell)),
            "a gap on floor {}",
            storey.floor
        );
    }
    let ground = area(&plan.outline) + plan.courtyards.iter().map(|hole| area(hole)).sum::<i32>();
    ensure!(
        storey.floor > 0 || owners.len() as i32 == ground,
        "the rooms do not fill the outline"
    );
    Ok(owners)
}

/// The cell on one side of a wall, so far along it and so deep.
fn beside(wall: &Wall, side: usize, along: i32, depth: i32) -> IVec2 {
    wall.from
        + IVec2::AXES[wall.axis()] * along
        + wall.facing(side).step() * (depth + 1 - side as i32)
}

fn walls_enclose(plan: &Plan, storey: &Storey, owners: &FxHashMap<IVec2, usize>) -> Verdict {
    let mut faces = FxHashSet::default();
    for wall in &plan.walls[storey.walls.clone()] {
        ensure!(
            wall.floor == storey.floor && wall.sides[0] != wall.sides[1],
            "misfiled: {wall:?}"
        );
        for (along, side) in (0..wall.length()).flat_map(|along| [(along, 0), (along, 1)]) {
            let cell = beside(wall, side, along, 0);
            ensure!(
                owners.get(&cell).copied() == wall.sides[side].room(),
                "wrong side: {wall:?}"
            );
            ensure!(
                !owners.contains_key(&cell) || faces.insert((cell, wall.facing(side))),
                "doubled: {wall:?}"
            );
        }
    }
    let outlines = plan.rooms[storey.rooms.clone()]
        .iter()
        .flat_map(|room| edges(&room.polygon));
    let perimeter: i32 = outlines.map(|(a, b)| (b - a).abs().element_sum()).sum();
    ensure!(
        faces.len() as i32 == perimeter,
        "a wall is missing on floor {}",
        storey.floor
    );
    Ok(())
}

fn openings_are_clear(plan: &Plan, storey: &Storey, owners: &FxHashMap<IVec2, usize>) -> Verdict {
    let unit = plan.frame.unit;
    let mut windows = vec![0; storey.rooms.len()];
    for wall in &plan.walls[storey.walls.clone()] {
        let margin = if wall.is_absent() { -0.002 } else { 0.248 };
        let mut free_from = margin;
        for opening in &wall.openings {
            let end = opening.start + opening.width;
            ensure!(
                opening.start >= free_from && end <= wall.length() as f32 * unit - margin,
                "no margin: {wall:?}"
            );
            free_from = end + 0.1;
            if opening.kind.is_glazed() {
                let outside = wall
                    .outside()
                    .ok_or(format!("a window between rooms: {wall:?}"))?;
                windows[wall.sides[1 - outside].room().unwrap() - storey.rooms.start] += 1;
                continue;
            }
            ensure!(opening.width >= DOOR_WIDTH - 1e-3, "too narrow: {wall:?}");
            let across = ((opening.start + 0.01) / unit) as i32..=((end - 0.01) / unit) as i32;
            for (along, side) in across.flat_map(|along| [(along, 0), (along, 1)]) {
                let is_clear = |depth| {
                    owners.get(&beside(wall, side, along, depth)).copied()
                        == wall.sides[side].room()
                };
                ensure!((0..3).all(is_clear), "no room to pass: {wall:?}");
            }
        }
    }
    let counted = plan.rooms[storey.rooms.clone()]
        .iter()
        .map(|room| room.windows);
    ensure!(
        counted.eq(windows),
        "miscounted windows on floor {}",
        storey.floor
    );
    Ok(())
}

/// Each link is a hole in a wall or a flight of stairs, and each such hole is a link.
fn links_are_real(plan: &Plan) -> Verdict {
    let mut ways = Vec::new();
    for wall in &plan.walls {
        let mut ids = wall
            .sides
            .map(|side| side.room().map_or(STREET, |id| id as i32));
        ids.sort_unstable();
        for opening in wall
            .openings
            .iter()
            .filter(|opening| !opening.kind.is_glazed() && opening.kind != OpeningKind::RoofDoor)
        {
            ensure!(
                ids[0] != STREET || wall.floor == 0 && wall.sides.contains(&Space::Street),
                "leads nowhere: {wall:?}"
            );
            ways.push((ids, opening.kind == OpeningKind::Open));
        }
    }
    let mut links = Vec::new();
    for link in &plan.links {
        let ids = [link.from.min(link.to), link.from.max(link.to)];
        if link.kind == LinkKind::Stairs {
            let [below, above] = ids.map(|id| &plan.rooms[id as usize]);
            let stairs = plan.sections[below.section]
                .stairwell
                .map(|stairs| vec![stairs.rect]);
            let lines_up = below.rects == above.rects && Some(&below.rects) == stairs.as_ref();
            ensure!(
                lines_up && below.floor + 1 == above.floor,
                "the stairs do not line up: {link:?}"
            );
        } else {
            links.push((ids, link.kind == LinkKind::Opening));
        }
    }
    ways.sort_unstable();
    links.sort_unstable();
    ensure!(ways == links, "the links and the doors differ");
    for section in &plan.sections {
        let entrance = &plan.walls[section.entrance_wall].openings;
        ensure!(
            entrance
                .iter()
                .any(|opening| opening.kind == OpeningKind::StreetDoor),
            "no street door: {section:?}"
        );
        if let Some(stairs) = section.stairwell {
            let length = stairs.rect.size()[stairs.landing_side.axis()] as f32 * plan.frame.unit;
            let is_easy = plan.storey_height / (2 * stairs.risers) as f32 <= 0.1801;
            ensure!(
                is_easy && length - stairs.landing_depth - stairs.flight_length >= 1.2,
                "cramped: {stairs:?}"
            );
        }
    }
    Ok(())
}

/// Walks in from the street, never out of a flat and never on through a room with one door.
fn rooms_are_reached(settings: &PlanSettings, plan: &Plan) -> Verdict {
    let mut neighbours: FxHashMap<i32, Vec<i32>> = FxHashMap::default();
    for link in &plan.links {
        neighbours.entry(link.from).or_default().push(link.to);
        neighbours.entry(link.to).or_default().push(link.from);
    }
    let mut is_reached = vec![false; plan.rooms.len()];
    let mut open = neighbours[&STREET].clone();
    while let Some(id) = open.pop() {
        let room = &plan.rooms[id as usize];
        if std::mem::replace(&mut is_reached[room.id], true) {
            continue;
        }
        let next = &neighbours[&id];
        if let RoomKind::Dwelling(index) = room.kind {
            // The stairs of a house are a part of its hall.
            let is_door = |other: &&i32| {
                **other == STREET || plan.rooms[**other as usize].kind != RoomKind::Stairwell
            };
            ensure!(
                next.iter().filter(is_door).count() as u32 <= settings.room_types[index].max_doors,
                "too many doors: {room:?}"
            );
        }
        let stays_in = |other: &&i32| {
            let other = plan.rooms.get(**other as usize);
            other.is_some_and(|other| {
                room.flat.is_none() || other.flat == room.flat || other.kind == RoomKind::Cellar
            })
        };
        open.extend(next.iter().filter(stays_in));
    }
    let lost = is_reached.iter().position(|is_reached| !is_reached);
    lost.map_or(Ok(()), |id| {
        Err(format!("cannot be reached: {:?}", plan.rooms[id]))
    })
}

fn rooms_meet_their_types(settings: &PlanSettings, plan: &Plan) -> Verdict {
    let mut flats: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    for room in &plan.rooms {
        let RoomKind::Dwelling(index) = room.kind else {
            continue;
        };
        flats
            .entry(room.flat.ok_or("a room of no flat")?)
            .or_default()
            .push(index);
        let wanted = &settings.room_types[index];
        let is_large_enough = |rect: &Rect| {
            let size = rect.size().as_vec2() * plan.frame.unit + 0.002;
            size.min_element() >= wanted.min_width && size.max_element() >= wanted.min_depth
        };
        ensure!(
            room.rects.iter().any(is_large_enough) && room.area >= wanted.min_area - 0.01,
            "too small: {room:?}"
        );
        ensure!(
            room.windows > 0 || !wanted.needs_window,
            "no window: {room:?}"
        );
        let is_held_in = !wanted.may_exceed_max && wanted.zone == Zone::Service && index > 0;
        ensure!(
            !is_held_in || room.area <= 2.0 * wanted.max_area.max(4.0) + 4.0,
            "far too large: {room:?}"
        );
    }
    ensure!(!flats.is_empty(), "no flats");
    for (flat, types) in flats {
        for (index, wanted) in settings.room_types.iter().enumerate() {
            ensure!(
                !wanted.required || types.contains(&index),
                "flat {flat} has no {}",
                wanted.name
            );
        }
    }
    Ok(())
}
