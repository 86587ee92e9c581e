//! The few shapes that buildings are made of.

use std::ops::BitOr;

use glam::{Vec2, Vec3};

use super::{Axes, Model, Paint, Span, tangent};

/// Anything thinner than this, in metres, is left out.
const SLIVER: f32 = 1e-3;

/// Some of the six sides of a box.
#[derive(Clone, Copy)]
pub struct Sides(u8);

impl Sides {
    pub const LEFT: Self = Self(1);
    pub const RIGHT: Self = Self(2);
    pub const BOTTOM: Self = Self(4);
    pub const TOP: Self = Self(8);
    pub const BACK: Self = Self(16);
    pub const FRONT: Self = Self(32);
    pub const ALL: Self = Self(63);
    /// The sides of a doorway.
    pub const ARCH: Self = Self(1 | 2 | 8);
    /// The sides of a hole right through a wall.
    pub const RING: Self = Self(15);
    /// What shows of a box on a wall.
    pub const MOUNTED: Self = Self(63 - 16);
    pub const UPRIGHT: Self = Self(63 - 12);
}

impl BitOr for Sides {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Where a moulding stops: at x = `at` + `mitre` · z.
#[derive(Clone, Copy)]
pub struct End {
    pub at: f32,
    pub mitre: f32,
    pub is_capped: bool,
}

impl End {
    pub fn capped(at: f32) -> Self {
        Self {
            at,
            mitre: 0.0,
            is_capped: true,
        }
    }

    pub fn x(self, z: f32) -> f32 {
        self.at + self.mitre * z
    }
}

impl Model {
    /// A flat face whose corners run anticlockwise, and can all be seen from the first.
    pub(crate) fn polygon(&mut self, paint: Paint, corners: &[Vec3]) {
        self.shaded_polygon(paint, corners, |_| 1.0);
    }

    /// `shade` is given the index of each corner.
    pub(crate) fn shaded_polygon(
        &mut self,
        paint: Paint,
        corners: &[Vec3],
        shade: impl Fn(usize) -> f32,
    ) {
        let spokes = corners[1..].windows(2);
        let area: Vec3 = spokes
            .map(|pair| (pair[0] - corners[0]).cross(pair[1] - corners[0]))
            .sum();
        if area.length_squared() < 1e-12 {
            return;
        }
        let mut pen = self.pen(paint, area.normalize());
        let first = pen.mesh.next_index();
        for (index, corner) in corners.iter().enumerate() {
            pen.vertex(*corner, shade(index));
        }
        for last in first + 2..first + corners.len() as u32 {
            pen.mesh.indices.extend([first, last, last - 1]);
        }
    }

    /// An upright rectangle that faces the front.
    pub(crate) fn panel(&mut self, paint: Paint, axes: Axes, x: Span, y: Span, z: f32) {
        if x[1] - x[0] > SLIVER && y[1] - y[0] > SLIVER {
            self.block(paint, axes, [x, y, [z, z]], Sides::FRONT);
        }
    }

    /// A box, seen from outside.
    pub(crate) fn block(&mut self, paint: Paint, axes: Axes, spans: [Span; 3], sides: Sides) {
        self.box_sides(paint, axes, spans, sides, false);
    }

    /// A box, seen from inside.
    pub(crate) fn recess(&mut self, paint: Paint, axes: Axes, spans: [Span; 3], sides: Sides) {
        self.box_sides(paint.shaded(0.92), axes, spans, sides, true);
    }

    fn box_sides(
        &mut self,
        paint: Paint,
        axes: Axes,
        spans: [Span; 3],
        sides: Sides,
        is_hollow: bool,
    ) {
        // Ambient light is much the same from all sides, so it would hide the edges.
        const SHADES: [f32; 6] = [0.88, 0.88, 0.8, 1.0, 1.0, 1.0];
        let directions = [axes.right, Vec3::Y, axes.out];
        for side in (0..6).filter(|side| sides.0 >> side & 1 == 1) {
            let (axis, facing) = (side / 2, (side & 1) ^ usize::from(is_hollow));
            let [u, v] = [(axis + 2 - facing) % 3, (axis + 1 + facing) % 3];
            let plane = axes.origin + directions[axis] * spans[axis][side & 1];
            let normal = directions[axis] * [-1.0, 1.0][facing];
            let mut pen = self.pen(paint, normal);
            let first = pen.mesh.next_index();
            for [along, up] in [[0, 0], [0, 1], [1, 1], [1, 0]] {
                let offset = directions[u] * spans[u][along] + directions[v] * spans[v][up];
                pen.vertex(plane + offset, SHADES[axis * 2 + facing]);
            }
            pen.mesh.push_quad([first, first + 1, first + 2, first + 3]);
        }
    }

    /// A grid of rectangles that share their corners, so that shading runs smoothly across them.
    /// `lines` need not be sorted. `is_filled` is given the middle of each rectangle, and `shade`
    /// each corner. The front is the side from which the `directions` are right and up.
    pub(crate) fn sheet(
        &mut self,
        paint: Paint,
        (origin, directions): (Vec3, [Vec3; 2]),
        mut lines: [Vec<f32>; 2],
        is_filled: impl Fn(Vec2) -> bool,
        shade: impl Fn(Vec2, Vec3) -> f32,
    ) {
        for lines in &mut lines {
            lines.sort_unstable_by(f32::total_cmp);
            lines.dedup_by(|next, last| *next - *last < SLIVER);
        }
        let [xs, ys] = &lines;
        let mut pen = self.pen(paint, directions[0].cross(directions[1]));
        let (first, columns) = (pen.mesh.next_index(), xs.len() as u32);
        for (row, &y) in ys.iter().enumerate() {
            for (column, &x) in xs.iter().enumerate() {
                let point = origin + directions[0] * x + directions[1] * y;
                pen.vertex(point, shade(Vec2::new(x, y), point));
                if row > 0
                    && column > 0
                    && is_filled(Vec2::new(x + xs[column - 1], y + ys[row - 1]) / 2.0)
                {
                    let corner = first + row as u32 * columns + column as u32;
                    let below = corner - columns;
                    pen.mesh.push_quad([below - 1, corner - 1, corner, below]);
                }
            }
        }
    }

    /// A moulding along x. Its `profile` of (z, y) runs up the front and back over the top, and
    /// can all be seen from its last point.
    pub(crate) fn sweep(&mut self, paint: Paint, axes: Axes, ends: [End; 2], profile: &[[f32; 2]]) {
        if profile
            .iter()
            .any(|[z, _]| ends[1].x(*z) - ends[0].x(*z) < SLIVER)
        {
            return;
        }
        let at = |end: usize, [z, y]: [f32; 2]| axes.at(ends[end].x(z), y, z);
        for pair in profile.windows(2) {
            let corners = [
                at(0, pair[0]),
                at(1, pair[0]),
                at(1, pair[1]),
                at(0, pair[1]),
            ];
            let faces_down = pair[1][0] > pair[0][0];
            self.shaded_polygon(paint, &corners, |_| if faces_down { 0.8 } else { 1.0 });
        }
        for end in (0..2).filter(|end| ends[*end].is_capped && profile.len() > 2) {
            let mut corners: Vec<Vec3> =
                profile.iter().rev().map(|point| at(end, *point)).collect();
            if end == 0 {
                corners[1..].reverse();
            }
            self.shaded_polygon(paint, &corners, |_| 0.88);
        }
    }

    /// A bar whose convex `section` of (across, up) runs anticlockwise.
    pub(crate) fn bar(&mut self, paint: Paint, [from, to]: [Vec3; 2], section: &[[f32; 2]]) {
        let along = (to - from).normalize();
        let across = tangent(along);
        let offset = |[x, y]: [f32; 2]| across * x + along.cross(across) * y;
        for (index, point) in section.iter().enumerate() {
            let (a, b) = (offset(*point), offset(section[(index + 1) % section.len()]));
            self.polygon(paint, &[from + a, from + b, to + b, to + a]);
        }
        let rim = section.iter().map(|point| offset(*point));
        self.polygon(
            paint,
            &rim.clone().map(|point| to + point).collect::<Vec<_>>(),
        );
        self.polygon(
            paint,
            &rim.rev().map(|point| from + point).collect::<Vec<_>>(),
        );
    }

    /// A square bar.
    pub(crate) fn rod(&mut self, paint: Paint, ends: [Vec3; 2], side: f32) {
        let half = side / 2.0;
        let section = [[half, -half], [half, half], [-half, half], [-half, -half]];
        self.bar(paint, ends, &section);
    }
}
