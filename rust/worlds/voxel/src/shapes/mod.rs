//! The blocks that are not cubes. All lengths are in blocks, from a block's least corner.

mod built_in;
mod footprint;
mod own;

use glam::{Vec2, Vec3};
use worldloom_art::Side;

pub(crate) use built_in::models_of;
pub use footprint::Footprint;
pub(crate) use own::models_of_mesh;

use crate::voxel::{FLIPPED, TURN};

/// One shape in one state.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    pub faces: Vec<Face>,
    /// What its faces fill of each side of the block.
    pub covers: [Footprint; 6],
    /// What rays and swept boxes meet, each as two corners.
    pub boxes: Vec<[Vec3; 2]>,
    /// What bodies meet in place of the boxes, unless it is empty.
    pub hull: Vec<Vec3>,
    /// Whether rays meet its faces in place of the boxes.
    pub is_hit_by_faces: bool,
}

/// A flat quad, or a triangle whose last corner is there twice.
#[derive(Clone, Debug, PartialEq)]
pub struct Face {
    /// Clockwise when seen from the front.
    pub corners: [Vec3; 4],
    pub normals: [Vec3; 4],
    pub uvs: [Vec2; 4],
    /// A [`Side`], or the number of a surface of a user's mesh.
    pub texture: usize,
    /// The side of the block that it lies in, if any, and what it touches of that.
    pub side: Option<(usize, Footprint)>,
}

/// The number of the face that `normal` is nearest to.
pub fn face_towards(normal: Vec3) -> usize {
    let axis = normal.abs().max_position();
    2 * axis + usize::from(normal[axis] > 0.0)
}

/// Where a point of a face lies on its texture, as on a cube.
pub fn projected(face: usize, point: Vec3) -> Vec2 {
    let Vec3 { x, y, z } = point;
    let all = [
        [z, 1.0 - y],
        [1.0 - z, 1.0 - y],
        [x, 1.0 - z],
        [x, z],
        [1.0 - x, 1.0 - y],
        [x, 1.0 - y],
    ];
    all[face].into()
}

pub fn side_of(face: usize) -> Side {
    match face {
        2 => Side::Bottom,
        3 => Side::Top,
        _ => Side::Wall,
    }
}

impl Face {
    fn flat(corners: [Vec3; 4]) -> Self {
        let normal = (corners[2] - corners[0])
            .cross(corners[1] - corners[0])
            .normalize_or(Vec3::Y);
        let mut face = Self {
            corners,
            normals: [normal; 4],
            uvs: [Vec2::ZERO; 4],
            texture: 0,
            side: None,
        };
        face.project();
        face
    }

    fn project(&mut self) {
        // A slope takes the texture of a wall, so that its rows are level.
        let face = face_towards(self.normals[0] * Vec3::new(1.0, 0.9, 1.0));
        self.uvs = self.corners.map(|corner| projected(face, corner));
        self.texture = side_of(face_towards(self.normals[0] * Vec3::new(1.0, 1.1, 1.0))) as usize;
    }

    pub fn is_triangle(&self) -> bool {
        self.corners[2] == self.corners[3]
    }

    fn reverse(&mut self) {
        let order = if self.is_triangle() {
            [0, 2, 1, 1]
        } else {
            [0, 3, 2, 1]
        };
        self.corners = order.map(|it| self.corners[it]);
        self.normals = order.map(|it| self.normals[it]);
        self.uvs = order.map(|it| self.uvs[it]);
    }
}

impl Model {
    /// Moves it about the middle of the block. `change` must keep lengths and axes.
    fn moved(mut self, change: impl Fn(Vec3) -> Vec3) -> Self {
        let point = |at: Vec3| change(at - 0.5) + 0.5;
        let is_mirrored = change(Vec3::X).cross(change(Vec3::Y)).dot(change(Vec3::Z)) < 0.0;
        for face in &mut self.faces {
            (face.corners, face.normals) = (face.corners.map(point), face.normals.map(&change));
            if is_mirrored {
                face.reverse();
            }
        }
        for ends in &mut self.boxes {
            let [a, b] = ends.map(point);
            *ends = [a.min(b), a.max(b)];
        }
        self.hull.iter_mut().for_each(|at| *at = point(*at));
        self
    }

    fn turned(self, turns: u8) -> Self {
        (0..turns & TURN).fold(self, |model, _| {
            model.moved(|it| Vec3::new(it.z, it.y, -it.x))
        })
    }

    /// Turned and flipped as `state` says.
    fn posed(self, state: u8) -> Self {
        let upward = if state & FLIPPED == 0 { 1.0 } else { -1.0 };
        self.moved(|it| it.with_y(it.y * upward)).turned(state)
    }

    /// Finds which faces lie in the sides of the block.
    fn finished(mut self) -> Self {
        for face in &mut self.faces {
            let [a, b, c, _] = face.corners;
            let side = face_towards((c - a).cross(b - a));
            let is_in_block = |at: &Vec3| at.cmpge(Vec3::ZERO).all() && at.cmple(Vec3::ONE).all();
            if (face.corners.iter()).all(|at| at[side / 2] == (side % 2) as f32 && is_in_block(at))
            {
                let [touched, filled] = Footprint::of(face.corners, side / 2);
                face.side = Some((side, touched));
                self.covers[side] = self.covers[side].union(filled);
            }
        }
        self
    }

    /// A bit for each side of the block that it fills.
    pub fn shut_sides(&self) -> u8 {
        (0..6).fold(0, |bits, side| {
            bits | u8::from(self.covers[side] == Footprint::FULL) << side
        })
    }
}
