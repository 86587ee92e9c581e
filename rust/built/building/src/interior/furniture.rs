//! Merges a room's furniture into its storey's mesh, so that it costs no draw calls of its own.

use glam::{Vec2, Vec3};
use worldloom_furniture::Piece;
use worldloom_furniture::settings::Model as Pattern;

use super::Inside;
use crate::model::{Material, Model, Part};

/// How far a piece's shade reaches over the floor, and how dark it is under the piece.
const SHADE_REACH: f32 = 0.16;
const SHADE: f32 = 0.55;
/// Over any rug.
const SHADE_HEIGHT: f32 = 0.015;

impl Inside<'_> {
    pub(super) fn add_furniture(&self, model: &mut Model) {
        for piece in self.building.furniture(self.room) {
            let (rule, placement) = (
                &self.building.furniture_rules()[piece.rule],
                piece.placement(),
            );
            if rule.mesh.is_some() {
                model.parts.push((Part::Furniture(piece.rule), placement));
            } else if rule.model == Pattern::None {
                continue;
            } else {
                let middle = placement.transform_point3(Vec3::Y * piece.size.y / 2.0);
                let light = self
                    .light
                    .at(middle, placement.z_axis.into())
                    .max(self.light.at(middle, Vec3::Y));
                let shape = rule.model.shape(piece);
                let hue = self.light.hue(middle).unwrap_or(Vec3::ONE);
                model.append(
                    Material::Indoor(None),
                    &shape.painted,
                    placement,
                    hue * light,
                );
                model.append(Material::Glow, &shape.glowing, placement, Vec3::ONE);
            }
            if piece.elevation < SHADE_HEIGHT && piece.size.y > SHADE_REACH {
                add_shade(model, piece, rule.mesh.is_none() && rule.model.is_round());
            }
        }
    }
}

/// Ambient light casts no shadows, and without one a piece seems to float.
fn add_shade(model: &mut Model, piece: &Piece, is_round: bool) {
    let half = Vec2::new(piece.size.x, piece.size.z) / 2.0;
    let core = half * if is_round { 0.35 } else { 0.9 };
    let mut shade = worldloom_mesh::MeshData::default();
    for (quarter, sign) in [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]]
        .map(Vec2::from)
        .into_iter()
        .enumerate()
    {
        let mut ways = [Vec2::X, Vec2::ONE.normalize(), Vec2::Y];
        if quarter % 2 == 1 {
            ways.reverse();
        }
        let rim = ways.map(|way| (core + way * SHADE_REACH, 0.0));
        for (point, darkness) in [(core, SHADE)].into_iter().chain(rim) {
            shade.positions.push([
                point.x * sign.x,
                SHADE_HEIGHT - piece.elevation,
                point.y * sign.y,
            ]);
            shade.normals.push(Vec3::Y.into());
            shade.colors.push([0.06, 0.04, 0.03, darkness]);
        }
        let [first, next] = [quarter, (quarter + 1) % 4].map(|it| 4 * it as u32);
        shade.push_quad([first, first + 1, first + 2, first + 3]);
        shade.push_quad([first, first + 3, next + 1, next]);
    }
    shade.push_quad([0, 4, 8, 12]);
    model.append(Material::Shade, &shade, piece.placement(), Vec3::ONE);
}
