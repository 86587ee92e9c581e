//! A chunk's rivers and lakes: one sheet, so that where they meet nothing overlaps or gapes.

use glam::Vec2;
use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::waters;
use worldloom_mesh::MeshData;

use super::{ChunkKey, lod};
use crate::sites::Sites;
use crate::{HeightField, Terrain};

/// Still water is drawn in squares of this many cells, where it is deep or evenly so.
const BLOCK: usize = 4;
/// The fastest flow that a vertex holds, in metres a second.
const MAX_FLOW: f32 = 3.0;
/// Water that falls by this in each metre is all foam.
const WHITE_FALL: f32 = 0.35;

#[derive(Clone, Copy)]
struct Corner {
    level: f32,
    /// Negative on dry ground.
    depth: f32,
    flow: Vec2,
    fall: f32,
    /// Whether a river or a lake covers it, above the sea.
    is_wet: bool,
}

/// Positions are in the terrain's space. A UV holds the depth and the level of detail, a second UV
/// the slides as for the ground, and a colour the flow along x and z and the share of foam.
///
/// `grounds` are the chunk's own and the next two levels. The water rides on them wherever they
/// are too coarse to hold its bed.
pub fn build(
    terrain: &Terrain,
    ChunkKey { tile, level }: ChunkKey,
    grounds: [&HeightField; 3],
    cancel: &Cancel,
) -> Result<MeshData, Cancelled> {
    let mut mesh = MeshData::default();
    if !terrain.has_earthworks() {
        return Ok(mesh);
    }
    let (texel, origin) = (lod::texel(level), tile.origin());
    let axis = |i: usize| {
        let own = [&grounds[0].xs, &grounds[0].zs][i];
        let side = own[own.len() - 1] as i64;
        let parts = (0..side).step_by(texel as usize).chain([side]);
        parts.map(|part| (origin[i] + part) as f64).collect()
    };
    let sites = Sites::grid(axis(0), axis(1), texel);
    let works = terrain.works_at(&sites, texel as f64, cancel)?;
    let found = waters(&works, sites.places(), texel as f64);
    if found.is_empty() {
        return Ok(mesh);
    }
    let heights = terrain.fill(&sites, cancel)?;
    let sea = terrain.settings().water.level().unwrap_or(f32::MIN);
    let mut corners: Vec<Option<Corner>> = vec![None; heights.len()];
    for (site, water) in found.into_iter().filter(|(_, water)| water.level > sea) {
        let depth = water.depth(heights[site]);
        corners[site] = Some(Corner {
            level: water.level,
            depth: depth.max(sea - heights[site]),
            flow: water.flow,
            fall: water.fall,
            is_wet: depth > 0.0,
        });
    }

    let width = sites.xs.len();
    let mut indices = vec![u32::MAX; heights.len()];
    let mut add_quad = |quad: [usize; 4]| {
        let mut known = quad.iter().filter_map(|site| corners[*site]);
        let Some(wet) = known.rfind(|corner| corner.is_wet) else {
            return;
        };
        let vertices = quad.map(|site| {
            if indices[site] == u32::MAX {
                indices[site] = mesh.next_index();
                // Past the end of its water, the sheet goes down to the sea or to the ground.
                let corner = corners[site].unwrap_or(Corner {
                    level: wet.level.min(heights[site]).max(sea),
                    depth: (sea - heights[site]).max(-wet.depth),
                    ..wet
                });
                let place = [sites.xs[site % width], sites.zs[site / width]];
                let [x, z] = [0, 1].map(|axis| (place[axis] - origin[axis] as f64) as f32);
                let [own, first, second] = [0, 1, 2].map(|coarser| {
                    let drawn = level + coarser as u8;
                    let margin = 0.03 * ((1u32 << drawn) - 1) as f32;
                    let bank = corner.level - corner.depth.min(0.0);
                    corner.level + (grounds[coarser].height_at(x, z) + margin - bank).max(0.0)
                });
                let flow = corner.flow / (2.0 * MAX_FLOW) + 0.5;
                let foam = (corner.fall / WHITE_FALL).min(1.0);
                mesh.positions.push([place[0] as f32, own, place[1] as f32]);
                mesh.normals.push([0.0, 1.0, 0.0]);
                mesh.uvs.push([corner.depth, level.into()]);
                mesh.uv2s.push([first - own, second - first]);
                mesh.colors.push([flow.x, flow.y, foam, 1.0]);
            }
            indices[site]
        });
        mesh.push_quad(vertices);
    };
    let quad = |x: usize, z: usize, side: usize| {
        [(side, 0), (side, side), (0, side), (0, 0)].map(|(dx, dz)| (z + dz) * width + x + dx)
    };
    let [columns, rows] = [width - 1, sites.zs.len() - 1];
    for top in (0..rows).step_by(BLOCK) {
        for left in (0..columns).step_by(BLOCK) {
            let block = |extra| {
                let xs = left..(left + BLOCK).min(columns) + extra;
                (top..(top + BLOCK).min(rows) + extra)
                    .flat_map(move |z| xs.clone().map(move |x| (x, z)))
            };
            let first = corners[top * width + left].map(|corner| corner.level);
            let is_open = |(x, z): (usize, usize)| {
                corners[z * width + x].is_some_and(|corner| {
                    let is_deep = corner.depth > 0.5 + 0.15 * texel as f32;
                    is_deep && corner.flow == Vec2::ZERO && Some(corner.level) == first
                })
            };
            if left + BLOCK <= columns && top + BLOCK <= rows && block(1).all(is_open) {
                add_quad(quad(left, top, BLOCK));
            } else {
                block(0).for_each(|(x, z)| add_quad(quad(x, z, 1)));
            }
        }
    }
    Ok(mesh)
}
