//! Users' expressions, graphs and scripts in a landscape.

use std::sync::{Arc, Mutex};

use worldloom_core::{Area, Cancel};
use worldloom_expression::{Formula, Graph};
use worldloom_landscape::Landscape;
use worldloom_landscape::settings::*;
use worldloom_settings::{Asset, Script, SharedScript};
use worldloom_stream::{Extent, Tile};

use crate::{checked, chunk, flat, masked, of_layers, ramp, rough, terrain_of};

pub fn expression(text: &str) -> Layer {
    ExpressionLayer {
        formula: Formula::new(text),
        ..ExpressionLayer::default()
    }
    .into()
}

pub fn mask(text: &str) -> Mask {
    ExpressionMask {
        formula: Formula::new(text),
        invert: false,
    }
    .into()
}

fn graph(nodes: &str) -> Layer {
    GraphLayer {
        mix: Mix::new(Blend::Replace),
        graph: Some(Graph::of(nodes)),
    }
    .into()
}

fn heights(terrain: &Landscape) -> Vec<f32> {
    terrain.heights([-20, -20], [40, 40]).unwrap()
}

#[test]
fn an_expression_sees_the_ground_so_far_and_blends_as_other_layers_do() {
    let on_ramp = |layer| terrain_of(vec![ramp(1.0).into(), layer]).height(100.0, 7.0);
    assert_eq!(on_ramp(expression("z + height / 2")), 157.0);
    assert!((on_ramp(expression("slope")) - 145.0).abs() < 0.01);
    assert_eq!(
        on_ramp(
            NoiseLayer {
                mix: masked(mask("z / 14")),
                ..flat(10.0)
            }
            .into()
        ),
        105.0
    );
    assert_eq!(on_ramp(graph("note = comment()")), 100.0);
    assert_eq!(
        [expression("exp(x * 99)"), expression("exp(x * 99) * 0")].map(on_ramp),
        [MAX_HEIGHT, 100.0]
    );
}

#[test]
fn a_noise_is_that_of_a_noise_layer_with_the_same_settings() {
    let written = heights(&terrain_of(vec![expression(
        "30 + 30 * noise(x, z, 150, 6)",
    )]));
    let built_in = heights(&terrain_of(vec![rough().into()]));
    assert!(
        written
            .iter()
            .zip(built_in)
            .all(|(a, b)| (a - b).abs() < 1e-4)
    );
}

#[test]
fn a_mistake_is_named_with_its_layer_unless_that_is_off() {
    let mut settings = of_layers(vec![flat(1.0).into(), expression("1 +\n hieght")]);
    let problem = checked(settings.clone()).err().unwrap();
    assert!(
        problem.starts_with("layers[1].expression: line 2, column 2: unknown name"),
        "{problem}"
    );
    settings.layers[1].mix_mut().enabled = false;
    assert!(checked(settings).is_ok());
    let problem = checked(of_layers(vec![graph("hills = noise(octaves: 0)")]))
        .err()
        .unwrap();
    assert!(
        problem.starts_with("layers[0].graph: node hills: "),
        "{problem}"
    );
}

#[test]
fn a_graphs_outputs_lay_the_surfaces_and_thin_the_plants_that_they_name() {
    let terrain = terrain_of(vec![graph(
        "p = position() east = greater(a: p.x) south = greater(a: p.z) h = height_output(value: 5)
        a = surface_output(name: 'rock', value: east) b = plant_output(name: 'bush', value: south)
        c = plant_output(name: 'palm')",
    )]);
    assert_eq!(
        [-9.0, 9.0].map(|x| &*terrain.surface(x, 0.0).name),
        ["grass", "rock"]
    );
    let area = Area::new([-300.0; 2].into(), [300.0; 2].into());
    let found = Cancel::never(|cancel| terrain.instances(area, usize::MAX, cancel));
    let is_bush = |rule: usize| terrain.scatter_rules()[rule].settings.name == "bush";
    let bushes = Vec::from_iter(found.iter().filter(|it| is_bush(it.rule)));
    assert!(bushes.len() > 50 && bushes.iter().all(|it| it.position[1] >= 0.0));
    assert!(matches!(&terrain.warnings()[..], [only] if only.contains("\"palm\"")));
    assert_eq!(
        terrain.settings().surfaces,
        TerrainSettings::default().surfaces
    );
}

#[test]
fn a_biome_with_a_mask_lies_where_that_is_open() {
    let biome = |name: &str, mask, height| Biome {
        name: name.into(),
        mask,
        layers: vec![flat(height).into()],
        ..Biome::default()
    };
    let peaks = biome("peaks", Some(mask("height > 50 and slope > 40")), -500.0);
    for (biomes, low) in [
        (
            vec![peaks.clone(), biome("plain", None, 1.0)],
            Some("plain"),
        ),
        (vec![peaks], None),
    ] {
        let terrain = checked(TerrainSettings {
            biomes,
            ..of_layers(vec![ramp(1.0).into()])
        })
        .unwrap();
        assert_eq!(
            [20.0, 80.0].map(|x| terrain.biome(x, 0.0)),
            [low, Some("peaks")]
        );
        assert_eq!(
            [20.0, 80.0].map(|x| terrain.height(x, 0.0)),
            [20.0 + f32::from(low.is_some()), -420.0]
        );
        assert_eq!(terrain.surface_weights(20.0, 0.0).iter().sum::<f32>(), 1.0);
    }
}

#[test]
fn biomes_in_cells_have_straight_borders_and_no_steps() {
    let [cells, smooth] = [BiomeShape::Cells, BiomeShape::Smooth].map(straight_stretches);
    assert!(cells > 10 + 5 * smooth, "{cells} and {smooth}");
}

/// In how many places a border between two biomes runs straight for 20 m.
fn straight_stretches(biome_shape: BiomeShape) -> usize {
    let biome = |temperature, height| Biome {
        temperature,
        layers: vec![flat(height).into()],
        ..Biome::default()
    };
    let climate = ClimateSettings {
        biome_size: 100.0,
        biome_shape,
        biome_cell_size: 100.0,
        biome_blend: 0.4,
    };
    let biomes = vec![biome(0.3, 0.0), biome(0.7, 10.0)];
    let terrain = checked(TerrainSettings {
        biomes,
        climate,
        ..of_layers(Vec::new())
    })
    .unwrap();
    let heights = terrain.heights([0; 2], [600; 2]).unwrap();
    let rows = Vec::from_iter(heights.chunks(600));
    let is_gentle = rows
        .iter()
        .flat_map(|row| row.array_windows())
        .all(|[a, b]| (a - b).abs() < 1.0);
    assert!(is_gentle || biome_shape == BiomeShape::Smooth);
    let crossings = |row: &[f32]| {
        let pairs = row
            .array_windows()
            .enumerate()
            .filter(|(_, [a, b])| (*a < 5.0) != (*b < 5.0));
        Vec::from_iter(pairs.map(|(x, [a, b])| x as f32 + (5.0 - a) / (b - a)))
    };
    let first = Vec::from_iter(
        rows.iter()
            .filter_map(|row| crossings(row).first().copied()),
    );
    let straight = first
        .array_windows::<21>()
        .filter(|it| (it[0] + it[20] - 2.0 * it[10]).abs() < 0.05);
    straight.count()
}

#[test]
fn a_peak_takes_an_expression_as_its_profile() {
    let peaks = |profile| {
        let formula = Formula::new("h - d");
        heights(&terrain_of(vec![
            VoronoiLayer {
                profile,
                formula,
                ..VoronoiLayer::default()
            }
            .into(),
        ]))
    };
    assert!(peaks(Profile::Linear)[0] > 0.0);
    assert_eq!(peaks(Profile::Expression), peaks(Profile::Linear));
}

#[test]
fn diamond_square_keeps_to_its_limits_and_is_smoother_with_more_damping() {
    let fill = |layer: DiamondSquareLayer| {
        heights(&terrain_of(vec![
            DiamondSquareLayer {
                cell_size: 16,
                ..layer
            }
            .into(),
        ]))
    };
    let plain = DiamondSquareLayer::default;
    let limited = fill(DiamondSquareLayer {
        min_height: -5.0,
        max_height: 9.0,
        ..plain()
    });
    assert_eq!(worldloom_terrain::math::range_of(&limited), [-5.0, 9.0]);
    let bends = |all: Vec<f32>| {
        all[..40]
            .array_windows()
            .map(|[a, b, c]| (a + c - 2.0 * b).abs())
            .sum::<f32>()
    };
    assert!(
        bends(fill(DiamondSquareLayer {
            damping_power: 4.0,
            ..plain()
        })) < 0.5 * bends(fill(plain()))
    );
}

#[test]
fn a_stretched_border_runs_in_streaks() {
    let mut settings = of_layers(vec![flat(0.0).into()]);
    settings.surfaces[1] = Surface {
        name: "rock".into(),
        border_noise_stretch: [20.0, 0.5],
        ..Surface::default()
    };
    settings.surfaces[1].bands.min_height = 0.0;
    let terrain = checked(settings).unwrap();
    let changes = |[x, z]: [f64; 2]| {
        let names = Vec::from_iter(
            (0..600)
                .map(f64::from)
                .map(|it| &terrain.surface(it * x, it * z).name),
        );
        names.array_windows().filter(|[a, b]| a != b).count()
    };
    assert!(changes([0.0, 1.0]) > 20 + 5 * changes([1.0, 0.0]));
}

/// Notes the size of each call.
#[derive(Default)]
struct Tilt(Mutex<Vec<[usize; 2]>>);

impl Script for Tilt {
    fn heights(
        &self,
        origin: [f64; 2],
        step: f64,
        size: [usize; 2],
        heights: &[f32],
    ) -> Option<Vec<f32>> {
        self.0.lock().unwrap().push(size);
        let [x, z] =
            [0, 1].map(|axis| move |index: usize| (origin[axis] + index as f64 * step) as f32);
        Some(
            heights
                .iter()
                .enumerate()
                .map(|(at, height)| height + x(at % size[0]) / 4.0 - z(at / size[0]))
                .collect(),
        )
    }

    fn blocks(&self, _: [i32; 3], _: [i32; 3], _: &[i32], _: i32) -> Option<Vec<i32>> {
        None
    }

    fn fault(&self) -> Option<String> {
        None
    }
}

#[test]
fn a_script_gets_even_grids_whatever_is_asked_and_a_chunk_in_few_calls() {
    let script = Arc::new(Tilt::default());
    let runner = Some(SharedScript(script.clone()));
    let layer = ScriptLayer {
        script: Some(Asset {
            runner,
            ..Asset::default()
        }),
        ..ScriptLayer::default()
    };
    let stack = |layer| terrain_of(vec![flat(3.0).into(), layer, SmoothLayer::default().into()]);
    let (scripted, written) = (stack(layer.into()), stack(expression("x / 4 - z")));
    for (exponent, extent) in [
        (5, Extent::Endless),
        (9, Extent::Endless),
        (9, Extent::Bounded([301, 77])),
    ] {
        let [a, b] = [&scripted, &written].map(|it| {
            chunk(
                it,
                Tile {
                    exponent,
                    x: 0,
                    z: 0,
                },
                extent,
            )
            .mesh
            .positions
        });
        assert_eq!(a, b);
        let calls = std::mem::take(&mut *script.0.lock().unwrap());
        assert!(extent != Extent::Endless || calls.len() <= 4, "{calls:?}");
    }
    assert_eq!(scripted.height(3.5, -9.25), written.height(3.5, -9.25));
}
