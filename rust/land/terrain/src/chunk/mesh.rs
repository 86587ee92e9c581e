//! A chunk's triangles.

use glam::vec3;
use worldloom_core::{Cancel, Cancelled};
use worldloom_mesh::MeshData;
use worldloom_stream::{Extent, Tile};

use super::{Chunk, ChunkKey, Maps, inland};
use crate::math::range_of;
use crate::{HeightField, Terrain};

pub fn build(
    terrain: &Terrain,
    key @ ChunkKey { tile, level }: ChunkKey,
    extent: Extent,
    maps: Maps,
    cancel: &Cancel,
) -> Result<Chunk, Cancelled> {
    let ground = terrain.ground_at_level(tile, extent, level, cancel)?;
    let parent = terrain.ground_at_level(tile, extent, level + 1, cancel)?;
    let grandparent = terrain.ground_at_level(tile, extent, level + 2, cancel)?;

    let mut mesh = MeshData::default();
    let [left, top] = tile.origin().map(|part| part as f32);
    let sites = ground
        .zs
        .iter()
        .flat_map(|&z| ground.xs.iter().map(move |&x| (x, z)));
    for ((x, z), &height) in sites.zip(&ground.heights) {
        let [first, second] = [&parent, &grandparent].map(|level| level.height_at(x, z));
        mesh.positions.push([x, height, z]);
        mesh.normals.push(normal(&maps, x, z, tile));
        mesh.uvs.push([left + x, top + z]);
        mesh.uv2s.push([first - height, second - first]);
    }
    let (width, depth) = (ground.xs.len() as u32, ground.zs.len() as u32);
    for corner in
        (0..depth - 1).flat_map(|row| (0..width - 1).map(move |column| row * width + column))
    {
        mesh.push_quad([corner + 1, corner + width + 1, corner + width, corner]);
    }

    let skirts_start = [mesh.positions.len(), mesh.indices.len()];
    let slide = |[first, second]: &[f32; 2]| first.abs() + second.abs();
    let greatest_slide = mesh.uv2s.iter().map(slide).fold(0.0, f32::max);
    let skirt = 2.0 * greatest_slide + 0.25 * (1 << level) as f32;
    for (edge, [dx, dz]) in edges(&ground) {
        let neighbour = Tile {
            x: tile.x + dx,
            z: tile.z + dz,
            ..tile
        };
        if extent.clip(neighbour).is_some() {
            hang_skirt(&mut mesh, &edge, skirt);
        }
    }
    let [low, high] = range_of(&ground.heights);
    Ok(Chunk {
        mesh,
        heights: [low, high],
        drawn_heights: [low - greatest_slide - skirt, high + greatest_slide],
        maps,
        skirts_start,
        water: inland::build(terrain, key, [&ground, &parent, &grandparent], cancel)?,
        structures: terrain.structures(tile, cancel)?,
    })
}

/// For materials that do not read the maps. Neighbours' maps overlap, so their normals agree.
fn normal(maps: &Maps, x: f32, z: f32, tile: Tile) -> [f32; 3] {
    let [nx, nz] = maps.normal_at([x, z].map(|part| part / tile.side() as f32));
    let up = (1.0 - nx * nx - nz * nz).max(1e-4).sqrt();
    vec3(nx, up, nz).normalize().into()
}

/// The vertices along each side, from right to left as seen from outside, and the way out.
fn edges(ground: &HeightField) -> [(Vec<u32>, [i32; 2]); 4] {
    let (width, depth) = (ground.xs.len() as u32, ground.zs.len() as u32);
    let row = |z: u32| (0..width).map(move |x| z * width + x);
    let column = |x: u32| (0..depth).map(move |z| z * width + x);
    [
        (row(0).collect(), [0, -1]),
        (column(width - 1).collect(), [1, 0]),
        (row(depth - 1).rev().collect(), [0, 1]),
        (column(0).rev().collect(), [-1, 0]),
    ]
}

/// A wall under an edge. It hides the gap to a neighbour whose own level has yet to load, or that
/// a material without the slide leaves.
fn hang_skirt(mesh: &mut MeshData, edge: &[u32], depth: f32) {
    let first = mesh.next_index();
    for top in edge.iter().map(|&index| index as usize) {
        let [x, y, z] = mesh.positions[top];
        mesh.positions.push([x, y - depth, z]);
        mesh.normals.push(mesh.normals[top]);
        mesh.uvs.push(mesh.uvs[top]);
        mesh.uv2s.push(mesh.uv2s[top]);
    }
    for (bottom, tops) in (first..).zip(edge.windows(2)) {
        mesh.push_quad([tops[1], tops[0], bottom, bottom + 1]);
    }
}
