//! Draws one kind of floor of one section: its rooms' outlines, its doors and its windows.

use std::rc::Rc;

use glam::{IVec2, Vec2};

use super::doors::MARGIN;
use super::windows::SMALL_WINDOW_WIDTH;
use super::{Hole, Role};
use crate::cells::Grid;
use crate::section::{Area, Floor, Layout};
use crate::shape::{Run, bounds_of, loops_of, simple_polygon};
use crate::site::Site;
use crate::{DOOR_WIDTH, LinkKind, OpeningKind, PlanSettings, Rect, Room, RoomKind, RoomType};

pub const STREET_DOOR_WIDTH: f32 = 1.2;
const NO_ROOM: u16 = u16::MAX;

/// What all the floors of a section are drawn with.
#[derive(Clone, Copy)]
pub struct Drafter<'a> {
    pub site: &'a Site,
    pub settings: &'a PlanSettings,
    pub room_types: &'a [RoomType],
    pub layout: &'a Layout,
}

/// Rooms are numbered from 0 here, and flats too.
pub struct FloorDraft<'a> {
    pub site: &'a Site,
    pub settings: &'a PlanSettings,
    pub room_types: &'a [RoomType],
    pub unit: f32,
    pub bounds: Rect,
    owners: Grid<u16>,
    pub rooms: Vec<Room>,
    /// For each room, the holes in its walls. One between two rooms is listed with the first.
    pub holes: Vec<Vec<Hole>>,
    pub links: Vec<(usize, usize, LinkKind)>,
}

impl<'a> FloorDraft<'a> {
    /// The ground floor or one above it. `None` if some door has no place, which is a bug.
    pub fn living(drafter: Drafter<'a>, floor: &Floor, role: Role) -> Option<Self> {
        let (mut sheet, layout) = (Self::new(drafter, floor, role)?, drafter.layout);
        let mut holes = Vec::new();
        for room in 0..sheet.rooms.len() {
            sheet.windows(room, layout, role, &mut holes);
        }
        if role == Role::Ground {
            let width = (layout.entrance.length() as f32 * sheet.unit - 2.0 * MARGIN)
                .min(STREET_DOOR_WIDTH);
            holes.push(
                Hole::centred(layout.entrance, OpeningKind::StreetDoor, width, sheet.unit)
                    .hung(false, true),
            );
        }
        holes.into_iter().try_for_each(|hole| sheet.add(hole))?;
        Some(sheet)
    }

    /// A cellar under each flat, with a small window under each of the `ground` floor's.
    pub fn basement(drafter: Drafter<'a>, ground: Option<&Rc<Self>>) -> Option<Self> {
        let mut sheet = Self::new(drafter, &cellars(&drafter.layout.ground), Role::Basement)?;
        let Some(ground) = ground else {
            return Some(sheet);
        };
        let above = ground
            .rooms
            .iter()
            .zip(&ground.holes)
            .filter(|(room, _)| matches!(room.kind, RoomKind::Dwelling(_)));
        for window in above
            .flat_map(|(_, holes)| holes)
            .filter(|hole| hole.kind.is_glazed())
        {
            let start = window.start + (window.width - SMALL_WINDOW_WIDTH) / 2.0;
            sheet.add(Hole {
                kind: OpeningKind::SmallWindow,
                start,
                width: SMALL_WINDOW_WIDTH,
                ..*window
            })?;
        }
        Some(sheet)
    }

    /// The top of the stairs, with a door on to the roof.
    pub fn roof(drafter: Drafter<'a>) -> Option<Self> {
        let (stairwell, mut floor) = (drafter.layout.stairwell?, Floor::default());
        floor.add(RoomKind::Stairwell, None, vec![stairwell.rect]);
        let mut sheet = Self::new(drafter, &floor, Role::Roof)?;
        let wall = Run::of(stairwell.rect, stairwell.landing_side);
        sheet.add(
            Hole::centred(wall, OpeningKind::RoofDoor, DOOR_WIDTH, sheet.unit).hung(true, false),
        )?;
        Some(sheet)
    }

    /// It has no windows.
    pub fn new(drafter: Drafter<'a>, floor: &Floor, role: Role) -> Option<Self> {
        let Drafter {
            site,
            settings,
            room_types,
            layout,
        } = drafter;
        let bounds = floor
            .rooms
            .iter()
            .map(|room| bounds_of(&room.rects))
            .reduce(Rect::union)?;
        let mut owners = Grid::new(bounds.size(), NO_ROOM);
        for (index, room) in (0..).zip(&floor.rooms) {
            room.rects
                .iter()
                .for_each(|rect| owners.fill(rect.shifted(-bounds.min), index));
        }
        let unit = site.frame.unit;
        let rooms: Vec<Room> = floor
            .rooms
            .iter()
            .map(|area| room(area, room_types, layout, unit))
            .collect();
        let holes = vec![Vec::new(); rooms.len()];
        let mut sheet = Self {
            site,
            settings,
            room_types,
            unit,
            bounds,
            owners,
            rooms,
            holes,
            links: Vec::new(),
        };
        for &(from, to, kind) in &floor.ways {
            sheet.add(sheet.door(
                from,
                to,
                kind,
                layout.stairwell.map(|stairs| stairs.landing_side),
            )?)?;
            let comes_by_stairs =
                role != Role::Ground && sheet.rooms[to].kind == RoomKind::Stairwell;
            let (from, to) = if comes_by_stairs {
                (to, from)
            } else {
                (from, to)
            };
            sheet.links.push((
                from,
                to,
                if kind == OpeningKind::Open {
                    LinkKind::Opening
                } else {
                    LinkKind::Door
                },
            ));
        }
        Some(sheet)
    }

    pub fn owner(&self, cell: IVec2) -> Option<usize> {
        Some(self.owners.get(cell - self.bounds.min))
            .filter(|owner| *owner != NO_ROOM)
            .map(usize::from)
    }

    fn add(&mut self, mut hole: Hole) -> Option<()> {
        let cell = hole.wall.cells.min;
        let mut room = self.owner(cell)?;
        self.rooms[room].windows += u32::from(hole.kind.is_glazed());
        if let Some(other) = self
            .owner(cell + hole.wall.side.step())
            .filter(|other| *other < room)
        {
            room = other;
            hole.wall = Run {
                cells: hole.wall.cells.beyond(hole.wall.side, 1),
                side: hole.wall.side.opposite(),
            };
        }
        self.holes[room].push(hole);
        Some(())
    }
}

/// A room, before it is given its place in the building.
fn room(area: &Area, room_types: &[RoomType], layout: &Layout, unit: f32) -> Room {
    let mut rects = area.rects.clone();
    rects.sort_by_key(|rect| -rect.area());
    let stoutest = rects
        .iter()
        .max_by_key(|rect| (rect.size().min_element(), rect.area()))
        .unwrap_or(&rects[0]);
    let mut center = (stoutest.min + stoutest.max).as_vec2() * unit / 2.0;
    if let Some(stairs) = layout
        .stairwell
        .filter(|_| area.kind == RoomKind::Stairwell)
    {
        let outward: Vec2 = stairs.landing_side.step().as_vec2();
        center += outward
            * (stairs.rect.size()[stairs.landing_side.axis()] as f32 * unit - stairs.landing_depth)
            / 2.0;
    }
    let name = match area.kind {
        RoomKind::Dwelling(index) => &room_types[index].name,
        RoomKind::Stairwell => "stairwell",
        RoomKind::Corridor => "corridor",
        RoomKind::Lift => "lift",
        RoomKind::Cellar => "cellar",
    };
    let mut holes = loops_of(&rects);
    Room {
        id: 0,
        floor: 0,
        section: 0,
        flat: area.flat,
        kind: area.kind,
        name: name.into(),
        polygon: holes.remove(0),
        holes,
        area: rects.iter().map(|rect| rect.area()).sum::<i32>() as f32 * unit * unit,
        rects,
        center,
        windows: 0,
    }
}

/// The floor with each flat as one cellar. A flat that rings a courtyard keeps its walls.
fn cellars(ground: &Floor) -> Floor {
    let mut floor = Floor::default();
    let is_dwelling = |room: &Area| matches!(room.kind, RoomKind::Dwelling(_));
    let mut new_index = Vec::new();
    for rooms in ground
        .rooms
        .chunk_by(|a, b| a.flat == b.flat && is_dwelling(a) && is_dwelling(b))
    {
        let kind = if is_dwelling(&rooms[0]) {
            RoomKind::Cellar
        } else {
            rooms[0].kind
        };
        let flat = rooms[0].flat.filter(|_| kind != RoomKind::Cellar);
        let rects: Vec<Rect> = rooms
            .iter()
            .flat_map(|room| room.rects.iter().copied())
            .collect();
        if simple_polygon(&rects).is_some() {
            let cellar = floor.add(kind, flat, rects);
            new_index.extend(rooms.iter().map(|_| cellar));
        } else {
            new_index.extend(
                rooms
                    .iter()
                    .map(|room| floor.add(kind, flat, room.rects.clone())),
            );
        }
    }
    for &(from, to, kind) in ground
        .ways
        .iter()
        .filter(|(from, to, _)| new_index[*from] != new_index[*to])
    {
        let kind = if kind == OpeningKind::FlatDoor {
            OpeningKind::Door
        } else {
            kind
        };
        floor.ways.push((new_index[from], new_index[to], kind));
    }
    floor
}
