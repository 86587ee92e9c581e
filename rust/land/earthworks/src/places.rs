//! The points at which a batch of answers is wanted.

use glam::{DVec2, dvec2};

use crate::index::Index;
use worldloom_core::Area;

/// Points in a row that lie this near the first of them, in metres, share one search.
const HUDDLE: f64 = 24.0;

/// A grid or a list of points. An answer never depends on which, or on the other points.
#[derive(Clone, Copy, Debug)]
pub struct Places<'a> {
    pub xs: &'a [f64],
    pub zs: &'a [f64],
    /// Whether every x goes with every z (x fastest, both ascending), or only with its own.
    pub is_grid: bool,
}

impl Places<'_> {
    pub fn area(self) -> Area {
        let range = |axis: &[f64]| {
            let widen = |(low, high): (f64, f64), &part: &f64| (low.min(part), high.max(part));
            axis.iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen)
        };
        let (x, z) = (range(self.xs), range(self.zs));
        Area::new(dvec2(x.0, z.0), dvec2(x.1, z.1))
    }

    /// Calls `add` for each place and each piece whose box comes within `margin` of it, in no fixed
    /// order. Returns the sums of the places that have any.
    pub(crate) fn gather<'a, T: 'a, Sum: Default>(
        self,
        indices: impl Iterator<Item = &'a Index<T>>,
        margin: f64,
        add: impl FnMut(&mut Sum, usize, DVec2, &'a T),
    ) -> Vec<(usize, Sum)> {
        self.gather_some(indices, margin, |_| true, add)
    }

    /// As [`gather`](Self::gather), for only some of the pieces.
    pub(crate) fn gather_some<'a, T: 'a, Sum: Default>(
        self,
        indices: impl Iterator<Item = &'a Index<T>>,
        margin: f64,
        is_wanted: impl Fn(&T) -> bool,
        mut add: impl FnMut(&mut Sum, usize, DVec2, &'a T),
    ) -> Vec<(usize, Sum)> {
        let area = self.area().grown(margin);
        let count = self.xs.len() * if self.is_grid { self.zs.len() } else { 1 };
        let mut sums: Vec<(usize, Sum)> = Vec::new();
        // For each place, one more than its position in `sums`.
        let mut slots = Vec::new();
        for index in indices.filter(|index| index.overlaps(area)) {
            slots.resize(count, 0u32);
            let near = |area| index.near(area).filter(|(_, piece)| is_wanted(piece));
            let mut visit = |place: usize, point, piece| {
                if slots[place] == 0 {
                    sums.push((place, Sum::default()));
                    slots[place] = sums.len() as u32;
                }
                add(&mut sums[slots[place] as usize - 1].1, place, point, piece);
            };
            if !self.is_grid {
                let point = |place: usize| dvec2(self.xs[place], self.zs[place]);
                let mut first = 0;
                while first < count {
                    let is_apart =
                        |place: &usize| (point(*place) - point(first)).abs().max_element() > HUDDLE;
                    let huddle = first..(first + 1..count).find(is_apart).unwrap_or(count);
                    let around = Area::around(huddle.clone().map(point)).grown(margin);
                    for (bounds, piece) in near(around) {
                        for (place, point) in huddle.clone().map(|place| (place, point(place))) {
                            if bounds.overlaps(Area::new(point, point).grown(margin)) {
                                visit(place, point, piece);
                            }
                        }
                    }
                    first = huddle.end;
                }
                continue;
            }
            for (bounds, piece) in near(area) {
                let within = |axis: &[f64], i: usize| {
                    axis.partition_point(|part| part + margin < bounds.min[i])
                        ..axis.partition_point(|part| part - margin <= bounds.max[i])
                };
                let columns = within(self.xs, 0);
                for row in within(self.zs, 1) {
                    for column in columns.clone() {
                        let point = dvec2(self.xs[column], self.zs[row]);
                        visit(row * self.xs.len() + column, point, piece);
                    }
                }
            }
        }
        sums
    }
}
