//! The leaves of doors, which are kept out of the other meshes so that they can turn.

use glam::{Affine3A, Vec3};
use worldloom_floorplan::{DOOR_WIDTH, Opening, OpeningKind, Wall};

use crate::face::Face;
use crate::measures::{DOOR_HEIGHT, INNER, OUTER, SLAB};
use crate::model::{Axes, Material, Model, Paint, Part, Sides, Span};
use crate::palette::{indoor, outdoor, paint};
use crate::{Block, Building, Member, Storey};

/// In radians. A little past square, but clear of a wall beside the hinges.
const OPEN_ANGLE: f32 = 1.66;
const HALF_THICKNESS: f32 = 0.02;

#[derive(Clone, Debug, PartialEq)]
pub struct Door {
    pub leaf: Part,
    kind: OpeningKind,
    /// Whether it starts shut, whatever the other doors do.
    pub is_locked: bool,
    /// Its index in [`Building::storeys`].
    pub storey: usize,
    /// The ids of the rooms on its two sides; `None` is the open air.
    pub rooms: [Option<usize>; 2],
    /// At the hinges, with x along the shut leaf.
    hinge: Axes,
    width: f32,
    height: f32,
    open_angle: f32,
}

impl Door {
    /// Places the leaf's model, from shut at 0 to open at 1.
    pub fn placement(&self, openness: f32) -> Affine3A {
        let (sin, cos) = libm::sincosf(self.open_angle * openness);
        let Axes { origin, right, out } = self.hinge;
        let turned = Axes {
            origin,
            right: right * cos + out * sin,
            out: out * cos - right * sin,
        };
        let scale = Vec3::new(self.width / DOOR_WIDTH, self.height / DOOR_HEIGHT, 1.0);
        turned.affine() * Affine3A::from_scale(scale)
    }

    /// On the floor, under the middle of the shut leaf.
    pub fn threshold(&self) -> Vec3 {
        self.hinge.at(self.width / 2.0, 0.0, 0.0)
    }

    pub fn kind_name(&self) -> &'static str {
        match self.kind {
            _ if self.is_locked => "locked",
            OpeningKind::FlatDoor => "flat",
            OpeningKind::StreetDoor => "street",
            OpeningKind::RoofDoor => "roof",
            OpeningKind::BalconyDoor => "balcony",
            _ => "room",
        }
    }

    /// What is solid while it is shut.
    pub fn block(&self) -> Block {
        let depth = [-2.0 * HALF_THICKNESS, 2.0 * HALF_THICKNESS];
        Block::new(self.hinge, [[0.0, self.width], [0.0, self.height], depth]).of(Member::Door)
    }
}

impl Building {
    /// The index of the nearest door that is level with `point`, if it is within `reach`.
    pub fn nearest_door(&self, point: Vec3, reach: f32) -> Option<usize> {
        let distance = |(index, door): (usize, &Door)| {
            let offset = point - door.threshold();
            // Low enough for the street door to be found from the foot of its steps.
            let lowest = match door.kind {
                OpeningKind::StreetDoor => -door.threshold().y,
                _ => 0.0,
            };
            let is_level = (lowest - SLAB..self.room_height()).contains(&offset.y);
            let distance = offset.with_y(0.0).length();
            (is_level && distance <= reach).then_some((index, distance))
        };
        let near = self.doors().iter().enumerate().filter_map(distance);
        near.min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(index, _)| index)
    }

    pub(crate) fn find_doors(&self) -> Vec<Door> {
        let mut doors = Vec::new();
        for wall in &self.plan.walls {
            doors.extend(
                wall.openings
                    .iter()
                    .filter_map(|opening| self.door(wall, opening)),
            );
        }
        doors.sort_by_key(|door| door.storey);
        doors
    }

    fn door(&self, wall: &Wall, opening: &Opening) -> Option<Door> {
        let swing = opening.swing?;
        let rooms = wall.sides.map(|side| side.room());
        let elevation = self.plan.elevation(wall.floor);
        let face = Face::new(&self.plan.frame, wall, swing.into, elevation);
        let is_on_left = swing.hinge_at_start == face.is_forward;
        let x = face.span_of(opening)[usize::from(!is_on_left)];
        let depth = match (rooms[swing.into], wall.outside()) {
            (None, _) => OUTER - HALF_THICKNESS,
            // In front of the glazing, which hides the doorway from afar.
            (_, Some(_)) => -2.0 * HALF_THICKNESS,
            _ => INNER - HALF_THICKNESS / 2.0,
        };
        let hinge = face.axes.moved(x, 0.0, depth);
        Some(Door {
            leaf: match opening.kind {
                OpeningKind::FlatDoor => Part::FlatDoor,
                OpeningKind::StreetDoor | OpeningKind::RoofDoor => Part::StreetDoor,
                OpeningKind::BalconyDoor => Part::BalconyDoor,
                _ => Part::RoomDoor,
            },
            kind: opening.kind,
            is_locked: self.is_buried() && opening.kind == OpeningKind::FlatDoor,
            storey: Storey::holding(&self.storeys, rooms[0].or(rooms[1])?),
            rooms,
            hinge: if is_on_left { hinge } else { hinge.reversed() },
            width: opening.width,
            height: self.door_height(opening.kind),
            open_angle: if is_on_left { OPEN_ANGLE } else { -OPEN_ANGLE },
        })
    }

    /// The built-in model of a part that moves: a kind of [`Door::leaf`], or a lift's car or door.
    pub fn moving_part(&self, part: Part) -> Model {
        match part {
            Part::LiftCar => crate::lift::car(),
            Part::LiftDoor => crate::lift::leaf(),
            _ => self.leaf(part),
        }
    }

    pub fn leaf(&self, leaf: Part) -> Model {
        let dark_glass = paint(Material::Outdoor(None), 0x2c3a44);
        let (wood, upper) = match leaf {
            Part::FlatDoor if self.is_buried() => {
                (indoor(None, 0x3a3d44), Some(indoor(None, 0x8a6e2c)))
            }
            Part::FlatDoor => (indoor(None, 0x7a5238), None),
            Part::StreetDoor => (outdoor(None, self.style.door_color), Some(dark_glass)),
            Part::BalconyDoor => (
                self.style.inner_frame(),
                Some(paint(Material::ClearGlass, 0x5c7078)),
            ),
            _ if self.is_buried() => (
                indoor(None, 0x4a3424).or_own(&self.style.joinery_material),
                None,
            ),
            _ => (self.style.joinery(), None),
        };
        let mut model = Model::default();
        let middle = Axes::BUILDING.moved(DOOR_WIDTH / 2.0, 0.0, 0.0);
        let half = DOOR_WIDTH / 2.0 - 0.003;
        let (x, y) = ([-half, half], [0.005, DOOR_HEIGHT - 0.003]);
        let depth = [-HALF_THICKNESS, HALF_THICKNESS];
        model.block(wood, middle, [x, y, depth], Sides::ARCH);
        for (axes, handle_side) in [(middle, 1.0), (middle.reversed(), -1.0)] {
            leaf_face(&mut model, axes, [x, y], wood, upper);
            let steel = Paint {
                color: Vec3::new(0.62, 0.58, 0.48),
                ..wood
            };
            let handle = axes.moved(handle_side * (half - 0.06), 1.0, HALF_THICKNESS);
            let plate = [[-0.018, 0.018], [-0.1, 0.06], [0.0, 0.03]];
            model.block(steel.shaded(0.8), handle, plate, Sides::MOUNTED);
            let lever = [[-0.065, 0.065], [-0.01, 0.01], [0.03, 0.05]];
            let grip = handle.moved(handle_side * -0.05, 0.0, 0.0);
            model.block(steel, grip, lever, Sides::ALL);
        }
        model
    }
}

/// Stiles and rails round two sunk panels, of which the `upper` may be glass.
fn leaf_face(model: &mut Model, axes: Axes, [x, y]: [Span; 2], wood: Paint, upper: Option<Paint>) {
    let inner = [x[0] + 0.12, x[1] - 0.12];
    let panels = [[0.2, 0.78], [0.92, y[1] - 0.13]];
    for stile in [[x[0], inner[0]], [inner[1], x[1]]] {
        model.panel(wood, axes, stile, y, HALF_THICKNESS);
    }
    for rail in [
        [y[0], panels[0][0]],
        [panels[0][1], panels[1][0]],
        [panels[1][1], y[1]],
    ] {
        model.panel(wood, axes, inner, rail, HALF_THICKNESS);
    }
    for (rows, glass) in panels.into_iter().zip([None, upper]) {
        let sunk = [inner, rows, [0.0, HALF_THICKNESS]];
        model.recess(wood.shaded(0.9), axes, sunk, Sides::RING);
        model.panel(glass.unwrap_or(wood.shaded(0.88)), axes, inner, rows, 0.004);
        if glass.is_none() {
            let [x, y] = [inner, rows].map(|[low, high]| [low + 0.04, high - 0.04]);
            model.block(
                wood.shaded(0.97),
                axes,
                [x, y, [0.004, 0.014]],
                Sides::MOUNTED,
            );
        }
    }
}
