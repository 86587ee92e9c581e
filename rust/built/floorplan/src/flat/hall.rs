//! Draws a hall: a passage from the front door, with at most one turning.

use super::Task;
use super::board::Board;
use crate::grid::PASSAGE;
use crate::programme::HALL;
use crate::{Rect, Side};

/// The choices that make a hall, which the search varies one at a time.
#[derive(Clone, Copy)]
pub struct HallChoices {
    pub start: usize,
    heading: Side,
    /// How far it runs ahead and back from the door, and to each side at its far end, as a part
    /// of the way to the wall.
    reaches: [f32; 4],
}

impl Task<'_> {
    pub fn choose_hall(&self) -> HallChoices {
        let dice = &self.dice;
        let start = dice.below(self.starts.len());
        let room_ahead =
            |side: &Side| self.empty.clearance(self.starts[start], *side) as f32 * dice.unit();
        let ahead = Side::ALL.map(|side| (room_ahead(&side), side));
        let heading = ahead
            .into_iter()
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(Side::East, |best| best.1);
        let branching = (self.wishes.len() as f32 * 0.05).min(0.6);
        let reach = |chance: f32| {
            if dice.chance(chance) {
                0.15 + 0.65 * dice.unit()
            } else {
                0.0
            }
        };
        HallChoices {
            start,
            heading,
            reaches: [0.95, branching, branching, branching].map(reach),
        }
    }

    pub fn vary_hall(&self, mut hall: HallChoices) -> HallChoices {
        let dice = &self.dice;
        let reach = &mut hall.reaches[dice.below(6).saturating_sub(2)];
        match dice.below(6) {
            0 => hall.start = dice.below(self.starts.len()),
            1 => *reach = if *reach > 0.0 { 0.0 } else { dice.unit() * 0.7 },
            _ => *reach = (*reach + (dice.unit() - 0.55) * 0.5).clamp(0.0, 1.0),
        }
        hall
    }

    /// Takes the hall's cells. Returns its main rectangle and its branches.
    pub fn draw_hall(&self, hall: HallChoices, board: &mut Board) -> Option<(Rect, Vec<Rect>)> {
        let reach = |board: &Board, rect: Rect, side: Side, part: f32| {
            let clearance = if part > 0.0 {
                board.clearance(rect, side)
            } else {
                0
            };
            // Leave a room's width at the end, or nothing.
            let cells = (clearance as f32 * part + 0.5) as i32;
            if cells == clearance {
                cells
            } else {
                cells.min(clearance - PASSAGE).max(0)
            }
        };
        let mut main = self.starts[hall.start];
        for (side, part) in [hall.heading, hall.heading.opposite()]
            .into_iter()
            .zip(hall.reaches)
        {
            main = main.extended(side, reach(board, main, side, part));
        }
        let main = self.smallest_room(HALL, main, board)?;
        board.take(main);
        let far_end = main
            .beyond(hall.heading, 0)
            .extended(hall.heading.opposite(), PASSAGE);
        let mut branches = Vec::new();
        for (is_high, part) in [false, true].into_iter().zip(&hall.reaches[2..]) {
            let side = Side::facing(hall.heading.along(), is_high);
            let length = reach(board, far_end, side, *part);
            if length > 0 {
                branches.push(far_end.beyond(side, length));
                board.take(far_end.beyond(side, length));
            }
        }
        Some((main, branches))
    }
}
