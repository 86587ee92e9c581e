//! Placing and showing tiles.

use std::hash::Hash;

use glam::DVec3;
use godot::prelude::*;
use rustc_hash::FxHashSet;
use worldloom_stream::Tile;

/// Makes `shown` the tiles in `next`, calling `show` on those that change.
pub fn swap_shown<K: Eq + Hash>(
    shown: &mut FxHashSet<K>,
    next: impl IntoIterator<Item = K>,
    mut show: impl FnMut(&K, bool),
) {
    let next = FxHashSet::from_iter(next);
    for tile in shown.symmetric_difference(&next) {
        show(tile, next.contains(tile));
    }
    *shown = next;
}

/// For `Parent::place`.
pub fn corner_of(tile: Tile) -> DVec3 {
    let [x, z] = tile.origin();
    DVec3::new(x as f64, 0.0, z as f64)
}

/// For bounds and baked scenes. A streamed chunk is placed at [`corner_of`].
pub fn position_of(tile: Tile) -> Vector3 {
    let [x, z] = tile.origin();
    Vector3::new(x as f32, 0.0, z as f32)
}

/// The box over a tile, from its own origin.
pub fn box_over(tile: Tile, [low, high]: [f32; 2]) -> Aabb {
    let side = tile.side() as f32;
    Aabb::new(Vector3::UP * low, Vector3::new(side, high - low, side))
}
