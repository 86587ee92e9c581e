use glam::{IVec3, ivec3};
use worldloom_noise::Seed;
use worldloom_voxel::presets::ids::*;
use worldloom_voxel::settings::{
    AnyStructure, Dungeons, OwnStructure, Ruins, Villages, WorldSettings,
};
use worldloom_voxel::structure::Structure;
use worldloom_voxel::voxel::Orientation;
use worldloom_voxel::{AIR, BlockBox, EditedWorld, Reach, Voxel, Walker, World};

use crate::creatures::PERSON;
use crate::{endless, fill, preset, roll, yard};

const AROUND: BlockBox = BlockBox::new(IVec3::splat(-700), IVec3::splat(700));

/// 5 × 3 × 3, with stairs at one corner and a chest at another.
fn hut() -> Structure {
    let mut world = endless(yard());
    fill(&mut world, [0, 40, 0], [4, 40, 2], BRICK);
    world.set_block(ivec3(0, 41, 0), STAIRS).unwrap();
    world.set_block(ivec3(4, 41, 0), CHEST).unwrap();
    world.set_data(ivec3(4, 41, 0), b"gold").unwrap();
    world.copy(ivec3(4, 42, 2), ivec3(0, 40, 0)).unwrap()
}

fn find(world: &EditedWorld, area: BlockBox, block: u16) -> Vec<IVec3> {
    let grid = world.blocks(area);
    area.positions()
        .filter(|at| grid.get(*at) == block)
        .collect()
}

#[test]
fn a_paste_turns_and_mirrors_blocks_states_and_data() {
    let hut = Structure::from_text(&hut().to_text()).unwrap();
    assert_eq!((hut.size(), hut.block_count()), (ivec3(5, 3, 3), 17));
    for (turns, is_mirrored, stairs, state, chest) in [
        (0, false, [0, 0], 0, [4, 0]),
        (1, false, [0, 4], 1, [0, 0]),
        (-2, false, [4, 2], 2, [0, 2]),
        (0, true, [4, 0], 0, [0, 0]),
        (3, true, [2, 4], 3, [2, 0]),
    ] {
        let (mut world, corner) = (endless(yard()), ivec3(-2, 30, 30));
        let area = world
            .paste(
                &hut,
                corner,
                Orientation::new(turns, is_mirrored),
                is_mirrored,
            )
            .unwrap();
        let at = |[x, z]: [i32; 2]| corner + ivec3(x, 1, z);
        assert_eq!(
            (area.min, find(&world, area.grown(2), BRICK).len()),
            (corner, 15)
        );
        assert_eq!(world.voxel(at(stairs)), Voxel::new(STAIRS, state));
        assert_eq!(world.data(at(chest)).as_deref(), Some(&b"gold"[..]));
        assert_eq!(
            world.block(at([1, 1])),
            if is_mirrored { AIR } else { GRASS }
        );
    }
}

#[test]
fn damaged_and_oversized_structures_are_refused_by_cause() {
    let text = hut().to_text();
    assert_eq!(
        Structure::from_text(&format!(" {}\r\n{}\n", &text[..8], &text[8..])),
        Ok(hut())
    );
    assert!(
        Structure::from_text(&text[4..])
            .unwrap_err()
            .contains("checksum")
    );
    assert!(Structure::from_text("?").unwrap_err().contains("Base64"));
    assert!(
        endless(yard())
            .copy(IVec3::MIN, IVec3::MAX)
            .unwrap_err()
            .contains("at most 512")
    );
    let structures = vec![
        OwnStructure {
            data: text[4..].into(),
            ..OwnStructure::default()
        }
        .into(),
    ];
    let refusal = World::new(
        WorldSettings {
            structures,
            ..yard()
        },
        Reach::Endless,
    )
    .err()
    .unwrap();
    assert!(
        refusal
            .to_string()
            .starts_with("structures[0].data: is damaged"),
        "{refusal}"
    );
}

#[test]
fn a_placed_structure_is_whole_and_seated_and_has_its_data() {
    let structures = vec![
        OwnStructure {
            data: hut().to_text(),
            ..OwnStructure::default()
        }
        .into(),
    ];
    let mut world = endless(WorldSettings {
        structures,
        ..preset("overworld")
    });
    let (sites, mut straddling) = (world.generated.sites(AROUND).unwrap(), 0);
    for site in &sites {
        let floor = find(&world, site.bounds, BRICK);
        assert_eq!(floor.len(), 15);
        assert!(
            floor.iter().all(|at| world
                .generated
                .palette()
                .is_solid(world.block(at - IVec3::Y))),
            "at {}",
            site.entrance
        );
        assert!(floor.iter().all(|at| world.block(at + 2 * IVec3::Y) == AIR));
        straddling += usize::from(site.bounds.cubes(32).volume() > 1);
        let chest = find(&world, site.bounds, CHEST)[0];
        assert_eq!(world.data(chest).as_deref(), Some(&b"gold"[..]));
        for block in [AIR, CHEST] {
            world.set_block(chest, block).unwrap();
        }
        assert_eq!(world.data(chest), None);
    }
    assert!(sites.len() > 50 && straddling > 10);
}

#[test]
fn every_house_and_every_room_can_be_walked_to() {
    let mut counts = std::collections::BTreeMap::new();
    for seed in 0..5 {
        let mut settings = WorldSettings {
            seed,
            ..preset("overworld")
        };
        settings.structures[2] = Dungeons {
            room_count: 1 + roll(Seed::new(seed), 25) as u32,
            ..Dungeons::default()
        }
        .into();
        let world = endless(settings);
        for site in world.generated.sites(AROUND).unwrap() {
            // With no drop of more than a step, the way back is there too.
            let walker = Walker {
                max_drop: 1,
                max_search: 60_000,
                ..PERSON
            };
            for room in &site.rooms {
                assert!(
                    world.find_path(site.entrance, *room, walker).last() == Some(room),
                    "seed {seed}: the {} at {}",
                    site.name,
                    site.entrance
                );
            }
            *counts.entry(site.name.clone()).or_insert(0) += site.rooms.len();
        }
    }
    assert!(
        counts["village"] > 200 && counts["dungeon"] > 200 && counts["ruin"] > 20,
        "{counts:?}"
    );
}

#[test]
fn built_in_structures_use_only_the_blocks_that_a_world_has_and_never_overlap() {
    let structures: Vec<AnyStructure> = vec![
        Villages::default().into(),
        Dungeons::default().into(),
        Ruins::default().into(),
    ];
    let world = endless(WorldSettings {
        structures,
        ..preset("flat")
    });
    let sites = world.generated.sites(AROUND).unwrap();
    assert!(sites.len() > 15);
    for (index, site) in sites.iter().enumerate() {
        assert!(
            sites[..index]
                .iter()
                .all(|other| !other.bounds.overlaps(site.bounds))
        );
        assert!(
            world
                .blocks(site.bounds)
                .blocks()
                .iter()
                .all(|block| *block <= BLOSSOM)
        );
    }
}
