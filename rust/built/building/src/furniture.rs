//! Describes a building's rooms to the furniture's arranger, and keeps its answers.

use glam::Vec2;
use worldloom_floorplan::{Room, RoomKind, Space};
use worldloom_furniture::settings::{FurnitureRule, warnings};
use worldloom_furniture::{Arrangement, Opening, OpeningKind, Piece, arrange, built_in_rules};

use crate::face::Face;
use crate::measures::INNER;
use crate::model::Axes;
use crate::{Block, Building, Member, Storey};

impl Building {
    /// What [`Piece::rule`] counts in.
    pub fn furniture_rules(&self) -> &[FurnitureRule] {
        match &self.settings.furniture[..] {
            [] => built_in_rules(),
            own => own,
        }
    }

    /// Their heights count from the room's floor.
    pub fn furniture(&self, room: &Room) -> &[Piece] {
        self.arrangement(room).map_or(&[], |it| &it.pieces)
    }

    /// A place to stand, clear of the walls and the furniture.
    pub fn center(&self, room: &Room) -> Vec2 {
        self.arrangement(room).map_or(room.center, |it| it.center)
    }

    fn arrangement(&self, room: &Room) -> Option<&Arrangement> {
        let index = Storey::holding(&self.storeys, room.id);
        let storey = &self.storeys[index];
        let all = self.arrangements.get(index)?.get_or_init(|| {
            let rooms = &self.plan.rooms[storey.rooms.clone()];
            rooms
                .iter()
                .map(|room| self.arrange(storey, room))
                .collect()
        });
        Some(&all[room.id - storey.rooms.start])
    }

    fn arrange(&self, storey: &Storey, room: &Room) -> Arrangement {
        if matches!(room.kind, RoomKind::Stairwell | RoomKind::Lift) {
            return Arrangement {
                pieces: Vec::new(),
                center: room.center,
            };
        }
        // By its place and not its floor, since floors of one layout share the answer.
        let corner = room.rects[0].min.as_i64vec2();
        let seed = self
            .seed
            .derive("furniture")
            .at(corner.x, corner.y)
            .with(room.floor.min(1).into());
        let empty = worldloom_furniture::Room {
            name: &room.name,
            outline: room
                .polygon
                .iter()
                .map(|it| self.plan.frame.metres(*it))
                .collect(),
            openings: self.openings(storey, room),
            center: room.center,
            height: self.room_height(),
            wall_depth: INNER,
        };
        arrange(&empty, self.furniture_rules(), seed)
    }

    fn openings(&self, storey: &Storey, room: &Room) -> Vec<Opening> {
        let (plan, mut openings) = (&*self.plan, Vec::new());
        for wall in storey.walls.iter().map(|wall| &plan.walls[*wall]) {
            let Some(side) = wall.sides.iter().position(|it| *it == Space::Room(room.id)) else {
                continue;
            };
            let face = Face::new(&plan.frame, wall, side, 0.0);
            let inwards = face.out.as_vec2();
            for window in self.holes(wall, &face).iter().filter(|it| it.is_window()) {
                let ends = window
                    .x
                    .map(|x| face.axes.at(x, 0.0, 0.0))
                    .map(|it| Vec2::new(it.x, it.z));
                openings.push(Opening {
                    kind: OpeningKind::Window { sill: window.y[0] },
                    ends,
                    inwards,
                });
            }
            for way in wall.openings.iter().filter(|it| !it.kind.is_window()) {
                let hinge = way
                    .swing
                    .filter(|it| it.into == side)
                    .map(|it| usize::from(!it.hinge_at_start));
                let ends = [way.start, way.start + way.width].map(|it| wall.point(&plan.frame, it));
                openings.push(Opening {
                    kind: OpeningKind::Door { hinge },
                    ends,
                    inwards,
                });
            }
        }
        openings
    }

    /// Of a storey whose floor is at y = 0.
    pub(crate) fn furniture_blocks(&self, storey: &Storey) -> impl Iterator<Item = Block> {
        let rooms = self.plan.rooms[storey.rooms.clone()].iter();
        let pieces = rooms.flat_map(|room| self.furniture(room));
        pieces
            .filter(|piece| self.furniture_rules()[piece.rule].solid)
            .map(|piece| {
                let bounds = piece.bounds();
                let spans = [0, 1, 2].map(|axis| [bounds.min[axis], bounds.max[axis]]);
                Block::new(Axes::BUILDING, spans).of(Member::Furniture)
            })
    }

    pub(crate) fn furniture_warnings(&self) -> Vec<String> {
        let types = self.settings.plan.room_types.iter().map(|it| &*it.name);
        match self.settings.furnished {
            true => warnings(
                &self.settings.furniture,
                &Vec::from_iter(types.chain(["corridor", "cellar"])),
            ),
            false => Vec::new(),
        }
    }
}
