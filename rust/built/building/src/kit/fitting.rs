//! Stretches a kit's pieces to their places.
//!
//! A panel is cut in nine, as a nine-patch picture is, so that its opening meets the plan's.

use std::sync::Arc;

use glam::{Affine3A, Vec3};
use worldloom_mesh::MeshData;
use worldloom_settings::Asset;

use crate::Building;
use crate::model::{Axes, Material, Model, Paint, Part, Span};
use crate::openings::Hole;
use crate::settings::{Element, KitPiece};

/// The surfaces of a piece, each with the number of its material. All have normals.
pub type Shape = Arc<[(i64, MeshData)]>;

/// The place of one piece.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Panel {
    piece: usize,
    axes: Axes,
    /// What it covers along x and y, and where its opening is.
    outer: [Span; 2],
    opening: Option<[Span; 2]>,
    /// Of a floor or a ceiling.
    pub(super) depth: Option<f32>,
}

impl Panel {
    pub(super) fn plain(piece: usize, axes: Axes, outer: [Span; 2]) -> Self {
        Self {
            piece,
            axes,
            outer,
            opening: None,
            depth: None,
        }
    }

    pub(super) fn around(piece: usize, axes: Axes, outer: [Span; 2], hole: &Hole) -> Self {
        Self {
            opening: Some([hole.x, hole.y]),
            ..Self::plain(piece, axes, outer)
        }
    }

    /// Along x or y: the lines of the piece as it was modelled, each with where it must be.
    fn lines(&self, piece: &KitPiece, axis: usize) -> Vec<[f32; 2]> {
        let is_window = matches!(piece.element, Element::OuterWindow | Element::InnerWindow);
        let (outer, inner) = match axis {
            0 => (
                [-0.5, 0.5].map(|it| it * piece.width),
                [-0.5, 0.5].map(|it| it * piece.opening_width),
            ),
            _ => (
                [0.0, piece.height],
                [
                    piece.opening_bottom * f32::from(is_window),
                    piece.opening_top,
                ],
            ),
        };
        let mut lines = Vec::from([0, 1].map(|end| [outer[end], self.outer[axis][end]]));
        if let Some(opening) = self.opening {
            lines.splice(1..1, [0, 1].map(|end| [inner[end], opening[axis][end]]));
        }
        lines.dedup_by(|next, kept| next[0] <= kept[0]);
        lines
    }

    fn depth_scale(&self, piece: &KitPiece) -> f32 {
        self.depth.map_or(1.0, |it| it / piece.width)
    }

    /// For a scene, which can only be stretched as a whole.
    fn placement(&self, piece: &KitPiece) -> Affine3A {
        let [x, y] = self.outer;
        let scale = Vec3::new(
            (x[1] - x[0]) / piece.width,
            (y[1] - y[0]) / piece.height,
            self.depth_scale(piece),
        );
        self.axes.moved(x[0].midpoint(x[1]), y[0], 0.0).affine() * Affine3A::from_scale(scale)
    }

    fn add(&self, model: &mut Model, piece: &KitPiece, (material, part): &(i64, MeshData)) {
        let (lines, depth, turn) = (
            [0, 1].map(|axis| self.lines(piece, axis)),
            self.depth_scale(piece),
            self.axes.affine(),
        );
        let mesh = model
            .pen(
                Paint {
                    material: Material::Kit(*material),
                    color: Vec3::ONE,
                },
                Vec3::Y,
            )
            .mesh;
        let first = mesh.next_index();
        mesh.indices
            .extend(part.indices.iter().map(|index| first + index));
        for (index, [x, y, z]) in part.positions.iter().enumerate() {
            let [(x, wider), (y, taller)] = [stretched(&lines[0], *x), stretched(&lines[1], *y)];
            let scale = Vec3::new(wider, taller, depth).max(Vec3::splat(0.01));
            let tangent = part
                .tangents
                .get(index)
                .map_or(glam::Vec4::new(1.0, 0.0, 0.0, 1.0), |it| (*it).into());
            let along = turn
                .transform_vector3(tangent.truncate() * scale)
                .normalize_or(Vec3::X);
            mesh.positions.push(self.axes.at(x, y, z * depth).into());
            mesh.normals.push(
                turn.transform_vector3(Vec3::from(part.normals[index]) / scale)
                    .normalize_or(Vec3::Y)
                    .into(),
            );
            mesh.tangents.push(along.extend(tangent.w).into());
            mesh.uvs
                .push(part.uvs.get(index).copied().unwrap_or_default());
            mesh.colors
                .push(part.colors.get(index).copied().unwrap_or([1.0; 4]));
        }
    }
}

/// Where a value goes, and how much it is stretched there. What sticks out of a piece is only moved.
fn stretched(lines: &[[f32; 2]], value: f32) -> (f32, f32) {
    let pair = lines
        .windows(2)
        .find(|it| value <= it[1][0])
        .unwrap_or(&lines[lines.len() - 2..]);
    let (scale, within) = (
        (pair[1][1] - pair[0][1]) / (pair[1][0] - pair[0][0]),
        value.clamp(pair[0][0], pair[1][0]),
    );
    (
        pair[0][1] + (within - pair[0][0]) * scale + value - within,
        scale,
    )
}

impl Building {
    /// Merges the kit's pieces into a model's surfaces. Those that `shape_of` has no shape for become parts.
    pub fn fit_kit<'a>(&self, model: &mut Model, shape_of: impl Fn(&Asset) -> Option<&'a Shape>) {
        for panel in std::mem::take(&mut model.panels) {
            let piece = &self.kit_pieces()[panel.piece];
            match piece.mesh.as_ref().and_then(&shape_of) {
                Some(shape) => shape
                    .iter()
                    .for_each(|surface| panel.add(model, piece, surface)),
                None => model
                    .parts
                    .push((Part::Kit(panel.piece), panel.placement(piece))),
            }
        }
    }
}
