//! Any settings that the planner takes give sound meshes and shapes.

use glam::Vec3;
use worldloom_building::settings::BuildingSettings;
use worldloom_building::{Building, Cut, presets::PRESETS};
use worldloom_floorplan::{RoofType, SectionSettings};
use worldloom_noise::Seed;
use worldloom_settings::Polygon;

fn pick<T: Copy>(seed: Seed, purpose: &str, options: &[T]) -> T {
    options[seed.derive(purpose).bits() as usize % options.len()]
}

fn settings(seed: Seed) -> BuildingSettings {
    let names: Vec<_> = PRESETS.names().collect();
    let mut settings = PRESETS.find(pick(seed, "preset", &names)).unwrap();
    let (plan, style) = (&mut settings.plan, settings.style.as_mut().unwrap());
    let [x, z] = pick(seed, "notch", &[[1.0, 1.0], [2.0, 6.0], [12.0, 10.0]]);
    let corners = [
        [0.0, 0.0],
        [30.0, 0.0],
        [30.0, 22.0],
        [x, 22.0],
        [x, 22.0 - z],
        [0.0, 22.0 - z],
    ];
    plan.footprint = Polygon(corners.into());
    plan.courtyards.clear();
    plan.follow_outline = pick(seed, "follow", &[false, true]);
    plan.entrance_count = pick(seed, "entrances", &[1, 2]);
    plan.cell_size = pick(seed, "cell", &[1.0, 1.4, 2.0]);
    plan.storey_height = pick(seed, "storey", &[2.4, 6.0]);
    plan.plinth_height = pick(seed, "plinth", &[0.0, 0.1, 2.0]);
    plan.has_basement = pick(seed, "basement", &[false, true]);
    let section = |index| SectionSettings {
        floor_count: pick(seed.with(index), "floors", &[1, 2]),
        roof_type: pick(seed.with(index), "roof", RoofType::ALL),
        ..SectionSettings::default()
    };
    plan.sections = (0..2).map(section).collect();
    style.sill_height = pick(seed, "sill", &[0.2, 1.4]);
    style.window_height = pick(seed, "window", &[0.6, 5.0]);
    style.roof_pitch = pick(seed, "pitch", &[5.0, 70.0]);
    style.roof_overhang = pick(seed, "overhang", &[0.0, 2.0]);
    settings
}

#[test]
fn meshes_are_finite_and_boxes_have_volume() {
    let planned =
        (0..16).filter_map(|case| Some((case, Building::new(settings(Seed::new(case))).ok()?)));
    let buildings: Vec<_> = planned.collect();
    assert!(buildings.len() >= 8, "{} were planned", buildings.len());
    for (case, building) in buildings {
        let (plan, storeys) = (building.plan(), building.storeys());
        let mut models = vec![building.exterior(Cut::default()), building.shell()];
        models.extend(storeys.iter().map(|storey| building.interior(storey)));
        for (_, mesh) in models.iter().flat_map(|model| &model.surfaces) {
            let mut vectors = mesh.positions.iter().chain(&mesh.normals);
            assert!(
                vectors.all(|vector| Vec3::from(*vector).is_finite()),
                "{case}"
            );
        }
        let outside = plan
            .storeys
            .iter()
            .map(|storey| building.exterior_collision(storey.floor, true));
        let inside = storeys
            .iter()
            .map(|storey| building.interior_collision(storey));
        for block in outside.chain(inside).flatten() {
            assert!(block.size.min_element() > 0.0, "{case}: {block:?}");
            assert!(
                (block.placement.matrix3.determinant() - 1.0).abs() < 1e-3,
                "{case}: {block:?}"
            );
        }
        let has_none = plan
            .sections
            .iter()
            .all(|it| it.roof_type == RoofType::Flat && it.steps.is_empty());
        assert_eq!(
            building.roof_collision().is_empty(),
            has_none && plan.is_square(),
            "{case}"
        );
    }
}
