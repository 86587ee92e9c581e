use glam::{DVec2, IVec2, IVec3, ivec2, ivec3};
use rustc_hash::FxHashSet;
use worldloom_voxel::presets::ids;
use worldloom_voxel::settings::{IslandTier, WorldSettings};
use worldloom_voxel::{AIR, BlockBox};

use crate::{endless, preset};

fn bare(islands: Vec<IslandTier>, base: &str) -> WorldSettings {
    let mut settings = WorldSettings {
        islands,
        trees: Vec::new(),
        ..preset(base)
    };
    settings.caves.caves_enabled = false;
    settings
}

/// The columns of each group of land in which no step is as long as `gap`.
fn clusters(mut land: FxHashSet<IVec2>, gap: i32) -> Vec<Vec<IVec2>> {
    let square = (-gap..=gap).flat_map(|x| (-gap..=gap).map(move |z| ivec2(x, z)));
    let steps: Vec<_> = square
        .filter(|step| step.length_squared() < gap * gap)
        .collect();
    let mut found = Vec::new();
    while let Some(&start) = land.iter().next() {
        let (mut cluster, mut next) = (vec![land.take(&start).unwrap()], 0);
        while let Some(&at) = cluster.get(next) {
            cluster.extend(steps.iter().filter_map(|step| land.take(&(at + step))));
            next += 1;
        }
        found.push(cluster);
    }
    found
}

#[test]
fn separate_islands_vary_in_size_and_keep_their_gap() {
    // Round islands fill their circles, which is when gaps are narrowest.
    let tier = IslandTier {
        min_radius: 5.0,
        max_radius: 28.0,
        gap: 7.0,
        density: 1.0,
        raggedness: 0.0,
        ..IslandTier::default()
    };
    let world = endless(bare(vec![tier], "floating_islands")).generated;
    let mut land = FxHashSet::default();
    for z in -200..200 {
        let graph = world.layer_graph(-200..200, z).unwrap();
        let tops = (-200..).zip(&graph.last().unwrap().tops);
        land.extend(
            tops.filter(|(_, top)| !top.is_nan())
                .map(|(x, _)| ivec2(x, z)),
        );
    }
    let islands = clusters(land.clone(), 2);
    assert_eq!(clusters(land, 7).len(), islands.len());
    let mut radii = Vec::new();
    for island in islands
        .iter()
        .filter(|island| island.iter().all(|at| at.abs().max_element() < 199))
    {
        let centre = island.iter().map(|at| at.as_dvec2()).sum::<DVec2>() / island.len() as f64;
        radii.push(
            island
                .iter()
                .map(|at| at.as_dvec2().distance(centre))
                .fold(0.0, f64::max),
        );
    }
    assert!(radii.len() > 20 && radii.iter().all(|radius| *radius < 28.5));
    assert!(radii.iter().any(|radius| *radius > 24.0) && radii.iter().any(|radius| *radius < 8.0));
}

#[test]
fn islands_touch_nothing_below_even_when_tiers_crowd() {
    let mut crowded = preset("floating_islands").islands;
    for (tier, height) in crowded.iter_mut().zip([70.0, 110.0, 90.0]) {
        tier.height = height;
    }
    for settings in [
        bare(crowded, "flat"),
        bare(preset("floating_islands").islands, "floating_islands"),
    ] {
        let area = BlockBox::new(ivec3(-150, -20, -150), ivec3(150, 270, 150));
        let grid = endless(settings).blocks(area);
        let mut most_stacked = 0;
        for column in grid.blocks().chunks(290) {
            let runs: Vec<_> = column.chunk_by(|a, b| (*a == AIR) == (*b == AIR)).collect();
            for run in &runs {
                let (top, body) = run.split_last().unwrap();
                let is_sky = *top == AIR && run.len() >= 16;
                assert!(is_sky || (*top == ids::GRASS && !body.contains(&ids::GRASS)));
            }
            most_stacked = most_stacked.max(runs.len() / 2);
        }
        assert!(most_stacked >= 2);
    }
}

#[test]
fn the_sky_is_open_below_the_islands_and_players_spawn_on_one() {
    for seed in 0..8 {
        let world = endless(WorldSettings {
            seed,
            ..preset("floating_islands")
        });
        let feet = world.spawn_point(IVec2::ZERO).unwrap();
        assert_eq!(world.block(feet - IVec3::Y), ids::GRASS);
        assert!((-200..0).all(|y| world.block(feet.with_y(y)) == AIR));
    }
}
