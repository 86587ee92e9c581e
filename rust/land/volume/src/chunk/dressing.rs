//! Gives a marched surface all that the ground's shader needs.

use glam::{DVec2, DVec3};
use worldloom_core::{Cancel, Cancelled};
use worldloom_mesh::MeshData;
use worldloom_terrain::math::smoothstep;

use super::cutting::Sheet;
use crate::Field;
use crate::marching::{Maker, Mark, Surface};

/// The most surfaces in one mesh. Where there are more, the rarest are left out.
pub const MAX_SURFACES: usize = 7;
/// What faces up within this of the ground is shaded as the ground, so that turf curls over a rim.
const TURF: f32 = 0.3;

#[derive(Default)]
pub struct VolumeMesh {
    pub mesh: MeshData,
    /// For each vertex, the weight of each of the `palette`, and last its darkness. The share that
    /// the weights leave is shaded from the chunk's maps.
    pub shading: Vec<[u8; MAX_SURFACES + 1]>,
    pub palette: Vec<u8>,
}

/// How much of a vertex is not the ground's own surface.
pub fn bareness(mark: &Mark, up: f32) -> f32 {
    match mark.maker {
        Maker::Ground => 0.0,
        _ if up > 0.3 && mark.tag.surface().is_none() => (mark.depth.abs() / TURF).min(1.0),
        _ => 1.0,
    }
}

/// What is near the ground slides with it from one level of detail to the next.
pub fn slides(surface: &Surface, sheet: &Sheet, step: i64) -> Vec<[f32; 2]> {
    let slide = |([x, _, z], mark): (&[f32; 3], &Mark)| {
        let share = 1.0 - smoothstep(mark.depth.abs() / (8 * step) as f32 - 0.5);
        sheet.slide_at(*x, *z).map(|it| it * share)
    };
    surface
        .positions
        .iter()
        .zip(&surface.marks)
        .map(slide)
        .collect()
}

/// `light` gives the daylight at a point, from its depth under the ground and the y of its normal.
pub fn dress(
    field: Field,
    surface: Surface,
    origin: DVec2,
    light: impl Fn(DVec3, f32, f32) -> f32,
    cancel: &Cancel,
) -> Result<VolumeMesh, Cancelled> {
    if surface.indices.is_empty() {
        return Ok(VolumeMesh::default());
    }
    let mut planes = field
        .volumes
        .strata
        .weights(&surface, origin, field.terrain, cancel)?
        .0;
    planes.retain(|plane| plane.1.iter().any(|weight| *weight > 0.004));
    if planes.len() > MAX_SURFACES {
        planes.sort_by_cached_key(|plane| -plane.1.iter().sum::<f32>() as i64);
        for (_, dropped) in planes.split_off(MAX_SURFACES) {
            planes[0]
                .1
                .iter_mut()
                .zip(dropped)
                .for_each(|(weight, more)| *weight += more);
        }
    }
    let pairs = surface.marks.iter().zip(&surface.normals);
    let scales = Vec::from_iter(pairs.map(|(mark, normal)| 255.0 * bareness(mark, normal[1])));
    let mut shading = vec![[0; MAX_SURFACES + 1]; scales.len()];
    for (slot, (_, weights)) in planes.iter().enumerate() {
        for ((bytes, weight), scale) in shading.iter_mut().zip(weights).zip(&scales) {
            bytes[slot] = (weight * scale + 0.5) as u8;
        }
    }
    let corner = DVec3::new(origin.x, 0.0, origin.y);
    for (((bytes, position), mark), normal) in shading
        .iter_mut()
        .zip(&surface.positions)
        .zip(&surface.marks)
        .zip(&surface.normals)
    {
        if mark.maker != Maker::Ground {
            let point = corner + glam::Vec3::from(*position).as_dvec3();
            bytes[MAX_SURFACES] = (255.5 - 255.0 * light(point, mark.depth, normal[1])) as u8;
        }
    }
    let [left, top] = origin.as_vec2().to_array();
    let mesh = MeshData {
        uvs: surface
            .positions
            .iter()
            .map(|[x, _, z]| [left + x, top + z])
            .collect(),
        positions: surface.positions,
        normals: surface.normals,
        indices: surface.indices,
        ..MeshData::default()
    };
    Ok(VolumeMesh {
        mesh,
        shading,
        palette: planes.iter().map(|it| it.0 as u8).collect(),
    })
}
