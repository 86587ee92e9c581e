//! What a standing body would touch, seen from above.

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use crate::{Square, Triangle};

/// The side of the cells that triangles are looked up in.
const CELL: f32 = 1.0;

pub type Segment = [Vec2; 2];

/// The triangles that cannot be walked on.
pub struct Obstacles<'a>(FxHashMap<IVec2, Vec<&'a Triangle>>);

impl<'a> Obstacles<'a> {
    /// They can be found from `reach` away, within `square`.
    pub fn new(triangles: &'a [Triangle], max_slope: f32, square: Square, reach: f32) -> Self {
        let least_rise = max_slope.to_radians().cos();
        let is_steep =
            |[a, b, c]: &&Triangle| (c - a).cross(b - a).normalize_or_zero().y < least_rise;
        let mut cells = FxHashMap::<_, Vec<_>>::default();
        for triangle in triangles.iter().filter(is_steep) {
            let bounds = Square::around(triangle);
            let first = cell_of((bounds.min - reach).max(square.min));
            let last = cell_of((bounds.max + reach).min(square.max));
            for z in first.y..=last.y {
                for x in first.x..=last.x {
                    cells.entry(IVec2::new(x, z)).or_default().push(triangle);
                }
            }
        }
        Self(cells)
    }

    /// The outlines of what lies between two `heights`, within `reach` of `point`.
    pub fn outlines(&self, point: Vec2, heights: [f32; 2], reach: f32) -> Vec<Segment> {
        let mut segments = Vec::new();
        for triangle in self.0.get(&cell_of(point)).into_iter().flatten() {
            let corners = slice(triangle, heights);
            let sides = corners.iter().zip(corners.iter().cycle().skip(1));
            let sides = sides.map(|(from, to)| [*from, *to]);
            segments.extend(sides.filter(|side| nearest_on(*side, point).distance(point) < reach));
        }
        segments
    }
}

pub fn nearest_on([from, to]: Segment, point: Vec2) -> Vec2 {
    let share = (point - from).dot(to - from) / from.distance_squared(to).max(1e-12);
    from.lerp(to, share.clamp(0.0, 1.0))
}

fn cell_of(point: Vec2) -> IVec2 {
    (point / CELL).floor().as_ivec2()
}

/// The corners of the part of a triangle between two heights.
fn slice(&[a, b, c]: &Triangle, [low, high]: [f32; 2]) -> Vec<Vec2> {
    let part_of = |[from, to]: [Vec3; 2]| {
        let is_outside = from.y.max(to.y) < low || from.y.min(to.y) > high;
        let end = |end: Vec3| match end.y.clamp(low, high) {
            y if y == end.y => end.xz(),
            y => from.lerp(to, (y - from.y) / (to.y - from.y)).xz(),
        };
        (!is_outside).then(|| [end(from), end(to)])
    };
    let parts = [[a, b], [b, c], [c, a]].into_iter().filter_map(part_of);
    let mut corners: Vec<Vec2> = parts.flatten().collect();
    corners.dedup();
    corners
}
