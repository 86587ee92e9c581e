//! The inside of one storey.

mod furniture;
mod levels;
mod light;
mod rock;
mod stairs;
mod walls;

use glam::{IVec2, Vec2, Vec3};
use worldloom_floorplan::{Room, RoomKind, Wall};

use crate::face::{Face, join};
use crate::model::{Axes, Material, Model, Part, Sides};
use crate::openings::Hole;
use crate::palette::{Decor, enamel, paint};
use crate::{Building, Storey};
use light::Light;
pub(crate) use stairs::Stairs;

/// In metres.
const LAMP_SPACING: f32 = 6.0;

/// One wall of a room.
#[derive(Clone)]
struct Side<'a> {
    wall: &'a Wall,
    face: Face,
    holes: Vec<Hole>,
}

/// One room, as it is being meshed.
struct Inside<'a> {
    building: &'a Building,
    room: &'a Room,
    decor: Decor,
    light: Light,
    /// The height of its walls.
    height: f32,
}

impl Building {
    /// The rooms, the furniture and the stairs of a storey, whose floor is at y = 0. It has no door leaves.
    pub fn interior(&self, storey: &Storey) -> Model {
        let plan = &*self.plan;
        let mut faces: Vec<Vec<Side>> = vec![Vec::new(); storey.rooms.len()];
        for wall in storey.walls.iter().map(|wall| &plan.walls[*wall]) {
            for (side, space) in wall.sides.iter().enumerate() {
                if let Some(room) = space.room().filter(|room| storey.rooms.contains(room)) {
                    let face = Face::new(&plan.frame, wall, side, 0.0);
                    faces[room - storey.rooms.start].push(Side {
                        face,
                        holes: self.holes(wall, &face),
                        wall,
                    });
                }
            }
        }
        faces
            .iter_mut()
            .for_each(|faces| join(faces, |it| &mut it.face));
        let mut model = Model::default();
        for (room, faces) in plan.rooms[storey.rooms.clone()].iter().zip(&faces) {
            let stairs = Stairs::of(self, storey).filter(|_| room.kind == RoomKind::Stairwell);
            let lamps = self.lamps(room);
            let inside = Inside {
                building: self,
                room,
                decor: self.decor(room),
                light: self.light(room, &lamps, faces),
                height: match stairs.is_some_and(|stairs| stairs.goes_up) {
                    true => plan.storey_height,
                    false => self.room_height(),
                },
            };
            for Side { face, holes, .. } in faces.iter().filter(|it| self.is_built(it.wall)) {
                inside.add_wall(&mut model, face, holes);
            }
            let wells = self.wells(storey, room);
            match self.is_rock(room) {
                true => inside.add_rock(&mut model, faces),
                false => inside.add_levels(&mut model, wells),
            }
            if room.kind == RoomKind::Lift && wells[0] {
                continue;
            }
            if let Some(stairs) = stairs {
                stairs.add(&mut model, self, &inside.decor);
            }
            inside.add_furniture(&mut model);
            lamps
                .iter()
                .for_each(|lamp| self.add_lamp(&mut model, *lamp));
        }
        model
    }

    /// One in the middle, and more in a large or long room.
    fn lamps(&self, room: &Room) -> Vec<Vec3> {
        if self.is_buried() && self.style.lamp.is_none() {
            return Vec::new();
        }
        let (mut lamps, grid) = (vec![room.center], &self.plan.sections[room.section].grid);
        let spacing = self.style.lamp_reach.min(LAMP_SPACING);
        let reach = |corner: &IVec2| self.plan.frame.metres(*corner).distance(room.center);
        let is_large = room
            .polygon
            .iter()
            .any(|corner| reach(corner) > self.style.lamp_reach);
        for rect in room.rects.iter().filter(|_| is_large) {
            let [low, high] = [rect.min, rect.max].map(|it| grid.metres(it));
            let counts = ((high - low) / spacing).ceil();
            for cell in 0..counts.element_product() as u32 {
                let cell = Vec2::new(cell as f32 % counts.x, (cell as f32 / counts.x).floor());
                let place = grid.to_node(low + (high - low) * (cell + 0.5) / counts);
                if lamps.iter().all(|it| it.distance(place) > spacing / 2.0) {
                    lamps.push(place);
                }
            }
        }
        let hung = |at: Vec2| Vec3::new(at.x, self.room_height(), at.y);
        lamps.into_iter().map(hung).collect()
    }

    fn add_lamp(&self, model: &mut Model, origin: Vec3) {
        let axes = Axes {
            origin,
            ..Axes::BUILDING
        };
        if model.place(Part::Lamp, &self.style, axes, Vec3::ONE) {
            return;
        }
        let layer = |half: f32, y| [[-half, half], y, [-half, half]];
        let sides = Sides::UPRIGHT | Sides::BOTTOM;
        model.block(
            enamel().shaded(0.7),
            axes,
            layer(0.16, [-0.025, 0.0]),
            sides,
        );
        let shade = paint(Material::Glow, 0xfff6e0);
        model.block(shade, axes, layer(0.14, [-0.07, -0.025]), sides);
    }
}
