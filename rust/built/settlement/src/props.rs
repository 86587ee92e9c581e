//! The things in squares and gardens, and fields with their crops and hedges. Their meshes have the
//! plain paint of buildings' shells.

use glam::{DVec2, Vec2, Vec3};
use worldloom_furniture::Piece;
use worldloom_furniture::settings::Model;
use worldloom_mesh::MeshData;
use worldloom_noise::Seed;

use crate::Plot;

/// Furniture is painted for dim rooms.
const DAYLIGHT: f32 = 0.82;
/// The distance between two rows of a crop, and between two points of a row or a hedge.
const ROW: f64 = 1.5;
const STEP: f64 = 4.0;
const HEDGE: [[f32; 2]; 6] = [
    [-0.4, -0.3],
    [-0.52, 0.75],
    [-0.25, 1.25],
    [0.25, 1.25],
    [0.52, 0.75],
    [0.4, -0.3],
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prop {
    pub model: Model,
    pub plot: Plot,
    pub luck: Seed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crop {
    Wheat,
    Barley,
    Greens,
    Rape,
    Fallow,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Field {
    /// Its rows run along its own x.
    pub plot: Plot,
    pub crop: Crop,
}

impl Prop {
    pub(crate) fn new(model: Model, centre: DVec2, facing: DVec2, luck: Seed) -> Self {
        let size = model.size().as_dvec3();
        Self {
            model,
            plot: Plot {
                centre,
                facing,
                half_size: DVec2::new(size.x, size.z) / 2.0,
            },
            luck,
        }
    }

    /// Standing on `foot`.
    pub fn mesh(&self, foot: Vec3) -> MeshData {
        let (at, facing, size) = (
            Vec2::new(foot.x, foot.z),
            self.plot.facing.as_vec2(),
            self.model.size(),
        );
        let piece = Piece {
            rule: 0,
            at,
            elevation: foot.y,
            facing,
            size,
            host: None,
            taste: self.luck,
            luck: self.luck,
        };
        let mut mesh = crate::joined([(&self.model.shape(&piece).painted, piece.placement())]);
        mesh.colors
            .iter_mut()
            .for_each(|it| it[..3].iter_mut().for_each(|it| *it *= DAYLIGHT));
        mesh
    }

    /// Of the box that bodies stop at; 0 for one that they pass.
    pub fn solid_height(&self) -> f32 {
        if self.model == Model::WashingLine {
            0.0
        } else {
            self.model.size().y
        }
    }
}

impl Crop {
    pub(crate) const ALL: [Self; 6] = [
        Self::Wheat,
        Self::Wheat,
        Self::Barley,
        Self::Greens,
        Self::Rape,
        Self::Fallow,
    ];

    /// Its colour, its height, and the share of a row that its top takes.
    fn look(self) -> (Vec3, f32, f32) {
        let (color, height, share) = match self {
            Self::Wheat => ([0.72, 0.6, 0.28], 0.75, 0.8),
            Self::Barley => ([0.58, 0.62, 0.3], 0.6, 0.75),
            Self::Greens => ([0.27, 0.45, 0.2], 0.4, 0.3),
            Self::Rape => ([0.76, 0.7, 0.16], 0.8, 0.7),
            Self::Fallow => ([0.36, 0.26, 0.18], 0.18, 0.15),
        };
        (color.into(), height, share)
    }
}

/// Points about a `STEP` apart, from one end to the other.
fn line([from, to]: [DVec2; 2]) -> Vec<DVec2> {
    let count = (from.distance(to) / STEP).ceil();
    Vec::from_iter((0..=count as u32).map(|step| from.lerp(to, f64::from(step) / count)))
}

impl Field {
    pub fn rows(&self) -> impl Iterator<Item = Vec<DVec2>> {
        let half = self.plot.half_size - 1.8;
        let count = (2.0 * half.y / ROW) as u32 + 1;
        (0..count).map(move |row| {
            let z = ROW * (f64::from(row) - f64::from(count - 1) / 2.0);
            line([-half.x, half.x].map(|x| self.plot.to_world(DVec2::new(x, z))))
        })
    }

    /// Along its back and one end, so that neighbours do not double them and it has a way in.
    pub fn hedges(&self) -> [Vec<DVec2>; 2] {
        let [_, front_right, back_right, back_left] = self.plot.grown(0.4).corners();
        [[back_left, back_right], [back_right, front_right]].map(line)
    }

    /// One row, over points on the ground.
    pub fn row_mesh(&self, feet: &[Vec3]) -> MeshData {
        let ((color, height, share), half) = (self.crop.look(), ROW as f32 / 2.0);
        let foot = half * (share + 0.3).min(1.0);
        ridge(
            feet,
            &[
                [-foot, -0.15],
                [-half * share, height],
                [half * share, height],
                [foot, -0.15],
            ],
            color,
            0.1,
        )
    }
}

/// Over points on the ground.
pub fn hedge_mesh(feet: &[Vec3]) -> MeshData {
    ridge(feet, &HEDGE, Vec3::new(0.22, 0.34, 0.15), 0.2)
}

/// Sweeps a `profile` of (across, up) along `feet`. Its size and shade vary by the share `roughness`.
fn ridge(feet: &[Vec3], profile: &[[f32; 2]], color: Vec3, roughness: f32) -> MeshData {
    let (mut mesh, sides) = (MeshData::default(), profile.len() as u32);
    let top = profile.iter().map(|it| it[1]).fold(0.0, f32::max);
    for (index, foot) in feet.iter().enumerate() {
        let [before, after] =
            [index.saturating_sub(1), (index + 1).min(feet.len() - 1)].map(|it| feet[it]);
        let across = (after - before).cross(Vec3::Y).normalize_or(Vec3::X);
        for (side, [x, y]) in (0..).zip(profile) {
            let luck = Seed::new(side).at((foot.x * 8.0) as i64, (foot.z * 8.0) as i64);
            let [wider, taller, lighter] =
                [0, 1, 2].map(|it| 1.0 + roughness * luck.with(it).signed());
            mesh.positions
                .push((foot + across * x * wider + Vec3::Y * y * taller).into());
            mesh.normals.push(
                (across * x + Vec3::Y * (y.max(0.0) + 0.3))
                    .normalize()
                    .into(),
            );
            mesh.colors.push(
                (color * lighter * (0.72 + 0.28 * y.max(0.0) / top))
                    .extend(1.0)
                    .into(),
            );
        }
    }
    let last = mesh.next_index().saturating_sub(sides);
    for corner in (0..last).filter(|it| it % sides < sides - 1) {
        mesh.push_quad([corner, corner + sides, corner + sides + 1, corner + 1]);
    }
    for side in (2..sides).filter(|_| last > 0) {
        mesh.indices
            .extend([0, side - 1, side, last, last + side, last + side - 1]);
    }
    mesh
}
