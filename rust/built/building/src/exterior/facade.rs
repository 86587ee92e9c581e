//! The outside walls, and the mouldings that run along them.

use glam::{Vec2, Vec3};
use worldloom_art::Finish;

use crate::Building;
use crate::face::{Corner, Face};
use crate::kit::Place;
use crate::measures::{FOOTING, OUTER};
use crate::model::{Material, Model, Paint, Sides, Span};
use crate::openings::{Hole, is_wall, lines_around};
use crate::perimeter::Perimeter;

/// How high the ground darkens a wall.
const SPLASH: f32 = 0.6;

impl Building {
    pub(super) fn add_facades(&self, model: &mut Model, perimeter: &Perimeter, floor: i32) {
        let (plan, style) = (&*self.plan, &self.style);
        for outer in &perimeter.walls {
            let (face, paint) = (&outer.face, self.facade(outer));
            let holes = self.holes(outer.wall, face);
            let (place, y) = (
                Place {
                    face,
                    room: outer.room,
                    depth: OUTER,
                    is_inside: false,
                },
                [0.0, plan.storey_height],
            );
            if let Some(gaps) = self.clad(model, &place, &holes, y) {
                self.add_wall(model, face, &gaps, paint, y);
            }
            for hole in &holes {
                self.add_opening(model, outer, hole, &holes, paint);
            }
            self.add_shopfront(model, outer, &holes);
        }
        let has_band = floor == 0 || floor > 0 && style.has_bands;
        for (run, walls) in perimeter.runs(|_| ()) {
            if floor == 0 && plan.storey(-1).is_none() {
                let plinth = [-plan.elevation(0) - FOOTING, 0.0];
                self.add_wall(model, &run, &[], style.plinth(), plinth);
            }
            let section = &plan.sections[walls[0].room.section];
            if has_band && floor < section.floor_count {
                let front = OUTER + 0.05;
                let band = [
                    [OUTER, -0.15],
                    [front, -0.14],
                    [front, -0.03],
                    [OUTER, -0.01],
                ];
                model.sweep(style.trim(), run.axes, run.ends(), &band);
            }
            if style.has_timber_frame && floor >= style.plinth_floors as i32 && !walls[0].is_joined
            {
                self.add_timbers(model, &run, &self.holes_of_run(&run, walls));
            }
            let is_clad = (style.plinth_floors as i32..section.floor_count).contains(&floor);
            if style.has_pilasters && is_clad && run.has_quoin(0) {
                let (front, y) = (OUTER + 0.03, [0.0, plan.storey_height]);
                let spans = [[-front, -0.04], y, [0.04, front]];
                model.block(style.trim(), run.axes, spans, Sides::UPRIGHT | Sides::TOP);
            }
        }
    }

    /// The part of a facade that spans `y`.
    pub(super) fn add_wall(
        &self,
        model: &mut Model,
        face: &Face,
        holes: &[Hole],
        mut paint: Paint,
        y: Span,
    ) {
        let (x, ground) = (face.span(OUTER), -face.axes.origin.y);
        if paint.material == Material::Outdoor(Some(Finish::Panels)) {
            // Each wall is one panel, with its own joints and its own tone.
            model.uv_origin = face.axes.at(x[0], y[1], OUTER);
            let node = face.nodes[0] + face.out.as_ivec2();
            let panel = self.seed.at(node.x.into(), node.y.into());
            paint = paint.shaded(1.0 + 0.03 * panel.with(ground.to_bits().into()).signed());
        }
        let shadows = [0, 1].map(|end| match face.corner(end) {
            Corner::Hollow => x[end] + [1.0, -1.0][end],
            _ => x[end],
        });
        // Walls with and without windows are cut alike, so that no crack shows between them.
        let [sill, head] = self.window_span();
        let rows = [sill, head, ground, ground + SPLASH];
        let lines = lines_around(holes, [x, y], [&shadows, &rows]);
        let shade = |at: Vec2, _| {
            let corner = if face.is_in_corner(x, at) { 0.84 } else { 1.0 };
            corner * (0.8 + 0.2 * ((at.y - ground) / SPLASH).clamp(0.0, 1.0))
        };
        model.sheet(
            paint,
            face.plane(OUTER),
            lines,
            |at| is_wall(holes, at),
            shade,
        );
        model.uv_origin = Vec3::ZERO;
    }
}
