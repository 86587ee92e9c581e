//! What the built-in rows look like, in the plain paint of buildings' shells, and what collides.

use glam::{Affine3A, Vec3, vec3};
use worldloom_mesh::MeshData;
use worldloom_noise::Seed;
use worldloom_settlement::furniture::{
    FENCE_HEIGHT, FENCE_PAINTS, LAMP_HEIGHT, fence_mesh, lamp_mesh,
};

use super::RowKind;

/// That of a town's fence too.
pub const PANEL: f32 = 2.6;
/// Half the thickness, and the height.
const WALL: [f32; 2] = [0.28, 1.15];
const HEDGE: [f32; 2] = [0.45, 1.5];
/// They reach this far into the ground, which is seldom flat.
const FOOTING: f32 = -0.4;
const COURSES: i64 = 7;
const LEAVES: i64 = 520;

impl RowKind {
    pub fn mesh(self) -> MeshData {
        match self {
            Self::Fence => {
                let ([red, green, blue], mut mesh) = (FENCE_PAINTS[1], fence_mesh());
                mesh.colors.fill([red, green, blue, 1.0]);
                mesh
            }
            Self::Wall => wall(),
            Self::Hedge => hedge(),
            Self::Lamps => lamp_mesh(),
            Self::Scenes => MeshData::default(),
        }
    }

    /// The corners of the hull of a piece at `pose`.
    pub fn hull(self, pose: Affine3A) -> Vec<Vec3> {
        let (ends, [half, top]) = match self {
            Self::Fence => ([0.0, PANEL], [0.06, FENCE_HEIGHT]),
            Self::Wall => ([0.0, PANEL], WALL),
            Self::Hedge => ([0.0, PANEL], HEDGE),
            Self::Lamps | Self::Scenes => ([-0.08, 0.08], [0.08, LAMP_HEIGHT]),
        };
        let corner = |bits: usize| {
            vec3(
                ends[bits & 1],
                [FOOTING, top][bits >> 1 & 1],
                [-half, half][bits >> 2],
            )
        };
        (0..8)
            .map(|bits| pose.transform_point3(corner(bits)))
            .collect()
    }
}

/// Courses of rough stones round a dark core, under a row of upright ones.
fn wall() -> MeshData {
    let (mut mesh, [half, top]) = (MeshData::default(), WALL);
    add_block(
        &mut mesh,
        [
            vec3(0.06, FOOTING, 0.09 - half),
            vec3(PANEL - 0.06, top - 0.25, half - 0.09),
        ],
        0.0,
        vec3(0.16, 0.15, 0.14),
        Seed::new(0),
    );
    let rise = (top - FOOTING) / COURSES as f32;
    for course in 0..COURSES {
        let is_coping = course == COURSES - 1;
        let (count, low) = (
            if is_coping { 16 } else { 6 + course % 2 },
            FOOTING + rise * course as f32,
        );
        let seed = Seed::new(course);
        let joint = |n: i64| {
            (n as f32 + 0.3 * seed.with(n).signed() * f32::from(n % count != 0)) * PANEL
                / count as f32
        };
        for stone in 0..count {
            let seed = seed.at(stone, 1);
            let half = half * (1.05 - 0.04 * course as f32 + 0.1 * seed.with(0).signed());
            let high = low
                + rise
                + if is_coping {
                    0.05 * seed.with(1).signed()
                } else {
                    -0.012
                };
            let color = vec3(0.52, 0.48, 0.41) * (1.0 + 0.2 * seed.with(2).signed())
                + vec3(0.025, 0.012, -0.012) * seed.with(3).signed();
            add_block(
                &mut mesh,
                [
                    vec3(joint(stone) + 0.008, low, -half),
                    vec3(joint(stone + 1) - 0.008, high, half),
                ],
                0.022,
                color,
                seed,
            );
        }
    }
    mesh
}

/// Leaves on the sides and the top of a dark core.
fn hedge() -> MeshData {
    let (mut mesh, [half, top]) = (MeshData::default(), HEDGE);
    add_block(
        &mut mesh,
        [
            vec3(0.0, FOOTING, 0.1 - half),
            vec3(PANEL, top - 0.12, half - 0.1),
        ],
        0.0,
        vec3(0.2, 0.29, 0.07),
        Seed::new(0),
    );
    for leaf in 0..LEAVES {
        let random = |n: i64| Seed::new(leaf).with(n).signed();
        let jitter = |first: i64| vec3(random(first), random(first + 1), random(first + 2));
        // From the foot of one side, over the top, to the foot of the other.
        let round = random(0) * (top + half);
        let (z, y) = (
            round.clamp(-half, half),
            top - (round.abs() - half).max(0.0),
        );
        let out = vec3(0.0, (y - top + 0.35).max(0.08), z).normalize();
        let middle = vec3(PANEL * (0.5 + 0.52 * random(1)), y, z) + out * (0.06 * random(2) - 0.04);
        let normal = (out + 0.55 * jitter(3)).normalize();
        let along = normal.cross(jitter(6)).normalize_or(Vec3::X) * 0.17;
        let across = along.cross(normal) * 0.62;
        let color = vec3(0.33, 0.46, 0.11) * (0.72 + 0.28 * y / top + 0.17 * random(9))
            + Vec3::X * 0.03 * random(10);
        add_face(
            &mut mesh,
            [along, across, -along, -across].map(|it| middle + it),
            color,
        );
    }
    mesh
}

/// A box with no bottom, whose corners are off by up to `roughness`.
fn add_block(mesh: &mut MeshData, ends: [Vec3; 2], roughness: f32, color: Vec3, seed: Seed) {
    let corner = |bits: usize| {
        let off = |axis: usize| {
            ends[bits >> axis & 1][axis] + roughness * seed.at(bits as i64, axis as i64).signed()
        };
        vec3(off(0), off(1), off(2))
    };
    for face in [
        [2, 3, 7, 6],
        [0, 1, 3, 2],
        [4, 6, 7, 5],
        [0, 2, 6, 4],
        [1, 5, 7, 3],
    ] {
        add_face(mesh, face.map(corner), color);
    }
}

/// `corners` run clockwise as seen from the front.
fn add_face(mesh: &mut MeshData, corners: [Vec3; 4], color: Vec3) {
    let (first, normal) = (
        mesh.next_index(),
        (corners[3] - corners[1])
            .cross(corners[2] - corners[0])
            .normalize(),
    );
    mesh.positions.extend(corners.map(|it| it.to_array()));
    mesh.normals.extend([normal.to_array(); 4]);
    mesh.colors.extend([color.extend(1.0).to_array(); 4]);
    mesh.push_quad([0, 1, 2, 3].map(|n| first + n));
}
