//! A patch of ground: heights on a grid, joined by triangles.

use worldloom_core::{Cancel, Cancelled};

use crate::Terrain;
use crate::sites::Sites;

/// Heights at the corners of cells. Only the last row and column of cells may be narrower.
#[derive(Clone, Debug)]
pub struct HeightField {
    /// Ascending distances from the patch's origin.
    pub xs: Vec<f32>,
    pub zs: Vec<f32>,
    /// In rows, x fastest.
    pub heights: Vec<f32>,
}

impl HeightField {
    /// The patch of `size` metres at `origin`, with corners `spacing` apart.
    pub(crate) fn sample(
        terrain: &Terrain,
        origin: [i64; 2],
        size: [i64; 2],
        spacing: i64,
        step: i64,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let axis = |i: usize| (0..size[i]).step_by(spacing as usize).chain([size[i]]);
        let [xs, zs] = [0, 1].map(|i| axis(i).map(|part| (origin[i] + part) as f64).collect());
        let heights = terrain.fill(&Sites::grid(xs, zs, step), cancel)?;
        let [xs, zs] = [0, 1].map(|i| axis(i).map(|part| part as f32).collect());
        Ok(Self { xs, zs, heights })
    }

    /// The height of the triangles at a point of the patch.
    pub fn height_at(&self, x: f32, z: f32) -> f32 {
        let locate = |axis: &[f32], part: f32| {
            let cell = ((part / axis[1]) as usize).min(axis.len() - 2);
            (cell, (part - axis[cell]) / (axis[cell + 1] - axis[cell]))
        };
        let ((column, u), (row, v)) = (locate(&self.xs, x), locate(&self.zs, z));
        let width = self.xs.len();
        let corners = [0, 1, width, width + 1].map(|i| self.heights[row * width + column + i]);
        height_in_cell(corners, u, v)
    }
}

/// The height at (`u`, `v`) in a unit cell, which is cut as both physics engines cut theirs:
///
/// ```text
/// 0 - 1   → u
/// | / |
/// 2 - 3   ↓ v
/// ```
pub fn height_in_cell(corners: [f32; 4], u: f32, v: f32) -> f32 {
    let [a, b, c, d] = corners;
    if u + v <= 1.0 {
        a + (b - a) * u + (c - a) * v
    } else {
        d + (c - d) * (1.0 - u) + (b - d) * (1.0 - v)
    }
}
