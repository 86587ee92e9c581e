//! The meshes of fences and lamp posts, in the plain paint of buildings' shells.

use glam::{Affine3A, DVec2, Vec3, Vec3A, Vec3Swizzles};
use worldloom_mesh::MeshData;

use crate::Building;

/// The longest stretch of fence between two posts.
const PANEL: f64 = 2.6;
/// Half the width of the gap for a path.
const GATE: f64 = 1.1;
pub const FENCE_HEIGHT: f32 = 0.95;
pub const LAMP_HEIGHT: f32 = 3.6;
/// In sRGB.
pub const FENCE_PAINTS: [[f32; 3]; 3] = [[0.86, 0.85, 0.8], [0.47, 0.36, 0.26], [0.56, 0.5, 0.42]];
const IRON: [f32; 3] = [0.16, 0.19, 0.19];
const LANTERN: [f32; 3] = [0.98, 0.93, 0.76];

impl Building {
    /// The posts of its fence, from one side of its gate round to the other.
    pub fn fence_posts(&self) -> Vec<DVec2> {
        let Some(garden) = self.garden else {
            return Vec::new();
        };
        let half = garden.half_size;
        let doors = self
            .paths
            .iter()
            .map(|path| garden.to_own(path.points[0].xz()).x);
        let (left, right) = doors.fold((half.x, -half.x), |(left, right), x| {
            (left.min(x), right.max(x))
        });
        let [front_left, front_right, back_right, back_left] = garden.corners();
        let gate =
            |x: f64| garden.to_world(DVec2::new(x.clamp(0.1 - half.x, half.x - 0.1), half.y));
        let corners = [
            gate(right + GATE),
            front_right,
            back_right,
            back_left,
            front_left,
            gate(left - GATE),
        ];
        let mut posts = vec![corners[0]];
        for side in corners.windows(2) {
            let count = (side[0].distance(side[1]) / PANEL).ceil() as u32;
            posts.extend(
                (1..=count).map(|n| side[0].lerp(side[1], f64::from(n) / f64::from(count))),
            );
        }
        posts
    }
}

/// One white panel with a post at each end, from the origin along x.
pub fn fence_mesh() -> MeshData {
    let (mut mesh, white) = (MeshData::default(), [1.0; 3]);
    let ends = [0.0, PANEL as f32];
    for x in ends {
        let above = |y| Vec3::new(x, y, 0.0);
        add_bar(
            &mut mesh,
            [-0.3, FENCE_HEIGHT].map(above),
            [0.055; 2],
            white,
        );
        add_bar(
            &mut mesh,
            [FENCE_HEIGHT, FENCE_HEIGHT + 0.05].map(above),
            [0.055, 0.0],
            white,
        );
    }
    for y in [0.38, 0.76] {
        add_bar(
            &mut mesh,
            ends.map(|x| Vec3::new(x, y, 0.0)),
            [0.04; 2],
            white,
        );
    }
    mesh
}

/// Stretches and shears [`fence_mesh`] to reach from the foot of one post to that of the next.
pub fn fence_panel([start, end]: [Vec3; 2]) -> Affine3A {
    let along = (end - start) / PANEL as f32;
    let across = along.cross(Vec3::Y).normalize_or(Vec3::Z);
    Affine3A::from_cols(along.into(), Vec3A::Y, across.into(), start.into())
}

pub fn lamp_mesh() -> MeshData {
    let mut mesh = MeshData::default();
    let parts = [
        ([-0.3, 0.8], [0.09, 0.075], IRON),
        ([0.8, 0.95], [0.075, 0.045], IRON),
        ([0.95, LAMP_HEIGHT - 0.1], [0.045, 0.035], IRON),
        ([LAMP_HEIGHT - 0.1, LAMP_HEIGHT], [0.035, 0.11], IRON),
        ([LAMP_HEIGHT, LAMP_HEIGHT + 0.42], [0.1, 0.18], LANTERN),
        ([LAMP_HEIGHT + 0.41, LAMP_HEIGHT + 0.43], [0.17, 0.25], IRON),
        ([LAMP_HEIGHT + 0.43, LAMP_HEIGHT + 0.66], [0.25, 0.0], IRON),
    ];
    for (heights, half_widths, color) in parts {
        add_bar(
            &mut mesh,
            heights.map(|height| Vec3::Y * height),
            half_widths,
            color,
        );
    }
    mesh
}

/// A square bar with open ends, which may taper.
fn add_bar(mesh: &mut MeshData, ends: [Vec3; 2], half_widths: [f32; 2], [r, g, b]: [f32; 3]) {
    let along = (ends[1] - ends[0]).normalize();
    let side = along.cross(Vec3::Y).normalize_or(Vec3::X);
    let up = side.cross(along);
    for normal in [side, up, -side, -up] {
        let (first, across) = (mesh.next_index(), along.cross(normal));
        for (end, sign) in [(0, -1.0), (1, -1.0), (1, 1.0), (0, 1.0)] {
            mesh.positions
                .push((ends[end] + (normal + across * sign) * half_widths[end]).into());
            mesh.normals.push(normal.into());
            mesh.colors.push([r, g, b, 1.0]);
        }
        mesh.push_quad([0, 1, 2, 3].map(|n| first + n));
    }
}
