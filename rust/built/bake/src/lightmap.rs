//! Second UVs that give each face its own part of a lightmap.
//!
//! Generated meshes are flat faces that share no vertices, so each face is a chart as it stands,
//! and a projection flattens it. A chart runs from the centre of one texel to the centre of another,
//! which gives even a sliver texels of its own.

use glam::{UVec2, Vec2, Vec2Swizzles, Vec3, Vec3Swizzles};
use worldloom_mesh::MeshData;

use crate::geometry::copy_vertex;

/// The free texels on each side of a chart. Bicubic filtering reads one texel beyond its edge.
pub const PADDING: u32 = 1;
/// Texels are made larger until a lightmap is no wider or higher than this.
pub const MAX_SIDE: u32 = 4096;
/// The cosine of the most that a triangle may lean out of its chart's plane.
const FLATNESS: f32 = 0.7;

struct Chart {
    surface: usize,
    /// Each with its place in the chart, from 0 to 1.
    vertices: Vec<(u32, Vec2)>,
    /// In the mesh's units, and no higher than it is wide.
    size: Vec2,
}

/// Replaces the second UVs of all the `surfaces` of one mesh, with about `density` texels for each
/// unit of length. Returns the size of the lightmap. Triangles that are joined by their vertices
/// must not wind over one another, as a spiral ramp does.
pub fn unwrap(surfaces: &mut [&mut MeshData], mut density: f32) -> [u32; 2] {
    let mut charts = Vec::new();
    for (surface, mesh) in surfaces.iter_mut().enumerate() {
        let mut faces = faces_of(mesh);
        if !faces.iter().all(|face| is_flat(mesh, face)) {
            **mesh = with_bent_faces_apart(mesh, &faces);
            faces = faces_of(mesh);
        }
        charts.extend(faces.iter().map(|face| Chart::new(surface, mesh, face)));
        mesh.uv2s = vec![[0.0; 2]; mesh.positions.len()];
    }
    loop {
        let spans = Vec::from_iter(charts.iter().map(|chart| span_of(chart.size, density)));
        let (corners, size) = pack(&spans);
        if size.max_element() > MAX_SIDE && spans.iter().any(|span| *span != UVec2::ONE) {
            density *= 0.7;
            continue;
        }
        for ((chart, span), corner) in charts.iter().zip(spans).zip(corners) {
            for &(index, place) in &chart.vertices {
                surfaces[chart.surface].uv2s[index as usize] = uv(corner, span, place, size);
            }
        }
        return size.into();
    }
}

/// Like [`unwrap`], for a height field, which is one chart however steep it is.
pub fn unwrap_from_above(mesh: &mut MeshData, density: f32) -> [u32; 2] {
    let points = mesh.positions.iter().map(|point| Vec3::from(*point).xz());
    let (places, extent) = fitted(points.collect());
    let span = span_of(extent, density);
    let size = cell_of(span);
    let uvs = places.iter().map(|at| uv(UVec2::ZERO, span, *at, size));
    mesh.uv2s = uvs.collect();
    size.into()
}

impl Chart {
    fn new(surface: usize, mesh: &MeshData, face: &[[u32; 3]]) -> Self {
        let normal = normal_of(mesh, face);
        let mut indices = face.as_flattened().to_vec();
        indices.sort_unstable();
        indices.dedup();
        let origin = position(mesh, indices[0]);
        let along = |edge: Vec3| {
            let right = edge.reject_from_normalized(normal);
            let right = right.normalize_or(normal.any_orthonormal_vector());
            let up = normal.cross(right);
            let offsets = indices.iter().map(|index| position(mesh, *index) - origin);
            fitted(Vec::from_iter(
                offsets.map(|it| Vec2::new(it.dot(right), it.dot(up))),
            ))
        };
        // The least rectangle around a face lies along one of its edges.
        let [a, b, c] = face[0].map(|index| position(mesh, index));
        let (mut places, mut size) = along(b - a);
        for other in [c - b, a - c].map(along) {
            if other.1.element_product() < size.element_product() {
                (places, size) = other;
            }
        }
        if size.y > size.x {
            places.iter_mut().for_each(|place| *place = place.yx());
            size = size.yx();
        }
        Self {
            surface,
            vertices: indices.into_iter().zip(places).collect(),
            size,
        }
    }
}

/// The triangles that are joined by their vertices.
fn faces_of(mesh: &MeshData) -> Vec<Vec<[u32; 3]>> {
    fn root(parents: &mut [u32], mut index: u32) -> u32 {
        while parents[index as usize] != index {
            parents[index as usize] = parents[parents[index as usize] as usize];
            index = parents[index as usize];
        }
        index
    }
    let mut parents = Vec::from_iter(0..mesh.next_index());
    let triangles = mesh.indices.as_chunks::<3>().0;
    for triangle in triangles {
        let roots = triangle.map(|index| root(&mut parents, index));
        for other in roots {
            parents[other as usize] = roots[0];
        }
    }
    let mut faces = vec![Vec::new(); parents.len()];
    for triangle in triangles {
        faces[root(&mut parents, triangle[0]) as usize].push(*triangle);
    }
    faces.retain(|face| !face.is_empty());
    faces
}

fn is_flat(mesh: &MeshData, face: &[[u32; 3]]) -> bool {
    let normal = normal_of(mesh, face);
    let mut areas = face.iter().map(|triangle| area_of(mesh, *triangle));
    areas.all(|area| area.dot(normal) >= FLATNESS * area.length())
}

/// Gives each triangle of a face that is not flat its own vertices.
fn with_bent_faces_apart(mesh: &MeshData, faces: &[Vec<[u32; 3]>]) -> MeshData {
    let (mut apart, mut copies) = (MeshData::default(), vec![None; mesh.positions.len()]);
    for face in faces {
        let is_kept = is_flat(mesh, face);
        for &index in face.as_flattened() {
            let known = copies[index as usize].filter(|_| is_kept);
            let copy = known.unwrap_or_else(|| copy_vertex(mesh, index, &mut apart));
            copies[index as usize] = Some(copy);
            apart.indices.push(copy);
        }
    }
    apart
}

/// Lays cells on shelves, the highest first. Returns the corner of each, and the size of all.
fn pack(spans: &[UVec2]) -> (Vec<UVec2>, UVec2) {
    let cells = Vec::from_iter(spans.iter().copied().map(cell_of));
    let areas = cells.iter().map(|cell| cell.as_dvec2().element_product());
    let square = (1.05 * areas.sum::<f64>()).sqrt() as u32;
    let width = cells.iter().map(|cell| cell.x).fold(square, u32::max);
    let mut order = Vec::from_iter(0..cells.len());
    order.sort_by_key(|&index| std::cmp::Reverse([cells[index].y, cells[index].x]));
    let mut corners = vec![UVec2::ZERO; cells.len()];
    let (mut next, mut size) = (UVec2::ZERO, UVec2::ZERO);
    for index in order {
        if next.x + cells[index].x > width {
            next = UVec2::new(0, size.y);
        }
        corners[index] = next;
        size = size.max(next.saturating_add(cells[index]));
        next.x += cells[index].x;
    }
    (corners, size.max(UVec2::ONE))
}

/// How many texels lie between the two ends of a chart.
fn span_of(size: Vec2, density: f32) -> UVec2 {
    let most = UVec2::splat(MAX_SIDE - 2 * PADDING - 1);
    (size * density).round().as_uvec2().clamp(UVec2::ONE, most)
}

fn cell_of(span: UVec2) -> UVec2 {
    span + 1 + 2 * PADDING
}

fn uv(corner: UVec2, span: UVec2, place: Vec2, size: UVec2) -> [f32; 2] {
    let texel = (corner + PADDING).as_vec2() + 0.5 + place * span.as_vec2();
    (texel / size.as_vec2()).into()
}

/// `points` from 0 to 1 within the rectangle around them, and the size of that.
fn fitted(mut points: Vec<Vec2>) -> (Vec<Vec2>, Vec2) {
    let min = points.iter().copied().fold(Vec2::MAX, Vec2::min);
    let size = points.iter().copied().fold(min, Vec2::max) - min;
    for point in &mut points {
        *point = (*point - min) / size.max(Vec2::splat(1e-9));
    }
    (points, size)
}

fn position(mesh: &MeshData, index: u32) -> Vec3 {
    mesh.positions[index as usize].into()
}

/// Twice the area, as a vector along the normal.
fn area_of(mesh: &MeshData, triangle: [u32; 3]) -> Vec3 {
    let [a, b, c] = triangle.map(|index| position(mesh, index));
    (c - a).cross(b - a)
}

fn normal_of(mesh: &MeshData, face: &[[u32; 3]]) -> Vec3 {
    let areas = face.iter().map(|triangle| area_of(mesh, *triangle));
    areas.sum::<Vec3>().normalize_or(Vec3::Y)
}
