//! Broad, joined lands with two tiers of separate islands above them, and open sky below.

use super::ids;
use super::parts::ore;
use crate::settings::{Crown, IslandTier, Placement, TreeRule, WorldSettings};

pub fn settings() -> WorldSettings {
    let mut settings = WorldSettings {
        layers: [
            ore(ids::COAL, [40, 230], 0.012, 3),
            ore(ids::IRON, [20, 150], 0.008, 2),
            ore(ids::DIAMOND, [0, 50], 0.004, 2),
        ]
        .map(Into::into)
        .into(),
        islands: islands(),
        trees: trees(),
        ..WorldSettings::default()
    };
    settings.sea.sea_enabled = false;
    settings.caves.tunnel_width = 3.0;
    settings
}

fn islands() -> Vec<IslandTier> {
    vec![
        IslandTier {
            placement: Placement::Merged,
            height: 72.0,
            height_variation: 10.0,
            depth: 60.0,
            coverage: 0.34,
            ..IslandTier::default()
        },
        IslandTier {
            height: 164.0,
            height_variation: 12.0,
            density: 0.65,
            seed_offset: 1,
            ..IslandTier::default()
        },
        IslandTier {
            height: 226.0,
            height_variation: 10.0,
            max_radius: 28.0,
            gap: 36.0,
            density: 0.35,
            hill_height: 6.0,
            depth: 32.0,
            seed_offset: 2,
            ..IslandTier::default()
        },
    ]
}

fn trees() -> Vec<TreeRule> {
    vec![
        TreeRule {
            forest_scale: 70.0,
            max_height: 200,
            ..TreeRule::default()
        },
        TreeRule {
            leaf_block: ids::BLOSSOM.into(),
            min_size: 8,
            max_size: 11,
            spacing: 17.0,
            density: 0.5,
            forest_scale: 60.0,
            min_height: 120,
            ..TreeRule::default()
        },
        TreeRule {
            crown: Crown::Conical,
            leaf_block: ids::NEEDLES.into(),
            min_size: 9,
            max_size: 14,
            density: 0.25,
            forest_scale: 90.0,
            max_height: 120,
            ..TreeRule::default()
        },
    ]
}
