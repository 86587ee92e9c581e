//! The triangles of a user's mesh, for worlds that need them without the engine.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::{Asset, Color};

/// One surface of a mesh, with what its material says of its colour.
pub struct Surface {
    /// Clockwise when seen from the front.
    pub triangles: Vec<[Corner; 3]>,
    pub texture: Option<Asset>,
    pub color: Color,
}

#[derive(Clone, Copy)]
pub struct Corner {
    pub position: [f32; 3],
    /// Zero if the mesh has none.
    pub normal: [f32; 3],
    pub uv: [f32; 2],
}

/// A mesh's asset has a revision already, so two of these differ only by their materials.
#[derive(Clone)]
pub struct Geometry(pub Arc<[Surface]>);

impl Geometry {
    /// The most triangles of one mesh.
    pub const MAX_TRIANGLES: usize = 4096;
}

impl PartialEq for Geometry {
    fn eq(&self, other: &Self) -> bool {
        let mut pairs = self.0.iter().zip(other.0.iter());
        self.0.len() == other.0.len()
            && pairs.all(|(a, b)| (&a.texture, a.color) == (&b.texture, b.color))
    }
}

impl Eq for Geometry {}

impl Hash for Geometry {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.len().hash(state);
    }
}

impl fmt::Debug for Geometry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Geometry")
    }
}
