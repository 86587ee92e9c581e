//! Buildings that are more than flats.

use worldloom_art::Finish;
use worldloom_floorplan::settings::{Division, Tally, Windows, Zone};
use worldloom_floorplan::{FloorSettings, PlanSettings, RoofType, RoomType, SectionSettings};
use worldloom_settings::{Color, Polygon};

use super::{cottage, courtyard_block, tower};
use crate::settings::{Accent, Ridge, Style, WindowType};

fn floors(floor: i64, count: u32, layout: Division, room_types: Vec<RoomType>) -> FloorSettings {
    FloorSettings {
        floor,
        count,
        layout,
        room_types,
        ..FloorSettings::default()
    }
}

fn low_on_the_street() -> PlanSettings {
    PlanSettings {
        plinth_height: 0.15,
        has_basement: false,
        windows_all_round: true,
        ..PlanSettings::default()
    }
}

fn one(name: &str, zone: Zone, size: [[f32; 2]; 3]) -> RoomType {
    RoomType {
        counted_per: Tally::Floor,
        ..RoomType::sized(name, zone, 8, size)
    }
}

fn toilet() -> RoomType {
    RoomType {
        may_exceed_max: false,
        ..one(
            "toilet",
            Zone::Service,
            [[1.5, 2.0], [2.0, 2.5], [3.0, 5.0]],
        )
        .dark()
    }
}

pub fn shops() -> (PlanSettings, Style) {
    let plan = PlanSettings {
        width: 40.0,
        depth: 14.0,
        entrance_count: 2,
        floor_count: 4,
        storey_height: 3.2,
        has_lift: true,
        moving_lifts: true,
        roof_type: RoofType::Mansard,
        floor_plans: vec![floors(0, 1, Division::Shops, Vec::new())],
        ..low_on_the_street()
    };
    let style = Style {
        has_dormers: true,
        has_porches: false,
        roof_finish: Finish::SheetMetal,
        roof_color: Color::hex(0x4c545c),
        roof_overhang: 0.35,
        lamp_reach: 6.0,
        ..courtyard_block().1
    };
    (plan, style)
}

pub fn offices() -> (PlanSettings, Style) {
    let set_back = |floor, setback| FloorSettings {
        setback,
        ..floors(floor, 100, Division::Corridors, Vec::new())
    };
    let plan = PlanSettings {
        width: 36.0,
        depth: 22.0,
        floor_count: 7,
        storey_height: 3.2,
        has_lift: true,
        moving_lifts: true,
        floor_plans: vec![set_back(0, 0.0), set_back(3, 2.0), set_back(5, 4.0)],
        ..low_on_the_street()
    };
    let style = Style {
        facade_finish: Finish::Concrete,
        facade_color: Color::hex(0xb0aca2),
        accent: Accent::Stairwells,
        accent_color: Color::hex(0x4a5a64),
        plinth_floors: 1,
        window_height: 2.2,
        has_chimneys: false,
        lamp_reach: 6.0,
        ..tower().1
    };
    (plan, style)
}

pub fn inn() -> (PlanSettings, Style) {
    let kitchen = one(
        "kitchen",
        Zone::Social,
        [[3.0, 4.0], [3.5, 5.0], [10.0, 18.0]],
    );
    let bedroom = RoomType {
        max_count: 5,
        ..RoomType::sized(
            "bedroom",
            Zone::Private,
            6,
            [[2.5, 4.5], [3.0, 5.5], [9.0, 17.0]],
        )
    };
    let bathroom = RoomType {
        may_exceed_max: false,
        ..one(
            "bathroom",
            Zone::Service,
            [[2.0, 2.5], [2.0, 3.0], [4.0, 7.0]],
        )
        .dark()
    };
    let plan = PlanSettings {
        width: 18.0,
        depth: 10.0,
        floor_count: 2,
        single_dwelling: true,
        storey_height: 3.0,
        corridor_width: 1.5,
        roof_type: RoofType::Gabled,
        floor_plans: vec![
            floors(
                0,
                1,
                Division::Open,
                vec![RoomType::main("taproom"), kitchen, toilet()],
            ),
            floors(
                1,
                100,
                Division::Corridors,
                vec![RoomType::main("hall").dark(), bedroom, bathroom],
            ),
        ],
        ..low_on_the_street()
    };
    let style = Style {
        facade_finish: Finish::Plaster,
        facade_color: Color::hex(0xd2c6a8),
        plinth_floors: 1,
        plinth_color: Color::hex(0x8a8276),
        trim_color: Color::hex(0x54402f),
        joinery_color: Color::hex(0x7a5638),
        has_timber_frame: true,
        has_dormers: true,
        has_bands: false,
        has_pilasters: false,
        has_surrounds: false,
        has_shutters: false,
        roof_pitch: 46.0,
        lamp_reach: 6.0,
        ..cottage().1
    };
    (plan, style)
}

pub fn warehouse() -> (PlanSettings, Style) {
    let store = RoomType {
        windows: Windows::Tall,
        ..RoomType::main("warehouse")
    };
    let office = one(
        "office",
        Zone::Private,
        [[3.0, 4.0], [3.5, 5.0], [10.0, 18.0]],
    );
    let plan = PlanSettings {
        width: 30.0,
        depth: 18.0,
        floor_count: 1,
        single_dwelling: true,
        storey_height: 5.5,
        roof_type: RoofType::Shed,
        floor_plans: vec![floors(
            0,
            100,
            Division::Open,
            vec![store, office, toilet()],
        )],
        ..low_on_the_street()
    };
    let style = Style {
        facade_finish: Finish::Brick,
        facade_color: Color::hex(0x8a5a48),
        accent: Accent::None,
        window_type: WindowType::Lattice,
        sill_height: 1.4,
        frame_color: Color::hex(0x39424a),
        door_color: Color::hex(0x39505a),
        has_pilasters: true,
        has_porches: false,
        has_chimneys: false,
        roof_finish: Finish::SheetMetal,
        roof_color: Color::hex(0x667078),
        lamp_reach: 6.0,
        ..Style::default()
    };
    (plan, style)
}

pub fn town_hall() -> (PlanSettings, Style) {
    let polygon = |corners: &[[f32; 2]]| Polygon(corners.into());
    let footprint = [
        [-15.0, -11.0],
        [15.0, -11.0],
        [15.0, 1.0],
        [5.0, 1.0],
        [5.0, 11.0],
        [-5.0, 11.0],
        [-5.0, 1.0],
        [-15.0, 1.0],
    ];
    let belfry = polygon(&[[-5.0, 1.0], [5.0, 1.0], [5.0, 11.0], [-5.0, 11.0]]);
    let tall = |name| RoomType {
        windows: Windows::Tall,
        ..RoomType::main(name)
    };
    let plan = PlanSettings {
        footprint: polygon(&footprint),
        floor_count: 1,
        single_dwelling: true,
        linked_sections: true,
        storey_height: 4.8,
        door_width: 1.4,
        roof_type: RoofType::Gabled,
        sections: vec![SectionSettings {
            floor_count: 4,
            roof_type: RoofType::Hipped,
            outline: belfry,
        }],
        floor_plans: vec![
            floors(0, 100, Division::Open, vec![tall("great_hall")]),
            FloorSettings {
                section: 0,
                ..floors(0, 100, Division::Open, vec![tall("hall")])
            },
        ],
        ..low_on_the_street()
    };
    let style = Style {
        facade_finish: Finish::Stone,
        facade_color: Color::hex(0xa89e88),
        accent: Accent::None,
        plinth_floors: 0,
        window_type: WindowType::Lattice,
        sill_height: 1.3,
        has_porches: false,
        roof_color: Color::hex(0x4a5a58),
        roof_pitch: 54.0,
        roof_overhang: 0.4,
        ridge: Ridge::Lengthwise,
        lamp_reach: 6.0,
        ..courtyard_block().1
    };
    (plan, style)
}

/// Three wings round a bend, with a rounded end.
pub fn crescent() -> (PlanSettings, Style) {
    let corners = [
        [-36.0, 8.0],
        [-14.0, -12.0],
        [14.0, -12.0],
        [34.0, 2.0],
        [36.2, 5.0],
        [36.4, 8.6],
        [34.4, 11.8],
        [31.0, 13.4],
        [27.0, 12.8],
        [10.0, 1.0],
        [-9.0, 1.0],
        [-27.2, 17.6],
    ];
    let plan = PlanSettings {
        footprint: Polygon(corners.into()),
        follow_outline: true,
        floor_count: 4,
        storey_height: 3.0,
        roof_type: RoofType::Hipped,
        plinth_height: 0.45,
        ..low_on_the_street()
    };
    (
        plan,
        Style {
            accent: Accent::None,
            facade_color: Color::hex(0xb8a488),
            has_dormers: true,
            roof_pitch: 38.0,
            ..courtyard_block().1
        },
    )
}
