//! Wants every tile of one size near the viewers.

use glam::DVec3;

use crate::{Extent, HYSTERESIS, Tile, Wish};

/// The tiles within `radius` of a viewer, whatever its height, and those loaded ones that are
/// only a little farther. A bounded world may pass an infinite radius.
pub fn within_radius(
    exponent: u8,
    extent: Extent,
    viewers: &[DVec3],
    radius: f64,
    is_loaded: impl Fn(&Tile) -> bool,
) -> Vec<Wish<Tile>> {
    let keep_radius = (radius * HYSTERESIS).max(radius + 8.0);
    let around = |viewer: &DVec3| extent.tiles_around(exponent, *viewer, keep_radius);
    let mut tiles: Vec<Tile> = viewers.iter().flat_map(around).collect();
    if viewers.len() > 1 {
        tiles.sort_unstable();
        tiles.dedup();
    }
    let wish = |key: Tile| {
        let distance = key.distance(viewers, None);
        let is_wanted = distance <= radius || (distance <= keep_radius && is_loaded(&key));
        is_wanted.then_some(Wish {
            key,
            priority: distance as f32,
        })
    };
    tiles.into_iter().filter_map(wish).collect()
}
