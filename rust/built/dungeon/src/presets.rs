//! Ready-made settings.

use worldloom_art::Finish;
use worldloom_building::settings::Style;
use worldloom_settings::{Color, Presets};

use crate::settings::{DungeonSettings, Kind};

pub const PRESETS: Presets<DungeonSettings> =
    Presets(&[("keep", keep), ("catacombs", catacombs), ("grotto", grotto)]);

pub(crate) fn style_of(kind: Kind) -> Style {
    let [walls, floors] = match kind {
        Kind::Rooms => [0xa8a296, 0x8c867c],
        Kind::Caves => [0x968c7c, 0x857a68],
    };
    Style {
        facade_finish: Finish::Stone,
        facade_color: Color::hex(walls),
        plinth_finish: Finish::Stone,
        plinth_color: Color::hex(floors),
        joinery_color: Color::hex(0x6a6258),
        ..Style::default()
    }
}

fn keep() -> DungeonSettings {
    DungeonSettings {
        style: Some(style_of(Kind::Rooms)),
        furniture: worldloom_furniture::dungeon_rules().to_vec(),
        ..DungeonSettings::default()
    }
}

fn catacombs() -> DungeonSettings {
    let style = Style {
        facade_finish: Finish::Brick,
        facade_color: Color::hex(0xb09474),
        plinth_color: Color::hex(0x8a7c68),
        ..style_of(Kind::Rooms)
    };
    DungeonSettings {
        room_count: 60,
        level_count: 3,
        lock_count: 3,
        loops: 0.7,
        max_room_size: 8.0,
        corridor_width: 2.0,
        storey_height: 3.4,
        room_types: ["crypt", "crypt", "crypt", "storeroom"]
            .map(String::from)
            .into(),
        style: Some(style),
        ..keep()
    }
}

fn grotto() -> DungeonSettings {
    DungeonSettings {
        kind: Kind::Caves,
        lock_count: 1,
        max_room_size: 16.0,
        storey_height: 5.0,
        start_type: "cave".into(),
        goal_type: "grotto".into(),
        room_types: vec!["cave".into()],
        style: Some(style_of(Kind::Caves)),
        ..keep()
    }
}
