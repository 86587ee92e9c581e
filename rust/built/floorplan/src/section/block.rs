//! Plans a section of flats around a common stair.

use super::core::{Core, CoreRooms, least_size, list_cores};
use super::share::{Sharing, Sharings};
use super::survey::Survey;
use super::{Brief, Failure, Floor, Layout};
use crate::flat::{Flat, Flats, MAX_SIDE, Misfit};
use crate::grid::PASSAGE;
use crate::programme::{Level, Programme};
use crate::shape::Run;
use crate::{OpeningKind, Rect, RoomKind, Side};

/// How many cores are tried for each number of flats.
const CORES_TRIED: usize = 3;
/// How many searches for a flat's layout may fail before the section does.
const MAX_FAILURES: usize = 16;
const MAX_FLATS: usize = 48;
/// In cells. Sharing out a floor takes time by the square of its length.
const MAX_LENGTH: i32 = 6 * MAX_SIDE;

pub fn plan_block(
    survey: &Survey,
    brief: &Brief,
    axis: usize,
    flats: &mut Flats,
) -> Result<Layout, Failure> {
    if survey.patch.size().max_element() > MAX_LENGTH {
        return Err(Failure::Flat(Level::Whole, Misfit::TooLong));
    }
    let cores = list_cores(survey, brief, axis);
    if cores.is_empty() {
        return Err(Failure::NoEntrance(least_size(brief)));
    }
    if let Some(core) = cores
        .iter()
        .min_by(|a, b| a.cost.total_cmp(&b.cost))
        .filter(|_| !brief.has_flats)
    {
        return Ok(around(core, brief, Floor::default()));
    }
    if needs_too_long_a_flat(survey, flats.programme) {
        return Err(Failure::Flat(Level::Whole, Misfit::TooLong));
    }
    let mut misfit = Misfit::TooSmall;
    let give_up_at = flats.failures + MAX_FAILURES;
    for count in flat_counts(survey, brief, flats.programme) {
        for sharing in Sharings::new(survey, flats.programme, &cores, count).take(CORES_TRIED) {
            let lay_out = |area: &[Rect], starts: &[Rect]| {
                flats.lay_out(survey.patch, area, starts, Level::Whole)
            };
            match furnish(survey, brief, &sharing, lay_out) {
                Ok(floor) => return Ok(around(&sharing.core, brief, floor)),
                // The last tries are for the largest flats, whose length says least.
                Err(Misfit::TooLong) if matches!(misfit, Misfit::Room(_)) => {}
                Err(found) => misfit = found,
            }
            // Keep the last tries for fewer, larger flats.
            if flats.failures >= give_up_at {
                break;
            }
        }
    }
    Err(Failure::Flat(Level::Whole, misfit))
}

/// Whether the section is so narrow that the longest flat lacks the least area. A search takes
/// seconds to find that out, since large rooms make for long sections.
fn needs_too_long_a_flat(survey: &Survey, programme: &Programme) -> bool {
    let size = survey.patch.size();
    let largest = MAX_SIDE * size.min_element().min(MAX_SIDE);
    size.max_element() > MAX_SIDE && programme.needs(Level::Whole).0 > largest
}

/// The numbers of flats to try, nearest to the one asked for first.
fn flat_counts(survey: &Survey, brief: &Brief, programme: &Programme) -> Vec<usize> {
    let (whole, [width, depth]) = (survey.whole(), least_size(brief));
    let (least_area, least_facade) = programme.needs(Level::Whole);
    let most = ((whole.area - width * depth) * 10 / (least_area * 11))
        .min(whole.facade / least_facade.max(1));
    let most = (most.max(0) as usize).min(MAX_FLATS);
    let largest = programme.square_metres(programme.largest_area()).max(150.0);
    let lit = programme.square_metres(whole.area - whole.dark - width * depth);
    let first = brief
        .flats_per_floor
        .max((lit / largest + 0.8) as usize)
        .min(most);
    let are_large = lit / first.max(1) as f32 > largest / 2.0;
    let more = [first + 1, first + 2, first * 3 / 2 + 2]
        .into_iter()
        .filter(|count| are_large && *count <= most);
    let fewer = std::iter::successors(Some(first), |count| {
        (*count > 1).then(|| count - (count / 4).max(1))
    });
    fewer
        .clone()
        .take(1)
        .chain(more)
        .chain(fewer.skip(1))
        .filter(|count| *count > 0)
        .collect()
}

/// `lay_out` is given the area of each flat, and the least halls that it can have.
pub fn furnish(
    survey: &Survey,
    brief: &Brief,
    sharing: &Sharing,
    mut lay_out: impl FnMut(&[Rect], &[Rect]) -> Result<Flat, Misfit>,
) -> Result<Floor, Misfit> {
    let core = sharing.core.rooms(brief);
    let areas = sharing.flat_areas(survey, &core).ok_or(Misfit::Shape)?;
    let mut floor = Floor::default();
    let corridor = floor.add(RoomKind::Corridor, None, core.corridor.clone());
    floor.add_shafts(Some(core.stairs), core.lift, None);
    for (number, area) in areas.iter().enumerate() {
        let hall = floor.add_flat(number, lay_out(area, &hall_starts(&core, area))?);
        floor.ways.push((corridor, hall, OpeningKind::FlatDoor));
    }
    Ok(floor)
}

fn around(core: &Core, brief: &Brief, ground: Floor) -> Layout {
    let (rooms, side) = (core.rooms(brief), |posed| core.pose.original_side(posed));
    Layout {
        stairwell: Some(
            brief
                .stairs
                .at(rooms.stairs, side(Side::South), side(Side::East)),
        ),
        lift: rooms.lift,
        entrance: Run::of(rooms.lobby, side(Side::North)),
        flat_count: ground.flat_count(),
        ground,
        upstairs: None,
        approach: rooms.approach,
        core: Some(*core),
    }
}

/// The least halls that a flat can have behind a door from the hub.
fn hall_starts(core: &CoreRooms, area: &[Rect]) -> Vec<Rect> {
    let hub = core.corridor[0];
    let along = |side: Side| {
        let axis = side.along();
        (hub.min[axis]..=hub.max[axis] - PASSAGE)
            .map(move |at| hub.beyond(side, PASSAGE).spanning(axis, at, at + PASSAGE))
    };
    let is_own = |start: &Rect| {
        area.iter()
            .map(|rect| rect.within(*start).area())
            .sum::<i32>()
            == start.area()
    };
    Side::ALL
        .into_iter()
        .flat_map(along)
        .filter(is_own)
        .collect()
}
