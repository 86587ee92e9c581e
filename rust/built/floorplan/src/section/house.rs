//! Plans a building that is one home.

use super::survey::Survey;
use super::{Brief, Failure, Floor, Layout};
use crate::flat::{Flats, Misfit};
use crate::grid::{PASSAGE, cells_for};
use crate::patch::daylight;
use crate::programme::{HALL, Level};
use crate::shape::{Run, rects_of};
use crate::{Rect, Side};

/// How many places for the door and the stairs are tried.
const PLACES_TRIED: usize = 8;
/// The depth of the hall in front of the stairs, in metres.
const HALL_DEPTH: f32 = 2.0;

/// The part of the hall behind the street door, and the side of it that the stairs lie against.
struct Entry {
    hall: Rect,
    front: Side,
    stairs_side: Side,
}

pub fn plan_house(survey: &Survey, brief: &Brief, flats: &mut Flats) -> Result<Layout, Failure> {
    let has_stairs = brief.has_upstairs || brief.has_basement;
    let (width, length) = if has_stairs {
        (brief.stairs.size.x, brief.stairs.size.y)
    } else {
        (PASSAGE, 0)
    };
    let depth = if has_stairs {
        cells_for(HALL_DEPTH, brief.unit)
    } else {
        PASSAGE
    };
    let mut frontages = survey.frontages.clone();
    frontages.sort_by_key(|run| (run.side != Side::South, -run.length()));
    let entries = frontages.iter().flat_map(|run| {
        let (along, inward) = (run.side.along(), run.side.opposite());
        let ends =
            [brief.is_mirrored, !brief.is_mirrored].map(|is_high| Side::facing(along, is_high));
        let from_end = |end: Side, gap: i32, size: [i32; 2]| {
            let at_end = run
                .cells
                .beyond(end, 0)
                .shifted(end.opposite().step() * gap);
            at_end
                .extended(end.opposite(), size[0])
                .extended(inward, size[1] - 1)
        };
        // The stairs run along the front to a corner, or else back along a side wall.
        let gap = if has_stairs {
            length
        } else {
            (run.length() - depth) / 2
        };
        let along_front = ends.map(|end| (from_end(end, gap, [depth, width]), end, gap + depth));
        let along_side = ends.map(|end| (from_end(end, 0, [width, depth]), inward, width));
        let fitting = along_front
            .into_iter()
            .chain(along_side)
            .filter(|place| place.2.max(PASSAGE) <= run.length());
        fitting.map(|(hall, stairs_side, _)| Entry {
            hall,
            front: run.side,
            stairs_side,
        })
    });
    let mut failure = Failure::NoEntrance([width, length + depth]);
    let fits = |entry: &Entry| survey.holds(entry.hall.extended(entry.stairs_side, length));
    for entry in entries.filter(fits).take(PLACES_TRIED) {
        match furnish(
            survey,
            brief,
            &entry,
            entry.hall.beyond(entry.stairs_side, length),
            flats,
        ) {
            Ok(layout) => return Ok(layout),
            Err((level, misfit)) => failure = Failure::Flat(level, misfit),
        }
    }
    Err(failure)
}

/// `stairs` is empty if there are none.
fn furnish(
    survey: &Survey,
    brief: &Brief,
    entry: &Entry,
    stairs: Rect,
    flats: &mut Flats,
) -> Result<Layout, (Level, Misfit)> {
    let area = rects_of(survey.patch.bounds(), |cell| {
        survey.patch.get(cell) != 0 && !stairs.contains(cell)
    });
    let has_stairs = stairs.area() > 0;
    let entrance = Run::of(entry.hall, entry.front);
    let mut patch = survey.patch.clone();
    if flats.programme.specs[HALL].settings.needs_window {
        // The street door takes this wall, so the window must go in another.
        for cell in entrance.cells.cells() {
            patch.set(cell, patch.get(cell) & !daylight(entry.front));
        }
    }
    let mut floor = |level: Level| {
        if !brief.has_flats {
            return Ok(Floor::default());
        }
        let flat = flats
            .lay_out(&patch, &area, &[entry.hall], level)
            .map_err(|misfit| (level, misfit))?;
        let mut floor = Floor::default();
        floor.add_flat(0, flat);
        floor.add_shafts(has_stairs.then_some(stairs), None, Some(0));
        Ok(floor)
    };
    let landing_side = entry.stairs_side.opposite();
    Ok(Layout {
        stairwell: has_stairs.then(|| {
            brief.stairs.at(
                stairs,
                landing_side,
                Side::facing(landing_side.along(), false),
            )
        }),
        lift: None,
        entrance,
        ground: floor(if brief.has_upstairs {
            Level::Downstairs
        } else {
            Level::Whole
        })?,
        upstairs: brief
            .has_upstairs
            .then(|| floor(Level::Upstairs))
            .transpose()?,
        flat_count: 1,
        approach: [vec![entry.hall], Vec::new()],
        core: None,
    })
}
