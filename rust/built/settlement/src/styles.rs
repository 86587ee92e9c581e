//! The styles that settlements have unless they are given others.

use worldloom_art::Finish;
use worldloom_building::presets::PRESETS;
use worldloom_building::settings::{Accent, BuildingSettings, Style as Look, WindowType};
use worldloom_floorplan::RoofType;
use worldloom_settings::{Color, Polygon};

use crate::settings::{BuildingPreset, Style};

pub(crate) fn defaults() -> Vec<Style> {
    vec![
        cottage("cottage", [1.08, 1.1, 1.2], [1.0, 0.9, 0.66]),
        Style {
            building: built(BuildingPreset::Cottage, |look| {
                (look.facade_finish, look.facade_color) = (Finish::Plaster, Color::hex(0xefe9dc));
                (look.has_bands, look.has_pilasters) = (false, false);
                (look.accent_color, look.door_color) = (Color::hex(0x4a6a8c), Color::hex(0x35506e));
                (look.roof_color, look.roof_pitch) = (Color::hex(0xb0603c), 34.0);
            }),
            ..cottage("plastered_cottage", [1.0; 3], [1.0, 0.88, 0.72])
        },
        Style {
            weight: 0.7,
            building: built(BuildingPreset::Cottage, |look| {
                (look.facade_finish, look.facade_color) = (Finish::Brick, Color::hex(0xa8664a));
                (look.has_shutters, look.has_pilasters) = (false, false);
                (look.window_type, look.door_color) = (WindowType::Casement, Color::hex(0x2f4a3a));
                (look.roof_color, look.roof_pitch) = (Color::hex(0x585c64), 42.0);
            }),
            ..cottage("brick_cottage", [0.92; 3], [1.1, 1.25, 1.2])
        },
        town_house(
            "town_house",
            0xe8cf9c,
            [1.0, 1.04, 1.15],
            [1.0, 0.78, 0.78],
            0x9c5238,
        ),
        town_house(
            "pale_town_house",
            0xdfe0d6,
            [1.05; 3],
            [0.76, 0.88, 0.96],
            0x6a5650,
        ),
        Style {
            name: "flats".into(),
            weight: 4.0,
            min_centrality: 0.52,
            setback: 5.0,
            gap: 3.0,
            has_fence: false,
            building: built(BuildingPreset::CourtyardBlock, |_| ()),
            design_count: 6,
            min_size: [18.0, 12.0],
            max_size: [34.0, 14.0],
            min_floors: 3,
            max_floors: 5,
            color_a: Color([1.05, 1.15, 1.45]),
            color_b: Color([0.98, 0.88, 0.95]),
            ..Style::default()
        },
        Style {
            name: "tower".into(),
            preset: BuildingPreset::Tower,
            weight: 0.25,
            min_centrality: 0.7,
            has_fence: false,
            design_count: 2,
            min_size: [18.0, 16.0],
            max_size: [20.0, 18.0],
            min_floors: 7,
            max_floors: 9,
            ..Style::default()
        },
    ]
}

fn cottage(name: &str, a: [f32; 3], b: [f32; 3]) -> Style {
    Style {
        name: name.into(),
        max_centrality: 0.45,
        design_count: 6,
        color_a: Color(a),
        color_b: Color(b),
        ..Style::default()
    }
}

fn town_house(name: &str, walls: u32, a: [f32; 3], b: [f32; 3], roof: u32) -> Style {
    let mut building = built(BuildingPreset::CourtyardBlock, |look| {
        (look.facade_color, look.accent, look.plinth_floors) = (Color::hex(walls), Accent::None, 0);
        (look.roof_color, look.roof_pitch, look.roof_overhang) = (Color::hex(roof), 40.0, 0.4);
        (look.window_height, look.accent_color) = (1.6, Color::hex(0x4f6552));
    });
    if let Some(BuildingSettings { plan, .. }) = &mut building {
        (plan.single_dwelling, plan.has_balconies, plan.roof_type) =
            (true, false, RoofType::Hipped);
        (plan.storey_height, plan.plinth_height) = (2.9, 0.3);
    }
    Style {
        name: name.into(),
        weight: 2.0,
        min_centrality: 0.32,
        setback: 3.5,
        gap: 1.0,
        has_fence: false,
        building,
        design_count: 7,
        min_size: [9.0, 9.0],
        max_size: [14.0, 11.0],
        min_floors: 2,
        max_floors: 3,
        color_a: Color(a),
        color_b: Color(b),
        ..Style::default()
    }
}

/// A preset as a plain rectangle, with a changed look.
fn built(preset: BuildingPreset, change: impl FnOnce(&mut Look)) -> Option<BuildingSettings> {
    let mut settings = PRESETS.find(preset.name())?;
    (settings.plan.footprint, settings.plan.courtyards) = (Polygon::default(), Vec::new());
    change(settings.style.get_or_insert_default());
    Some(settings)
}
