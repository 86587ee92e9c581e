//! Places the door or the opening between two rooms.

use super::Hole;
use super::sheet::FloorDraft;
use crate::grid::{PASSAGE, cells_for};
use crate::shape::{Run, for_each_run_of};
use crate::{DOOR_WIDTH, OpeningKind, RoomKind, Side};

/// The least wall beside an opening, in metres.
pub const MARGIN: f32 = 0.25;
const MAX_OPEN_WIDTH: f32 = 2.4;

impl FloorDraft<'_> {
    /// The way from one room into another. Into a stairwell or a lift, it faces the landing.
    pub fn door(
        &self,
        from: usize,
        to: usize,
        kind: OpeningKind,
        landing_side: Option<Side>,
    ) -> Option<Hole> {
        let is_hung = matches!(kind, OpeningKind::Door | OpeningKind::FlatDoor);
        let width = if is_hung {
            self.settings.door_width
        } else {
            DOOR_WIDTH
        };
        let widest = cells_for(width + 2.0 * MARGIN, self.unit).max(PASSAGE);
        (PASSAGE..=widest).rev().find_map(|span| {
            let width = width.min(span as f32 * self.unit - 2.0 * MARGIN);
            self.door_within([from, to], kind, landing_side, (span, width))
        })
    }

    /// It takes `span` cells of wall.
    fn door_within(
        &self,
        [from, to]: [usize; 2],
        kind: OpeningKind,
        landing_side: Option<Side>,
        (span, width): (i32, f32),
    ) -> Option<Hole> {
        let is_shaft =
            |room: usize| matches!(self.rooms[room].kind, RoomKind::Stairwell | RoomKind::Lift);
        let is_allowed = |side: Side| match (is_shaft(from), is_shaft(to)) {
            (true, _) => Some(side.opposite()) == landing_side,
            (_, true) => Some(side) == landing_side,
            _ => true,
        };
        let mut best: Option<(i32, Run, Run)> = None;
        for_each_run_of(
            &self.rooms[to],
            |cell| self.owner(cell) == Some(from),
            |wall, is_shared| {
                if !is_shared || !is_allowed(wall.side) {
                    return;
                }
                let along = wall.side.along();
                for at in wall.cells.min[along]..=wall.cells.max[along] - span {
                    let place = Run {
                        cells: wall.cells.spanning(along, at, at + span),
                        ..wall
                    };
                    let awkwardness = if kind == OpeningKind::Door {
                        // A door in a corner leaves the walls free for furniture.
                        self.reach(to, place, false)
                            .min(self.reach(to, place, true))
                    } else {
                        (wall.cells.min[along] + wall.cells.max[along] - 2 * at - span).abs()
                            - 2 * wall.length()
                    };
                    if best.is_none_or(|best| awkwardness < best.0)
                        && self.has_room_at(from, to, place)
                    {
                        best = Some((awkwardness, wall, place));
                    }
                }
            },
        );
        let (_, wall, place) = best?;
        let length = wall.length() as f32 * self.unit;
        let mut hole = match kind {
            OpeningKind::Open if is_shaft(from) || is_shaft(to) => {
                Hole::centred(wall, kind, length, self.unit)
            }
            OpeningKind::Open => {
                let wall = if self.has_room_at(from, to, wall) {
                    wall
                } else {
                    place
                };
                let width = (wall.length() as f32 * self.unit - 2.0 * MARGIN).min(MAX_OPEN_WIDTH);
                Hole::centred(wall, kind, width, self.unit)
            }
            _ => Hole::centred(place, kind, width, self.unit),
        };
        if matches!(kind, OpeningKind::Door | OpeningKind::FlatDoor) {
            hole = hole.hung(
                self.reach(to, place, false) <= self.reach(to, place, true),
                true,
            );
        }
        Some(hole)
    }

    /// Whether both rooms have a passage's depth in front of this wall of `to`.
    fn has_room_at(&self, from: usize, to: usize, wall: Run) -> bool {
        let inside = wall.cells.extended(wall.side.opposite(), PASSAGE - 1);
        inside.cells().all(|cell| self.owner(cell) == Some(to))
            && wall
                .cells
                .beyond(wall.side, PASSAGE)
                .cells()
                .all(|cell| self.owner(cell) == Some(from))
    }

    /// How many cells the room goes on for, along the wall from one end of a place.
    fn reach(&self, room: usize, place: Run, is_high: bool) -> i32 {
        let side = Side::facing(place.side.along(), is_high);
        let first = place.cells.beyond(side, 1).min;
        (0..16)
            .take_while(|step| self.owner(first + side.step() * *step) == Some(room))
            .count() as i32
    }
}
