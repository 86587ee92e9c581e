//! The blocks that one edit covers.

use glam::{DVec3, IVec3};

use super::cell::{BRICK_SIDE, BRICK_VOLUME};
use super::{EditError, MAX_EDIT_VOLUME};
use crate::BlockBox;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Box(BlockBox),
    /// The blocks whose middles are within `radius` of `centre`. The middle of block (0, 0, 0) is
    /// at (0.5, 0.5, 0.5).
    Sphere {
        centre: DVec3,
        radius: f64,
    },
}

impl Shape {
    pub fn block(position: IVec3) -> Self {
        Self::Box(BlockBox::spanning(position, position))
    }

    /// The box around its blocks that are in `world`, if that is not too large for one edit.
    pub(crate) fn area_within(self, world: BlockBox) -> Result<BlockBox, EditError> {
        let area = self.bounds()?.intersection(world);
        match area
            .cubes(BRICK_SIDE)
            .volume()
            .saturating_mul(BRICK_VOLUME as u64)
        {
            ..=MAX_EDIT_VOLUME => Ok(area),
            volume => Err(EditError::TooLarge(volume)),
        }
    }

    fn bounds(self) -> Result<BlockBox, EditError> {
        match self {
            Self::Box(area) => Ok(area),
            Self::Sphere { centre, radius } if centre.is_finite() && radius >= 0.0 => {
                let first = (centre - 0.5 - radius).ceil().as_ivec3();
                let end = (centre + 0.5 + radius).floor().as_ivec3();
                Ok(BlockBox::new(first, end))
            }
            Self::Sphere { .. } => Err(EditError::BadSphere),
        }
    }

    #[inline]
    pub(crate) fn contains(self, position: IVec3) -> bool {
        match self {
            Self::Box(area) => area.contains(position),
            Self::Sphere { centre, radius } => {
                (position.as_dvec3() + 0.5).distance_squared(centre) <= radius * radius
            }
        }
    }

    /// Both shapes are convex, so the corners decide.
    pub(crate) fn covers(self, area: BlockBox) -> bool {
        let corners = BlockBox::new(IVec3::ZERO, IVec3::splat(2));
        corners
            .positions()
            .all(|corner| self.contains(area.min + corner * (area.size() - 1)))
    }

    /// For an `area` within [`bounds`](Self::bounds).
    pub(crate) fn touches(self, area: BlockBox) -> bool {
        match self {
            Self::Box(_) => true,
            Self::Sphere { centre, .. } => {
                self.contains(centre.floor().as_ivec3().clamp(area.min, area.max - 1))
            }
        }
    }
}
