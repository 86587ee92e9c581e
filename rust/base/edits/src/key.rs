//! The address of a stored cell.

use std::borrow::Cow;
use std::fmt;

/// It reads as `voxels (1, -2, 3)`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key {
    /// The name of its channel.
    pub kind: Cow<'static, str>,
    pub cell: [i32; 3],
}

impl Key {
    pub fn new(kind: impl Into<Cow<'static, str>>, cell: [i32; 3]) -> Self {
        let kind = kind.into();
        Self { kind, cell }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, z] = self.cell;
        write!(f, "{} ({x}, {y}, {z})", self.kind.escape_debug())
    }
}
