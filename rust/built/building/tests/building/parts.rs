//! Shared storeys, roofs, the user's materials and parts, and the golden hash.

use glam::Vec3;
use worldloom_building::settings::{MaterialOverride, Scope};
use worldloom_building::{Building, Cut, Material, Model, Part, presets::PRESETS};
use worldloom_floorplan::{RoofType, SectionSettings};
use worldloom_noise::Seed;
use worldloom_settings::Asset;

use crate::{low, samples, stepped, triangles};

fn asset(id: i64) -> Option<Asset> {
    Some(Asset {
        id,
        ..Asset::default()
    })
}

fn has(model: &Model, id: i64) -> bool {
    model
        .surfaces
        .iter()
        .any(|(material, _)| *material == Material::Own(id))
}

#[test]
fn storeys_that_share_a_layout_are_the_same() {
    let mut settings = stepped();
    settings.plan.sections[2].floor_count = 6;
    for settings in [settings, PRESETS.find("tower").unwrap()] {
        let building = Building::new(settings).unwrap();
        assert!(building.layouts().len() < building.storeys().len());
        for layout in building.layouts() {
            let parts = |index: &usize| {
                let storey = &building.storeys()[*index];
                (
                    building.interior(storey),
                    building.interior_collision(storey),
                )
            };
            let first = parts(&layout[0]);
            assert!(layout.iter().all(|other| parts(other) == first));
        }
    }
}

#[test]
fn hipped_sections_of_equal_height_share_a_roof() {
    let roof_triangles = |floor_counts: [u32; 2]| {
        let mut settings = low("panel_block");
        let section = |floor_count| SectionSettings {
            outline: Default::default(),
            floor_count,
            roof_type: RoofType::Hipped,
        };
        settings.plan.entrance_count = 2;
        settings.plan.sections = floor_counts.map(section).into();
        Building::new(settings).unwrap().roof_collision().len() / 3
    };
    assert_eq!(roof_triangles([2, 2]), 6);
    assert_eq!(roof_triangles([2, 3]), 12);
}

#[test]
fn the_most_particular_material_wins() {
    let mut settings = low("panel_block");
    let style = settings.style.as_mut().unwrap();
    style.floor_material = asset(1);
    settings.plan.room_types[0].floor_material = asset(2);
    let rule = |scope, number, id| MaterialOverride {
        scope,
        number,
        floor_material: asset(id),
        ..MaterialOverride::default()
    };
    style.material_overrides = vec![rule(Scope::Floor, 0, 3), rule(Scope::Flat, 0, 4)];
    let building = Building::new(settings).unwrap();
    let materials_on = |floor| {
        let mut storeys = building.storeys().iter();
        let model = building.interior(storeys.find(|storey| storey.floor == floor).unwrap());
        (1..=4).filter(|id| has(&model, *id)).collect::<Vec<_>>()
    };
    assert_eq!(
        [-1, 0, 1].map(materials_on),
        [vec![1], vec![3, 4], vec![1, 2]]
    );
}

#[test]
fn a_replaced_part_is_placed_instead_of_built() {
    let plain = Building::new(low("cottage")).unwrap();
    let mut settings = low("cottage");
    settings.style.as_mut().unwrap().porch = asset(1);
    let own = plain.changed(settings).unwrap();
    let [before, after] = [&plain, &own].map(|building| building.exterior(Cut::default()));
    assert!(before.parts.is_empty() && after.triangle_count() < before.triangle_count());
    let [(Part::Porch, placement)] = after.parts[..] else {
        panic!("{:?}", after.parts);
    };
    let entrance = own.entrances()[0];
    let foot_of_steps = placement.transform_point3(Vec3::Z * 3.3);
    assert!(foot_of_steps.distance(entrance.position + entrance.direction) < 1e-3);
}

#[test]
fn the_shell_is_one_small_surface_and_a_cut_stops_at_its_floor() {
    for (name, building) in samples() {
        let (shell, full) = (building.shell(), building.exterior(Cut::default()));
        assert_eq!(shell.surfaces.len(), 1, "{name}");
        assert!(shell.triangle_count() * 8 < full.triangle_count(), "{name}");
        let cut = triangles(&building.exterior(Cut { top_floor: Some(0) }), 0.0);
        let top = cut.iter().map(|one| one.bounds()[1].y).fold(0.0, f32::max);
        assert!(
            (0.0..0.7).contains(&(top - building.plan().elevation(1))),
            "{name}: {top}"
        );
    }
}

#[test]
fn meshes_are_pinned() {
    let hash = |(_, building): &(&str, Building)| {
        let mut models = vec![building.exterior(Cut::default()), building.shell()];
        models.extend(
            building
                .storeys()
                .iter()
                .map(|storey| building.interior(storey)),
        );
        let meshes = models
            .iter()
            .flat_map(|model| &model.surfaces)
            .map(|(_, mesh)| mesh);
        let numbers =
            meshes.flat_map(|mesh| [mesh.positions.as_flattened(), mesh.colors.as_flattened()]);
        numbers
            .flatten()
            .fold(Seed::new(0), |hash, number| {
                hash.with(number.to_bits().into())
            })
            .bits()
    };
    let hashes: Vec<u64> = samples().iter().map(hash).collect();
    assert_eq!(
        hashes,
        [
            11402563580627872024,
            17794903018656565755,
            2053004980132155058,
            11805967382451398428,
            17999105969637912759
        ]
    );
}
