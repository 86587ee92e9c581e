//! A roof of any form, as plain triangles.

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::{CreaseKind, Roof};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cover {
    /// Clockwise when seen from above. The lowest eaves are at height 0.
    pub triangles: Vec<[Vec3; 3]>,
    /// Its outward folds.
    pub ridges: Vec<[Vec3; 2]>,
}

impl Cover {
    pub fn hipped(roof: &Roof) -> Self {
        let corner = |index: u32| Vec3::from(roof.mesh.positions[index as usize]);
        let folds = roof
            .creases
            .iter()
            .filter(|it| it.kind != CreaseKind::Valley);
        Self {
            triangles: roof
                .mesh
                .indices
                .as_chunks()
                .0
                .iter()
                .map(|it| it.map(corner))
                .collect(),
            ridges: folds
                .map(|it| [it.from, it.to].map(|end| Vec3::from(end.map(|it| it as f32))))
                .collect(),
        }
    }

    /// `roof` rises by `slope`. The result rises by `slopes[0]` up to the height `knee`, and then by `slopes[1]`.
    pub fn mansard(roof: &Roof, slope: f32, slopes: [f32; 2], knee: f32) -> Self {
        let (whole, fold) = (Self::hipped(roof), knee / slopes[0] * slope);
        let mut cover = Self::default();
        for (upper, sign) in [(0, -1.0), (1, 1.0)] {
            let mut part = whole.clone();
            part.clip(|_| true, |it| sign * (it.y - fold));
            let bend = |it: &mut Vec3| it.y = knee + (it.y - fold) / slope * slopes[upper];
            part.triangles
                .as_flattened_mut()
                .iter_mut()
                .chain(part.ridges.as_flattened_mut())
                .for_each(bend);
            let sides = part
                .triangles
                .iter()
                .flat_map(|[a, b, c]| [[*a, *b], [*b, *c], [*c, *a]]);
            cover.ridges.extend(
                sides.filter(|ends| upper == 1 && ends.iter().all(|it| it.y < knee + 1e-3)),
            );
            cover.triangles.extend(part.triangles);
            cover.ridges.extend(part.ridges);
        }
        cover
    }

    /// One plane over what `roof` covers, which gains `gradient` in height for each metre.
    pub fn shed(roof: &Roof, gradient: Vec2) -> Self {
        let mut triangles = Self::hipped(roof).triangles;
        let lowest = triangles
            .as_flattened()
            .iter()
            .map(|it| it.xz().dot(gradient))
            .fold(f32::MAX, f32::min);
        triangles
            .as_flattened_mut()
            .iter_mut()
            .for_each(|it| it.y = it.xz().dot(gradient) - lowest);
        Self {
            triangles,
            ridges: Vec::new(),
        }
    }

    /// Of the triangles and ridges that have a corner for which `applies` holds, keeps the part where
    /// `side`, which is linear, is not negative.
    pub(crate) fn clip(&mut self, applies: impl Fn(Vec3) -> bool, side: impl Fn(Vec3) -> f32) {
        let kept = |corners: &[Vec3]| match corners.iter().any(|it| applies(*it)) {
            true => worldloom_mesh::clipped(corners, &side),
            false => corners.to_vec(),
        };
        let fan = |it: Vec<Vec3>| (2..it.len()).map(move |last| [it[0], it[last - 1], it[last]]);
        let has_area = |[a, b, c]: &[Vec3; 3]| (b - a).cross(c - a).length() > 1e-5;
        self.triangles = self
            .triangles
            .iter()
            .flat_map(|it| fan(kept(it)))
            .filter(has_area)
            .collect();
        let shortened = |ends: &[Vec3; 2]| {
            let left = kept(ends);
            Some([
                *left.first()?,
                *left.iter().find(|it| it.distance(left[0]) > 1e-3)?,
            ])
        };
        self.ridges = self.ridges.iter().filter_map(shortened).collect();
    }

    #[must_use]
    pub fn raised(mut self, by: f32) -> Self {
        let corners = self
            .triangles
            .as_flattened_mut()
            .iter_mut()
            .chain(self.ridges.as_flattened_mut());
        corners.for_each(|it| *it += Vec3::Y * by);
        self
    }

    pub(crate) fn area(&self) -> f32 {
        self.triangles
            .iter()
            .map(|[a, b, c]| (b - a).xz().perp_dot((c - a).xz()))
            .sum::<f32>()
            / 2.0
    }

    pub fn height_at(&self, point: Vec2) -> Option<f32> {
        self.triangles.iter().find_map(|corners| {
            let [a, b, c] = corners.map(|it| it.xz() - point);
            let weights = Vec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
            let whole = weights.element_sum();
            (whole > 1e-6 && weights.min_element() >= -1e-5)
                .then(|| weights.dot(corners.map(|it| it.y).into()) / whole)
        })
    }

    /// Its straight pieces over a line, in order from the first end.
    pub fn profile(&self, [from, to]: [Vec2; 2]) -> Vec<[Vec3; 2]> {
        let (way, length) = (to - from).normalize_and_length();
        let along = |it: Vec3| (it.xz() - from).dot(way);
        let across = |it: Vec3| way.perp_dot(it.xz() - from);
        let piece = |[a, b, c]: &[Vec3; 3]| {
            let sides = [[a, b], [b, c], [c, a]]
                .into_iter()
                .filter(|[a, b]| (across(**a) > 0.0) != (across(**b) > 0.0));
            let mut ends = Vec::from_iter(
                sides.map(|[a, b]| a.lerp(*b, across(*a) / (across(*a) - across(*b)))),
            );
            ends.sort_by(|a, b| along(*a).total_cmp(&along(*b)));
            let [first, last] = <[Vec3; 2]>::try_from(ends).ok()?;
            let [start, end] = [along(first).max(0.0), along(last).min(length)];
            let at = |distance: f32| {
                first.lerp(
                    last,
                    (distance - along(first)) / (along(last) - along(first)),
                )
            };
            (end - start > 1e-4).then(|| [at(start), at(end)])
        };
        let mut pieces = Vec::from_iter(self.triangles.iter().filter_map(piece));
        pieces.sort_by(|a, b| along(a[0]).total_cmp(&along(b[0])));
        pieces.dedup_by(|next, kept| {
            let goes_on = kept[1].distance(next[0]) < 1e-2
                && (next[1] - kept[0])
                    .normalize()
                    .cross(kept[1] - kept[0])
                    .length()
                    < 1e-3;
            kept[1] = if goes_on { next[1] } else { kept[1] };
            goes_on
        });
        pieces
    }
}
