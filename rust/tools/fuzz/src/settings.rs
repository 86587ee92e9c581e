//! Settings files, and the first things that a node asks of the world that they describe.

use std::collections::BTreeMap;
use std::fmt::Debug;

use glam::IVec3;
use serde_json::{Value as Json, json};
use worldloom_building::{self as building, Building};
use worldloom_district::District;
use worldloom_district::settings::{DistrictSettings, Units};
use worldloom_dungeon::{self as dungeon, Dungeon};
use worldloom_landscape::settings::{Layer, TerrainSettings};
use worldloom_landscape::{self as terrain, Landscape};
use worldloom_settings::{Presets, Settings, json};
use worldloom_track::{self as track, Track};
use worldloom_voxel::{self as voxel, Reach, World};

use crate::Target;

pub const TERRAIN: Target = Target {
    name: "terrain",
    run: use_terrain,
    seeds: || {
        let image = json!({"width": 2, "height": 1, "samples": "AAAAAAAAgD8="});
        let heightmap = json!({"layers": [{"type": "heightmap", "image": image}]});
        let mut seeds = pieces(terrain::presets::PRESETS);
        seeds.push(heightmap.to_string().into());
        seeds
    },
};

pub const VOXEL: Target = Target {
    name: "voxel",
    run: |input| {
        if let Some(Ok(world)) = read(input).map(|it| World::new(it, Reach::Endless)) {
            world.block(IVec3::new(5, 20, -7));
        }
    },
    seeds: || pieces(voxel::presets::PRESETS),
};

pub const BUILDING: Target = Target {
    name: "building",
    run: |input| _ = read(input).map(Building::new),
    seeds: || pieces(building::presets::PRESETS),
};

pub const DUNGEON: Target = Target {
    name: "dungeon",
    run: |input| _ = read(input).map(Dungeon::build),
    seeds: || pieces(dungeon::presets::PRESETS),
};

pub const GEOJSON: Target = Target {
    name: "geojson",
    run: |input| {
        let geojson = worldloom_district::text_of(input).unwrap_or_else(|_| "{".into());
        if let Ok(district) = District::new(DistrictSettings {
            geojson,
            units: Units::Metres,
            ..DistrictSettings::default()
        }) {
            for index in 0..district.footprints.len().min(2) {
                assert!(
                    district
                        .shells([index].into_iter())
                        .positions
                        .as_flattened()
                        .iter()
                        .all(|it| it.is_finite())
                );
                _ = Building::new(district.building(index));
            }
        }
    },
    seeds: || {
        let rings = json!([
            [[0, 0], [31, 2], [28, 30], [9, 33], [-2, 27], [0, 0]],
            [[11, 11], [11, 19], [19, 19], [11, 11]]
        ]);
        let tags = json!({"height": "9 m", "roof:shape": "gabled"});
        vec![json!({"type": "Feature", "properties": tags, "geometry": {"type": "Polygon", "coordinates": rings}}).to_string().into()]
    },
};

pub const TRACK: Target = Target {
    name: "track",
    run: |input| {
        if let Some(Ok(track)) = read(input).map(|it| Track::new(it, true)) {
            assert!(track.height(4321.0).is_finite());
        }
    },
    seeds: || pieces(track::presets::PRESETS),
};

fn use_terrain(input: &[u8]) {
    let Some(Ok(terrain)) = read(input).map(|it| Landscape::new(it, None)) else {
        return;
    };
    if !plans_a_region(terrain.settings()) {
        assert!(terrain.height(0.5, -7.0).is_finite());
        terrain.surface(0.5, -7.0);
    }
}

/// Whether one query takes too long for a fuzzer.
fn plans_a_region(settings: &TerrainSettings) -> bool {
    let is_erosion = |layer| matches!(layer, &Layer::Erosion(_));
    settings.layers.iter().any(is_erosion)
        || settings.drainage.rivers_enabled
        || settings.settlement_settings.is_some()
}

fn read<S: Settings + PartialEq + Debug>(input: &[u8]) -> Option<S> {
    let read = |bytes| S::from_record(&json::read(bytes, S::classes()[0])?);
    let settings = read(input).ok()?;
    // An asset outside the project cannot be written.
    if let Ok(text) = json::write(&settings.to_record()) {
        assert_eq!(read(text.as_bytes()).as_ref(), Ok(&settings));
    }
    Some(settings)
}

/// Small files mutate best: one for each key, and for each type of element in its list.
fn pieces<S: Settings + 'static>(presets: Presets<S>) -> Vec<Vec<u8>> {
    let mut pieces = BTreeMap::new();
    for preset in presets.names().filter_map(|name| presets.find(name)) {
        let file = json::parse(json::write(&preset.to_record()).unwrap().as_bytes()).unwrap();
        for (key, value) in file.as_object().unwrap() {
            let parts = match value {
                Json::Array(items) if items.first().is_some_and(Json::is_object) => {
                    Vec::from_iter(items.iter().map(|item| (&item["type"], json!([item]))))
                }
                _ => vec![(&value["type"], value.clone())],
            };
            for (tag, part) in parts {
                pieces.insert(format!("{key} {tag}"), json!({key: part}).to_string());
            }
        }
    }
    let utf16 = "\u{feff}{\"Seed\": 3.0}\r\n".encode_utf16();
    let utf16 = utf16.flat_map(u16::to_le_bytes).collect();
    pieces.into_values().map(Vec::from).chain([utf16]).collect()
}
