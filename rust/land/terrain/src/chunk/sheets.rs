//! Cuts a tile's ground into the heightfields that suit each physics engine.

use worldloom_core::{Cancel, Cancelled};
use worldloom_stream::{Extent, Tile};

use crate::{HeightField, Terrain};

/// How far a sheet reaches under the next tile, in metres.
pub const OVERLAP: i64 = 1;
/// How far it has sunk for each metre under the next tile.
const DIP: f32 = 0.05;
/// Godot Physics searches a heightfield with more cells than this through a coarser grid, in which
/// it loses one ray in sixty.
const MAX_SMALL_CELLS: usize = 15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cutting {
    /// For Godot Physics: small sheets, side by side.
    Small,
    /// For Jolt, where a sliding body catches on a heightfield's border: one sheet, whose border
    /// lies under its neighbours.
    Overlapping,
}

/// Heights a metre apart, in rows.
pub struct Sheet {
    /// From the tile's origin.
    pub corner: [i64; 2],
    pub counts: [usize; 2],
    pub heights: Vec<f32>,
}

impl Terrain {
    /// The true ground over the part of `tile` that is in the world, whole and in sheets.
    pub fn sheets(
        &self,
        tile: Tile,
        extent: Extent,
        cutting: Cutting,
        cancel: &Cancel,
    ) -> Result<(HeightField, Vec<Sheet>), Cancelled> {
        if cutting == Cutting::Small {
            let field = self.collision(tile, extent, cancel)?;
            let sheets = small_sheets(&field);
            return Ok((field, sheets));
        }
        let (origin, size) = (tile.origin(), extent.clip(tile).unwrap_or([1, 1]));
        // Jolt is slow on a sheet that is not square, so at the world's edge it grows inwards.
        let [(left, width), (top, depth)] = [0, 1].map(|axis| {
            let [before, after] = match extent {
                Extent::Endless => [i64::MAX; 2],
                Extent::Bounded(world) => [
                    origin[axis],
                    i64::from(world[axis]) - origin[axis] - size[axis],
                ]
                .map(|it| it.max(0)),
            };
            let low = (2 * OVERLAP - after.min(OVERLAP)).min(before);
            (-low, size[axis] + low + (2 * OVERLAP - low).min(after))
        });
        let corner = [origin[0] + left, origin[1] + top];
        let wide = HeightField::sample(
            self,
            corner,
            [width, depth],
            1,
            super::lod::texel(0),
            cancel,
        )?;
        let counts = [wide.xs.len(), wide.zs.len()];
        let mut sheet = Sheet {
            corner: [left, top],
            counts,
            heights: wide.heights,
        };
        let [xs, zs] = size.map(|side| Vec::from_iter((0..=side).map(|it| it as f32)));
        let mut field = HeightField {
            heights: vec![0.0; xs.len() * zs.len()],
            xs,
            zs,
        };
        sheet.copy_to(&mut field);
        for (place, height) in places(sheet.corner, counts).zip(&mut sheet.heights) {
            let beyond = [0, 1].map(|axis| (-place[axis]).max(place[axis] - size[axis]).max(0));
            *height -= DIP * beyond[0].max(beyond[1]) as f32;
        }
        Ok((field, vec![sheet]))
    }
}

impl Sheet {
    /// Writes the part of it that is in its tile.
    pub fn copy_to(&self, field: &mut HeightField) {
        let [width, depth] = [field.xs.len(), field.zs.len()].map(|count| count as i64);
        for ([x, z], height) in places(self.corner, self.counts).zip(&self.heights) {
            if (0..width).contains(&x) && (0..depth).contains(&z) {
                field.heights[(z * width + x) as usize] = *height;
            }
        }
    }
}

fn places([left, top]: [i64; 2], [width, depth]: [usize; 2]) -> impl Iterator<Item = [i64; 2]> {
    (top..top + depth as i64).flat_map(move |z| (left..left + width as i64).map(move |x| [x, z]))
}

fn small_sheets(field: &HeightField) -> Vec<Sheet> {
    let [columns, rows] = [&field.xs, &field.zs].map(|axis| {
        let cells = axis.len() - 1;
        let stride = cells.div_ceil(cells.div_ceil(MAX_SMALL_CELLS));
        let span = |first: usize| (first as i64, stride.min(cells - first) + 1);
        Vec::from_iter((0..cells).step_by(stride).map(span))
    });
    let sheet = |(left, width), (top, depth)| {
        let (corner, counts) = ([left, top], [width, depth]);
        let height = |[x, z]: [i64; 2]| field.heights[z as usize * field.xs.len() + x as usize];
        let heights = places(corner, counts).map(height).collect();
        Sheet {
            corner,
            counts,
            heights,
        }
    };
    let row = |row| columns.iter().map(move |column| sheet(*column, row));
    rows.iter().copied().flat_map(row).collect()
}
