//! The landing, the steps and the canopy before a street door.

use glam::Vec3;
use worldloom_art::Finish;
use worldloom_floorplan::{OpeningKind, RoofType, Wall};
use worldloom_settings::Color;

use crate::face::Face;
use crate::measures::{FOOTING, OUTER};
use crate::model::{Axes, End, Model, Part, Sides, Span};
use crate::palette::outdoor;
use crate::settings::Style;
use crate::{Block, Building, Entrance, Member};

const LANDING: f32 = 1.5;
const DOORSTEP: f32 = 0.5;
/// Any higher, and a doorstep needs rails.
const BARE_HEIGHT: f32 = 0.5;
const GOING: f32 = 0.3;
const MAX_RISER: f32 = 0.16;
const RAIL: f32 = 0.9;

pub struct Porch {
    /// On the facade and on the ground, below the middle of the door.
    axes: Axes,
    half_width: f32,
    /// Of the landing.
    height: f32,
    risers: u32,
    /// From the ground to the underside of the canopy.
    canopy: f32,
    is_pitched: bool,
    /// Whether it is only a doorstep.
    is_bare: bool,
}

impl Porch {
    /// Those of the sections, and then those of the shops.
    pub fn all(building: &Building) -> impl Iterator<Item = Self> {
        let plan = &*building.plan;
        let own = || plan.sections.iter().map(|section| section.entrance_wall);
        let others = plan.storey(0).into_iter().flat_map(|it| it.walls.clone());
        let is_other = move |wall: &usize| {
            plan.walls[*wall]
                .openings
                .iter()
                .any(|it| it.kind == OpeningKind::StreetDoor)
                && own().all(|it| it != *wall)
        };
        let walls = own()
            .chain(others.filter(is_other))
            .filter(|_| !building.is_buried());
        walls.filter_map(|wall| Self::of(building, &plan.walls[wall]))
    }

    fn of(building: &Building, wall: &Wall) -> Option<Self> {
        let plan = &*building.plan;
        let section = &plan.sections[plan.rooms[wall.sides[1 - wall.outside()?].room()?].section];
        let face = Face::new(&plan.frame, wall, wall.outside()?, 0.0);
        let holes = building.holes(wall, &face);
        let door = holes
            .iter()
            .find(|hole| hole.kind == OpeningKind::StreetDoor)?;
        let height = plan.elevation(0);
        let is_bare = height <= BARE_HEIGHT && (door.is_display || !building.style.has_porches);
        Some(Self {
            axes: face.axes.moved(door.middle(), 0.0, OUTER),
            half_width: door.width() / 2.0 + if is_bare { 0.25 } else { 0.65 },
            height,
            risers: (libm::ceilf(height / MAX_RISER) as u32).max(1),
            canopy: height + door.y[1] + 0.13,
            is_pitched: section.roof_type != RoofType::Flat,
            is_bare,
        })
    }

    fn landing(&self) -> f32 {
        if self.is_bare { DOORSTEP } else { LANDING }
    }

    /// From the facade to where the ramp over the steps meets the ground.
    fn reach(&self) -> f32 {
        self.landing() + GOING * self.risers as f32
    }

    fn width(&self) -> Span {
        [-self.half_width, self.half_width]
    }

    pub fn entrance(&self) -> Entrance {
        Entrance {
            position: self.axes.at(0.0, 0.0, self.reach() + 1.0),
            direction: -self.axes.out,
        }
    }

    pub fn blocks(&self) -> Vec<Block> {
        let landing = [self.width(), [-FOOTING, self.height], [0.0, self.landing()]];
        // It goes on into the ground, so that there is no edge to catch on.
        let foot = [self.reach() + GOING, -self.height / self.risers as f32];
        let ramp = Block::ramp(
            self.axes,
            self.width(),
            [[self.landing(), self.height], foot],
        );
        let canopy = [
            self.width(),
            [self.canopy, self.canopy + 0.12],
            [0.0, self.landing()],
        ];
        let mut blocks = vec![
            Block::new(self.axes, landing).of(Member::Floor),
            ramp,
            Block::new(self.axes, canopy).of(Member::Roof),
        ];
        blocks.extend(self.width().map(|side| {
            let x = side - 0.08 * side.signum();
            let rail = [
                [x - 0.04, x + 0.04],
                [0.0, self.height + RAIL],
                [0.0, self.reach() - GOING],
            ];
            Block::new(self.axes, rail).of(Member::Railing)
        }));
        if self.is_bare {
            blocks.truncate(2);
            // Or a body that walks along the facade would stop at it.
            let half = (self.landing() + GOING / 2.0) / 2.0;
            blocks.extend([-1.0, 1.0].map(|side| {
                let origin = self.axes.at(side * self.half_width, 0.0, half);
                let axes = Axes {
                    origin,
                    right: self.axes.out * -side,
                    out: self.axes.right * side,
                };
                Block::ramp(
                    axes,
                    [-half, half],
                    [[0.0, self.height], [2.0 * self.height + 0.2, -0.1]],
                )
            }));
        }
        blocks
    }

    pub fn add(&self, model: &mut Model, style: &Style) {
        let size = Vec3::new(self.half_width, self.height.max(0.01), self.reach());
        if !self.is_bare
            && model.place(
                Part::Porch,
                style,
                self.axes,
                size / Vec3::new(1.3, 0.9, 3.3),
            )
        {
            return;
        }
        let paving = outdoor(Finish::Concrete, Color::hex(0x8a8780));
        let riser = self.height / self.risers as f32;
        // A landing that is level with the ground would flicker.
        let mut top = self.height.max(0.01);
        let mut depth = [0.0, self.landing()];
        for _ in 0..self.risers {
            let solid = [self.width(), [-FOOTING, top], depth];
            model.block(style.plinth(), self.axes, solid, Sides::LEFT | Sides::RIGHT);
            model.block(paving, self.axes, solid, Sides::TOP);
            model.block(paving.shaded(0.8), self.axes, solid, Sides::FRONT);
            (top, depth) = (top - riser, [depth[1], depth[1] + GOING]);
        }
        if self.is_bare {
            return;
        }
        for side in [-1.0, 1.0] {
            self.add_side(model, style, side * (self.half_width - 0.08));
        }
        self.add_canopy(model, style);
    }

    /// A post for the canopy, and a handrail.
    fn add_side(&self, model: &mut Model, style: &Style, x: f32) {
        let at = |z, y| self.axes.at(x, y, z);
        let (post, thickness) = match self.is_pitched {
            true => (style.trim(), 0.13),
            false => (style.metal(), 0.08),
        };
        let corner = self.landing() - 0.08;
        model.rod(
            post,
            [at(corner, self.height), at(corner, self.canopy)],
            thickness,
        );
        let (metal, top) = (style.metal(), self.height + RAIL);
        let foot = [
            self.reach() - GOING - 0.06,
            self.height / self.risers as f32,
        ];
        for drop in [0.0, 0.42] {
            model.rod(metal, [at(0.0, top - drop), at(corner, top - drop)], 0.04);
            if self.risers > 1 {
                let end = at(foot[0], foot[1] + RAIL - drop);
                model.rod(metal, [at(corner, top - drop), end], 0.034);
            }
        }
        if self.risers > 1 {
            let newel = [
                [x - 0.025, x + 0.025],
                [foot[1], foot[1] + RAIL + 0.04],
                [foot[0] - 0.025, foot[0] + 0.025],
            ];
            model.block(metal, self.axes, newel, Sides::UPRIGHT | Sides::TOP);
        }
    }

    fn add_canopy(&self, model: &mut Model, style: &Style) {
        let (half, front) = (self.half_width + 0.15, self.landing() + 0.25);
        let (bottom, top) = (self.canopy, self.canopy + 0.13);
        let slab = [[-half, half], [bottom, top], [0.0, front]];
        model.block(style.trim(), self.axes, slab, Sides::MOUNTED);
        let (ends, edge) = ([-half, half], front - 0.03);
        if !self.is_pitched {
            let felt = [ends.map(|x| x * 0.98), [top, top + 0.02], [0.0, edge]];
            return model.block(style.felt(), self.axes, felt, Sides::MOUNTED);
        }
        // A gable that faces the street.
        let ridge = top + 0.55;
        let gable =
            [(-half, top), (half, top), (0.0, ridge)].map(|(x, y)| self.axes.at(x, y, edge));
        model.polygon(style.trim().shaded(0.9), &gable);
        for (axes, depth) in [
            (self.axes.turned(), [-front - 0.08, 0.0]),
            (self.axes.turned().reversed(), [0.0, front + 0.08]),
        ] {
            let (ends, eave) = (depth.map(End::capped), [half + 0.1, top - 0.04]);
            let raised = |[z, y]: [f32; 2]| [z, y + 0.08];
            model.sweep(
                style.tiling(),
                axes,
                ends,
                &[raised(eave), raised([0.0, ridge])],
            );
            let board = [[0.0, ridge], eave, raised(eave)];
            model.sweep(style.trim(), axes, ends, &board);
            let verge = [raised(eave), raised([0.0, ridge]), [0.0, ridge]];
            let at = depth[usize::from(depth[0] == 0.0)];
            let mut corners = verge.map(|[z, y]| axes.at(at, y, z));
            if at > 0.0 {
                corners.reverse();
            }
            model.polygon(style.trim().shaded(0.88), &corners);
        }
    }
}
