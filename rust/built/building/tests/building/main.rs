//! The geometry of buildings.

mod enclosure;
mod extremes;
mod furniture;
mod kits;
mod lifts;
mod parts;
mod roofs;
mod spawns;
mod surfaces;

use glam::Vec3;
use worldloom_building::settings::BuildingSettings;
use worldloom_building::{Building, Cut, Material, Model, presets::PRESETS};
use worldloom_floorplan::{FloorSettings, RoofType, SectionSettings};
use worldloom_settings::Polygon;

/// Clockwise from the front.
#[derive(Clone, Copy, Debug)]
struct Triangle {
    corners: [Vec3; 3],
    material: Material,
}

impl Triangle {
    fn normal(&self) -> Vec3 {
        let [a, b, c] = self.corners;
        (c - a).cross(b - a).normalize()
    }

    fn bounds(&self) -> [Vec3; 2] {
        let [a, b, c] = self.corners;
        [a.min(b).min(c), a.max(b).max(c)]
    }
}

fn triangles(model: &Model, elevation: f32) -> Vec<Triangle> {
    let mut all = Vec::new();
    for (material, mesh) in &model.surfaces {
        let corner = |index: u32| Vec3::from(mesh.positions[index as usize]) + Vec3::Y * elevation;
        all.extend(
            mesh.indices
                .as_chunks::<3>()
                .0
                .iter()
                .map(|indices| Triangle {
                    corners: indices.map(corner),
                    material: *material,
                }),
        );
    }
    all
}

/// The exterior and every interior.
fn whole(building: &Building) -> Vec<Triangle> {
    let mut all = triangles(&building.exterior(Cut::default()), 0.0);
    for storey in building.storeys() {
        let elevation = building.plan().elevation(storey.floor);
        all.extend(triangles(&building.interior(storey), elevation));
    }
    all
}

/// A preset, cut down to two floors.
fn low(preset: &str) -> BuildingSettings {
    let mut settings = PRESETS.find(preset).unwrap();
    settings.plan.floor_count = 2;
    settings
}

/// An L of four sections: a shared hipped roof, a taller flat one and a lower flat one.
fn stepped() -> BuildingSettings {
    let mut settings = low("courtyard_block");
    let corners = [[0, 0], [64, 0], [64, 36], [52, 36], [52, 12], [0, 12]];
    settings.plan.footprint = Polygon(corners.map(|point| point.map(|part| part as f32)).into());
    settings.plan.courtyards.clear();
    settings.plan.entrance_count = 4;
    let sections = [
        (2, RoofType::Hipped),
        (2, RoofType::Hipped),
        (3, RoofType::Flat),
        (1, RoofType::Flat),
    ];
    let section = |(floor_count, roof_type)| SectionSettings {
        floor_count,
        roof_type,
        ..SectionSettings::default()
    };
    settings.plan.sections = sections.map(section).into();
    settings
}

/// The presets with other uses, roofs and angles, unfurnished.
fn other_samples() -> Vec<(&'static str, Building)> {
    let preset = |name| BuildingSettings {
        furnished: false,
        ..PRESETS.find(name).unwrap()
    };
    let mut flat_topped = preset("crescent");
    (
        flat_topped.plan.roof_type,
        flat_topped.plan.has_basement,
        flat_topped.plan.floor_count,
    ) = (RoofType::Flat, true, 2);
    flat_topped.plan.floor_plans = vec![FloorSettings {
        floor: 1,
        setback: 2.0,
        ..FloorSettings::default()
    }];
    let all = [
        "shops",
        "offices",
        "inn",
        "warehouse",
        "town_hall",
        "crescent",
    ]
    .map(|name| (name, preset(name)));
    let all = all.into_iter().chain([("flat_topped", flat_topped)]);
    all.map(|(name, settings)| (name, Building::new(settings).unwrap().without_lifts()))
        .collect()
}

/// All are empty.
fn samples() -> Vec<(&'static str, Building)> {
    let all = PRESETS
        .names()
        .map(|name| (name, low(name)))
        .filter(|(_, settings)| !settings.furnished)
        .chain([("stepped", stepped())]);
    all.map(|(name, settings)| (name, Building::new(settings).unwrap()))
        .collect()
}
