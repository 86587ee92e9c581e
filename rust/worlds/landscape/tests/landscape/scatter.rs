//! The rules that placed instances always keep.

use glam::{Vec3, vec3};
use proptest::prelude::*;
use worldloom_core::Area;
use worldloom_core::Cancel;
use worldloom_landscape::Landscape;
use worldloom_landscape::scatter::{Backdrop, FLOATS_PER_INSTANCE, Instance, SCATTER_SPLIT_RATIO};
use worldloom_landscape::settings::*;
use worldloom_stream::{Extent, Tile};
use worldloom_terrain::chunk::Lod;
use worldloom_terrain::edits::GroundEdits;

use crate::{checked, of_layers, ramp, rough, seeded};

fn rule(name: &str, density: f32, spacing: f32) -> ScatterRule {
    let mut rule = ScatterRule {
        name: name.into(),
        density,
        spacing,
        view_distance: 600.0,
        ..ScatterRule::default()
    };
    (rule.habitat.bands, rule.habitat.clumping) = (Bands::default(), 0.0);
    rule
}

fn planted(seed: i64, vegetation: Vec<ScatterRule>) -> TerrainSettings {
    TerrainSettings {
        seed,
        vegetation,
        ..of_layers(vec![rough().into()])
    }
}

fn standing(terrain: &Landscape, area: Area) -> Vec<Instance> {
    Cancel::never(|cancel| terrain.instances(area, usize::MAX, cancel))
}

fn backdrop() -> Backdrop {
    Backdrop {
        extent: Extent::Endless,
        lod: Lod::new(1.0),
        surface_colors: vec![[0.2, 0.4, 0.1]; 2],
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn spacing_holds_across_tiles_and_between_rules(
        seed: i64,
        spacings in [1.5..9.0f32, 1.5..9.0f32, 1.5..9.0f32],
        corner in [-40_000..40_000, -40_000..40_000],
    ) {
        let rules = ["a", "b", "b"].iter().zip(spacings).map(|(name, spacing)| rule(name, 80.0, spacing));
        let terrain = checked(planted(seed, rules.collect())).unwrap();
        let tile = Tile { exponent: 7, x: corner[0], z: corner[1] };
        let mut parts: Vec<_> = tile.children().iter().flat_map(|child| standing(&terrain, Extent::Endless.area_of(*child))).collect();
        let mut whole = standing(&terrain, Extent::Endless.area_of(tile));
        for list in [&mut parts, &mut whole] {
            list.sort_by_key(|instance| instance.id.0);
        }
        prop_assert_eq!(&parts, &whole);
        prop_assert!(parts.iter().any(|instance| instance.rule == 1));
        for (index, a) in parts.iter().enumerate() {
            for b in &parts[..index] {
                let gap = (a.position[0] - b.position[0]).hypot(a.position[1] - b.position[1]);
                prop_assert!(gap as f32 >= (spacings[a.rule] + spacings[b.rule]) / 2.0);
            }
        }
    }

    #[test]
    fn instances_keep_to_their_bands_surfaces_biomes_and_dry_land(seed: i64, top in 34.0..45.0f32, steepest in 25.0..50.0f32) {
        let mut tree = rule("tree", 400.0, 2.0);
        tree.habitat.bands = Bands { min_height: 15.0, max_height: top, min_slope: 5.0, max_slope: steepest, ..Bands::default() };
        (tree.habitat.surfaces, tree.habitat.biomes) = (vec!["grass".into()], vec!["wet".into()]);
        let mut settings = planted(seed, vec![tree]);
        (settings.water.sea_enabled, settings.water.sea_level) = (true, 24.0);
        settings.biomes = [("dry", 0.3), ("wet", 0.7)].map(|(name, moisture)| Biome { name: name.into(), moisture, ..Biome::default() }).into();
        settings.climate.biome_size = 100.0;
        let terrain = checked(settings).unwrap();
        let instances = standing(&terrain, Area::sized([-150, -150], [300, 300]));
        prop_assert!(instances.len() > 10);
        for Instance { position: [x, z], .. } in instances {
            let slope = terrain.normal(x.floor() + 0.5, z.floor() + 0.5)[1].acos().to_degrees();
            prop_assert!((15.0..top).contains(&terrain.height(x, z)) && (5.0..steepest).contains(&slope));
            prop_assert_eq!(terrain.water_depth(x, z), 0.0);
            prop_assert_eq!((terrain.surface(x, z).name.as_str(), terrain.biome(x, z)), ("grass", Some("wet")));
        }
    }

    #[test]
    fn nothing_floats_over_any_level_that_it_is_drawn_on(seed: i64, exponent in 6..10u8, x in -99..99, share in 0.0..1.0f32) {
        let terrain = checked(planted(seed, vec![rule("tree", 40.0, 3.0)])).unwrap();
        let (tile, backdrop) = (Tile { exponent, x, z: -x }, backdrop());
        let mut batch = Cancel::never(|cancel| terrain.scatter_batches(tile, &backdrop, cancel)).remove(0);
        let nearest = if exponent == 6 { 0.0 } else { tile.side() as f32 * SCATTER_SPLIT_RATIO };
        let [finest, coarsest] = [nearest, nearest + share * 4.5 * tile.side() as f32].map(|at| backdrop.lod.coarsest_at(at));
        // Nothing is drawn beyond the view distance.
        let coarsest = coarsest.min(backdrop.lod.coarsest_at(600.0));
        batch.settle(coarsest);
        for level in finest.saturating_sub(1)..=coarsest {
            let ground = Cancel::never(|cancel| terrain.ground_at_level(tile, Extent::Endless, level, cancel));
            for instance in batch.buffer.chunks(FLOATS_PER_INSTANCE) {
                prop_assert!(instance[7] <= ground.height_at(instance[3], instance[11]) + 1e-3);
            }
        }
    }

    #[test]
    fn the_whole_foot_touches_a_slope_and_poses_stay_in_range(gradient in 0.0..1.5f32, align in 0.0..1.0f32) {
        let mut rock = rule("rock", 100.0, 3.0);
        (rock.mesh, rock.foot_radius) = (Some(Default::default()), 1.5);
        rock.pose = Pose { align_to_ground: align, tilt: 10.0, min_scale: 0.5, max_scale: 2.0, ..Pose::default() };
        let terrain = checked(TerrainSettings { vegetation: vec![rock], ..of_layers(vec![ramp(gradient).into()]) }).unwrap();
        for instance in standing(&terrain, Area::sized([100, 0], [60, 60])) {
            let transform = instance.transform_from([0.0; 2]);
            prop_assert!((0.499..2.001).contains(&transform.transform_vector3(Vec3::Y).length()));
            let lift = |step: u8| {
                let (sin, cos) = (f32::from(step) * 0.1).sin_cos();
                let rim = transform.transform_point3(vec3(cos, 0.0, sin) * 1.5);
                rim.y - gradient * rim.x
            };
            prop_assert!((0..63).map(lift).fold(f32::MIN, f32::max).abs() < 0.02);
        }
    }
}

#[test]
fn density_is_met_with_or_without_clumping_and_clumps_are_uneven() {
    let counts = |clumping| {
        let mut tree = rule("tree", 80.0, 2.0);
        tree.habitat.clumping = clumping;
        let terrain = checked(planted(3, vec![tree])).unwrap();
        let mut counts: Vec<_> = (0..400)
            .map(|n| standing(&terrain, Area::sized([n * 150, 0], [50, 50])).len())
            .collect();
        counts.sort_unstable();
        (counts.iter().sum::<usize>(), counts[360] - counts[40])
    };
    let ((even, even_spread), (clumped, clumped_spread)) = (counts(0.0), counts(1.0));
    assert!(
        [even, clumped]
            .iter()
            .all(|total| (7300..8700).contains(total)),
        "{even} {clumped}"
    );
    assert!(
        clumped_spread > 2 * even_spread,
        "{even_spread} {clumped_spread}"
    );
}

#[test]
fn a_cap_holds_in_each_block() {
    let mut settings = planted(
        5,
        vec![ScatterRule {
            max_count: 123,
            ..rule("tree", 200.0, 2.0)
        }],
    );
    settings.size = [500, 300];
    let terrain = checked(settings).unwrap();
    assert_eq!(
        standing(&terrain, Area::sized([0, 0], [500, 300])).len(),
        123
    );
    assert_eq!(
        standing(&terrain, Area::sized([-1000, 300], [1000, 300])).len(),
        246
    );
}

#[test]
fn removing_one_instance_changes_no_other() {
    let terrain = checked(planted(
        1,
        vec![rule("tree", 300.0, 6.0), rule("bush", 3000.0, 1.0)],
    ))
    .unwrap();
    let area = Area::sized([-20, -20], [40, 40]);
    let mut expected = standing(&terrain, area);
    let felled = expected.remove(0);
    assert_eq!(
        standing(&terrain, felled.id.area()),
        std::slice::from_ref(&felled)
    );
    let mut sheet = GroundEdits::default();
    sheet.set_felled(felled.id, true);
    let left = standing(&terrain.with_edits([GroundEdits::default(), sheet]), area);
    assert_eq!(left, expected);
}

#[test]
fn grass_stands_on_the_true_ground_and_knows_its_colour() {
    let terrain = checked(of_layers(Vec::new())).unwrap();
    let tile = Tile {
        exponent: 5,
        x: -3,
        z: 8,
    };
    let mut batch =
        Cancel::never(|cancel| terrain.detail_batches(tile, &backdrop(), cancel)).remove(0);
    batch.settle(0);
    assert!((1500..2600).contains(&batch.count()), "{}", batch.count());
    for instance in batch.buffer.chunks(FLOATS_PER_INSTANCE) {
        assert!((-0.05..=0.0).contains(&instance[7]));
        assert!((0.37..0.43).contains(&instance[17]));
    }
}

#[test]
fn too_many_instances_are_refused_and_unknown_names_warn() {
    let crowd = ScatterRule {
        view_distance: 8000.0,
        ..rule("tree", 9000.0, 0.5)
    };
    let message = checked(planted(0, vec![rule("a", 1.0, 1.0), crowd]))
        .err()
        .unwrap();
    assert!(
        message.starts_with("vegetation[1].density: asks for"),
        "{message}"
    );
    let mut lost = rule("lost", 100.0, 2.0);
    lost.habitat.surfaces = vec!["gras".into()];
    let terrain = checked(planted(0, vec![lost])).unwrap();
    assert!(terrain.warnings()[0].contains("\"gras\", but none has that name"));
    assert_eq!(standing(&terrain, Area::sized([0, 0], [100, 100])), []);
}
