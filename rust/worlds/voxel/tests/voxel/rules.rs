//! Users' expressions and graphs in a block world.

use glam::{IVec2, IVec3, ivec3};
use worldloom_expression::{Formula, Graph};
use worldloom_settings::{Settings, json};
use worldloom_voxel::presets::ids;
use worldloom_voxel::settings::*;
use worldloom_voxel::{AIR, Block, BlockBox, EditedWorld};

use crate::{endless, preset};

pub fn expression(text: &str, block: Block) -> ExpressionLayer {
    ExpressionLayer {
        filling: Filling {
            block: block.into(),
            ..Filling::default()
        },
        formula: Formula::new(text),
    }
}

fn world_of(layers: Vec<AnyLayer>) -> EditedWorld {
    endless(WorldSettings {
        layers,
        ..preset("flat")
    })
}

#[test]
fn blocks_lie_just_where_the_value_is_above_zero() {
    let graph = Some(Graph::of(
        "ball = sphere(radius: 9, center_y: 30) inside = negate(value: ball) d = density_output(value: inside)",
    ));
    let world = world_of(vec![
        expression("x / 4 - y", ids::STONE).into(),
        expression("y == height and z > 0", ids::GRASS).into(),
        GraphLayer {
            graph,
            ..GraphLayer::default()
        }
        .into(),
    ]);
    for corner in [IVec3::splat(-20), ivec3(1_000_000, -100_000, 7)] {
        let grid = world.blocks(BlockBox::new(corner, corner + ivec3(45, 70, 45)));
        for at in grid.area().positions() {
            let expected =
                match (at - IVec3::Y * 30).as_i64vec3().length_squared() < 81 || 4 * at.y < at.x {
                    true => ids::STONE,
                    false if 4 * (at.y - 1) < at.x && at.z > 0 => ids::GRASS,
                    false => AIR,
                };
            assert_eq!(grid.get(at), expected, "{at}");
        }
    }
}

#[test]
fn ground_from_an_expression_has_soil_trees_a_spawn_point_and_few_chunks() {
    let mut settings = preset("flat");
    settings.layers[0] = expression("70 - y + 4 * noise3(scale: 40)", ids::GRASS).into();
    settings.trees = preset("basic").trees;
    let world = endless(settings);
    let feet = world.spawn_point(IVec2::ZERO).unwrap();
    assert_eq!(
        [1, 2, 9].map(|depth| world.block(feet - IVec3::Y * depth)),
        [ids::GRASS, ids::DIRT, ids::STONE]
    );
    assert!(
        world
            .blocks(BlockBox::new(ivec3(0, 60, 0), ivec3(128, 90, 128)))
            .blocks()
            .contains(&ids::LOG)
    );
    let [low, high] = world.generated.cubes(32).occupied;
    assert_eq!([low.y, high.y], [1, 2]);
}

#[test]
fn a_layer_keeps_to_its_heights_and_its_host() {
    let mut layer = expression("1", ids::IRON);
    (
        layer.filling.replaces,
        layer.filling.min_height,
        layer.filling.max_height,
    ) = (Replaces::Host, 3, 30);
    let world = world_of([preset("flat").layers, vec![layer.into()]].concat());
    let iron = Vec::from_iter((-9..50).filter(|&y| world.block(ivec3(0, y, 0)) == ids::IRON));
    assert_eq!(iron, Vec::from_iter(3..28));
}

#[test]
fn a_file_may_still_leave_out_the_type_of_a_plain_layer() {
    let text = r#"{"layers": [{"block": 2}, {"type": "expression", "expression": "-y"}]}"#;
    let record = json::read(text.as_bytes(), WorldSettings::class()).unwrap();
    let layers = WorldSettings::from_record(&record).unwrap().layers;
    assert!(matches!(
        layers[..],
        [AnyLayer::Surface(_), AnyLayer::Expression(_)]
    ));
}
