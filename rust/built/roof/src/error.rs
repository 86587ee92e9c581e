use std::fmt;

use crate::{MAX_COORDINATE, MAX_OVERHANG, MAX_PITCH_DEGREES, MAX_POINTS, MIN_PITCH_DEGREES};

/// Why a roof was refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum RoofError {
    #[error("the pitch is {0} degrees, but must be {MIN_PITCH_DEGREES} to {MAX_PITCH_DEGREES}")]
    Pitch(f64),
    #[error("the overhang is {0} m, but must be 0 to {MAX_OVERHANG}")]
    Overhang(f64),
    #[error("the outline and its holes have {0} points, but the limit is {MAX_POINTS}")]
    TooManyPoints(usize),
    #[error("point {1} of {0} is not a finite number within {MAX_COORDINATE} m of the origin")]
    BadPoint(RingName, usize),
    #[error("{0} has no area: it needs three points that are not in line")]
    NoArea(RingName),
    #[error("{} crosses or touches itself near ({:.3}, {:.3})", .0, .1[0], .1[1])]
    CrossesItself(RingName, [f64; 2]),
    #[error("{} crosses or touches {} near ({:.3}, {:.3})", .0, .1, .2[0], .2[1])]
    Crosses(RingName, RingName, [f64; 2]),
    #[error("hole {0} is outside the outline")]
    HoleOutside(usize),
    #[error("hole {0} is inside hole {1}")]
    HoleInHole(usize, usize),
    #[error(
        "the outline has details too fine for 32-bit positions: simplify it, or move it nearer the origin"
    )]
    TooFine,
}

/// The outline or one of its holes, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RingName {
    Outline,
    Hole(usize),
}

impl RingName {
    /// The name of a ring in a list that starts with the outline.
    pub(crate) fn of(ring: usize) -> Self {
        ring.checked_sub(1).map_or(Self::Outline, Self::Hole)
    }
}

impl fmt::Display for RingName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Outline => write!(formatter, "the outline"),
            Self::Hole(index) => write!(formatter, "hole {index}"),
        }
    }
}
