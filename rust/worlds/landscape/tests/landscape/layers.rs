//! Each layer against its definition.

use std::f32::consts::TAU;

use worldloom_landscape::Landscape;
use worldloom_landscape::settings::*;
use worldloom_settings::Curve;
use worldloom_terrain::import::range_of;

use crate::{checked, flat, map, of_layers, ramp, rough, terrain_of};

#[test]
fn blend_modes_strength_and_switch() {
    let after = |mix| {
        terrain_of(vec![
            flat(10.0).into(),
            NoiseLayer { mix, ..flat(4.0) }.into(),
        ])
        .height(3.0, 4.0)
    };
    for (&blend, whole) in Blend::ALL.iter().zip([14.0, 6.0, 40.0, 4.0, 10.0, 4.0]) {
        let mix = Mix::new(blend);
        assert_eq!(after(mix.clone()), whole, "{blend:?}");
        assert_eq!(
            after(Mix {
                strength: 0.5,
                ..mix.clone()
            }),
            (10.0 + whole) / 2.0
        );
        assert_eq!(
            after(Mix {
                enabled: false,
                ..mix
            }),
            10.0
        );
    }
}

#[test]
fn a_stack_that_explodes_stays_finite() {
    let layer = NoiseLayer {
        mix: Mix {
            strength: 100.0,
            ..Mix::new(Blend::Multiply)
        },
        ..flat(MAX_HEIGHT)
    };
    let layers = [vec![flat(1.0).into()], vec![layer.into(); 60]].concat();
    assert_eq!(
        terrain_of(layers).height(f64::NAN, f64::INFINITY),
        MAX_HEIGHT
    );
}

#[test]
fn noise_goes_through_its_curve_and_terraces() {
    let heights = |layer: NoiseLayer| {
        terrain_of(vec![layer.into()])
            .heights([0, 0], [200, 200])
            .unwrap()
    };
    let plain = heights(rough());
    let curve = Some(Curve::through(&[(0.0, 1.0), (1.0, 0.0)]));
    for (flipped, plain) in heights(NoiseLayer { curve, ..rough() }).iter().zip(&plain) {
        assert!((flipped + plain - 60.0).abs() < 1e-3);
    }
    let stepped = heights(NoiseLayer {
        terraces: 6,
        terrace_sharpness: 1.0,
        ..rough()
    });
    for (stepped, plain) in stepped.iter().zip(&plain) {
        assert!(
            (stepped - (plain / 10.0).round() * 10.0).abs() < 1e-3,
            "{plain} became {stepped}"
        );
    }
}

fn summits(terrain: &Landscape, side: usize) -> Vec<[f64; 2]> {
    let heights = terrain.heights([0, 0], [side as i32; 2]).unwrap();
    let tops = (0..heights.len()).filter(|&index| heights[index] == 100.0);
    tops.map(|index| [(index % side) as f64, (index / side) as f64])
        .collect()
}

fn peaks(count: u32) -> VoronoiLayer {
    VoronoiLayer {
        count,
        min_height: 100.0,
        max_height: 100.0,
        reach: 200.0,
        ..VoronoiLayer::default()
    }
}

#[test]
fn peak_profiles_follow_their_formulas() {
    let (f, p) = (0.8f32, 1.7f32);
    let [x, z] = summits(&terrain_of(vec![peaks(1).into()]), 1024)[0];
    for &profile in Profile::ALL {
        for (distance, length) in [(Distance::Euclidean, 5.0), (Distance::Manhattan, 7.0)] {
            let curve = Some(Curve::through(&[(0.0, 0.5), (1.0, 0.25)]));
            let terrain = terrain_of(vec![
                VoronoiLayer {
                    profile,
                    distance,
                    curve,
                    falloff: f,
                    dropoff: p,
                    ..peaks(1)
                }
                .into(),
            ]);
            for step in 0..=28u8 {
                let d = f32::from(step) * length / 200.0;
                let expected = match profile {
                    Profile::Linear => 1.0 - d * f,
                    Profile::Power => 1.0 - d.powf(p) * f,
                    Profile::Combined => 1.0 - d * f - d.powf(p),
                    Profile::SinPow => 1.0 - (3.0 * d).powf(f) - (TAU * d).sin() / p,
                    Profile::Curve => 0.5 - 0.25 * d,
                    Profile::Expression => 1.0 - d * d * (3.0 - 2.0 * d),
                };
                let found = terrain.height(x + 3.0 * f64::from(step), z - 4.0 * f64::from(step));
                assert!(
                    (found - 100.0 * expected.max(0.0)).abs() < 1e-3,
                    "{profile:?} at {d}: {found}"
                );
            }
            assert_eq!(terrain.height(x + 251.0, z), 0.0);
        }
    }
}

#[test]
fn peaks_come_by_count_or_by_spacing_and_the_highest_wins() {
    assert_eq!(summits(&terrain_of(vec![peaks(17).into()]), 1024).len(), 17);
    let spaced = terrain_of(vec![
        VoronoiLayer {
            spacing: 100.0,
            ..peaks(0)
        }
        .into(),
    ]);
    assert_eq!(summits(&spaced, 600).len(), 36);
    assert_eq!(
        range_of(&spaced.heights([-9000, 5000], [300, 300]).unwrap())[1],
        100.0
    );
}

#[test]
fn diamond_square_displaces_each_midpoint_within_its_levels_range() {
    let layer = DiamondSquareLayer {
        cell_size: 50,
        displacement: 64.0,
        roughness: 1.0,
        ..DiamondSquareLayer::default()
    };
    let terrain = terrain_of(vec![layer.into()]);
    for half in [32, 8, 1] {
        let mut greatest = [0.0f32; 2];
        for cell in -60..60 {
            let at = |x: i32, z: i32| {
                terrain.height(
                    f64::from((2 * cell + x) * half),
                    f64::from((z - 6 * cell) * half),
                )
            };
            let middle = at(1, 1) - (at(0, 0) + at(2, 0) + at(0, 2) + at(2, 2)) / 4.0;
            let edge = at(1, 0) - (at(0, 0) + at(2, 0) + at(1, 1) + at(1, -1)) / 4.0;
            greatest = [greatest[0].max(middle.abs()), greatest[1].max(edge.abs())];
        }
        let range = half as f32;
        assert!(
            greatest
                .iter()
                .all(|found| (0.9 * range..range + 1e-3).contains(found)),
            "{half}: {greatest:?}"
        );
    }
}

#[test]
fn smoothing_is_passes_of_a_mean_and_keeps_the_volume() {
    let smooth = |passes| {
        Layer::from(SmoothLayer {
            passes,
            ..SmoothLayer::default()
        })
    };
    let spike = || Layer::from(map(3, &[0.0, 0.0, 0.0, 0.0, 81.0, 0.0, 0.0, 0.0, 0.0]));
    let row = |layers| terrain_of(layers).heights([-2, 1], [7, 1]).unwrap();
    assert_eq!(
        row(vec![spike(), smooth(1)]),
        [0.0, 0.0, 9.0, 9.0, 9.0, 0.0, 0.0]
    );
    assert_eq!(
        row(vec![spike(), smooth(2)]),
        [0.0, 3.0, 6.0, 9.0, 6.0, 3.0, 0.0]
    );
    assert_eq!(
        row(vec![spike(), smooth(1), smooth(1)]),
        row(vec![spike(), smooth(2)])
    );
    let blurred = terrain_of(vec![spike(), smooth(64)])
        .heights([-70, -70], [140, 140])
        .unwrap();
    assert!((blurred.iter().sum::<f32>() - 81.0).abs() < 1e-2);
}

#[test]
fn a_heightmap_is_placed_scaled_turned_and_continued() {
    let placed = HeightmapLayer {
        position: [100.0, 50.0],
        pixel_size: [4.0, 2.0],
        min_height: 10.0,
        max_height: 20.0,
        ..map(3, &[0.0, 1.0, 3.0, 5.0, 5.0, 5.0])
    };
    let at = |layer: HeightmapLayer, x, z| {
        terrain_of(vec![flat(-7.0).into(), layer.into()]).height(x, z)
    };
    assert_eq!(
        [
            at(placed.clone(), 104.0, 50.0),
            at(placed.clone(), 100.0, 52.0)
        ],
        [20.0, 60.0]
    );
    assert_eq!(
        at(
            HeightmapLayer {
                rotation: 90.0,
                ..placed.clone()
            },
            100.0,
            46.0
        ),
        20.0
    );
    for (&interpolation, expected) in Interpolation::ALL.iter().zip([20.0, 15.0, 13.75]) {
        assert_eq!(
            at(
                HeightmapLayer {
                    interpolation,
                    ..placed.clone()
                },
                102.0,
                50.0
            ),
            expected
        );
    }
    for (&edge, expected) in Edge::ALL.iter().zip([40.0, 10.0, 20.0, -7.0]) {
        assert_eq!(
            at(
                HeightmapLayer {
                    edge,
                    ..placed.clone()
                },
                112.0,
                50.0
            ),
            expected,
            "{edge:?}"
        );
    }
    assert_eq!(at(HeightmapLayer::default(), 0.0, 0.0), -7.0);
}

#[test]
fn normals_and_water_depth_follow_the_ground() {
    let mut settings = of_layers(vec![ramp(0.75).into()]);
    settings.water.sea_level = 100.0;
    assert_eq!(
        checked(settings.clone()).unwrap().water_depth(40.0, 0.0),
        0.0
    );
    settings.water.sea_enabled = true;
    let terrain = checked(settings).unwrap();
    assert_eq!(
        [40.0, 400.0].map(|x| terrain.water_depth(x, 0.0)),
        [70.0, 0.0]
    );
    assert_eq!(terrain.normal(40.0, 0.0), [-0.6, 0.8, 0.0]);
}

#[test]
fn erosion_changes_the_ground_with_no_step_anywhere() {
    let mut hills = rough();
    (hills.noise.scale, hills.noise.octaves, hills.height) = ([1500.0; 2], 4, 300.0);
    let line = |layers| terrain_of(layers).heights([-2000, 333], [4000, 1]).unwrap();
    let (plain, worn) = (
        line(vec![hills.clone().into()]),
        line(vec![hills.into(), ErosionLayer::default().into()]),
    );
    assert!(
        plain
            .iter()
            .zip(&worn)
            .any(|(plain, worn)| (plain - worn).abs() > 3.0)
    );
    let sharpest = worn
        .windows(3)
        .map(|h| (h[0] - 2.0 * h[1] + h[2]).abs())
        .fold(0.0, f32::max);
    assert!(sharpest < 0.4, "{sharpest}");
}

#[test]
fn rules_between_settings_are_refused_by_name() {
    let refusal = |settings| checked(settings).err().unwrap();
    let smooth = Layer::from(SmoothLayer {
        passes: 40,
        ..SmoothLayer::default()
    });
    let erosion = Layer::from(ErosionLayer::default());
    let biomes = vec![Biome {
        layers: vec![erosion.clone()],
        ..Biome::default()
    }];
    let cases = [
        (
            of_layers(vec![smooth; 2]),
            "layers: may smooth with at most 64 passes",
        ),
        (
            of_layers(vec![erosion; 3]),
            "layers: may hold at most 2 erosion",
        ),
        (
            of_layers(vec![
                VoronoiLayer {
                    spacing: 4.0,
                    ..peaks(0)
                }
                .into(),
            ]),
            "layers[0].reach: must be at most 8 times",
        ),
        (
            of_layers(vec![
                VoronoiLayer {
                    max_height: 1.0,
                    ..peaks(0)
                }
                .into(),
            ]),
            "layers[0].min_height: is 100",
        ),
        (
            TerrainSettings {
                biomes,
                ..TerrainSettings::default()
            },
            "biomes[0].layers: cannot hold erosion",
        ),
    ];
    for (settings, start) in cases {
        let message = refusal(settings);
        assert!(message.starts_with(start), "{message}");
    }
    for size in [[0, 5], [-1, -1], [i32::MAX, i32::MAX], [9000, 9000]] {
        assert!(terrain_of(Vec::new()).heights([0, 0], size).is_err());
    }
}
