//! Hamlets, old towns and cities, with styles for mild, cold and dry lands.

use worldloom_art::Finish;
use worldloom_building::presets::PRESETS;
use worldloom_building::settings::{Accent, BuildingSettings, Ridge, Style as Look, WindowType};
use worldloom_floorplan::settings::{Division, Windows};
use worldloom_floorplan::{FloorSettings, PlanSettings, RoofType, RoomType};
use worldloom_settings::Color;

use crate::SettlementSettings;
use crate::settings::{Centre, RoadPaving, Style, TownKind};

/// Its styles for cold and dry lands are for biomes named `taiga` and `desert`.
pub fn provincial() -> SettlementSettings {
    let (hamlet, old_town, city) = (by_biome(hamlet()), by_biome(old_town()), city());
    let kind = |name: &str, styles: &[Style], [min_radius, max_radius]: [f32; 2]| TownKind {
        name: name.into(),
        styles: styles.iter().map(|it| it.name.clone()).collect(),
        min_radius,
        max_radius,
        ..TownKind::default()
    };
    let kinds = vec![
        TownKind {
            centre: Centre::Well,
            farmland: 0.5,
            has_hedges: true,
            crookedness: 2.0,
            street_width: 3.5,
            street_paving: RoadPaving::Track,
            block_size: 110.0,
            has_lamps: false,
            ..kind("hamlet", &hamlet, [50.0, 200.0])
        },
        TownKind {
            farmland: 0.25,
            crookedness: 2.2,
            street_width: 4.0,
            street_paving: RoadPaving::Cobbles,
            block_size: 80.0,
            ..kind("old_town", &old_town, [190.0, 265.0])
        },
        TownKind {
            centre: Centre::Plaza,
            crookedness: 0.0,
            street_width: 8.0,
            block_size: 100.0,
            ..kind("city", &city, [255.0, 600.0])
        },
    ];
    SettlementSettings {
        min_radius: 140.0,
        max_radius: 310.0,
        styles: [hamlet, old_town, city].concat(),
        kinds,
        furnished: true,
        moving_lifts: true,
        highway_width: 6.0,
        ..SettlementSettings::default()
    }
}

/// A preset on a plain plot, with the built-in furniture and windows all round.
fn built(name: &str, preset: &str, change: impl FnOnce(&mut PlanSettings, &mut Look)) -> Style {
    let mut building = BuildingSettings {
        furniture: Vec::new(),
        furnished: false,
        ..PRESETS.find(preset).unwrap_or_default()
    };
    (
        building.plan.windows_all_round,
        building.plan.entrance_count,
    ) = (true, 0);
    change(&mut building.plan, building.style.get_or_insert_default());
    Style {
        name: name.into(),
        building: Some(building),
        design_count: 4,
        ..Style::default()
    }
}

impl Style {
    fn sized(
        self,
        [min_size, max_size]: [[f32; 2]; 2],
        [min_floors, max_floors]: [u32; 2],
    ) -> Self {
        Self {
            min_size,
            max_size,
            min_floors,
            max_floors,
            ..self
        }
    }

    fn between(self, [min_centrality, max_centrality]: [f32; 2], weight: f32) -> Self {
        Self {
            min_centrality,
            max_centrality,
            weight,
            ..self
        }
    }

    fn tinted(self, a: [f32; 3], b: [f32; 3]) -> Self {
        Self {
            color_a: Color(a),
            color_b: Color(b),
            ..self
        }
    }

    fn in_rows(self) -> Self {
        Self {
            is_joined: true,
            setback: 2.7,
            gap: 1.0,
            has_fence: false,
            ..self
        }
    }

    /// The only one in its settlement.
    fn landmark(self) -> Self {
        Self {
            max_count: 1,
            design_count: 1,
            setback: 3.5,
            gap: 1.0,
            has_fence: false,
            ..self
        }
    }
}

fn as_home(plan: &mut PlanSettings, look: &mut Look) {
    (plan.floor_plans, plan.has_balconies, plan.storey_height) = (Vec::new(), false, 2.9);
    (look.has_porches, look.lamp_reach) = (false, Look::default().lamp_reach);
}

fn thatched(look: &mut Look) {
    (look.roof_finish, look.roof_color, look.roof_pitch) =
        (Finish::Thatch, Color::hex(0x8f7a50), 48.0);
    (look.has_drainpipes, look.roof_overhang) = (false, 0.7);
}

fn hamlet() -> Vec<Style> {
    let farmhouse = built("farmhouse", "inn", |plan, look| {
        as_home(plan, look);
        (look.plinth_floors, look.has_dormers) = (0, false);
        thatched(look);
    });
    let cottage = built("stone_cottage", "cottage", |plan, look| {
        (plan.roof_type, plan.has_balconies) = (RoofType::Gabled, false);
        (look.facade_finish, look.facade_color, look.has_dormers) =
            (Finish::Stone, Color::hex(0xaca28c), true);
        (look.has_bands, look.has_pilasters, look.roof_pitch) = (false, false, 45.0);
    });
    let barn = built("barn", "warehouse", |plan, look| {
        let room_types = vec![RoomType {
            windows: Windows::Small,
            ..RoomType::main("barn")
        }];
        plan.floor_plans = vec![FloorSettings {
            layout: Division::Open,
            room_types,
            ..FloorSettings::default()
        }];
        (plan.roof_type, plan.storey_height) = (RoofType::Gabled, 4.0);
        (look.facade_finish, look.facade_color, look.trim_color) =
            (Finish::Boards, Color::hex(0x7c4434), Color::hex(0xb8b0a0));
        (look.has_porches, look.has_drainpipes, look.roof_pitch) = (false, false, 42.0);
        (look.roof_color, look.door_color) = (Color::hex(0x5c5650), Color::hex(0x4a3424));
    });
    vec![
        farmhouse
            .sized([[10.0, 8.0], [14.0, 8.0]], [1, 2])
            .tinted([1.05; 3], [1.0, 0.92, 0.8]),
        cottage
            .sized([[10.0, 8.0], [12.0, 8.0]], [1, 2])
            .between([0.0, 1.0], 0.7),
        Style {
            has_fence: false,
            design_count: 3,
            ..barn
                .sized([[14.0, 8.0], [20.0, 10.0]], [1, 1])
                .between([0.0, 0.75], 0.9)
        }
        .tinted([1.0; 3], [0.85, 1.25, 1.2]),
    ]
}

fn old_town() -> Vec<Style> {
    let with_shop = |plan: &mut PlanSettings| {
        plan.floor_plans = vec![FloorSettings {
            layout: Division::Shops,
            ..FloorSettings::default()
        }];
        plan.storey_height = 3.1;
    };
    let timbered = |plan: &mut PlanSettings, look: &mut Look| {
        as_home(plan, look);
        (
            look.ridge,
            look.roof_pitch,
            look.roof_overhang,
            look.has_dormers,
        ) = (Ridge::ToStreet, 50.0, 0.35, false);
    };
    let plastered = |plan: &mut PlanSettings, look: &mut Look| {
        as_home(plan, look);
        (
            look.has_timber_frame,
            look.has_surrounds,
            look.has_bands,
            look.plinth_floors,
        ) = (false, true, true, 0);
        (look.ridge, look.roof_pitch, look.roof_overhang) = (Ridge::AlongStreet, 45.0, 0.35);
        (look.trim_color, look.roof_color, look.window_type) = (
            Color::hex(0xcfc9bb),
            Color::hex(0x8a4c36),
            WindowType::Transom,
        );
    };
    let sizes = [[8.0, 10.0], [10.0, 10.0]];
    let row = |style: Style, floors, span| style.sized(sizes, floors).between(span, 1.0).in_rows();
    vec![
        row(
            built("timber_shop", "inn", |plan, look| {
                timbered(plan, look);
                with_shop(plan);
            }),
            [3, 4],
            [0.5, 1.0],
        )
        .tinted([1.05; 3], [1.0, 0.85, 0.62]),
        row(
            built("plaster_shop", "inn", |plan, look| {
                plastered(plan, look);
                with_shop(plan);
            }),
            [3, 4],
            [0.5, 1.0],
        )
        .tinted([1.0, 0.68, 0.62], [0.72, 0.92, 1.05]),
        row(built("timber_house", "inn", timbered), [2, 3], [0.0, 0.62])
            .tinted([1.05; 3], [0.95, 0.75, 0.62]),
        row(
            built("plaster_house", "inn", plastered),
            [2, 3],
            [0.0, 0.62],
        )
        .tinted([1.05, 0.9, 0.55], [0.8, 0.95, 0.95]),
        built("inn", "inn", |_, _| ())
            .sized([[16.0, 10.0], [18.0, 10.0]], [2, 3])
            .between([0.5, 1.0], 1.5)
            .landmark(),
        built("town_hall", "town_hall", |_, _| ())
            .sized([[30.0, 22.0]; 2], [1, 1])
            .between([0.6, 1.0], 3.0)
            .landmark(),
    ]
}

fn city() -> Vec<Style> {
    let mansion = |plan: &mut PlanSettings, _: &mut Look| {
        (plan.entrance_count, plan.flats_per_floor) = (1, 2)
    };
    let tenement = |plan: &mut PlanSettings, look: &mut Look| {
        (plan.floor_plans, plan.roof_type, plan.has_lift) = (Vec::new(), RoofType::Flat, false);
        (plan.entrance_count, plan.flats_per_floor) = (1, 2);
        (look.facade_finish, look.facade_color, look.accent) =
            (Finish::Brick, Color::hex(0x96604a), Accent::None);
        (look.has_pilasters, look.has_surrounds) = (false, false);
    };
    let sizes = [[16.0, 12.0], [20.0, 12.0]];
    let tall = |style: Style| Style {
        design_count: 3,
        setback: 4.0,
        gap: 3.0,
        has_fence: false,
        ..style
    };
    vec![
        built("mansion_block", "shops", mansion)
            .sized(sizes, [5, 6])
            .between([0.3, 0.8], 2.0)
            .in_rows()
            .tinted([1.1, 1.2, 1.4], [1.0, 0.85, 0.85]),
        built("tenement", "shops", tenement)
            .sized(sizes, [3, 5])
            .between([0.0, 0.55], 2.0)
            .in_rows()
            .tinted([0.85; 3], [1.25, 1.45, 1.4]),
        tall(built("office_tower", "offices", |_, _| ()))
            .sized([[24.0, 20.0], [30.0, 22.0]], [8, 16])
            .between([0.62, 1.0], 3.0)
            .tinted([1.0; 3], [0.62, 0.7, 0.8]),
        tall(built("flat_tower", "tower", |_, _| ()))
            .sized([[20.0, 18.0], [22.0, 20.0]], [9, 14])
            .between([0.55, 1.0], 1.2),
        Style {
            design_count: 2,
            ..tall(built("warehouse", "warehouse", |_, _| ()))
        }
        .sized([[24.0, 16.0], [32.0, 18.0]], [1, 1])
        .between([0.0, 0.2], 1.0),
    ]
}

/// Each of `styles`, and its like in wood for the taiga and in clay for the desert.
fn by_biome(styles: Vec<Style>) -> Vec<Style> {
    let variant = |style: &Style,
                   biome: &str,
                   change: fn(&mut PlanSettings, &mut Look),
                   [a, b]: [[f32; 3]; 2]| {
        let mut own = Style {
            name: format!("{biome}_{}", style.name),
            biomes: vec![biome.into()],
            ..style.clone()
        }
        .tinted(a, b);
        if let Some(BuildingSettings {
            plan,
            style: Some(look),
            ..
        }) = &mut own.building
        {
            (look.has_timber_frame, look.plinth_floors) = (false, 0);
            change(plan, look);
        }
        own
    };
    let wooden = |_: &mut PlanSettings, look: &mut Look| {
        (look.facade_finish, look.facade_color, look.trim_color) =
            (Finish::Boards, Color::hex(0x8a4434), Color::hex(0xd0cdc4));
        (look.roof_finish, look.roof_color) = (Finish::SheetMetal, Color::hex(0x44484c));
        (look.has_surrounds, look.has_pilasters) = (true, true);
    };
    let clay = |plan: &mut PlanSettings, look: &mut Look| {
        plan.roof_type = RoofType::Flat;
        plan.sections
            .iter_mut()
            .for_each(|it| it.roof_type = RoofType::Flat);
        (look.facade_finish, look.facade_color, look.trim_color) =
            (Finish::Plaster, Color::hex(0xc8ac80), Color::hex(0xb89c74));
        (look.frame_color, look.door_color, look.parapet_height) =
            (Color::hex(0x38647c), Color::hex(0x38647c), 0.6);
        (
            look.has_drainpipes,
            look.has_chimneys,
            look.has_surrounds,
            look.has_bands,
        ) = (false, false, false, false);
    };
    let variants = styles.iter().flat_map(|it| {
        [
            variant(it, "taiga", wooden, [[0.9; 3], [1.3, 2.1, 1.3]]),
            variant(it, "desert", clay, [[1.05, 1.15, 1.4], [0.95, 0.85, 0.78]]),
        ]
    });
    styles.iter().cloned().chain(variants).collect()
}
