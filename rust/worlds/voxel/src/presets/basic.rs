//! What a new world holds: wooded hills, lakes and snowy crags over ore and caves.

use worldloom_noise::Fractal;

use super::ids;
use super::parts::{beneath, level, ore};
use crate::settings::{AnyLayer, Crown, Layer, Replaces, TreeRule};

pub fn layers() -> Vec<AnyLayer> {
    let ridges = |layer: Layer| Layer {
        fractal: Fractal::Ridged,
        seed_offset: 7,
        ..layer
    };
    [
        level(ids::GRASS, 66.0).waving(20.0, 340.0, 5),
        ridges(level(ids::GRASS, 64.0).waving(46.0, 640.0, 5)),
        beneath(ids::DIRT, 1.0),
        beneath(ids::STONE, 4.0).waving(1.5, 24.0, 1),
        // The same ridges, steeper, so that rock breaks through the turf towards the top.
        ridges(level(ids::STONE, 54.0).waving(96.0, 640.0, 6)),
        Layer {
            replaces: Replaces::Ground,
            thickness: 100,
            ..level(ids::SNOW, 208.0).waving(5.0, 24.0, 2)
        },
        ore(ids::COAL, [20, 100], 0.012, 3),
        ore(ids::IRON, [8, 56], 0.007, 2),
        ore(ids::DIAMOND, [3, 18], 0.002, 2),
        level(ids::BEDROCK, 3.0).waving(2.0, 4.0, 1),
    ]
    .map(Into::into)
    .into()
}

pub fn trees() -> Vec<TreeRule> {
    vec![
        TreeRule {
            max_height: 80,
            ..TreeRule::default()
        },
        TreeRule {
            crown: Crown::Conical,
            leaf_block: ids::NEEDLES.into(),
            min_size: 9,
            max_size: 14,
            min_height: 77,
            ..TreeRule::default()
        },
    ]
}
