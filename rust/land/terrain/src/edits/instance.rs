//! How edits refer to a tree or a rock that stands on the ground.

use glam::DVec2;
use worldloom_core::Area;

/// Names an instance by where it stands, to a sixteenth of a metre. No two stand that near.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InstanceId(pub i64);

impl InstanceId {
    pub fn at(position: [f64; 2]) -> Self {
        Self::from_sixteenths(position.map(|part| (part * 16.0).floor() as i32))
    }

    pub(crate) fn from_sixteenths([x, z]: [i32; 2]) -> Self {
        Self(i64::from(x) << 32 | i64::from(z as u32))
    }

    pub(crate) fn sixteenths(self) -> [i32; 2] {
        [(self.0 >> 32) as i32, self.0 as i32]
    }

    /// A small area that holds the instance.
    pub fn area(self) -> Area {
        let min = DVec2::from(self.sixteenths().map(|part| f64::from(part) / 16.0));
        Area::new(min, min + 1.0 / 16.0)
    }
}
