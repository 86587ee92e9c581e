//! Windows in a pitched roof. The attic behind them is not a room.

use glam::{Vec3, Vec3Swizzles};
use worldloom_floorplan::{OpeningKind, RoofType};

use super::PitchedRoof;
use super::windows::GLASS;
use crate::Building;
use crate::measures::OUTER;
use crate::model::{Axes, End, Material, Model, Sides};
use crate::palette::{outdoor, paint};
use crate::perimeter::Perimeter;

const HALF_WIDTH: f32 = 0.65;
/// From its foot to its eaves, and on to its ridge.
const HEIGHTS: [f32; 2] = [1.25, 1.7];
const SPACING: f32 = 2.6;
const MAX_DEPTH: f32 = 4.5;

impl Building {
    /// One over each window of the top floor, where the roof rises far enough behind it.
    pub(super) fn add_dormers(&self, model: &mut Model, roof: &PitchedRoof, top_floor: &Perimeter) {
        let mut taken: Vec<Vec3> = Vec::new();
        let walls = top_floor
            .walls
            .iter()
            .filter(|it| self.style.has_dormers && roof.sections.contains(&it.room.section));
        for outer in walls {
            for hole in self
                .holes(outer.wall, &outer.face)
                .iter()
                .filter(|it| it.kind == OpeningKind::Window)
            {
                let front = if roof.form == RoofType::Mansard {
                    OUTER + self.style.roof_overhang - 0.2
                } else {
                    -0.2
                };
                let axes = outer
                    .face
                    .axes
                    .moved(hole.middle(), -outer.face.axes.origin.y, front);
                let height =
                    |x: f32, z: f32| roof.height_at(axes.at(x, 0.0, z).xz()).unwrap_or(f32::MIN);
                let (foot, sides) = (height(0.0, 0.0), [-HALF_WIDTH - 0.3, 0.0, HALF_WIDTH + 0.3]);
                let is_square = sides.iter().all(|x| (height(*x, 0.0) - foot).abs() < 0.05)
                    && height(0.0, 0.15) < foot;
                let mut depths = (1..)
                    .map(|step| 0.25 * step as f32)
                    .take_while(|it| *it <= MAX_DEPTH);
                let depth = depths.find(|z| {
                    sides
                        .iter()
                        .all(|x| height(*x, -z) > foot + HEIGHTS[1] + 0.05)
                });
                if let Some(depth) = depth.filter(|_| {
                    is_square && taken.iter().all(|it| it.distance(axes.origin) > SPACING)
                }) {
                    taken.push(axes.origin);
                    self.add_dormer(model, axes.moved(0.0, foot, 0.0), depth);
                }
            }
        }
    }

    fn add_dormer(&self, model: &mut Model, axes: Axes, depth: f32) {
        let (style, [eaves, ridge], x) = (&self.style, HEIGHTS, [-HALF_WIDTH, HALF_WIDTH]);
        model.block(
            style.cladding().shaded(0.92),
            axes,
            [x, [-0.1, eaves], [-depth, 0.0]],
            Sides::LEFT | Sides::RIGHT | Sides::FRONT,
        );
        model.polygon(
            style.cladding(),
            &[
                axes.at(x[0], eaves, 0.0),
                axes.at(x[1], eaves, 0.0),
                axes.at(0.0, ridge, 0.0),
            ],
        );
        let frame = outdoor(None, style.frame_color);
        model.block(
            frame,
            axes,
            [[-0.48, 0.48], [0.16, eaves - 0.04], [0.0, 0.03]],
            Sides::MOUNTED,
        );
        for light in [[-0.41, -0.03], [0.03, 0.41]] {
            // Nothing lies behind it, so it must not fade as glazing does.
            model.panel(
                paint(Material::Outdoor(None), GLASS),
                axes,
                light,
                [0.23, eaves - 0.11],
                0.04,
            );
        }
        let edge = [HALF_WIDTH + 0.16, eaves - 0.1];
        let raised = |[z, y]: [f32; 2]| [z, y + 0.08];
        for (side, span) in [
            (axes.turned(), [-0.16, depth]),
            (axes.turned().reversed(), [-depth, 0.16]),
        ] {
            let ends = span.map(|at| End {
                is_capped: false,
                ..End::capped(at)
            });
            model.sweep(
                style.tiling(),
                side,
                ends,
                &[raised(edge), raised([0.0, ridge])],
            );
            model.sweep(
                style.trim(),
                side,
                ends,
                &[[0.0, ridge], edge, raised(edge)],
            );
        }
        for sign in [-1.0, 1.0] {
            let mut verge = [edge, raised(edge), raised([0.0, ridge]), [0.0, ridge]]
                .map(|[x, y]| axes.at(sign * x, y, 0.16));
            if sign < 0.0 {
                verge.reverse();
            }
            model.polygon(style.trim(), &verge);
        }
    }
}
