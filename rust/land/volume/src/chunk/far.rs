//! Paints far openings dark on the ground's maps, which are finer than any mesh out there.

use worldloom_core::{Cancel, Cancelled};
use worldloom_stream::Extent;
use worldloom_terrain::chunk::{BORDER, Chunk, ChunkKey, texel};
use worldloom_terrain::math::smoothstep;

use super::FIRST_PAINTED_LEVEL;
use crate::Field;
use crate::caves::CaveDetail;
use crate::ground::Ground;
use crate::survey::Survey;

/// Beyond this level a texel is wider than a mouth.
const LAST_PAINTED_LEVEL: u8 = 4;

impl Field<'_> {
    pub(super) fn painted_chunk(
        self,
        key: ChunkKey,
        extent: Extent,
        cancel: &Cancel,
    ) -> Result<Chunk, Cancelled> {
        let mut chunk = self.terrain.chunk(key, extent, cancel)?;
        if !(FIRST_PAINTED_LEVEL..=LAST_PAINTED_LEVEL).contains(&key.level) || !self.may_be_hollow()
        {
            return Ok(chunk);
        }
        let area = Extent::Endless.area_of(key.tile).grown(key.margin());
        let features = self.gather_hollows(area, CaveDetail::Mouths, cancel)?;
        if features.carves() {
            // Finer than the texels, so that a small opening darkens a share of one.
            let (side, step) = (texel(key.level), texel(key.level) / 2);
            let ground = Ground::remembered(self.terrain, step, cancel);
            let survey = Survey::new(&features, &ground, ground.columns(area), false);
            let (corner, size) = (
                key.tile.origin().map(|it| it - BORDER as i64 * side),
                chunk.maps.size as i64,
            );
            let shade = |&(column, depth): &([i64; 2], f32)| {
                let [x, z] =
                    [0, 1].map(|axis| (column[axis] * step - corner[axis]).div_euclid(side));
                let is_inside = (0..size).contains(&x) && (0..size).contains(&z);
                is_inside.then(|| ((z * size + x) as usize, 1.0 - 0.6 * smoothstep(depth / 3.0)))
            };
            let shades = Vec::from_iter(survey.pits.iter().filter_map(shade));
            if !shades.is_empty() {
                chunk.maps.darken(&shades);
            }
        }
        cancel.check().map(|()| chunk)
    }
}
