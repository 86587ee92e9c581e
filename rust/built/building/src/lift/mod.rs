//! Lifts that move: where their parts are, and what is solid.
//!
//! A lift's own space has its origin on the ground under the middle of its doors, and +z towards the landings.

mod drive;
mod models;

use std::ops::RangeInclusive;

use glam::{Affine3A, Vec3};
use worldloom_floorplan::{DOOR_WIDTH, OpeningKind, Rect, RoomKind};

use crate::face::Face;
use crate::measures::{DOOR_HEIGHT, INNER};
use crate::model::{Axes, Span};
use crate::{Block, Building, Member};
pub use drive::{Drive, Stop};
pub(crate) use models::{car, leaf};

/// The size at which a car is modelled.
const CAR: Vec3 = Vec3::new(1.7, 2.15, 1.7);
/// From the shaft's lines to the inside of the car, which clears the shaft's walls.
const GAP: f32 = 0.15;
/// The middles of the leaves on a landing and in the car.
const TRACKS: [f32; 2] = [-0.03, -0.12];
/// Between the buttons in a car.
const PITCH: f32 = 0.085;
/// How near to a button a finger must be. A landing's has no neighbours, so it may be missed by more.
const FINGER: [f32; 2] = [0.3, 0.08];

#[derive(Clone, Debug, PartialEq)]
pub struct Lift {
    pub section: usize,
    pub floors: RangeInclusive<i32>,
    axes: Axes,
    /// The inside of the car, along x and z.
    inside: [Span; 2],
    ground_floor: f32,
    storey_height: f32,
}

impl Building {
    /// Those that move.
    pub fn lifts(&self) -> &[Lift] {
        &self.lifts
    }

    /// The shaft of a section, if a lift moves in it.
    pub(crate) fn open_shaft(&self, section: usize) -> Option<Rect> {
        let moves = self.lifts.iter().any(|lift| lift.section == section);
        self.plan.sections[section].lift.filter(|_| moves)
    }

    pub(crate) fn find_lifts(&self) -> Vec<Lift> {
        let (plan, mut lifts) = (&*self.plan, Vec::new());
        let walls = plan
            .storey(0)
            .filter(|_| self.settings.plan.moving_lifts)
            .map_or(0..0, |it| it.walls.clone());
        for wall in &plan.walls[walls] {
            let Some(door) = wall
                .openings
                .iter()
                .find(|it| it.kind == OpeningKind::LiftDoor)
            else {
                continue;
            };
            let rooms = wall
                .sides
                .map(|side| side.room().map(|room| &plan.rooms[room]));
            let landing = usize::from(rooms[0].is_some_and(|it| it.kind == RoomKind::Lift));
            let (Some(shaft), face) = (
                rooms[1 - landing],
                Face::new(&plan.frame, wall, landing, 0.0),
            ) else {
                continue;
            };
            let ([left, right], section) = (face.span_of(door), &plan.sections[shaft.section]);
            let axes = face.axes.moved(left.midpoint(right), 0.0, 0.0);
            let [a, b] = [shaft.rects[0].min, shaft.rects[0].max].map(|corner| {
                let corner = section.grid.to_node(section.grid.metres(corner));
                axes.affine()
                    .inverse()
                    .transform_point3(Vec3::new(corner.x, 0.0, corner.y))
            });
            let (low, high) = (a.min(b) + GAP, a.max(b) - GAP);
            lifts.push(Lift {
                section: shaft.section,
                floors: section.lowest_floor..=section.floor_count - 1,
                axes,
                inside: [[low.x, high.x], [low.z, high.z]],
                ground_floor: plan.elevation(0),
                storey_height: plan.storey_height,
            });
        }
        lifts.sort_by_key(|lift| lift.section);
        lifts
    }
}

impl Lift {
    /// From its own space to that which is aligned with the building.
    pub fn placement(&self) -> Affine3A {
        self.axes.affine()
    }

    /// The height of a floor, or of a place between two.
    pub fn elevation(&self, level: f32) -> f32 {
        self.ground_floor + level * self.storey_height
    }

    /// The floor at or under a height.
    pub fn floor_at(&self, height: f32) -> i32 {
        let floor = ((height + 0.3 - self.ground_floor) / self.storey_height).floor() as i32;
        floor.clamp(*self.floors.start(), *self.floors.end())
    }

    /// Where to wait for it.
    pub fn landing(&self, floor: i32) -> Vec3 {
        Vec3::new(0.0, self.elevation(floor as f32), 0.7)
    }

    /// The middle of the car's floor, in the car's space. That is the lift's, raised to the car's floor.
    pub fn middle(&self) -> Vec3 {
        let [x, z] = self.inside.map(|[low, high]| low.midpoint(high));
        Vec3::new(x, 0.0, z)
    }

    /// Stretches a car's model to fit.
    pub fn car_placement(&self) -> Affine3A {
        let [x, z] = self.inside.map(|[low, high]| high - low);
        Affine3A::from_translation(self.middle())
            * Affine3A::from_scale(Vec3::new(x / CAR.x, 1.0, z / CAR.z))
    }

    /// The two leaves of the doors on a floor, or with `None` those of the car in its own space.
    pub fn leaves(&self, floor: Option<i32>, openness: f32) -> [Affine3A; 2] {
        let slide = 0.49 * DOOR_WIDTH * openness * openness * (3.0 - 2.0 * openness);
        let (y, z) = floor.map_or((0.0, TRACKS[1]), |it| {
            (self.elevation(it as f32), TRACKS[0])
        });
        let axes = Axes::BUILDING.moved(0.0, y, z);
        [axes, axes.reversed()].map(|it| it.moved(slide, 0.0, 0.0).affine())
    }

    /// What is solid while those doors are shut.
    pub fn door_block(&self, floor: Option<i32>) -> Block {
        let (y, z) = floor.map_or((0.0, [-GAP, -INNER]), |it| {
            (self.elevation(it as f32), [-INNER, 0.0])
        });
        let x = [-DOOR_WIDTH / 2.0, DOOR_WIDTH / 2.0];
        Block::new(Axes::BUILDING, [x, [y, y + DOOR_HEIGHT], z]).of(Member::Door)
    }

    /// The car's ceiling, and then its floor and its walls.
    pub fn car_blocks(&self) -> Vec<Block> {
        const WALL: f32 = 0.06;
        let ([x, z], y, half) = (self.inside, [0.0, CAR.y], DOOR_WIDTH / 2.0);
        let (wide, front) = ([x[0] - WALL, x[1] + WALL], [z[1], z[1] + WALL]);
        let spans = [
            [x, [CAR.y, CAR.y + WALL], z],
            [wide, [-0.2, 0.0], [z[0] - WALL, 0.0]],
            [wide, y, [z[0] - WALL, z[0]]],
            [[wide[0], x[0]], y, z],
            [[x[1], wide[1]], y, z],
            [[wide[0], -half], y, front],
            [[half, wide[1]], y, front],
        ];
        spans.map(|it| Block::new(Axes::BUILDING, it)).into()
    }

    /// A body in here keeps the doors open. It is in the car's space.
    pub fn doorway(&self) -> Block {
        Block::new(Axes::BUILDING, [[-0.4, 0.4], [0.1, 1.9], [-GAP, 0.0]])
    }

    /// The middle of the shaft, where only a body that has lost its car can be outside it.
    pub fn shaft(&self) -> Block {
        let [x, z] = self.inside.map(|[low, high]| [low + 0.1, high - 0.1]);
        let [lowest, highest] =
            [self.floors.start(), self.floors.end()].map(|it| self.elevation(*it as f32));
        Block::new(Axes::BUILDING, [x, [lowest + 0.1, highest + 1.9], z])
    }

    /// Whether a body at this height is in a car at `level`.
    pub fn is_aboard(&self, height: f32, level: f32) -> bool {
        (-0.3..CAR.y).contains(&(height - self.elevation(level)))
    }

    /// The button that calls it to a floor.
    pub fn call_button(&self, floor: i32) -> Affine3A {
        Axes::BUILDING
            .moved(
                DOOR_WIDTH / 2.0 + 0.2,
                self.elevation(floor as f32) + 1.2,
                INNER + 0.012,
            )
            .affine()
    }

    /// The button for a floor in the car, in the car's space. They are on the side wall, lowest first.
    pub fn car_button(&self, floor: i32) -> Affine3A {
        let (index, columns) = (floor - self.floors.start(), self.button_columns());
        let wall = Axes::BUILDING
            .moved(self.inside[0][0] + 0.012, 1.1, self.inside[1][1] - 0.25)
            .turned();
        wall.moved(
            PITCH * (index % columns) as f32,
            PITCH * (index / columns) as f32,
            0.0,
        )
        .affine()
    }

    /// Where the car shows its floor.
    pub fn display(&self) -> Affine3A {
        self.car_button(*self.floors.start())
            * Affine3A::from_translation(Vec3::new(
                PITCH * (self.button_columns() - 1) as f32 / 2.0,
                0.86,
                0.0,
            ))
    }

    fn button_columns(&self) -> i32 {
        (self.floors.clone().count() as i32 + 7) / 8
    }

    /// The floor of the button that a finger at `point` presses, with the car at `level`.
    pub fn button_at(&self, point: Vec3, level: f32) -> Option<i32> {
        let in_car = point - Vec3::Y * self.elevation(level);
        let misses = self.floors.clone().flat_map(|floor| {
            let [call, car] = [self.call_button(floor), self.car_button(floor)]
                .map(|it| Vec3::from(it.translation));
            [
                (floor, call.distance(point) / FINGER[0]),
                (floor, car.distance(in_car) / FINGER[1]),
            ]
        });
        misses
            .filter(|it| it.1 < 1.0)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|it| it.0)
    }
}
