//! The built-in looks, and the streets of a new node.

use glam::Vec2;
use serde_json::json;
use worldloom_art::Finish;
use worldloom_building::settings::{Accent, BuildingSettings};
use worldloom_floorplan::{PlanSettings, RoofType};
use worldloom_noise::Seed;
use worldloom_settings::{Color, Presets};

use crate::settings::DistrictSettings;

pub const PRESETS: Presets<DistrictSettings> = Presets(&[("old_quarter", || DistrictSettings {
    buildings: built_in(),
    ..DistrictSettings::default()
})]);

pub fn built_in() -> Vec<BuildingSettings> {
    let looks = [
        (Finish::Plaster, 0xb8a078, RoofType::Hipped, 0x7a4a38),
        (Finish::Plaster, 0xbcb8ac, RoofType::Mansard, 0x4c5258),
        (Finish::Brick, 0x8c5c48, RoofType::Flat, 0x5c504c),
        (Finish::Plaster, 0xac8878, RoofType::Gabled, 0x6e463a),
    ];
    let look = |(finish, walls, roof_type, roof)| {
        let mut building = worldloom_building::presets::PRESETS
            .find("courtyard_block")
            .unwrap_or_default();
        building.plan = PlanSettings {
            roof_type,
            storey_height: 3.1,
            plinth_height: 0.3,
            windows_all_round: true,
            ..PlanSettings::default()
        };
        let style = building.style.get_or_insert_default();
        (style.facade_finish, style.facade_color, style.roof_color) =
            (finish, Color::hex(walls), Color::hex(roof));
        (style.accent, style.has_porches, style.roof_overhang) = (Accent::None, false, 0.35);
        building
    };
    looks.map(look).into()
}

/// Two rings of houses round a circus, with four streets through them. In metres.
pub fn sample() -> String {
    let places = [(30.0, 3), (62.0, 5)]
        .into_iter()
        .flat_map(|(radius, count)| (0..4 * count).map(move |it| (radius, count, it)));
    let house = |(radius, count, number): (f32, i32, i32)| {
        let street = 7.0 / radius;
        let angle = |end: i32| {
            let within = (std::f32::consts::FRAC_PI_2 - 2.0 * street)
                * (number % count + end) as f32
                / count as f32;
            Vec2::from_angle(
                std::f32::consts::FRAC_PI_2 * (number / count) as f32 + street + within,
            )
        };
        let ring = [(0, 0.0), (0, 13.0), (1, 13.0), (1, 0.0), (0, 0.0)]
            .map(|(end, depth)| (angle(end) * (radius + depth)).to_array());
        let floors = 3 + Seed::new(number.into()).with(count.into()).bits() % 3;
        json!({ "type": "Feature", "properties": { "building:levels": floors }, "geometry": { "type": "Polygon", "coordinates": [ring] } })
    };
    json!({ "type": "FeatureCollection", "features": Vec::from_iter(places.map(house)) })
        .to_string()
}
