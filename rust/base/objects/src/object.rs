//! One object, and where it stands.

use glam::{Affine3A, DVec2, DVec3, Mat3, Vec3Swizzles};

use crate::id::CELL_LIMIT;
use crate::{CELL_SIDE, KindKey, ObjectId};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Object {
    pub id: ObjectId,
    pub kind: KindKey,
    pub pose: Pose,
    pub detail: Detail,
}

/// What only some objects have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    None,
    Plant {
        tint: [f32; 3],
    },
    /// `building` is its id in a town.
    InRoom {
        building: Option<[i32; 3]>,
        room: usize,
    },
    Door {
        building: Option<[i32; 3]>,
        door: usize,
    },
}

/// A transform that is as exact far from the origin as near it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub position: DVec3,
    pub basis: Mat3,
}

impl Pose {
    /// `transform` is from `origin`.
    pub fn new(origin: DVec3, transform: Affine3A) -> Self {
        Self {
            position: origin + transform.translation.as_dvec3(),
            basis: transform.matrix3.into(),
        }
    }

    pub fn transform_from(&self, origin: DVec3) -> Affine3A {
        Affine3A::from_mat3_translation(self.basis, (self.position - origin).as_vec3())
    }

    pub fn point(&self) -> DVec2 {
        self.position.xz()
    }

    pub(crate) fn bits(&self) -> ([u64; 3], [u32; 9]) {
        (
            self.position.to_array().map(f64::to_bits),
            self.basis.to_cols_array().map(f32::to_bits),
        )
    }

    /// Whether it lies in the world, and an engine can invert it.
    pub fn is_sound(&self) -> bool {
        let limit = DVec3::splat(f64::from(CELL_LIMIT) * CELL_SIDE);
        let parts = self.basis.to_cols_array();
        self.position.abs().cmplt(limit).all()
            && parts.iter().all(|part| part.abs() <= 1e4)
            && self.basis.determinant().abs() >= 1e-9
    }
}
