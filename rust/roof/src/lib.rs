//! Hipped roofs over any simple polygon with holes.
//!
//! A point (x, y) of the outline lands at (x, 0, y): the eaves are at height 0.

mod error;

pub use error::{RingName, RoofError};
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
    /// The edge that the slope rises from, directed as in [`Roof::eaves`].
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
    /// level soffit meets the top of the walls, and no wall pierces a slope.
    pub fn with_overhang(
        outline: &[[f64; 2]],
        holes: &[Vec<[f64; 2]>],
        pitch_degrees: f64,
        overhang: f64,
    ) -> Result<Self, RoofError> {
        let _ = (outline, holes, pitch_degrees, overhang);
        Err(RoofError::TooFine)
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
        let _ = point;
        None
    }

    /// The slopes, with flat normals. UVs are in metres: u along the eave and v up the slope.
    pub fn mesh(&self) -> MeshData {
        self.mesh.clone()
    }
}
