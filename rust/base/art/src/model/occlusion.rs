//! The shade inside a crown, found by looking at the sky through a grid of leaf density.

use glam::Vec3;
use worldloom_mesh::MeshData;

use crate::math::{GOLDEN_ANGLE, bearing, floor};

const CELLS: i32 = 20;
const RAYS: usize = 20;
/// The sine of the lowest ray's elevation; some light comes up from the ground.
const LOWEST_RAY: f32 = -0.25;

pub struct Canopy {
    corner: Vec3,
    cell_size: f32,
    /// The optical depth of each cell.
    depths: Vec<f32>,
}

impl Canopy {
    /// `opacity` is the share of light that a card stops, averaged over all directions.
    pub fn new(mesh: &MeshData, opacity: f32) -> Self {
        let positions = || mesh.positions.iter().copied().map(Vec3::from);
        let corner = positions().fold(Vec3::MAX, Vec3::min);
        let extent = positions().fold(Vec3::MIN, Vec3::max) - corner;
        let cell_size = extent.max_element() / CELLS as f32;
        let mut canopy = Self {
            corner,
            cell_size,
            depths: vec![0.0; CELLS.pow(3) as usize],
        };
        for triangle in mesh.indices.as_chunks::<3>().0 {
            let [a, b, c] = triangle.map(|index| Vec3::from(mesh.positions[index as usize]));
            let area = (b - a).cross(c - a).length() / 2.0;
            let middle = (a + b + c) / 3.0;
            for point in [a, b, c, middle].map(|point| point.midpoint(middle)) {
                if let Some(cell) = canopy.cell_at(point) {
                    canopy.depths[cell] += area / 4.0 * opacity / (cell_size * cell_size);
                }
            }
        }
        canopy
    }

    /// Sets the shade of each vertex, up to `deepest` where no sky shows.
    pub fn shade(&self, mesh: &mut MeshData, deepest: f32) {
        let rays: [Vec3; RAYS] = std::array::from_fn(|ray| {
            let rise = 1.0 - (1.0 - LOWEST_RAY) * (ray as f32 + 0.5) / RAYS as f32;
            bearing(ray as f32 * GOLDEN_ANGLE) * (1.0 - rise * rise).sqrt() + Vec3::Y * rise
        });
        for (&position, [shade, _]) in mesh.positions.iter().zip(&mut mesh.uv2s) {
            let sky: f32 = rays
                .iter()
                .map(|&ray| self.transmittance(position.into(), ray))
                .sum();
            *shade = deepest * (1.0 - sky / RAYS as f32);
        }
    }

    fn transmittance(&self, from: Vec3, ray: Vec3) -> f32 {
        let cells = (1..).map_while(|step| self.cell_at(from + ray * self.cell_size * step as f32));
        libm::expf(-cells.map(|cell| self.depths[cell]).sum::<f32>())
    }

    fn cell_at(&self, point: Vec3) -> Option<usize> {
        let [x, y, z] = ((point - self.corner) / self.cell_size)
            .to_array()
            .map(floor);
        let is_inside = [x, y, z].iter().all(|cell| (0..CELLS).contains(cell));
        is_inside.then(|| ((y * CELLS + z) * CELLS + x) as usize)
    }
}
