//! Where the sea ends under the land.
//!
//! Its sheet lies under all the land, but a cave or a mine below its level is dry unless it is under a beach.

use worldloom_core::{Cancel, Cancelled};
use worldloom_terrain::Terrain;
use worldloom_terrain::sites::Sites;

/// The side of the squares that are wet or dry as a whole.
pub const SQUARE: i64 = 4;
/// Lower ground than this above the sea lets it through.
const BEACH: f32 = 1.5;

/// For each square from `first` on, in rows: whether the sea is kept out from under it.
pub fn dry_squares(
    terrain: &Terrain,
    first: [i64; 2],
    [width, depth]: [usize; 2],
    cancel: &Cancel,
) -> Result<Vec<bool>, Cancelled> {
    let least = terrain.settings().water.level().unwrap_or(f32::MIN) + BEACH;
    // The squares around count too, so that a narrow inlet between the heights keeps its water.
    let sites = Sites::regular(
        first.map(|it| (it - 1) * SQUARE),
        [width + 3, depth + 3],
        SQUARE,
        1,
    );
    let heights = terrain.fill(&sites, cancel)?;
    let is_dry = |square: usize| {
        let first = square / width * (width + 3) + square % width;
        (0..4).all(|row| {
            heights[first + row * (width + 3)..][..4]
                .iter()
                .all(|it| *it > least)
        })
    };
    Ok((0..width * depth).map(is_dry).collect())
}

pub fn is_dry_under(terrain: &Terrain, x: f64, z: f64) -> bool {
    let square = [x, z].map(|it| (it.clamp(-1e9, 1e9) / SQUARE as f64).floor() as i64);
    Cancel::never(|cancel| dry_squares(terrain, square, [1; 2], cancel))[0]
}
