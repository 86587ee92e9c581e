//! Landscapes that are each one graph, as examples. The graphs' nodes are in the files beside this.

use worldloom_art::{Ground, Model};
use worldloom_expression::{CurveParameter, Graph, Parameter};
use worldloom_settings::{Curve, Nested};

use super::parts::*;
use crate::settings::*;

fn graph(name: &str, nodes: &str, numbers: &[(&str, f32)]) -> Graph {
    Graph {
        name: name.into(),
        parameters: numbers
            .iter()
            .map(|(name, value)| Parameter::number(name, *value))
            .collect(),
        // A checkout on Windows may have other line ends.
        ..Graph::of(&nodes.replace('\r', ""))
    }
}

fn curve(name: &str, points: &[(f32, f32)]) -> Parameter {
    let (name, curve) = (name.into(), Some(Curve::through(points)));
    CurveParameter { name, curve }.into()
}

fn layers(graph: Graph) -> Vec<Layer> {
    vec![
        GraphLayer {
            graph: Some(graph),
            ..GraphLayer::default()
        }
        .into(),
    ]
}

pub fn volcano() -> TerrainSettings {
    let numbers = [("peak_height", 250.0), ("ring_radius", 430.0)];
    let basalt = [0.55, 0.52, 0.52];
    TerrainSettings {
        layers: layers(graph("volcano", include_str!("volcano.txt"), &numbers)),
        surfaces: vec![
            surface("grass", Ground::Grass).colored(0x55752e),
            surface("sand", Ground::Sand).colored(0xd9c9a0),
            surface("ash", Ground::Dirt).colored(0x51463f),
            surface("basalt", Ground::Rock).colored(0x45403f),
            surface("scoria", Ground::Gravel).colored(0x7a3a26),
        ],
        vegetation: vec![
            scatter("jungle_tree", Model::Broadleaf, 170.0, &["grass"])
                .slopes([0.0, 42.0], 6.0)
                .clumped(0.4, 60.0)
                .tinted([0.75, 1.0, 0.7], [1.0, 1.1, 0.7])
                .seen_from(3000.0),
            scatter("palm", Model::Palm, 90.0, &[]).clumped(0.7, 70.0),
            scatter("bush", Model::Bush, 70.0, &["grass"])
                .tinted([0.8, 1.05, 0.7], [1.05, 1.1, 0.7]),
            scatter("rock", Model::Rock, 25.0, &["ash", "basalt"]).tinted(basalt, basalt),
        ],
        details: vec![detail("grass", Model::GrassTuft, 2.6, &["grass"])],
        water: water(0x2fc2b4, 0x0a4a78, 14.0),
        ..TerrainSettings::default()
    }
}

pub fn dunes() -> TerrainSettings {
    let mut ridges = graph(
        "ridges",
        include_str!("dune_ridges.txt"),
        &[("spacing", 100.0), ("wind", 0.0)],
    );
    let profile = [
        (0.0, 0.0),
        (0.14, 0.06),
        (0.5, 0.68),
        (0.69, 1.0),
        (0.71, 0.97),
        (0.93, 0.1),
        (1.0, 0.0),
    ];
    ridges.parameters.push(curve("profile", &profile));
    let desert = graph("dunes", include_str!("dunes.txt"), &[("dune_height", 52.0)]);
    TerrainSettings {
        layers: layers(Graph {
            subgraphs: Nested(vec![ridges]),
            ..desert
        }),
        surfaces: vec![
            surface("sand", Ground::Sand).colored(0xd39a6a),
            surface("pan", Ground::Dirt).colored(0xb08d66),
            surface("grass", Ground::Grass).colored(0x75803a),
        ],
        vegetation: vec![
            scatter("palm", Model::Palm, 140.0, &[]).clumped(0.6, 40.0),
            scatter("shrub", Model::Bush, 14.0, &["pan", "grass"])
                .tinted([1.0, 0.85, 1.0], [1.25, 1.0, 1.3]),
        ],
        details: vec![
            detail("grass", Model::GrassTuft, 1.6, &["grass"])
                .tinted([1.1, 1.0, 1.0], [1.5, 1.2, 1.2]),
        ],
        water: WaterSettings {
            wave_height: 0.02,
            foam_depth: 0.05,
            ..water(0x3fa79a, 0x11525e, 6.0)
        },
        ..TerrainSettings::default()
    }
}

pub fn mesas() -> TerrainSettings {
    let mut mesas = graph(
        "mesas",
        include_str!("mesas.txt"),
        &[("mesa_height", 190.0)],
    );
    let wall = [
        (0.0, 0.0),
        (0.25, 0.08),
        (0.56, 0.36),
        (0.61, 0.68),
        (0.72, 0.73),
        (0.77, 0.97),
        (1.0, 1.0),
    ];
    mesas.parameters.push(curve("wall", &wall));
    let canyon = super::canyon::settings();
    TerrainSettings {
        layers: layers(mesas),
        surfaces: vec![
            surface("sand", Ground::Sand).colored(0xb9784b),
            surface("scrub", Ground::Grass).colored(0x94814c),
            surface("scree", Ground::Gravel).colored(0x96603f),
            surface("rock", Ground::Sandstone),
        ],
        vegetation: canyon
            .vegetation
            .into_iter()
            .map(|rule| without_surface(rule, "dirt"))
            .collect(),
        details: canyon.details[..1].to_vec(),
        ..TerrainSettings::default()
    }
}

fn without_surface(mut rule: ScatterRule, name: &str) -> ScatterRule {
    rule.habitat.surfaces.retain(|surface| surface != name);
    rule
}

pub fn fjords() -> TerrainSettings {
    TerrainSettings {
        layers: layers(graph(
            "fjords",
            include_str!("fjords.txt"),
            &[("mountain_height", 430.0)],
        )),
        surfaces: vec![
            surface("grass", Ground::Grass).colored(0x4f6b32),
            surface("heath", Ground::Grass).colored(0x706f4a),
            crag_rock(),
            surface("snow", Ground::Snow),
            surface("shore", Ground::Gravel).below(0.8, 1.0),
        ],
        vegetation: vec![
            scatter("spruce", Model::Conifer, 200.0, &["grass", "heath"])
                .slopes([0.0, 50.0], 6.0)
                .seen_from(3600.0),
            scatter("bush", Model::Bush, 25.0, &["grass", "heath"]),
            scatter("rock", Model::Rock, 14.0, &[]).clumped(0.9, 70.0),
        ],
        details: vec![detail("grass", Model::GrassTuft, 2.6, &["grass", "heath"])],
        water: WaterSettings {
            wave_height: 0.08,
            foam_depth: 0.2,
            ..water(0x2f7f80, 0x0b3346, 9.0)
        },
        ..TerrainSettings::default()
    }
}

pub fn craters() -> TerrainSettings {
    let field = graph(
        "crater_field",
        include_str!("crater_field.txt"),
        &[("spacing", 300.0)],
    );
    let moon = graph("craters", include_str!("craters.txt"), &[("depth", 1.0)]);
    let rust = [1.15, 0.85, 0.7];
    TerrainSettings {
        layers: layers(Graph {
            subgraphs: Nested(vec![field]),
            ..moon
        }),
        surfaces: vec![
            surface("dust", Ground::Dirt).colored(0xa0694a),
            surface("floor", Ground::Sand).colored(0x6c4d40),
            surface("ejecta", Ground::Gravel).colored(0xb98c68),
            surface("rock", Ground::Rock)
                .colored(0x7a5644)
                .slopes([36.0, 90.0], 8.0),
        ],
        vegetation: vec![
            scatter("boulders", Model::Boulders, 30.0, &[])
                .tinted(rust, rust)
                .seen_from(600.0),
            scatter("rock", Model::Rock, 40.0, &[])
                .tinted(rust, [0.9, 0.7, 0.6])
                .scaled(0.15, 0.9),
        ],
        details: Vec::new(),
        ..TerrainSettings::default()
    }
}

pub fn terraced_hills() -> TerrainSettings {
    let numbers = [("hill_height", 240.0), ("step_height", 4.0)];
    TerrainSettings {
        layers: layers(graph(
            "terraced_hills",
            include_str!("terraced_hills.txt"),
            &numbers,
        )),
        surfaces: vec![
            surface("grass", Ground::Grass).colored(0x6a9434),
            surface("ripe", Ground::Grass).colored(0xb0a640),
            surface("bank", Ground::Grass).colored(0x47532a),
            forest_floor(),
        ],
        vegetation: vec![
            scatter("tree", Model::Broadleaf, 170.0, &[])
                .clumped(0.2, 60.0)
                .seen_from(3000.0),
            scatter("bush", Model::Bush, 60.0, &["bank", "forest_floor"]),
        ],
        details: vec![
            detail("rice", Model::GrassTuft, 3.0, &["grass"]),
            detail("ripe_rice", Model::GrassTuft, 3.0, &["ripe"])
                .tinted([1.5, 1.2, 0.9], [1.7, 1.3, 1.0]),
        ],
        ..TerrainSettings::default()
    }
}
