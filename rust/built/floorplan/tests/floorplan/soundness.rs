//! What is true of a plan at any angle, whatever its floors are for.

use worldloom_floorplan::*;

use crate::rules::Verdict;

pub fn check(plan: &Plan) -> Verdict {
    rooms_fill_floors(plan)?;
    plan.walls
        .iter()
        .try_for_each(|wall| wall_is_true(plan, wall))?;
    rooms_are_reached(plan)
}

fn rooms_fill_floors(plan: &Plan) -> Verdict {
    let square_metres = |area: f64| area as f32 * plan.frame.unit * plan.frame.unit;
    let ground = square_metres(polygon::area(
        [&plan.outline].into_iter().chain(&plan.courtyards),
    ));
    let rooms: f32 = plan.rooms_on(0).iter().map(|it| it.area).sum();
    ensure!(
        (rooms - ground).abs() < 0.002 * ground + 0.1,
        "{rooms} m² of rooms on {ground} m²"
    );
    for room in &plan.rooms {
        ensure!(plan.holds(room, room.center), "no place to stand: {room:?}");
        let walls = plan
            .walls_on(room.floor)
            .iter()
            .filter(|it| it.sides.contains(&Space::Room(room.id)));
        let walled: f32 = walls.map(|it| it.metres(&plan.frame)).sum();
        let edges = room.rings().flat_map(|it| polygon::edges(it));
        let around: f32 = edges.map(|[a, b]| plan.frame.metres(b - a).length()).sum();
        ensure!(
            walled > around - 0.05,
            "{walled} m of wall round {around} m: {room:?}"
        );
        if let Some(kind) = plan.room_type(room) {
            ensure!(room.area >= kind.min_area - 0.1, "too small: {room:?}");
        }
    }
    Ok(())
}

fn wall_is_true(plan: &Plan, wall: &Wall) -> Verdict {
    let (length, mut end) = (wall.metres(&plan.frame), 0.0);
    for opening in &wall.openings {
        ensure!(opening.start >= end - 1e-3, "openings overlap: {wall:?}");
        end = opening.start + opening.width;
        ensure!(end <= length + 0.01, "an opening leaves its wall: {wall:?}");
        ensure!(
            opening.kind.is_window() || opening.width >= DOOR_WIDTH - 1e-3,
            "too narrow: {wall:?}"
        );
        let depth = if wall.outside().is_some() { 0.5 } else { 1.0 };
        for (side, room) in (0..2).filter_map(|side| Some((side, wall.sides[side].room()?))) {
            let before = wall.point(&plan.frame, opening.start + opening.width / 2.0)
                + wall.normal(side) * depth;
            ensure!(
                plan.holds(&plan.rooms[room], before),
                "no floor before an opening: {wall:?}"
            );
        }
    }
    Ok(())
}

fn rooms_are_reached(plan: &Plan) -> Verdict {
    for link in plan.links.iter().filter(|it| it.kind != LinkKind::Stairs) {
        let rooms =
            [link.from, link.to].map(|it| usize::try_from(it).map_or(Space::Street, Space::Room));
        let joins = |wall: &Wall| {
            rooms.iter().all(|it| wall.sides.contains(it))
                && wall.openings.iter().any(|it| !it.kind.is_window())
        };
        ensure!(
            plan.walls_on(plan.rooms[link.to as usize].floor)
                .iter()
                .any(joins),
            "no door for {link:?}"
        );
    }
    let reached = reached_from(plan, STREET, |_| true);
    let lost = plan
        .rooms
        .iter()
        .find(|it| !reached.contains(&(it.id as i32)));
    ensure!(lost.is_none(), "cannot be reached: {lost:?}");
    Ok(())
}

pub fn reached_from(
    plan: &Plan,
    start: i32,
    is_open: impl Fn(&Link) -> bool,
) -> rustc_hash::FxHashSet<i32> {
    let (mut reached, mut count) = (rustc_hash::FxHashSet::from_iter([start]), 0);
    while std::mem::replace(&mut count, reached.len()) < reached.len() {
        for link in plan.links.iter().filter(|it| is_open(it)) {
            if reached.contains(&link.from) || reached.contains(&link.to) {
                reached.extend([link.from, link.to]);
            }
        }
    }
    reached
}
