use glam::{IVec2, ivec3};
use worldloom_art::{Picture, Side};
use worldloom_settings::{Asset, Color, Kind, Record, Settings, Value, json};
use worldloom_voxel::presets::{self, PRESETS, ids};
use worldloom_voxel::settings::{BlockType, GeneratorSettings, WorldSettings};
use worldloom_voxel::{Palette, Reach, World, texture};

use crate::{endless, preset};

#[test]
fn presets_survive_a_file() {
    assert_eq!(preset(" Basic"), WorldSettings::default());
    for settings in PRESETS.names().map(preset) {
        let text = json::write(&settings.to_record()).unwrap();
        let record = json::read(text.as_bytes(), WorldSettings::class()).unwrap();
        assert_eq!(WorldSettings::from_record(&record), Ok(settings));
    }
}

#[test]
fn classes_are_named_for_the_family_and_have_help() {
    let node = GeneratorSettings::class();
    for class in node.held_classes().into_iter().chain([node]) {
        assert!(
            ["VoxelWorld", "Worldloom"]
                .iter()
                .any(|it| class.name.starts_with(it))
        );
        assert!(class.fields.iter().all(|field| !field.doc.is_empty()));
    }
}

/// Copies of `record`, each with one number at an end of its range.
fn extremes(record: &Record) -> Vec<Record> {
    let mut found = Vec::new();
    for (field, value) in record.class.fields.iter().zip(&record.values) {
        let ends = field
            .range
            .map_or(Vec::new(), |(min, max)| vec![min, max])
            .into_iter();
        let values: Vec<_> = match (&field.kind, value) {
            (Kind::Int, _) => ends.map(|end| Value::Int(end as i64)).collect(),
            (Kind::Float, _) => ends.map(Value::Float).collect(),
            (_, Value::List(items)) => (items.iter().enumerate().take(2))
                .flat_map(|(index, item)| {
                    let Value::Record(item) = item else { panic!() };
                    extremes(item).into_iter().map(move |extreme| {
                        let mut items = items.clone();
                        items[index] = Value::Record(extreme);
                        Value::List(items)
                    })
                })
                .collect(),
            _ => Vec::new(),
        };
        for value in values {
            found.push(record.clone());
            found.last_mut().unwrap().set(field.name, value);
        }
    }
    found
}

#[test]
fn every_number_works_at_both_ends_of_its_range() {
    let both = WorldSettings {
        islands: preset("floating_islands").islands,
        ..preset("basic")
    };
    let records = extremes(&both.to_record());
    let valid = records
        .iter()
        .filter_map(|record| WorldSettings::from_record(record).ok());
    for settings in valid.filter(|settings| Palette::new(&settings.blocks).is_ok()) {
        let world = endless(settings);
        let top = world.generated.cubes(16).occupied[1].y;
        for y in [3, 10, top] {
            world.solids(ivec3(-1, y, 0));
        }
    }
    assert!(endless(both).spawn_point(IVec2::ZERO).is_some());
}

#[test]
fn a_repeated_id_is_named() {
    let mut settings = preset("flat");
    settings.blocks[4].id = 1;
    let problem = World::new(settings, Reach::Endless).err().unwrap();
    assert_eq!(
        problem.to_string(),
        "blocks[4].id: is 1, which \"grass\" has already"
    );
}

#[test]
fn only_what_a_change_affects_is_made_again() {
    let changes = |change: fn(&mut WorldSettings)| {
        let mut settings = preset("basic");
        change(&mut settings);
        let changes = endless(settings)
            .generated
            .changes_since(&endless(preset("basic")).generated);
        [changes.layout, changes.chunks, changes.textures]
    };
    assert_eq!(
        changes(|world| world.blocks[4].tint = Color([0.5; 3])),
        [false, false, true]
    );
    assert_eq!(changes(|world| world.blocks[4].name.clear()), [false; 3]);
    assert_eq!(changes(|world| world.seed = 1), [false, true, false]);
    assert_eq!(changes(|world| world.chunk_size = 16), [true, true, false]);
}

#[test]
fn reordering_types_changes_no_look() {
    let mut types = presets::blocks();
    let forwards = Palette::new(&types).unwrap();
    types.reverse();
    let backwards = Palette::new(&types).unwrap();
    for (block, side) in
        (1..=ids::BLOSSOM + 1).flat_map(|block| Side::ALL.map(|side| (block, side)))
    {
        let source =
            |palette: &Palette| palette.sources()[usize::from(palette.layer(block, side))].clone();
        assert_eq!(source(&forwards), source(&backwards));
    }
}

#[test]
fn textures_of_mixed_sizes_become_equal_layers() {
    let asset = |id| {
        Some(Asset {
            id,
            ..Asset::default()
        })
    };
    let mut types = presets::blocks();
    types.push(BlockType {
        top_texture: asset(0),
        side_texture: asset(1),
        ..BlockType::default()
    });
    let pictures = [
        Picture {
            size: [2, 1],
            rgba: vec![255, 0, 0, 255, 0, 0, 255, 255],
        },
        Picture {
            size: [100, 40],
            rgba: [9, 8, 7, 255].repeat(4000),
        },
    ];
    let palette = Palette::new(&types).unwrap();
    for (max_size, size) in [(256, 128), (100, 64), (16, 16)] {
        let layers = texture::pack(
            palette.sources(),
            |asset| pictures.get(asset.id as usize),
            max_size,
        );
        assert_eq!(layers.size, size);
        assert!(
            layers
                .chains
                .iter()
                .all(|chain| chain.len() == (16 * size * size - 4) / 3)
        );
        let chain = |side| &layers.chains[usize::from(palette.layer(100, side))];
        assert_eq!(chain(Side::Bottom)[2 * size - 4..][..8], pictures[0].rgba);
        assert_eq!(chain(Side::Wall)[..4], [9, 8, 7, 255]);
    }
}
