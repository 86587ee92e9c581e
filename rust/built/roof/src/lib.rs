//! Hipped roofs over any simple polygon with holes, and the other forms that [`Cover`] makes of them.
//!
//! A point (x, y) of the outline lands at (x, 0, y): the eaves are at height 0.
//!
//! The slopes are the faces of the polygon's straight skeleton, found by moving its edges inwards.
//! Simultaneous events are what makes that hard, so there are none: each point is first shaken by a
//! trillionth of the polygon's size, and events are ordered with 32 digits. The faces are then cut
//! into triangles and rounded to `f32`, and slivers that rounding has tilted are flipped or merged
//! away, by edits that cannot open a crack. The result is measured, and built again with other
//! tolerances if a triangle is more than 0.03° off the pitch. The best of five attempts is kept, and
//! never one with a flipped triangle.
//!
//! Points are rounded to `f32` first, so the pitch of small triangles suffers far from the origin:
//! expect up to 0.4° at 1 km and 1° at 10 km. Repeated and collinear points are dropped, and a
//! retry may drop edges shorter than 1/10,000 of the outline's size. Rings may not touch. Time grows
//! with the square of the number of points, which is at most [`MAX_POINTS`].

#![forbid(unsafe_code)]

mod corner;
mod cover;
mod error;
mod gables;
mod outline;
mod overhang;
mod parts;
mod repair;
mod search;
mod skeleton;
mod smooth;
mod surface;
mod wavefront;
mod wide;

pub use cover::Cover;
pub use error::{RingName, RoofError};
use glam::DVec2;
use outline::{Outline, turn};
use worldloom_mesh::MeshData;

/// The most points in an outline and its holes together.
pub const MAX_POINTS: usize = 4096;
/// The greatest size of a coordinate, in metres.
pub const MAX_COORDINATE: f64 = 1e8;
pub const MIN_PITCH_DEGREES: f64 = 0.1;
pub const MAX_PITCH_DEGREES: f64 = 89.0;
/// In metres.
pub const MAX_OVERHANG: f64 = 100.0;

/// A hipped roof: every edge of the eaves carries a slope of the same pitch.
#[derive(Clone, Debug, PartialEq)]
pub struct Roof {
    eaves: Vec<Vec<[f64; 2]>>,
    faces: Vec<Face>,
    creases: Vec<Crease>,
    mesh: MeshData,
}

/// One flat slope.
#[derive(Clone, Debug, PartialEq)]
pub struct Face {
    /// The edge that the slope rises from, directed as in [`Roof::eaves`]. A slope that narrows to
    /// nothing and widens again is two faces with one eave, so take gutters from the loops.
    pub eave: [[f64; 3]; 2],
    /// Clockwise when seen from above.
    pub corners: Vec<[f64; 3]>,
    /// Of unit length; points up and out.
    pub normal: [f64; 3],
}

/// A line where two slopes meet at an angle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crease {
    /// The lower end.
    pub from: [f64; 3],
    pub to: [f64; 3],
    pub kind: CreaseKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CreaseKind {
    /// A level outward fold.
    Ridge,
    /// A rising outward fold.
    Hip,
    /// An inward fold, where water runs.
    Valley,
}

impl Roof {
    /// A roof whose eaves are the outline and its holes, each in either winding.
    pub fn new(
        outline: &[[f64; 2]],
        holes: &[Vec<[f64; 2]>],
        pitch_degrees: f64,
    ) -> Result<Self, RoofError> {
        Self::with_overhang(outline, holes, pitch_degrees, 0.0)
    }

    /// A roof whose eaves stand `overhang` metres out from the walls, with mitred corners. Notches
    /// and holes narrower than twice that are roofed over. The eaves are still at height 0, so a
    /// level soffit meets the top of the walls, and no wall pierces a slope. A corner sharper than 20°
    /// is cut square at the overhang's distance.
    pub fn with_overhang(
        outline: &[[f64; 2]],
        holes: &[Vec<[f64; 2]>],
        pitch_degrees: f64,
        overhang: f64,
    ) -> Result<Self, RoofError> {
        if !(MIN_PITCH_DEGREES..=MAX_PITCH_DEGREES).contains(&pitch_degrees) {
            return Err(RoofError::Pitch(pitch_degrees));
        }
        if !(0.0..=MAX_OVERHANG).contains(&overhang) {
            return Err(RoofError::Overhang(overhang));
        }
        let walls = Outline::read(outline, holes)?;
        let slope = libm::tan(pitch_degrees.to_radians());
        let (eaves, surface) =
            search::best_roof(&walls, slope, overhang).ok_or(RoofError::TooFine)?;
        let plain = |ring: Vec<DVec2>| ring.into_iter().map(Into::into).collect();
        Ok(Self {
            eaves: eaves.rings.into_iter().map(plain).collect(),
            faces: parts::faces(&surface),
            creases: parts::creases(&surface),
            mesh: parts::mesh(&surface),
        })
    }

    /// The loops of the eaves as (x, z): the outer one, then the holes. The roof lies to the side
    /// (-dz, dx) of an edge that runs along (dx, dz).
    pub fn eaves(&self) -> &[Vec<[f64; 2]>] {
        &self.eaves
    }

    pub fn faces(&self) -> &[Face] {
        &self.faces
    }

    /// The ridges, hips and valleys.
    pub fn creases(&self) -> &[Crease] {
        &self.creases
    }

    /// The height of the roof over (x, z), or `None` beyond the eaves.
    pub fn height_at(&self, point: [f64; 2]) -> Option<f64> {
        let point = DVec2::from(point);
        self.mesh.indices.as_chunks().0.iter().find_map(|triangle| {
            let corners = triangle.map(|index| self.mesh.positions[index as usize].map(f64::from));
            let [a, b, c] = corners.map(|[x, _, z]| DVec2::new(x, z));
            // Neighbours get exactly opposite values for their shared side, so no point slips through.
            let weights = [turn(point, b, c), turn(point, c, a), turn(point, a, b)];
            weights.iter().all(|&weight| weight >= 0.0).then(|| {
                let heights = weights.iter().zip(corners).map(|(w, corner)| w * corner[1]);
                heights.sum::<f64>() / weights.iter().sum::<f64>()
            })
        })
    }

    /// The slopes, with flat normals. UVs are in metres: u along the eave and v up the slope.
    pub fn mesh(&self) -> MeshData {
        self.mesh.clone()
    }
}
