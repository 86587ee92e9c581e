//! The built-in car, its doors and its buttons.

use glam::{Affine3A, Vec3};
use worldloom_art::Finish;
use worldloom_floorplan::DOOR_WIDTH;

use super::{CAR, GAP, Lift, PITCH};
use crate::measures::DOOR_HEIGHT;
use crate::model::{Axes, Material, Model, Paint, Sides};
use crate::palette::{indoor, paint};

/// Half of a button's side.
const BUTTON: f32 = 0.03;
/// For each digit and then a minus, a bit for each stroke that it has.
const DIGITS: [u8; 11] = [
    0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x40,
];
/// The left, right, bottom and top of each stroke, in a digit that is 2 wide and 4 high.
const STROKES: [[f32; 4]; 7] = [
    [-1.0, 1.0, 2.0, 2.0],
    [1.0, 1.0, 0.0, 2.0],
    [1.0, 1.0, -2.0, 0.0],
    [-1.0, 1.0, -2.0, -2.0],
    [-1.0, -1.0, -2.0, 0.0],
    [-1.0, -1.0, 0.0, 2.0],
    [-1.0, 1.0, 0.0, 0.0],
];

fn steel() -> Paint {
    indoor(None, 0xa0a6ae)
}

fn axes_of(placement: Affine3A) -> Axes {
    Axes {
        origin: placement.translation.into(),
        right: placement.x_axis.into(),
        out: placement.z_axis.into(),
    }
}

/// It reaches along x from the middle of the doorway.
pub fn leaf() -> Model {
    let mut model = Model::default();
    let (y, z) = ([0.004, DOOR_HEIGHT], [-0.012, 0.012]);
    model.block(
        steel().shaded(0.35),
        Axes::BUILDING,
        [[0.0, 0.006], y, z],
        Sides::UPRIGHT,
    );
    model.block(
        steel(),
        Axes::BUILDING,
        [[0.006, DOOR_WIDTH / 2.0 + 0.02], y, z],
        Sides::FRONT | Sides::BACK,
    );
    model
}

/// Its floor, its ceiling and three walls, about the middle of its floor.
pub fn car() -> Model {
    let (mut model, axes) = (Model::default(), Axes::BUILDING);
    let ([x, z], y) = ([CAR.x, CAR.z].map(|it| [-it / 2.0, it / 2.0]), [0.0, CAR.y]);
    model.recess(
        indoor(Finish::Terrazzo, 0x8c867c),
        axes,
        [x, y, z],
        Sides::BOTTOM,
    );
    model.recess(indoor(None, 0xfffaf0), axes, [x, y, z], Sides::TOP);
    model.block(
        paint(Material::Glow, 0xfff6e0),
        axes,
        [[-0.4, 0.4], [CAR.y - 0.02, CAR.y], [-0.4, 0.4]],
        Sides::UPRIGHT | Sides::BOTTOM,
    );
    for (wall, shade) in [
        (axes, 1.0),
        (axes.turned(), 0.9),
        (axes.reversed().turned(), 0.9),
    ] {
        let wall = wall.moved(0.0, 0.0, z[0]);
        model.panel(steel().shaded(0.5 * shade), wall, x, y, 0.0);
        for left in [0.0, 1.0, 2.0].map(|it| x[0] + it * CAR.x / 3.0) {
            let board = [left + 0.006, left + CAR.x / 3.0 - 0.006];
            model.panel(
                indoor(None, 0x96704a).shaded(shade),
                wall,
                board,
                [0.1, 0.9],
                0.004,
            );
            model.panel(
                indoor(None, 0xd8d2c2).shaded(shade),
                wall,
                board,
                [0.912, CAR.y - 0.05],
                0.004,
            );
        }
        model.block(
            steel(),
            wall,
            [[x[0] + 0.1, x[1] - 0.1], [0.93, 0.965], [0.0, 0.05]],
            Sides::MOUNTED,
        );
    }
    model
}

/// `height` is that of its digits.
fn add_number(model: &mut Model, paint: Paint, axes: Axes, number: i32, height: f32) {
    let (text, unit) = (number.to_string(), height / 4.0);
    for (index, digit) in text.chars().enumerate() {
        let strokes = DIGITS[digit.to_digit(10).unwrap_or(10) as usize];
        let axes = axes.moved(
            3.2 * unit * (index as f32 - (text.len() - 1) as f32 / 2.0),
            0.0,
            0.0,
        );
        for (_, [left, right, bottom, top]) in STROKES
            .iter()
            .enumerate()
            .filter(|it| strokes >> it.0 & 1 == 1)
        {
            let [x, y] = [[left - 0.25, right + 0.25], [bottom - 0.25, top + 0.25]]
                .map(|span| span.map(|it| it * unit));
            model.panel(paint, axes, x, y, 0.012);
        }
    }
}

fn add_button(model: &mut Model, axes: Axes) {
    let side = [-BUTTON, BUTTON];
    model.block(
        indoor(None, 0xf4f2ea),
        axes,
        [side, side, [0.0, 0.008]],
        Sides::MOUNTED,
    );
}

impl Lift {
    /// The car's front wall and its buttons, in the car's space.
    pub fn car_fittings(&self) -> Model {
        let (mut model, [x, _], half) = (Model::default(), self.inside, DOOR_WIDTH / 2.0);
        let (axes, depth) = (Axes::BUILDING, [-GAP, 0.01 - GAP]);
        for (x, y) in [
            ([x[0], -half], 0.0),
            ([half, x[1]], 0.0),
            ([-half, half], DOOR_HEIGHT),
        ] {
            model.block(
                steel().shaded(0.86),
                axes,
                [x, [y, CAR.y], depth],
                Sides::BACK,
            );
        }
        model.recess(
            steel().shaded(0.7),
            axes,
            [[-half, half], [0.0, DOOR_HEIGHT], [-GAP, -0.075]],
            Sides::ARCH,
        );
        model.block(
            steel(),
            axes,
            [[-half, half], [-0.1, 0.0], [-GAP, 0.0]],
            Sides::TOP,
        );
        let (display, width) = (
            axes_of(self.display()),
            PITCH * self.button_columns() as f32 / 2.0 + 0.06,
        );
        model.block(
            steel(),
            display,
            [[-width, width], [-0.86 - PITCH, 0.1], [-0.012, 0.0]],
            Sides::MOUNTED,
        );
        model.panel(
            indoor(None, 0x1c1c20),
            display,
            [-0.085, 0.085],
            [-0.065, 0.065],
            0.004,
        );
        for floor in self.floors.clone() {
            let button = axes_of(self.car_button(floor));
            add_button(&mut model, button);
            add_number(&mut model, indoor(None, 0x202024), button, floor, 0.028);
        }
        model
    }

    /// The button and the number of each floor that `shows`.
    pub fn landing_fittings(&self, shows: impl Fn(i32) -> bool) -> Model {
        let mut model = Model::default();
        for floor in self.floors.clone().filter(|floor| shows(*floor)) {
            let button = axes_of(self.call_button(floor));
            model.block(
                steel(),
                button,
                [[-0.06, 0.06], [-0.08, 0.22], [-0.012, 0.0]],
                Sides::MOUNTED,
            );
            add_button(&mut model, button);
            add_number(
                &mut model,
                indoor(None, 0x202024),
                button.moved(0.0, 0.13, -0.008),
                floor,
                0.055,
            );
        }
        model
    }

    /// What shines on the display with the car at `floor`, and round the buttons of `calls`. The first is in the
    /// car's space.
    pub fn lights(&self, floor: i32, calls: impl Iterator<Item = i32>) -> [Model; 2] {
        let (mut models, amber): ([Model; 2], _) =
            (Default::default(), paint(Material::Glow, 0xff9a30));
        add_number(&mut models[0], amber, axes_of(self.display()), floor, 0.075);
        for call in calls {
            let ring = [-BUTTON - 0.008, BUTTON + 0.008];
            for (model, button) in models
                .iter_mut()
                .zip([self.car_button(call), self.call_button(call)])
            {
                model.panel(
                    amber,
                    axes_of(button * Affine3A::from_translation(Vec3::Z * 0.003)),
                    ring,
                    ring,
                    0.0,
                );
            }
        }
        models
    }
}
