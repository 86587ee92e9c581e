//! One storey of a dog-leg stair.

use glam::Vec3;

use crate::measures::{INNER, RAIL_HEIGHT, SLAB};
use crate::model::{Axes, Model, Paint, Part, Sides, Span};
use crate::palette::{Decor, indoor};
use crate::{Block, Building, Member, Storey};

/// Half the gap between the two flights.
const WELL: f32 = 0.04;
/// The thickness of the half landing, and of a flight under its steps.
const WAIST: f32 = 0.14;
const HANDRAIL: f32 = 0.9;

#[derive(Clone, Copy)]
pub struct Stairs {
    /// In the middle of the floor landing's edge, and facing that landing.
    axes: Axes,
    half_width: f32,
    landing_depth: f32,
    flight_length: f32,
    /// From the floor landing's edge to the far wall.
    depth: f32,
    /// Of one flight.
    rise: f32,
    risers: u32,
    /// 1 if the first flight is on the right, and otherwise -1.
    hand: f32,
    pub goes_up: bool,
    pub goes_down: bool,
}

impl Stairs {
    pub fn of(building: &Building, storey: &Storey) -> Option<Self> {
        let plan = &*building.plan;
        let well = plan.sections[storey.section].stairwell?;
        let (out, along) = (well.landing_side.step(), well.landing_side.axis());
        let grid = &plan.sections[storey.section].grid;
        let size = grid.metres(well.rect.size());
        let middle = grid.metres(well.rect.min) + size / 2.0;
        let to_edge = size[along] / 2.0 - well.landing_depth;
        Some(Self {
            axes: Axes::of_grid(grid)
                .carrying(Axes::new(middle, 0.0, out.as_vec2()))
                .moved(0.0, 0.0, to_edge),
            half_width: size[1 - along] / 2.0,
            landing_depth: well.landing_depth,
            flight_length: well.flight_length,
            depth: size[along] - well.landing_depth,
            rise: plan.storey_height / 2.0,
            risers: well.risers,
            hand: -out.perp().dot(well.up_side.step()) as f32,
            goes_up: storey.has_stairs_up(plan),
            goes_down: storey.has_stairs_down(plan),
        })
    }

    /// Each flight starts at the origin of its axes, and climbs towards -z.
    fn flights(&self) -> [Axes; 2] {
        let turn = self.axes.moved(0.0, self.rise, -self.flight_length);
        [self.axes, turn.reversed()]
    }

    /// From `inner` to `outer` on the side of the first flight.
    fn beside(&self, inner: f32, outer: f32) -> Span {
        match self.hand > 0.0 {
            true => [inner, outer],
            false => [-outer, -inner],
        }
    }

    fn landing(&self, top: f32) -> [Span; 3] {
        let width = [-self.half_width, self.half_width];
        [width, [top - SLAB, top], [0.0, self.landing_depth]]
    }

    fn half_landing(&self) -> [Span; 3] {
        let (width, y) = (self.landing(0.0)[0], [self.rise - WAIST, self.rise]);
        [width, y, [-self.depth, -self.flight_length]]
    }

    pub fn blocks(&self) -> Vec<Block> {
        let mut blocks = Vec::new();
        let (lane, length) = (self.beside(0.0, self.half_width), self.flight_length);
        if self.goes_down {
            blocks.push(Block::new(self.axes, self.landing(0.0)).of(Member::Floor));
        }
        if self.goes_up {
            // It runs over the noses of the steps, and so starts one tread early.
            let slope = [
                [-length, self.rise],
                [length / (self.risers - 1) as f32, 0.0],
            ];
            blocks.extend(self.flights().map(|axes| Block::ramp(axes, lane, slope)));
            blocks.push(Block::new(self.axes, self.half_landing()).of(Member::Stairs));
            let rails = [
                [-0.02, 0.02],
                [0.0, 2.0 * self.rise + HANDRAIL],
                [-length, 0.0],
            ];
            blocks.push(Block::new(self.axes, rails).of(Member::Railing));
        } else {
            blocks.push(
                Block::new(self.axes, [lane, [0.0, RAIL_HEIGHT], [-0.04, 0.0]]).of(Member::Railing),
            );
        }
        blocks
    }

    pub fn add(&self, model: &mut Model, building: &Building, decor: &Decor) {
        let (floor, soffit) = (decor.floor.shaded(0.92), decor.ceiling);
        if self.goes_down {
            model.block(floor, self.axes, self.landing(0.0), Sides::TOP);
        }
        if !self.goes_up {
            let ends =
                [-WELL, self.half_width - INNER].map(|x| self.axes.at(x * self.hand, 0.0, 0.03));
            return add_rail(model, ends, 9);
        }
        let above = self.landing(2.0 * self.rise);
        model.block(soffit, self.axes, above, Sides::BOTTOM);
        let edge = self.beside(-WELL, self.half_width);
        model.block(soffit, self.axes, [edge, above[1], above[2]], Sides::BACK);
        let size = Vec3::new(self.hand * self.half_width, self.rise, self.depth);
        let scale = size / Vec3::new(1.2, 1.25, 3.0);
        if model.place(Part::Stairs, &building.style, self.axes, scale) {
            return;
        }
        let half_landing = self.half_landing();
        model.block(floor, self.axes, half_landing, Sides::TOP);
        model.block(soffit, self.axes, half_landing, Sides::BOTTOM);
        let edge = self.beside(-self.half_width, WELL);
        model.block(
            soffit,
            self.axes,
            [edge, half_landing[1], half_landing[2]],
            Sides::FRONT,
        );
        for axes in self.flights() {
            self.add_flight(model, axes, decor, building.style.joinery());
        }
    }

    fn add_flight(&self, model: &mut Model, axes: Axes, decor: &Decor, joinery: Paint) {
        let (x, length) = (self.beside(WELL, self.half_width), self.flight_length);
        let riser = self.rise / self.risers as f32;
        let going = length / (self.risers - 1) as f32;
        let painted = joinery.shaded(0.88);
        let underside = |z: f32| -WAIST - z / going * riser;
        let string = |z, y| axes.at(WELL * self.hand, y, z);
        for step in 0..self.risers {
            let (front, top) = (-going * step as f32, riser * (step + 1) as f32);
            let (back, bottom) = (front - going, top - riser);
            let face = [[x[0], bottom], [x[1], bottom], [x[1], top], [x[0], top]];
            let face = face.map(|[x, y]| axes.at(x, y, front));
            model.shaded_polygon(decor.floor, &face, |corner| [0.8, 0.64][corner / 2]);
            if step + 1 < self.risers {
                let tread = [[x[0], front], [x[1], front], [x[1], back], [x[0], back]];
                let tread = tread.map(|[x, z]| axes.at(x, top, z));
                model.shaded_polygon(decor.floor, &tread, |corner| [1.0, 0.84][corner / 2]);
                let mut side = [
                    string(back, underside(back)),
                    string(front, underside(front)),
                    string(front, top),
                    string(back, top),
                ];
                if self.hand < 0.0 {
                    side.reverse();
                }
                model.polygon(painted, &side);
            }
        }
        // A skirting board up the wall.
        let board = (self.half_width - INNER - 0.01) * self.hand;
        let ends = [
            axes.at(board, riser, 0.0),
            axes.at(board, self.rise, -length),
        ];
        let section = [[0.012, -0.2], [0.012, 0.07], [-0.012, 0.07], [-0.012, -0.2]];
        model.bar(decor.floor.shaded(0.6), ends, &section);
        let under = [[x[1], 0.0], [x[0], 0.0], [x[0], -length], [x[1], -length]];
        let under = under.map(|[x, z]| axes.at(x, underside(z), z));
        model.polygon(decor.ceiling.shaded(0.88), &under);
        // The landing above is thinner than the last step is high.
        let lip = [underside(-length), self.rise];
        model.panel(
            painted,
            axes.reversed(),
            [-x[1], -x[0]],
            [lip[0], lip[1] - WAIST],
            length,
        );
        let rail = (WELL + 0.03) * self.hand;
        let ends = [
            axes.at(rail, riser, -0.03),
            axes.at(rail, self.rise, 0.03 - length),
        ];
        add_rail(model, ends, 2 * (self.risers - 1));
        model.rod(
            handrail(),
            [rail, -rail].map(|x| axes.at(x, self.rise + HANDRAIL, -length)),
            0.046,
        );
        let drop = [0.0, riser].map(|y| axes.at(rail, y + HANDRAIL, -0.004));
        model.rod(handrail(), drop, 0.042);
    }
}

fn handrail() -> Paint {
    indoor(None, 0x7c5234)
}

/// A handrail on balusters that stand between two points.
fn add_rail(model: &mut Model, [from, to]: [Vec3; 2], gaps: u32) {
    let up = Vec3::Y * HANDRAIL;
    let overrun = (to - from).normalize() * 0.036;
    model.rod(handrail(), [from + up - overrun, to + up + overrun], 0.05);
    for baluster in 0..=gaps {
        let foot = from.lerp(to, baluster as f32 / gaps as f32);
        model.rod(
            indoor(None, 0x3c3e40),
            [foot - Vec3::Y * 0.16, foot + up * 0.99],
            0.016,
        );
    }
}
