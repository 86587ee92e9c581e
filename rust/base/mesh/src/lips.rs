//! Boxes that a body slides across without catching.
//!
//! A body rests slightly inside the floor, so at a join it would hit the side of the next box.
//! Each box therefore has a lip, which slopes away under its neighbour's top:
//!
//! ```text
//!  ___________ ______________
//!       ..--''|''--..
//!       ''--..|..--''
//! ```

use glam::{Vec2, Vec3};

/// Which sides of a box have a lip.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Lips {
    /// By axis (x and z), and then by end (low and high).
    pub sides: [[bool; 2]; 2],
    /// Whether two lips must leave the space off their corner open, by x's end and then z's.
    pub open_corners: [[bool; 2]; 2],
}

impl Lips {
    /// Shares of a lip's reach, each with how far under the top it is there, in metres. Bodies
    /// sink in less than the first, and do not come near the second.
    const PROFILE: [[f32; 2]; 2] = [[0.75, 0.025], [1.0, 0.07]];

    /// `is_filled` says whether the space off a corner is solid.
    pub fn new(sides: [[bool; 2]; 2], is_filled: impl Fn([usize; 2]) -> bool) -> Self {
        let is_open = |x: usize, z: usize| sides[0][x] && sides[1][z] && !is_filled([x, z]);
        let open_corners = [0, 1].map(|x| [0, 1].map(|z| is_open(x, z)));
        Self {
            sides,
            open_corners,
        }
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// The corners of the convex shape, about the middle of a box of `size`.
    pub fn corners(self, size: Vec3, reach: f32) -> Vec<Vec3> {
        let (half, mut corners) = (size / 2.0, Vec::with_capacity(24));
        let has_open_corner = self.open_corners.as_flattened().contains(&true);
        let reach = match has_open_corner {
            true => reach.min(half.x).min(half.z),
            false => reach,
        };
        for [x, z] in [[0, 0], [0, 1], [1, 0], [1, 1]] {
            let out = Vec2::new(x as f32, z as f32) * 2.0 - 1.0;
            let at =
                |[dx, dz]: [f32; 2], y| Vec3::new(out.x * (half.x + dx), y, out.y * (half.z + dz));
            corners.extend([at([0.0; 2], -half.y), at([0.0; 2], half.y)]);
            for [share, drop] in Self::PROFILE {
                let (reach, level) = (share * reach, half.y - drop.min(size.y));
                // Drawn back so, the hull passes through the box's own corner.
                let back = if self.open_corners[x][z] { -reach } else { 0.0 };
                corners.extend(self.sides[0][x].then(|| at([reach, back], level)));
                corners.extend(self.sides[1][z].then(|| at([back, reach], level)));
            }
        }
        corners
    }
}
