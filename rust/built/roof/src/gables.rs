//! Turns hips into gables: the wing is made longer, roofed, and cut off again where it ended.

use glam::{DVec2, Vec2, Vec3, Vec3Swizzles};

use crate::{Cover, Roof};

/// The cosine of the most that a wing's two sides may differ in direction.
const PARALLEL: f64 = 0.9;
/// In metres.
const NARROWEST: f64 = 2.0;

impl Cover {
    /// `roof` with a gable at the end of each wing. If it has four sides, its ridge runs along the one
    /// nearest to the direction `ridge`, or else along the longest. With no such end, it stays hipped.
    pub fn gabled(roof: &Roof, pitch_degrees: f64, ridge: Option<Vec2>) -> Self {
        let hipped = Self::hipped(roof);
        let ring = Vec::from_iter(roof.eaves[0].iter().map(|it| DVec2::from(*it)));
        let ends = wing_ends(&ring, ridge.map(|it| it.as_dvec2()));
        let count = ring.len();
        let mut longer = ring.clone();
        let mut cuts = Vec::new();
        for &end in &ends {
            let [before, from, to, after] =
                [count - 1, 0, 1, 2].map(|step| ring[(end + step) % count]);
            let (out, reach) = (-(to - from).normalize().perp(), 0.6 * from.distance(to));
            let pushed = |corner: DVec2, side: DVec2| corner + side * (reach / side.dot(out));
            (longer[end], longer[(end + 1) % count]) =
                (pushed(from, from - before), pushed(to, to - after));
            cuts.push((from.midpoint(to).as_vec2(), out.as_vec2(), reach as f32));
        }
        let longer = Vec::from_iter(longer.iter().map(DVec2::to_array));
        let Ok(longer) = Roof::new(&longer, &roof.eaves[1..], pitch_degrees) else {
            return hipped;
        };
        let mut cover = Self::hipped(&longer);
        for (middle, out, reach) in cuts {
            let beyond = |it: Vec3| (it.xz() - middle).dot(out);
            cover.clip(
                |it| beyond(it) > 0.0 && it.xz().distance(middle) < 1.7 * reach,
                |it| -beyond(it),
            );
        }
        if (cover.area() - hipped.area()).abs() < 0.05 {
            cover
        } else {
            hipped
        }
    }
}

/// The indices of the edges that end a wing.
fn wing_ends(ring: &[DVec2], ridge: Option<DVec2>) -> Vec<usize> {
    let count = ring.len();
    let side = |edge: usize| ring[(edge + 1) % count] - ring[edge % count];
    let is_end = |edge: &usize| {
        let [before, own, after] = [count - 1, 0, 1].map(|step| side(edge + step));
        let is_long = count == 4 || before.length().min(after.length()) > 0.3 * own.length();
        before.perp_dot(own) > 0.0
            && own.perp_dot(after) > 0.0
            && is_long
            && own.length() > NARROWEST
            && before.normalize().dot(after.normalize()) < -PARALLEL
            && before.normalize().dot(own.normalize()).abs() < 0.5
    };
    let rank = |edge: usize| match ridge.filter(|_| count == 4) {
        Some(ridge) => side(edge).normalize().dot(ridge).abs(),
        None => side(edge).length(),
    };
    let mut candidates = Vec::from_iter((0..count).filter(is_end));
    candidates.sort_by(|a, b| rank(*a).total_cmp(&rank(*b)));
    let mut ends: Vec<usize> = Vec::new();
    for edge in candidates {
        if ends
            .iter()
            .all(|it| ![1, count - 1].contains(&it.abs_diff(edge)))
        {
            ends.push(edge);
        }
    }
    ends
}
