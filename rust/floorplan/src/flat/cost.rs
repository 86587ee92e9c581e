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
                let loss = 4.0 + 2.0 * self.programme.square_metres(spec.easy_area());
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
                // Each rule that the room's neighbours let it keep is a gain, the first most.
                for (entry, (from, _)) in spec
                    .entries
                    .iter()
                    .enumerate()
                    .filter(|(entry, _)| *entry != placed.entry)
                {
                    let adjoins = |other: usize| {
                        self.wishes[other].spec == *from && sketch.adjoins(other, placed.rect)
                    };
                    if !(0..self.wishes.len()).any(adjoins) {
                        cost += if entry == 0 { 4.0 } else { 3.0 };
                    }
                }
            }
        }
        cost
    }

    pub fn area_cost(&self, room: usize, area: i32) -> f32 {
        let spec = self.spec(room);
        let excess = self.programme.square_metres((area - spec.max_area).max(0));
        let excess = if spec.settings.may_exceed_max {
            0.5 * excess
        } else {
            (4.0 + excess) * excess
        };
        if room == HALL && !spec.settings.needs_window {
            return excess + 0.8 * self.programme.square_metres(area);
        }
        let error = area as f32 - self.shares[room];
        excess + self.programme.square_metres(1) * error * error / self.shares[room]
    }

    fn shape_cost(&self, room: usize, rect: Rect) -> f32 {
        let spec = self.spec(room);
        let (short, long) = (rect.size().min_element(), rect.size().max_element());
        let fair = (spec.min_depth as f32 / spec.max_width as f32).max(1.45);
        let stretch = (long as f32 / short as f32 - fair).max(0.0);
        let overrun = (long - spec.max_depth).max(0) + (short - spec.max_width).max(0);
        let is_cramped = short == spec.min_width && spec.settings.needs_window;
        stretch * (4.0 + 12.0 * stretch) + overrun as f32 + f32::from(is_cramped)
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
