//! Shapes from users' meshes.

use std::sync::Arc;

use glam::{Vec2, Vec3, vec3};
use worldloom_settings::geometry::Geometry;

use super::{Face, Model};
use crate::BlockBox;

/// One for each turn and flip. It has none if the mesh has no triangles.
pub fn models_of_mesh(geometry: &Geometry) -> Arc<[Model]> {
    let corners = geometry.0.iter().flat_map(|it| it.triangles.as_flattened());
    let Some(floor) = corners.map(|it| it.position[1]).reduce(f32::min) else {
        return Arc::new([]);
    };
    let mut faces = Vec::new();
    for (texture, surface) in geometry.0.iter().enumerate() {
        for triangle in &surface.triangles {
            let corners = [0, 1, 2, 2].map(|it| triangle[it]);
            let flat =
                Face::flat(corners.map(|it| Vec3::from(it.position) + vec3(0.5, -floor, 0.5)));
            // Textures repeat, and a vertex has room only for UVs near zero.
            let tile = triangle
                .iter()
                .fold(Vec2::MAX, |least, it| least.min(it.uv.into()))
                .floor();
            faces.push(Face {
                normals: corners.map(|it| Vec3::from(it.normal).normalize_or(flat.normals[0])),
                uvs: corners.map(|it| Vec2::from(it.uv) - tile),
                texture,
                ..flat
            });
        }
    }
    let points = Vec::from_iter(
        faces
            .iter()
            .flat_map(|face| face.corners)
            .map(|at| at.clamp(Vec3::ZERO, Vec3::ONE)),
    );
    let ends = points
        .iter()
        .fold([Vec3::MAX, Vec3::MIN], |[min, max], at| {
            [min.min(*at), max.max(*at)]
        });
    let is_flat = (ends[1] - ends[0]).min_element() < 0.02;
    let model = Model {
        faces,
        boxes: vec![[ends[0], ends[1].max(ends[0] + 0.02)]],
        hull: if is_flat {
            Vec::new()
        } else {
            outermost(&points)
        },
        is_hit_by_faces: true,
        ..Model::default()
    };
    (0..8)
        .map(|state| model.clone().posed(state).finished())
        .collect()
}

/// The farthest point in each of 26 directions, which keeps a hull simple.
fn outermost(points: &[Vec3]) -> Vec<Vec3> {
    let mut found = Vec::new();
    for direction in BlockBox::of(glam::IVec3::ZERO).grown(1).positions() {
        let reach = |at: &Vec3| at.dot(direction.as_vec3());
        let farthest = points
            .iter()
            .copied()
            .max_by(|a, b| reach(a).total_cmp(&reach(b)));
        found.extend(farthest.filter(|it| !found.contains(it)));
    }
    found
}
