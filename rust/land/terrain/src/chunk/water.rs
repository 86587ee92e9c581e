//! The mesh of the sea.

use worldloom_mesh::MeshData;

/// Lines on each side of the middle that are a metre apart, for the waves.
const FINE_LINES: i32 = 28;
/// Lines beyond those, each gap half as wide again as the last; they reach 130 km.
const COARSE_LINES: i32 = 27;

/// A level sheet around the origin, fine in the middle and ever coarser outwards.
pub fn water_sheet() -> MeshData {
    let last = FINE_LINES + COARSE_LINES;
    let place = |line: i32| {
        let coarse = (line.abs() - FINE_LINES).max(0);
        let distance = line.abs().min(FINE_LINES) as f32 + 2.3 * (1.5f32.powi(coarse) - 1.0);
        distance.round() * line.signum() as f32
    };
    let mut mesh = MeshData::default();
    for z in (-last..=last).map(place) {
        mesh.positions
            .extend((-last..=last).map(|line| [place(line), 0.0, z]));
    }
    mesh.normals = vec![[0.0, 1.0, 0.0]; mesh.positions.len()];
    mesh.push_grid(0, 2 * last as u32 + 1, 2 * last as u32 + 1);
    mesh
}
