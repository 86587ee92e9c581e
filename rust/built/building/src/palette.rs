//! Chooses the material and the colour of each surface.

use glam::Vec3;
use worldloom_art::Finish;
use worldloom_floorplan::settings::Zone;
use worldloom_floorplan::{OpeningKind, Room, RoomKind, RoomType};
use worldloom_noise::Seed;
use worldloom_settings::{Asset, Color};

use crate::Building;
use crate::model::{Material, Paint};
use crate::perimeter::Outer;
use crate::settings::{Accent, MaterialOverride, Scope, Style};

const WALLPAPERS: [u32; 8] = [
    0xeadfc6, 0xcfdcc4, 0xc8d8e0, 0xecd5c0, 0xefe8da, 0xe9dcae, 0xe6cdbd, 0xc4d6cf,
];
const WOODS: [u32; 4] = [0xb98c5c, 0xa87848, 0xc6a070, 0x966a46];
const GLAZES: [u32; 4] = [0x8fbcc4, 0x9dbfa0, 0xd6bc9a, 0x8ea8c8];
const CARPETS: [u32; 3] = [0x6c7684, 0x7a7468, 0x667870];
const DADOS: [u32; 3] = [0x7fa596, 0x7f9db3, 0xbf9d72];

pub fn outdoor(finish: impl Into<Option<Finish>>, color: Color) -> Paint {
    Paint {
        material: Material::Outdoor(finish.into()),
        color: color.0.into(),
    }
}

pub fn indoor(finish: impl Into<Option<Finish>>, rgb: u32) -> Paint {
    paint(Material::Indoor(finish.into()), rgb)
}

pub fn paint(material: Material, rgb: u32) -> Paint {
    let color = Vec3::from(Color::hex(rgb).0);
    Paint { material, color }
}

pub fn pick<T: Copy>(seed: Seed, options: &[T]) -> T {
    options[(seed.bits() % options.len() as u64) as usize]
}

/// Lamps, radiators and other fittings.
pub fn enamel() -> Paint {
    indoor(None, 0xf8f4ea)
}

impl Style {
    /// Doors, their frames, skirting boards, sills and risers.
    pub(crate) fn joinery(&self) -> Paint {
        let color = self.joinery_color.0.into();
        Paint { color, ..enamel() }.or_own(&self.joinery_material)
    }

    /// The frames of windows and glazed doors, from inside.
    pub(crate) fn inner_frame(&self) -> Paint {
        let color = self.frame_color.0.into();
        Paint { color, ..enamel() }.or_own(&self.joinery_material)
    }

    pub(crate) fn plinth(&self) -> Paint {
        outdoor(self.plinth_finish, self.plinth_color).or_own(&self.plinth_material)
    }

    pub(crate) fn trim(&self) -> Paint {
        outdoor(None, self.trim_color).or_own(&self.trim_material)
    }

    pub(crate) fn metal(&self) -> Paint {
        outdoor(None, self.metal_color)
    }

    pub(crate) fn tiling(&self) -> Paint {
        outdoor(self.roof_finish, self.roof_color).or_own(&self.roof_material)
    }

    pub(crate) fn felt(&self) -> Paint {
        outdoor(Finish::Felt, Color::hex(0x4e4d4c)).or_own(&self.roof_material)
    }

    pub(crate) fn paving(&self) -> Paint {
        outdoor(Finish::Terrazzo, Color::hex(0x8c877e)).or_own(&self.roof_material)
    }

    pub(crate) fn timber(&self) -> Paint {
        outdoor(None, self.timber_color)
    }

    pub(crate) fn cladding(&self) -> Paint {
        outdoor(self.facade_finish, self.facade_color).or_own(&self.facade_material)
    }
}

/// The surfaces of one room.
#[derive(Clone, Copy, PartialEq)]
pub struct Decor {
    pub wall: Paint,
    /// The lower part of the walls, where it differs.
    pub dado: Option<Paint>,
    pub floor: Paint,
    pub ceiling: Paint,
    pub skirting: Option<Paint>,
}

impl Building {
    pub(crate) fn facade(&self, outer: &Outer) -> Paint {
        let (style, room) = (&self.style, outer.room);
        let has_balcony = |kind| kind == OpeningKind::BalconyDoor;
        let is_accented = match style.accent {
            Accent::None => false,
            Accent::Stairwells => room.flat.is_none(),
            Accent::Balconies => outer
                .wall
                .openings
                .iter()
                .any(|hole| has_balcony(hole.kind)),
            Accent::Sections => room.section % 2 == 1,
        };
        let paint = match (room.floor < style.plinth_floors as i32, is_accented) {
            (true, _) => style.plinth(),
            (false, false) => style.cladding(),
            (false, true) => Paint {
                color: style.accent_color.0.into(),
                ..style.cladding()
            },
        };
        paint.or_own(self.overridden(room, |rule| &rule.facade_material))
    }

    pub(crate) fn decor(&self, room: &Room) -> Decor {
        let kind = self.room_type(room);
        let built_in = self.built_in_decor(room, kind);
        let own = |of_style, of_type: fn(&RoomType) -> &Option<Asset>, of_rule| {
            let choices = [
                self.overridden(room, of_rule),
                kind.map_or(&None, of_type),
                of_style,
            ];
            choices
                .into_iter()
                .find(|own| own.is_some())
                .unwrap_or(&None)
        };
        let style = &self.style;
        let wall = own(
            &style.wall_material,
            |of| &of.wall_material,
            |of| &of.wall_material,
        );
        let floor = own(
            &style.floor_material,
            |of| &of.floor_material,
            |of| &of.floor_material,
        );
        let ceiling = own(
            &style.ceiling_material,
            |of| &of.ceiling_material,
            |of| &of.ceiling_material,
        );
        Decor {
            wall: built_in.wall.or_own(wall),
            dado: built_in.dado.filter(|_| wall.is_none()),
            floor: built_in.floor.or_own(floor),
            ceiling: built_in.ceiling.or_own(ceiling),
            skirting: built_in.skirting,
        }
    }

    pub(crate) fn room_type(&self, room: &Room) -> Option<&RoomType> {
        self.plan.room_type(room)
    }

    fn overridden(
        &self,
        room: &Room,
        slot: fn(&MaterialOverride) -> &Option<Asset>,
    ) -> &Option<Asset> {
        let applies = |rule: &&MaterialOverride| {
            let number = match rule.scope {
                Scope::Floor => Some(room.floor.into()),
                Scope::Flat => room.flat.map(|flat| flat as i64),
            };
            let is_of_type = rule.room_type.is_empty() || rule.room_type == *room.name;
            number == Some(rule.number) && is_of_type && slot(rule).is_some()
        };
        let rules = self.style.material_overrides.iter().filter(applies);
        rules
            .min_by_key(|rule| rule.scope == Scope::Floor)
            .map_or(&None, slot)
    }

    fn built_in_decor(&self, room: &Room, kind: Option<&RoomType>) -> Decor {
        // By its place and not its floor, so that floors of one layout can share a mesh.
        let corner = room.rects[0].min;
        let seed = self
            .seed
            .derive("decor")
            .at(corner.x.into(), corner.y.into());
        let of_section = self.seed.derive("section").with(room.section as i64);
        let home = Decor {
            wall: indoor(Finish::Wallpaper, pick(seed, &WALLPAPERS)),
            dado: None,
            floor: indoor(Finish::Parquet, pick(of_section, &WOODS)),
            ceiling: indoor(None, 0xfffaf0),
            skirting: Some(self.style.joinery()),
        };
        let dado = indoor(None, pick(of_section, &DADOS));
        let common = Decor {
            wall: indoor(None, 0xe8e2d2),
            dado: Some(dado),
            floor: indoor(Finish::Terrazzo, 0xc2b9aa),
            skirting: Some(indoor(None, 0x5e5750).or_own(&self.style.joinery_material)),
            ..home
        };
        let stone = |finish, color: Color| Paint {
            color: color.0.into(),
            ..indoor(finish, 0)
        };
        let rustic = Decor {
            wall: indoor(Finish::Plaster, 0xeadcc0),
            dado: Some(indoor(Finish::Boards, 0x8a6240)),
            floor: indoor(Finish::Boards, 0x9a7248),
            skirting: Some(indoor(None, 0x5a3e2a)),
            ..home
        };
        match (room.kind, kind) {
            _ if self.is_buried() => {
                let style = &self.style;
                let finishes = if self.is_rock(room) {
                    [Finish::Rock; 2]
                } else {
                    [style.facade_finish, style.plinth_finish]
                };
                let wall = stone(finishes[0], style.facade_color);
                Decor {
                    wall,
                    dado: None,
                    floor: stone(finishes[1], style.plinth_color),
                    ceiling: wall.shaded(0.8),
                    skirting: None,
                }
            }
            (_, Some(kind)) if ["taproom", "great_hall"].contains(&&*kind.name) => rustic,
            (_, Some(kind)) if ["warehouse", "storeroom"].contains(&&*kind.name) => Decor {
                wall: indoor(Finish::Brick, 0xcfc8ba),
                floor: indoor(Finish::Concrete, 0xa09c94),
                skirting: None,
                ..home
            },
            (_, Some(kind)) if kind.name == "barn" => Decor {
                wall: rustic.floor,
                dado: None,
                ceiling: rustic.floor,
                skirting: None,
                ..rustic
            },
            (_, Some(kind)) if ["shop", "corridor"].contains(&&*kind.name) => Decor {
                wall: indoor(None, pick(seed, &WALLPAPERS)),
                ..common
            },
            (_, Some(kind)) if ["office", "meeting_room"].contains(&&*kind.name) => Decor {
                wall: indoor(None, 0xeceae2),
                floor: indoor(Finish::Plaster, pick(of_section, &CARPETS)),
                ..home
            },
            (_, Some(kind)) if kind.zone == Zone::Service => Decor {
                wall: indoor(Finish::Tiles, 0xeeeeea),
                dado: Some(indoor(Finish::Tiles, pick(seed, &GLAZES))),
                floor: indoor(Finish::Tiles, 0x9a9690),
                skirting: None,
                ..home
            },
            (_, Some(kind)) if kind.name == "kitchen" => Decor {
                wall: Paint {
                    material: Material::Indoor(None),
                    ..home.wall
                },
                floor: indoor(Finish::Tiles, pick(seed, &[0xbf9272, 0xc8bfae])),
                ..home
            },
            (RoomKind::Cellar, _) => Decor {
                wall: indoor(Finish::Brick, 0xcfc8ba),
                dado: None,
                skirting: None,
                ..common
            },
            (RoomKind::Lift, _) => Decor {
                wall: indoor(None, 0xb4b8bb),
                dado: Some(indoor(None, 0x8f7250)),
                ..common
            },
            (RoomKind::Dwelling(_), _) => home,
            _ if self.settings.plan.single_dwelling => Decor {
                wall: indoor(Finish::Wallpaper, WALLPAPERS[1]),
                skirting: home.skirting.filter(|_| room.kind != RoomKind::Stairwell),
                ..home
            },
            (RoomKind::Stairwell, _) => Decor {
                wall: Paint {
                    color: common.wall.color.lerp(dado.color, 0.6),
                    ..dado
                },
                dado: None,
                skirting: None,
                ..common
            },
            (RoomKind::Corridor, _) => common,
        }
    }
}
