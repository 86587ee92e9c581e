//! Ready-made settings.

mod uses;

use worldloom_art::Finish;
use worldloom_floorplan::{PlanSettings, RoofType};
use worldloom_settings::{Color, Polygon, Presets};

use crate::settings::{Accent, BalconyType, BuildingSettings, Style, WindowType};

pub const PRESETS: Presets<BuildingSettings> = Presets(&[
    ("panel_block", || styled(Default::default())),
    ("courtyard_block", || styled(courtyard_block())),
    ("tower", || styled(tower())),
    ("cottage", || styled(cottage())),
    ("furnished_block", || furnished(styled(furnished_block()))),
    ("furnished_cottage", || furnished(styled(cottage()))),
    ("shops", || furnished(styled(uses::shops()))),
    ("offices", || furnished(styled(uses::offices()))),
    ("inn", || furnished(styled(uses::inn()))),
    ("warehouse", || furnished(styled(uses::warehouse()))),
    ("town_hall", || furnished(styled(uses::town_hall()))),
    ("crescent", || furnished(styled(uses::crescent()))),
]);

fn styled((plan, style): (PlanSettings, Style)) -> BuildingSettings {
    BuildingSettings {
        seed: 0,
        style: Some(style),
        plan,
        ..BuildingSettings::default()
    }
}

fn furnished(settings: BuildingSettings) -> BuildingSettings {
    let furniture = worldloom_furniture::built_in_rules().to_vec();
    BuildingSettings {
        furnished: true,
        furniture,
        ..settings
    }
}

fn furnished_block() -> (PlanSettings, Style) {
    let plan = PlanSettings {
        width: 40.0,
        depth: 13.0,
        entrance_count: 2,
        has_lift: true,
        moving_lifts: true,
        floor_count: 4,
        roof_type: RoofType::Hipped,
        ..PlanSettings::default()
    };
    (plan, courtyard_block().1)
}

fn rectangle(x: f32, z: f32) -> Polygon {
    Polygon(vec![[-x, -z], [x, -z], [x, z], [-x, z]])
}

fn courtyard_block() -> (PlanSettings, Style) {
    let plan = PlanSettings {
        footprint: rectangle(26.0, 22.0),
        courtyards: vec![rectangle(14.0, 10.0)],
        floor_count: 4,
        storey_height: 3.2,
        roof_type: RoofType::Hipped,
        ..PlanSettings::default()
    };
    let style = Style {
        facade_finish: Finish::Plaster,
        facade_color: Color::hex(0xb39c76),
        accent: Accent::Sections,
        accent_color: Color::hex(0xa17c6c),
        plinth_finish: Finish::Stone,
        plinth_color: Color::hex(0x8f877b),
        plinth_floors: 1,
        trim_color: Color::hex(0xc6c0b4),
        has_cornice: true,
        has_bands: true,
        has_pilasters: true,
        balcony_type: BalconyType::Bars,
        metal_color: Color::hex(0x2f3436),
        window_type: WindowType::Transom,
        window_height: 1.85,
        has_surrounds: true,
        door_color: Color::hex(0x34503f),
        roof_color: Color::hex(0x6e463a),
        roof_overhang: 0.6,
        ..Style::default()
    };
    (plan, style)
}

fn tower() -> (PlanSettings, Style) {
    let plan = PlanSettings {
        width: 22.0,
        depth: 22.0,
        flats_per_floor: 6,
        floor_count: 16,
        entrance_count: 1,
        has_lift: true,
        storey_height: 2.8,
        ..PlanSettings::default()
    };
    let style = Style {
        facade_finish: Finish::Brick,
        facade_color: Color::hex(0x7f5a4a),
        accent: Accent::Balconies,
        accent_color: Color::hex(0xaea698),
        plinth_finish: Finish::Brick,
        plinth_color: Color::hex(0x484544),
        plinth_floors: 2,
        trim_color: Color::hex(0xb4b1aa),
        has_bands: true,
        balcony_type: BalconyType::Glass,
        metal_color: Color::hex(0x3a3e42),
        window_type: WindowType::Picture,
        sill_height: 0.5,
        window_height: 1.9,
        frame_color: Color::hex(0x3f4347),
        door_color: Color::hex(0x3f4347),
        parapet_height: 1.2,
        has_drainpipes: false,
        ..Style::default()
    };
    (plan, style)
}

fn cottage() -> (PlanSettings, Style) {
    let plan = PlanSettings {
        width: 12.0,
        depth: 8.0,
        floor_count: 2,
        single_dwelling: true,
        has_basement: false,
        roof_type: RoofType::Hipped,
        storey_height: 2.7,
        plinth_height: 0.45,
        ..PlanSettings::default()
    };
    let style = Style {
        facade_finish: Finish::Boards,
        facade_color: Color::hex(0xa39878),
        accent: Accent::None,
        accent_color: Color::hex(0x3f574c),
        plinth_finish: Finish::Stone,
        plinth_color: Color::hex(0x757068),
        trim_color: Color::hex(0xd0cdc4),
        has_bands: true,
        has_pilasters: true,
        balcony_type: BalconyType::Bars,
        metal_color: Color::hex(0x54463c),
        window_type: WindowType::Lattice,
        has_surrounds: true,
        has_shutters: true,
        door_color: Color::hex(0x703630),
        roof_pitch: 38.0,
        roof_overhang: 0.6,
        ..Style::default()
    };
    (plan, style)
}
