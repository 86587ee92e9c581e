//! Lists the places for a section's common rooms.
//!
//! ```text
//!            street door
//!     +--------+--  --+------+
//!     | stairs | lobby       |
//!     |        |      +------+
//!     |        |      | lift |
//!     +--    --+      +--  --+
//!     |       landing        |    only in a deep section
//! +---+                      +---+
//! |             hub              |    the flats' doors are around it
//! +------------------------------+
//! ```
//!
//! The lobby passes beside the stairs, so nobody ducks under the half landing. Rectangles here
//! are posed with the street to the north.

use super::Brief;
use super::survey::{DAYLIGHT_REACH, Survey};
use crate::grid::{PASSAGE, cells_for};
use crate::patch::Pose;
use crate::{Rect, Side};

const LIFT_SIDE: f32 = 2.0;
/// The least that is worth leaving between the hub and a wall, in metres.
const ROOM_DEPTH: f32 = 4.0;

/// Floor costs more past each of these distances from the hub, for the long hall that it needs.
const FLAT_REACHES: [f32; 3] = [9.0, 11.0, 13.0];

#[derive(Clone, Copy)]
pub struct Core {
    pub pose: Pose,
    /// The stairs, the lobby, the lift and the landing together.
    pub stem: Rect,
    pub hub: Rect,
    /// The area that it takes from the flats in m², and more for an odd place or remote rooms.
    pub cost: f32,
}

/// A core's rooms, in the section's own pose.
pub struct CoreRooms {
    pub stairs: Rect,
    pub lift: Option<Rect>,
    /// The part of the corridor behind the street door.
    pub lobby: Rect,
    /// The hub first.
    pub corridor: Vec<Rect>,
    /// As [`Layout::approach`](super::Layout::approach).
    pub approach: [Vec<Rect>; 2],
}

impl Core {
    pub fn rooms(&self, brief: &Brief) -> CoreRooms {
        let Self {
            stem, hub, pose, ..
        } = *self;
        let stairs = Rect {
            min: stem.min,
            max: stem.min + brief.stairs.size,
        };
        let beside = stairs.spanning(0, stairs.max.x, stem.max.x);
        let lift = Rect {
            min: beside.max - lift_side(brief),
            max: beside.max,
        };
        let lobby = beside.spanning(1, beside.min.y, lift.min.y);
        let passage = Rect::new(beside.min.x, lift.min.y, lift.min.x, lift.max.y);
        let corridor = [
            hub,
            stem.spanning(1, stairs.max.y, hub.min.y),
            lobby,
            passage,
        ];
        let landing = stem.spanning(
            1,
            stairs.max.y,
            (stairs.max.y + brief.corridor_width).min(hub.max.y),
        );
        let original = |rects: &[Rect]| {
            Vec::from_iter(
                rects
                    .iter()
                    .filter(|it| it.area() > 0)
                    .map(|it| pose.original_rect(*it)),
            )
        };
        CoreRooms {
            approach: [original(&[landing]), original(&[lobby, passage])],
            stairs: pose.original_rect(stairs),
            lift: brief.has_lift.then(|| pose.original_rect(lift)),
            lobby: pose.original_rect(lobby),
            corridor: original(&corridor),
        }
    }
}

fn lift_side(brief: &Brief) -> i32 {
    if brief.has_lift {
        cells_for(LIFT_SIDE, brief.unit)
    } else {
        0
    }
}

/// The least rectangle that the common rooms take, along the street and back from it, in cells.
pub fn least_size(brief: &Brief) -> [i32; 2] {
    [
        brief.stairs.size.x + PASSAGE + lift_side(brief),
        brief.stairs.size.y + PASSAGE,
    ]
}

/// Every core worth trying, in a section whose wing runs along `axis`.
pub fn list_cores(survey: &Survey, brief: &Brief, axis: usize) -> Vec<Core> {
    let mut cores = Vec::new();
    let [width, least_depth] = least_size(brief);
    for run in survey.frontages.iter().filter(|run| run.length() >= width) {
        let pose = Pose::with_north(survey.patch.bounds(), run.side);
        let wall = pose.posed_rect(run.cells);
        let middle = (pose.posed_rect(survey.patch.bounds()).max.x - width) / 2;
        let (first, last) = (wall.min.x, wall.max.x - width);
        let mut places = [middle, first, last, (first + last) / 2]
            .map(|x| x.clamp(first, last))
            .to_vec();
        places.sort_unstable();
        places.dedup();
        // The doors of a wing should all be on one of its long sides.
        let oddness = if run.side.along() != axis {
            24.0
        } else if run.side.is_high() {
            0.0
        } else {
            10.0
        };
        for x in places {
            let front = wall.spanning(0, x, x + width);
            let depth = 1 + survey.clearance(pose.original_rect(front), run.side.opposite());
            if depth >= least_depth {
                let cost = oddness + 0.3 * (x - middle).abs() as f32;
                add_hubs(
                    survey,
                    brief,
                    Core {
                        pose,
                        stem: front,
                        hub: front,
                        cost,
                    },
                    depth,
                    &mut cores,
                );
            }
        }
    }
    cores
}

/// Adds the cores that start at `front`, where the section is `depth` cells deep.
fn add_hubs(survey: &Survey, brief: &Brief, front: Core, depth: i32, cores: &mut Vec<Core>) {
    let cells = |metres: f32| cells_for(metres, brief.unit);
    let (stairs, hub_depth, lit) = (
        brief.stairs.size.y,
        brief.corridor_width,
        cells(DAYLIGHT_REACH + 1.0),
    );
    let mut spans = Vec::new();
    for near in [
        stairs,
        ((depth - hub_depth) / 2).min(lit),
        (depth - hub_depth).min(lit),
    ] {
        let near = near.max(stairs);
        for far in [
            near + hub_depth,
            depth / 2,
            depth / 2 + 1,
            depth - lit,
            depth,
        ] {
            let far = far.max(near + hub_depth).min(depth);
            let is_of_use = far == depth || depth - far >= cells(ROOM_DEPTH - 1.0);
            if is_of_use && !spans.contains(&(near, far)) {
                spans.push((near, far));
            }
        }
    }
    for (near, far) in spans {
        let top = front.stem.min.y;
        let (stem, hub) = (
            front.stem.spanning(1, top, top + near),
            front.stem.spanning(1, top + near, top + far),
        );
        let clearances = [Side::West, Side::East].map(|side| {
            survey.clearance(
                front.pose.original_rect(hub),
                front.pose.original_side(side),
            )
        });
        let mut add = |[west, east]: [i32; 2]| {
            let hub = hub.extended(Side::West, west).extended(Side::East, east);
            let remote = FLAT_REACHES.map(|reach| {
                let near = Rect {
                    min: hub.min - cells(reach),
                    max: hub.max + cells(reach),
                };
                survey.whole().area - survey.measure(front.pose.original_rect(near)).area
            });
            let area = (stem.area() + hub.area() + remote.iter().sum::<i32>() / 2) as f32
                * brief.unit
                * brief.unit;
            cores.push(Core {
                stem,
                hub,
                cost: front.cost + area,
                ..front
            });
        };
        let longest = clearances.map(|clearance| (clearance - cells(ROOM_DEPTH)).max(0));
        add([0, 0]);
        let mut reach = 0;
        while reach < longest[0].max(longest[1]) {
            reach += (reach / 3).max(PASSAGE);
            let [west, east] = longest.map(|longest| longest.min(reach));
            add([west, east]);
            if west > 0 && east > 0 {
                add([west, 0]);
                add([0, east]);
            }
        }
        if clearances != [0, 0] {
            add(clearances);
        }
    }
}
