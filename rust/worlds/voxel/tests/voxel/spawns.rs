//! Where the scenes of spawn rules stand.

use glam::{IVec3, Vec3Swizzles};
use worldloom_core::{Area, Cancel};
use worldloom_noise::Seed;
use worldloom_objects::{Object, Source};
use worldloom_voxel::settings::{Footing, SpawnRule};
use worldloom_voxel::{AIR, BlockObjects, EditedWorld};

use crate::{endless, preset};

const GOLDEN: u64 = 13541123351914460394;

fn world_with(name: &str, stands: Footing) -> EditedWorld {
    let mut settings = preset(name);
    let rule = SpawnRule {
        spacing: 8.0,
        stands,
        ..SpawnRule::default()
    };
    settings.spawns = vec![rule.clone(), rule];
    endless(settings)
}

fn objects(world: &EditedWorld, area: Area) -> Vec<Object> {
    let source = BlockObjects::new(world.generated.clone());
    let mut all = Cancel::never(|cancel| source.objects(area, &|_| true, cancel));
    all.sort_by_key(|it| it.id);
    all
}

/// Checks what holds for any footing, and gives the block that each stands in.
fn feet(world: &EditedWorld, side: i64) -> Vec<IVec3> {
    let all = objects(world, Area::sized([-side / 2; 2], [side; 2]));
    let feet = Vec::from_iter(all.iter().map(|it| it.pose.position.floor().as_ivec3()));
    assert!(all.len() > 20, "{}", all.len());
    for (index, (one, at)) in all.iter().zip(&feet).enumerate() {
        assert!(
            world
                .generated
                .palette()
                .is_solid(world.block(at - IVec3::Y))
        );
        assert_eq!([world.block(*at), world.block(at + IVec3::Y)], [AIR; 2]);
        let others = all[..index].iter().filter(|it| it.kind == one.kind);
        assert!(
            others
                .into_iter()
                .all(|it| it.pose.point().distance(one.pose.point()) >= 8.0)
        );
        assert!(!feet[..index].contains(at));
    }
    feet
}

#[test]
fn those_on_the_surface_are_the_same_in_any_area_and_in_every_release() {
    let (world, area) = (
        world_with("basic", Footing::OnSurface),
        Area::sized([-90; 2], [180; 2]),
    );
    assert!(
        feet(&world, 180)
            .iter()
            .all(|it| it.y == world.generated.surface_height(it.xz()))
    );
    let mut parts = Vec::from_iter(area.blocks(23.0).flat_map(|it| objects(&world, it)));
    parts.sort_by_key(|it| it.id);
    assert_eq!(parts, objects(&world, area));
    let numbers = parts
        .iter()
        .flat_map(|it| [it.id.0, it.pose.position.element_sum() as i64]);
    assert_eq!(numbers.fold(Seed::new(0), Seed::with).bits(), GOLDEN);
}

#[test]
fn those_in_caves_have_a_roof() {
    let world = world_with("basic", Footing::InCave);
    for at in feet(&world, 180) {
        let top = world.generated.surface_height(at.xz());
        assert!(
            (at.y..top).any(|y| world.block(at.with_y(y)) != AIR),
            "{at}"
        );
    }
}

#[test]
fn those_on_islands_have_air_somewhere_under_them() {
    let world = world_with("floating_islands", Footing::OnIsland);
    for at in feet(&world, 300) {
        assert!(
            (1..200).any(|depth| world.block(at - IVec3::Y * depth) == AIR),
            "{at}"
        );
    }
    assert_eq!(
        objects(
            &world_with("basic", Footing::OnIsland),
            Area::sized([0; 2], [100; 2])
        ),
        []
    );
}
