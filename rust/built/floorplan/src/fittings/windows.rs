//! Windows for the walls that the grid did not foresee: slanted ones, those on terraces, and those of
//! rooms that ask for their own kind.

use crate::floors::{SMALL_WINDOW_WIDTH, WINDOW_SPACING, WINDOW_WIDTH};
use crate::settings::{Division, Windows, Zone};
use crate::{
    DOOR_WIDTH, Opening, OpeningKind, Plan, PlanSettings, Room, RoomKind, Space, Swing, Wall,
};

/// The wall that stays at each end of a row of windows, in metres.
const PIER: f32 = 0.35;
const NARROWEST: f32 = 0.6;
/// The floor that a room has behind a window, and before a door to a terrace.
const DEPTH: f32 = 1.0;

pub fn add(plan: &mut Plan, settings: &PlanSettings) {
    let mut has_way_out = vec![false; plan.rooms.len()];
    for index in 0..plan.walls.len() {
        let wall = &plan.walls[index];
        let Some((side, room)) = wall
            .outside()
            .and_then(|it| Some((it, &plan.rooms[wall.sides[1 - it].room()?])))
        else {
            continue;
        };
        let section = &plan.sections[room.section];
        let kind = plan.room_type(room);
        let is_on_terrace =
            wall.sides[side] == Space::Roof(room.section) && wall.floor < section.floor_count;
        let layout = settings
            .floor_plan(room.section, wall.floor)
            .map(|it| settings.floor_plans[it].layout);
        let is_designed = layout.is_some_and(|it| it != Division::Flats)
            || kind.is_some_and(|it| it.windows != Windows::Usual);
        let is_blank = wall.openings.is_empty() && (settings.windows_all_round || layout.is_some());
        let is_due = !plan.is_square() || is_on_terrace || is_blank || is_designed;
        // Another section's roof may slope up against it.
        let is_open = matches!(wall.sides[side], Space::Street | Space::Courtyard) || is_on_terrace;
        if !is_due || !is_open || room.kind == RoomKind::Lift || wall.floor >= section.floor_count {
            continue;
        }
        let mut openings = Vec::from_iter(
            wall.openings
                .iter()
                .filter(|it| !it.kind.is_window())
                .copied(),
        );
        let length = wall.metres(&plan.frame);
        let wants_door =
            kind.is_some_and(|it| it.has_balcony || it.max_doors > 2) && !has_way_out[room.id];
        let is_deep = |along: f32| {
            [0.2, 0.5, 1.0].iter().all(|it| {
                plan.holds(
                    room,
                    wall.point(&plan.frame, along) + wall.normal(1 - side) * DEPTH * it,
                )
            })
        };
        let below = wall.point(&plan.frame, length / 2.0) + wall.normal(side) * DEPTH;
        let is_level = || {
            plan.rooms_on(wall.floor - 1)
                .iter()
                .any(|it| plan.holds(it, below))
        };
        if is_on_terrace
            && wants_door
            && length > 2.0
            && is_deep(0.6)
            && is_deep(0.6 + DOOR_WIDTH)
            && is_level()
        {
            let swing = Some(Swing {
                hinge_at_start: true,
                into: 1 - side,
            });
            openings.push(Opening {
                kind: OpeningKind::BalconyDoor,
                start: 0.6,
                width: DOOR_WIDTH,
                swing,
            });
            has_way_out[room.id] = true;
        }
        let doors = Vec::from_iter(openings.iter().map(|it| [it.start, it.start + it.width]));
        let starts = [0.0].into_iter().chain(doors.iter().map(|it| it[1]));
        for span in starts.zip(doors.iter().map(|it| it[0]).chain([length])) {
            openings.extend(
                row(plan, wall, room, span).filter(|it| is_deep(it.start + it.width / 2.0)),
            );
        }
        openings.sort_by(|a, b| a.start.total_cmp(&b.start));
        plan.walls[index].openings = openings;
    }
    plan.rooms.iter_mut().for_each(|room| room.windows = 0);
    for wall in &plan.walls {
        let count = wall
            .openings
            .iter()
            .filter(|it| it.kind.is_glazed())
            .count() as u32;
        wall.sides
            .iter()
            .filter_map(|it| it.room())
            .for_each(|it| plan.rooms[it].windows += count);
    }
}

/// Evenly spaced between two places along a wall.
fn row(
    plan: &Plan,
    wall: &Wall,
    room: &Room,
    (from, to): (f32, f32),
) -> impl Iterator<Item = Opening> {
    let windows = match plan.room_type(room) {
        Some(kind) if kind.windows == Windows::None => Windows::None,
        _ if wall.floor < 0 => Windows::Small,
        Some(kind)
            if kind.windows == Windows::Usual
                && kind.zone == Zone::Service
                && !kind.needs_window =>
        {
            Windows::Small
        }
        Some(kind) => kind.windows,
        None => Windows::Usual,
    };
    let (kind, widest, spacing) = match windows {
        Windows::Usual if room.kind == RoomKind::Stairwell => {
            (OpeningKind::Window, 1.0, 2.0 * WINDOW_SPACING)
        }
        Windows::Usual => (OpeningKind::Window, WINDOW_WIDTH, WINDOW_SPACING),
        Windows::Small => (OpeningKind::SmallWindow, SMALL_WINDOW_WIDTH, 3.5),
        Windows::Tall => (OpeningKind::Window, 1.2, 3.2),
        Windows::Display => (OpeningKind::Window, 3.4, 2.8),
        Windows::None => (OpeningKind::Window, 0.0, 1.0),
    };
    let count = (((to - from) / spacing) as u32).max(1);
    let stretch = (to - from) / count as f32;
    let width = widest.min(stretch - 2.0 * PIER);
    let start = move |number: u32| from + stretch * (number as f32 + 0.5) - width / 2.0;
    (0..count)
        .filter(move |_| width >= NARROWEST)
        .map(move |number| Opening {
            kind,
            start: start(number),
            width,
            swing: None,
        })
}
