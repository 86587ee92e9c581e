//! The inside of one storey.

mod furniture;
mod light;
mod stairs;
mod walls;

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};
use worldloom_floorplan::{Room, RoomKind};

use crate::face::{Corner, Face};
use crate::model::{Axes, Material, Model, Paint, Part, Sides};
use crate::openings::Hole;
use crate::palette::{Decor, enamel, paint};
use crate::{Building, Storey};
use light::Light;
pub(crate) use stairs::Stairs;

/// In metres.
const LAMP_SPACING: f32 = 6.0;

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
        let mut faces: Vec<Vec<(Face, Vec<Hole>)>> = vec![Vec::new(); storey.rooms.len()];
        for wall in storey.walls.iter().map(|wall| &plan.walls[*wall]) {
            for (side, space) in wall.sides.iter().enumerate() {
                if let Some(room) = space.room().filter(|room| storey.rooms.contains(room)) {
                    let mut face = Face::new(&plan.frame, wall, side, 0.0);
                    face.corners = [0, 1].map(|end| corner(&plan.rooms[room], &face, end));
                    faces[room - storey.rooms.start].push((face, self.holes(wall, &face)));
                }
            }
        }
        let mut model = Model::default();
        for (room, faces) in plan.rooms[storey.rooms.clone()].iter().zip(&faces) {
            let stairs = Stairs::of(self, storey).filter(|_| room.kind == RoomKind::Stairwell);
            let lamps = self.lamps(room);
            let inside = Inside {
                building: self,
                room,
                decor: self.decor(room),
                light: Light::new(&lamps, faces),
                height: match stairs.is_some_and(|stairs| stairs.goes_up) {
                    true => plan.storey_height,
                    false => self.room_height(),
                },
            };
            for (face, holes) in faces {
                inside.add_wall(&mut model, face, holes);
            }
            if room.kind == RoomKind::Lift && self.open_shaft(room.section).is_some() {
                continue;
            }
            if !stairs.is_some_and(|stairs| stairs.goes_down) {
                inside.add_level(&mut model, inside.decor.floor, 0.0);
            }
            if !stairs.is_some_and(|stairs| stairs.goes_up) {
                inside.add_level(&mut model, inside.decor.ceiling, inside.height);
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
        let mut lamps = vec![room.center];
        let spacing = self.style.lamp_reach.min(LAMP_SPACING);
        let reach = |corner: &IVec2| self.plan.frame.metres(*corner).distance(room.center);
        let is_large = room
            .polygon
            .iter()
            .any(|corner| reach(corner) > self.style.lamp_reach);
        for rect in room.rects.iter().filter(|_| is_large) {
            let [low, high] = [rect.min, rect.max].map(|it| self.plan.frame.metres(it));
            let counts = ((high - low) / spacing).ceil();
            for cell in 0..counts.element_product() as u32 {
                let cell = Vec2::new(cell as f32 % counts.x, (cell as f32 / counts.x).floor());
                let place = low + (high - low) * (cell + 0.5) / counts;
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

/// Whether `room` has the cell that touches the grid point `node` in the diagonal `direction`.
fn has_cell(room: &Room, node: IVec2, direction: IVec2) -> bool {
    let cell = node + direction.min(IVec2::ZERO);
    room.rects.iter().any(|rect| rect.contains(cell))
}

fn corner(room: &Room, face: &Face, end: usize) -> Corner {
    let has = |out: IVec2| has_cell(room, face.nodes[end], face.beyond(end) + out);
    match (has(face.out), has(-face.out)) {
        (false, _) => Corner::Hollow,
        (true, false) => Corner::Straight,
        (true, true) => Corner::Jutting,
    }
}

impl Inside<'_> {
    /// The floor at height 0, or else the ceiling. It darkens towards the walls.
    fn add_level(&self, model: &mut Model, paint: Paint, height: f32) {
        let (room, unit) = (self.room, self.building.plan.frame.unit);
        let (axes, directions, normal) = match height == 0.0 {
            true => ([1, 0], [Vec3::Z, Vec3::X], Vec3::Y),
            false => ([0, 1], [Vec3::X, Vec3::Z], Vec3::NEG_Y),
        };
        let lines = axes.map(|axis| {
            let mut lines = Vec::with_capacity(8);
            for rect in &room.rects {
                let (low, high) = (rect.min[axis], rect.max[axis]);
                lines.extend([low, low + 1, high - 1, high].map(|line| line as f32 * unit));
            }
            lines.extend(self.light.lamps().iter().map(|lamp| lamp.xz()[axis]));
            lines
        });
        let is_filled = |point: Vec2| {
            let cell = (Vec2::new(point[axes[0]], point[axes[1]]) / unit).floor();
            has_cell(room, cell.as_ivec2(), IVec2::ONE)
        };
        let shade = |_, point: Vec3| {
            let around =
                [[-0.25, -0.25], [-0.25, 0.25], [0.25, -0.25], [0.25, 0.25]].map(|offset| {
                    let cell = (point.xz() / unit + Vec2::from(offset)).floor();
                    usize::from(has_cell(room, cell.as_ivec2(), IVec2::ONE))
                });
            let openness = [0.76, 0.76, 0.85, 0.93, 1.0][around.iter().sum::<usize>()];
            // Ambient light comes mostly from above.
            let lift = if height == 0.0 { 1.0 } else { 1.14 };
            lift * openness * self.light.at(point, normal)
        };
        model.sheet(
            paint,
            (Vec3::Y * height, directions),
            lines,
            is_filled,
            shade,
        );
    }
}
