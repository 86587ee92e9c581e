//! Places windows and balcony doors.

use super::doors::MARGIN;
use super::sheet::FloorDraft;
use super::{Hole, Role};
use crate::grid::{PASSAGE, cells_for};
use crate::programme::HALL;
use crate::section::Layout;
use crate::shape::{Run, for_each_run_of};
use crate::{DOOR_WIDTH, OpeningKind, RoomKind, Side};

pub const WINDOW_WIDTH: f32 = 1.5;
pub const SMALL_WINDOW_WIDTH: f32 = 0.8;
/// A long wall has a window for each stretch of about this many metres.
pub const WINDOW_SPACING: f32 = 2.75;
/// The window beside a balcony door, and the pier between them.
const BALCONY_WINDOW_WIDTH: f32 = 1.3;
const BALCONY_PIER: f32 = 0.25;
const BALCONY_FRONT: f32 = BALCONY_WINDOW_WIDTH + BALCONY_PIER + DOOR_WIDTH;
/// Twice a balcony's depth, so that two which face each other do not meet.
const BALCONY_CLEARANCE: f32 = 3.2;
const MAX_BALCONY_LENGTH: f32 = 8.0;

impl FloorDraft<'_> {
    /// The windows of one room. They are in the same places on every floor that has this room.
    pub fn windows(&self, room: usize, layout: &Layout, role: Role, holes: &mut Vec<Hole>) {
        // The street door has its wall to itself, unless the hall needs the rest for a window.
        let porch = layout.entrance.cells.beyond(layout.entrance.side, 1);
        let is_shared = matches!(self.rooms[room].kind, RoomKind::Dwelling(index) if self.room_types[index].needs_window)
            && self.owner(layout.entrance.cells.min) == Some(room);
        let beyond = |cell| (self.site.at(cell), is_shared && porch.contains(cell));
        let mut walls = Vec::new();
        for_each_run_of(&self.rooms[room], beyond, |wall, (ground, _)| {
            if ground.is_open() && wall.length() >= PASSAGE {
                walls.push(wall);
            }
        });
        let is_entrance = |wall: &Run| {
            wall.side == layout.entrance.side && wall.cells.contains(layout.entrance.cells.min)
        };
        walls.retain(|wall| role != Role::Ground || !is_entrance(wall));
        // The street side and the side opposite come first, so that balconies make columns there.
        walls.sort_by_key(|wall| {
            (
                wall.side.axis() != layout.entrance.side.axis(),
                -wall.length(),
            )
        });
        let mut wants_balcony = false;
        match self.rooms[room].kind {
            RoomKind::Dwelling(index) => {
                let room_type = &self.room_types[index];
                wants_balcony = room_type.has_balcony && self.settings.has_balconies;
                if !room_type.needs_window && index != HALL {
                    holes.extend(walls.first().map(|wall| {
                        Hole::centred(
                            *wall,
                            OpeningKind::SmallWindow,
                            SMALL_WINDOW_WIDTH,
                            self.unit,
                        )
                    }));
                    return;
                }
            }
            RoomKind::Stairwell => walls.retain(|wall| {
                layout
                    .stairwell
                    .is_some_and(|stairs| stairs.landing_side == wall.side.opposite())
            }),
            RoomKind::Corridor => {}
            RoomKind::Lift | RoomKind::Cellar => return,
        }
        for (index, wall) in walls.into_iter().enumerate() {
            let length = wall.length() as f32 * self.unit;
            if wants_balcony && self.has_room_for_balcony(wall) {
                wants_balcony = false;
                self.balcony(wall, role, holes);
            } else if index == 0 || length >= WINDOW_SPACING {
                let count = ((length / WINDOW_SPACING) as i32).max(1);
                let width = WINDOW_WIDTH.min(length - 2.0 * MARGIN - 0.1);
                holes.extend((0..count).map(|number| self.on_grid(wall, number, count, width)));
            }
        }
    }

    /// One of `count` windows in a wall, moved to the nearest half of a structural cell if its
    /// stretch of the wall has room.
    fn on_grid(&self, wall: Run, number: i32, count: i32, width: f32) -> Hole {
        let mut hole = Hole::centred(wall, OpeningKind::Window, width, self.unit);
        let stretch = wall.length() as f32 * self.unit / count as f32;
        let middle =
            hole.start + width / 2.0 + stretch * (number as f32 - (count - 1) as f32 / 2.0);
        let step = self.settings.cell_size / 2.0;
        // Ties go towards the section's middle, so that mirrored flats have mirrored windows.
        let along = wall.side.along();
        let centre = (self.bounds.min[along] + self.bounds.max[along]) as f32 * self.unit / 2.0;
        let snapped = (middle / step + 0.01 * (centre - middle).signum()).round() * step;
        let slack = (stretch - width) / 2.0 - MARGIN - 0.05;
        hole.start = if (snapped - middle).abs() <= slack {
            snapped
        } else {
            middle
        } - width / 2.0;
        hole
    }

    fn has_room_for_balcony(&self, wall: Run) -> bool {
        let clearance = cells_for(BALCONY_CLEARANCE, self.unit);
        let sides = [false, true].map(|is_high| Side::facing(wall.side.along(), is_high));
        let space = sides
            .into_iter()
            .fold(wall.cells.beyond(wall.side, clearance), |space, side| {
                space.extended(side, clearance / 2 + 1)
            });
        let lengths = BALCONY_FRONT + 2.0 * MARGIN..=MAX_BALCONY_LENGTH;
        lengths.contains(&(wall.length() as f32 * self.unit)) && self.site.is_clear(space)
    }

    /// A door with a window beside it. The ground floor has one window as wide as both.
    fn balcony(&self, wall: Run, role: Role, holes: &mut Vec<Hole>) {
        let front = self.on_grid(wall, 0, 1, BALCONY_FRONT);
        if role == Role::Ground {
            holes.push(front);
            return;
        }
        let door_start = front.start + BALCONY_FRONT - DOOR_WIDTH;
        holes.push(Hole {
            width: BALCONY_WINDOW_WIDTH,
            ..front
        });
        holes.push(
            Hole {
                kind: OpeningKind::BalconyDoor,
                start: door_start,
                width: DOOR_WIDTH,
                ..front
            }
            .hung(false, true),
        );
    }
}
