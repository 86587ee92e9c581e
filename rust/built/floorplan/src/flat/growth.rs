//! Grows seeded rooms a side at a time, and hands out what is left.

use super::Task;
use super::board::{Board, runs};
use super::seeding::Sketch;
use crate::grid::PASSAGE;
use crate::programme::HALL;
use crate::{Rect, Side};

/// The most alcoves in a flat, which bounds the time spent on a ragged one.
const MAX_ALCOVES: usize = 16;

/// A flat's rooms at their full size.
#[derive(Clone)]
pub struct Grown {
    pub sketch: Sketch,
    pub alcoves: Vec<Alcove>,
    /// How many cells no room could take.
    pub left_over: i32,
}

/// A rectangle that lies against one side of a room, with the whole of its own side.
#[derive(Clone, Copy)]
pub struct Alcove {
    pub room: usize,
    pub rect: Rect,
    pub side: Side,
}

impl Grown {
    /// The rectangles that tile a room, its main one first.
    pub fn tiles(&self, room: usize) -> impl Iterator<Item = Rect> {
        let branches = if room == HALL {
            &self.sketch.branches[..]
        } else {
            &[]
        };
        let alcoves = self
            .alcoves
            .iter()
            .filter(move |alcove| alcove.room == room);
        let main = self.sketch.rooms[room].map(|placed| placed.rect);
        main.into_iter()
            .chain(branches.iter().copied())
            .chain(alcoves.map(|alcove| alcove.rect))
    }

    pub fn area(&self, room: usize) -> i32 {
        self.tiles(room).map(Rect::area).sum()
    }
}

/// How far rooms may grow in one round.
#[derive(Clone, Copy, PartialEq)]
enum Limit {
    Share,
    Maximum,
    /// For the rooms that may pass their maximum. The others may pass it by a little.
    Beyond,
}

impl Task<'_> {
    /// `by_priority` lists the rooms, bar the hall.
    pub fn grow(&self, mut sketch: Sketch, mut board: Board, by_priority: &[usize]) -> Grown {
        // The rooms that are not yet boxed in, as bits.
        let mut unboxed = u64::MAX;
        // A hall that is only a passage takes what the others do not want, now sooner and now later.
        let hall_joins = if self.spec(HALL).settings.needs_window {
            0
        } else {
            2 + self.dice.below(2)
        };
        for (round, limit) in [Limit::Share, Limit::Maximum, Limit::Beyond, Limit::Beyond]
            .into_iter()
            .enumerate()
        {
            let mut growing = unboxed;
            let has_hall = round >= hall_joins;
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) && board.free_area > 0 {
                for &room in by_priority.iter().chain(has_hall.then_some(&HALL)) {
                    let Some(placed) = sketch.rooms[room]
                        .as_mut()
                        .filter(|_| growing >> room & 1 == 1)
                    else {
                        continue;
                    };
                    let open = Side::ALL.map(|side| board.can_extend(placed.rect, side));
                    if let Some(side) = self.side_to_grow(room, placed.rect, open, limit) {
                        board.take(placed.rect.beyond(side, 1));
                        placed.rect = placed.rect.extended(side, 1);
                        has_grown = true;
                    } else {
                        growing &= !(1 << room);
                        unboxed &= !(u64::from(open == [false; 4]) << room);
                    }
                }
            }
        }
        let mut grown = Grown {
            sketch,
            alcoves: Vec::new(),
            left_over: 0,
        };
        while board.free_area > 0 && grown.alcoves.len() < MAX_ALCOVES {
            let Some(alcove) = self.best_alcove(&grown, &board) else {
                break;
            };
            board.take(alcove.rect);
            grown.alcoves.push(alcove);
        }
        grown.left_over = board.free_area;
        grown
    }

    /// Prefers the side that makes the room squarer, and that takes no more outside wall.
    fn side_to_grow(&self, room: usize, rect: Rect, open: [bool; 4], limit: Limit) -> Option<Side> {
        let spec = self.spec(room);
        let is_allowed = |side: &Side| {
            let size = rect.extended(*side, 1).size();
            let area = size.element_product();
            let is_within = area <= spec.max_area
                && size.min_element() <= spec.max_width
                && size.max_element() <= spec.max_depth;
            match limit {
                Limit::Share => is_within && area as f32 <= self.shares[room],
                Limit::Maximum => is_within,
                Limit::Beyond => spec.settings.may_exceed_max || area <= spec.max_area,
            }
        };
        let sides = Side::ALL
            .into_iter()
            .filter(|side| open[*side as usize])
            .filter(is_allowed);
        sides.min_by_key(|side| {
            let takes_window = [false, true].into_iter().any(|is_high| {
                self.daylight
                    .lights_side(rect, Side::facing(side.along(), is_high))
            });
            rect.size()[side.axis()] + 2 * i32::from(takes_window) + self.dice.below(4) as i32
        })
    }

    /// The free rectangle against some room that is best added to it.
    fn best_alcove(&self, grown: &Grown, board: &Board) -> Option<Alcove> {
        let mut best: Option<(f32, Alcove)> = None;
        for room in 0..self.wishes.len() {
            for (tile, side) in grown
                .tiles(room)
                .flat_map(|tile| Side::ALL.map(|side| (tile, side)))
            {
                for (start, end) in runs(board.free_beyond(tile, side, 0))
                    .filter(|(start, end)| end - start >= PASSAGE - 1)
                {
                    let mouth = tile.spanning(side.along(), start, end);
                    let alcove = Alcove {
                        room,
                        side,
                        rect: mouth.beyond(side, board.clearance(mouth, side)),
                    };
                    let area = grown.area(room);
                    let cost = self.alcove_cost(alcove)
                        + self.area_cost(room, area + alcove.rect.area())
                        - self.area_cost(room, area);
                    let cost = (cost + 4.0) / alcove.rect.area() as f32;
                    if best.is_none_or(|(least, _)| cost < least) {
                        best = Some((cost, alcove));
                    }
                }
            }
        }
        best.map(|(_, alcove)| alcove)
    }
}
