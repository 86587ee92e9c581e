//! Stacks the sections' floors into a plan, and finds the walls between their rooms.

mod doors;
mod sheet;
mod stack;
mod windows;

pub use doors::MARGIN;
pub use sheet::STREET_DOOR_WIDTH;
pub use stack::stack;
pub use windows::{SMALL_WINDOW_WIDTH, WINDOW_SPACING, WINDOW_WIDTH};

use crate::shape::Run;
use crate::{OpeningKind, Swing};

/// The kinds of floor in a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Basement,
    Ground,
    Upper,
    Roof,
}

/// An opening that is not yet part of a [`Wall`](crate::Wall).
#[derive(Clone, Copy)]
struct Hole {
    /// Some part of its wall that holds it, as seen from a room.
    wall: Run,
    kind: OpeningKind,
    /// In metres from the grid's origin, along the wall's axis.
    start: f32,
    width: f32,
    swing: Option<Swing>,
}

impl Hole {
    fn centred(wall: Run, kind: OpeningKind, width: f32, unit: f32) -> Self {
        let along = wall.side.along();
        let middle = (wall.cells.min[along] + wall.cells.max[along]) as f32 * unit / 2.0;
        Self {
            wall,
            kind,
            start: middle - width / 2.0,
            width,
            swing: None,
        }
    }

    /// Gives it a leaf, which swings into the room that sees the wall, or out of it.
    fn hung(self, hinge_at_start: bool, swings_in: bool) -> Self {
        let into = usize::from(self.wall.side.is_high() != swings_in);
        Self {
            swing: Some(Swing {
                hinge_at_start,
                into,
            }),
            ..self
        }
    }
}
