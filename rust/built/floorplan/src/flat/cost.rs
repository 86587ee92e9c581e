//! How far a layout is from one that someone would live in. A point is about a wasted m².

use super::Task;
use super::growth::{Alcove, Grown};
use crate::Rect;
use crate::grid::PASSAGE;
use crate::programme::HALL;

/// The cost of a broken rule. No layout that keeps them all comes near it.
pub const BROKEN: f32 = 1e5;

impl Task<'_> {
    pub fn cost(&self, grown: &Grown) -> f32 {
        let sketch = &grown.sketch;
        let mut cost = 1.5 * sketch.branches.len() as f32;
        if grown.left_over > 0 {
            cost += BROKEN + 20.0 * grown.left_over as f32;
        }
        cost += grown
            .alcoves
            .iter()
            .map(|alcove| self.alcove_cost(*alcove))
            .sum::<f32>();
        for (room, placed) in sketch.rooms.iter().enumerate() {
            let spec = self.spec(room);
            let Some(placed) = placed else {
                let loss = 3.0 * self.programme.square_metres(spec.easy_area());
                // A flat misses its only bedroom more than its third.
                let loss = loss * if self.has_twin(room, grown) { 0.7 } else { 1.5 };
                cost += if self.wishes[room].is_required {
                    2.0 * BROKEN
                } else {
                    loss
                };
                continue;
            };
            cost += self.area_cost(room, grown.area(room));
            if room != HALL {
                cost += self.shape_cost(room, placed.rect);
                // Each rule that the room's neighbours let it keep is a gain.
                for (_, (from, _)) in spec
                    .entries
                    .iter()
                    .enumerate()
                    .filter(|(entry, _)| *entry != placed.entry)
                {
                    let adjoins = |other: usize| {
                        self.wishes[other].spec == *from && sketch.adjoins(other, placed.rect)
                    };
                    if !(0..self.wishes.len()).any(adjoins) {
                        cost += 4.0;
                    }
                }
            }
        }
        cost
    }

    /// Whether anyone would notice a fault: a rambling hall, a room like a corridor, or no room
    /// of a wanted kind.
    pub fn is_flawed(&self, grown: &Grown) -> bool {
        let rooms = &grown.sketch.rooms;
        let largest_hall = (self.spec(HALL).max_area * 4 / 3).max(self.empty.free_area / 4);
        grown.area(HALL) > largest_hall
            || (1..rooms.len())
                .filter(|room| self.spec(*room).settings.needs_window)
                .any(|room| match rooms[room] {
                    Some(placed) => {
                        self.shape_cost(room, placed.rect) > 9.0 || grown.tiles(room).count() > 2
                    }
                    None => !self.has_twin(room, grown),
                })
    }

    /// Whether the flat has a room of this one's type.
    fn has_twin(&self, room: usize, grown: &Grown) -> bool {
        let mut rooms = self.wishes.iter().zip(&grown.sketch.rooms);
        rooms.any(|(wish, placed)| wish.spec == self.wishes[room].spec && placed.is_some())
    }

    pub fn area_cost(&self, room: usize, area: i32) -> f32 {
        let spec = self.spec(room);
        let excess = self.programme.square_metres((area - spec.max_area).max(0));
        let is_bloated = excess > 2.0 && 2 * area > 3 * spec.max_area && self.has_elastic_room;
        let excess = match spec.settings.may_exceed_max {
            true => 0.5 * excess,
            false if is_bloated => BROKEN + 20.0 * excess,
            false => (4.0 + excess.min(20.0)) * excess,
        };
        if room == HALL && !spec.settings.needs_window {
            return 2.0 * excess + self.programme.square_metres(area);
        }
        let error = area as f32 - self.shares[room];
        excess + 2.0 * self.programme.square_metres(1) * error * error / self.shares[room]
    }

    fn shape_cost(&self, room: usize, rect: Rect) -> f32 {
        let spec = self.spec(room);
        let (short, long) = (rect.size().min_element(), rect.size().max_element());
        let fair = (spec.min_depth as f32 / spec.max_width as f32).max(1.45);
        let stretch = (long as f32 / short as f32 - fair).max(0.0);
        let overrun = (long - spec.max_depth).max(0) + (short - spec.max_width).max(0);
        let is_cramped = short == spec.min_width && spec.settings.needs_window;
        stretch * (4.0 + 18.0 * stretch) + overrun as f32 + f32::from(is_cramped)
    }

    /// Alcoves cost for their corners, and more if they are a mere step or a slot.
    pub fn alcove_cost(&self, alcove: Alcove) -> f32 {
        let size = alcove.rect.size();
        let (mouth, depth) = (size[alcove.side.along()], size[alcove.side.axis()]);
        let corners = if alcove.room == HALL { 2.5 } else { 5.0 };
        let narrowness = (self.spec(alcove.room).min_width - mouth).clamp(0, 3);
        let slot = if mouth < PASSAGE { 3 * depth } else { 0 } + (depth - mouth).max(0);
        corners + 0.4 * (narrowness * depth) as f32 + slot as f32 + 2.0 * f32::from(depth == 1)
    }
}
