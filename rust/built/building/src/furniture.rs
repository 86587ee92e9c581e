//! Describes a building's rooms to the furniture's arranger, and keeps its answers.

use glam::{IVec2, Vec2};
use worldloom_floorplan::{Room, RoomKind, Space, polygon};
use worldloom_furniture::settings::{FurnitureRule, warnings};
use worldloom_furniture::{
    Arrangement, Opening, OpeningKind, Piece, arrange, built_in_rules, dungeon_rules,
};

use crate::face::Face;
use crate::measures::INNER;
use crate::model::Axes;
use crate::{Block, Building, Member, Storey};

impl Building {
    /// What [`Piece::rule`] counts in.
    pub fn furniture_rules(&self) -> &[FurnitureRule] {
        let of_kit = self.style.kit.as_ref().map_or(&[][..], |it| &it.furniture);
        match (of_kit, &self.settings.furniture[..]) {
            ([], []) if self.is_buried() => dungeon_rules(),
            ([], []) => built_in_rules(),
            ([], own) | (own, _) => own,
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
        if matches!(room.kind, RoomKind::Stairwell | RoomKind::Lift)
            || self.is_rock(room) && room.rects[0].area() < 9
        {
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
        // Furniture stands square to its own wing.
        let (plan, grid) = (&*self.plan, &self.plan.sections[room.section].grid);
        let own = |ring: &Vec<IVec2>| {
            Vec::from_iter(ring.iter().map(|it| grid.from_node(plan.frame.metres(*it))))
        };
        let turned = |it: Opening| Opening {
            ends: it.ends.map(|it| grid.from_node(it)),
            inwards: Vec2::new(
                it.inwards.dot(grid.x_axis),
                it.inwards.dot(grid.x_axis.perp()),
            ),
            ..it
        };
        let mut empty = worldloom_furniture::Room {
            name: &room.name,
            outline: own(&room.polygon),
            holes: room.holes.iter().map(own).collect(),
            openings: self
                .openings(storey, room)
                .into_iter()
                .map(turned)
                .collect(),
            center: grid.from_node(room.center),
            height: self.room_height(),
            wall_depth: INNER,
        };
        if self.is_rock(room) {
            // It keeps to the middle of a cave, with a way all round and a way in from each side.
            (empty.outline, empty.holes) =
                (own(&plan.ring_of(room.section, room.rects[0])), Vec::new());
            let way_in = |[from, to]: [Vec2; 2]| {
                let along = (to - from).normalize();
                Opening {
                    kind: OpeningKind::Door { hinge: None },
                    ends: [-0.55, 0.55].map(|it| from.midpoint(to) + along * it),
                    inwards: along.perp(),
                }
            };
            empty.openings = polygon::edges(&empty.outline).map(way_in).collect();
        }
        let mut arranged = arrange(&empty, self.furniture_rules(), seed);
        arranged.center = grid.to_node(arranged.center);
        for piece in &mut arranged.pieces {
            (piece.at, piece.facing) = (grid.to_node(piece.at), grid.x_axis.rotate(piece.facing));
        }
        arranged
    }

    fn openings(&self, storey: &Storey, room: &Room) -> Vec<Opening> {
        let (plan, mut openings) = (&*self.plan, Vec::new());
        for wall in storey.walls.iter().map(|wall| &plan.walls[*wall]) {
            let Some(side) = wall.sides.iter().position(|it| *it == Space::Room(room.id)) else {
                continue;
            };
            let face = Face::new(&plan.frame, wall, side, 0.0);
            let inwards = face.out;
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
                let (half, axes) = (
                    piece.size / 2.0,
                    Axes::new(piece.at, piece.elevation, piece.facing),
                );
                Block::new(
                    axes,
                    [[-half.x, half.x], [0.0, piece.size.y], [-half.z, half.z]],
                )
                .of(Member::Furniture)
            })
    }

    pub(crate) fn furniture_warnings(&self) -> Vec<String> {
        let types = self.plan.room_types.iter().map(|it| &*it.name);
        match self.settings.furnished {
            true => warnings(
                &self.settings.furniture,
                &Vec::from_iter(types.chain(["corridor", "cellar"])),
            ),
            false => Vec::new(),
        }
    }
}
