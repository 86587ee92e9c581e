//! Finds the lines between areas that tile a floor, though rounding has left them slightly apart.

use std::collections::BTreeMap;

use glam::IVec2;
use rustc_hash::FxHashMap;

use crate::polygon::{self, Shape, edges};

/// Corners this near to each other, or to an edge, are put together. In millimetres.
const WELD: i32 = 20;

#[derive(Clone, Copy)]
pub struct Border {
    pub ends: [IVec2; 2],
    /// The areas on its `perp()` side, and on the other.
    pub sides: [Option<usize>; 2],
}

impl Border {
    pub fn reversed(self) -> Self {
        Self {
            ends: [self.ends[1], self.ends[0]],
            sides: [self.sides[1], self.sides[0]],
        }
    }

    pub fn length(&self) -> f64 {
        (self.ends[1] - self.ends[0]).as_dvec2().length()
    }
}

/// Other corners move to the `fixed` ones.
pub fn between(areas: &[Shape], fixed: impl Iterator<Item = IVec2>) -> Vec<Border> {
    let mut buckets = FxHashMap::<IVec2, Vec<IVec2>>::default();
    let mut weld = |point: IVec2| {
        let home = point.div_euclid(IVec2::splat(WELD));
        let around =
            (0..9).filter_map(|it| buckets.get(&(home + IVec2::new(it % 3 - 1, it / 3 - 1))));
        let near = around
            .flatten()
            .find(|it| (*it - point).abs().max_element() <= WELD)
            .copied();
        near.unwrap_or_else(|| {
            buckets.entry(home).or_default().push(point);
            point
        })
    };
    fixed.for_each(|point| _ = weld(point));
    let rings = areas
        .iter()
        .enumerate()
        .flat_map(|(area, shape)| shape.iter().map(move |ring| (area, ring)));
    let rings = Vec::from_iter(
        rings.map(|(area, ring)| (area, Vec::from_iter(ring.iter().map(|it| weld(*it))))),
    );
    let mut corners = Vec::from_iter(rings.iter().flat_map(|it| &it.1).copied());
    corners.sort_by_key(IVec2::to_array);
    corners.dedup();

    let mut sides = BTreeMap::<[[i32; 2]; 2], [Vec<usize>; 2]>::new();
    for (area, [from, to]) in rings
        .iter()
        .flat_map(|(area, ring)| edges(ring).map(|it| (*area, it)))
    {
        let (line, way) = ([from, to].map(|it| it.as_dvec2()), (to - from).as_i64vec2());
        let along = |it: &IVec2| (*it - from).as_i64vec2().dot(way);
        let first = corners.partition_point(|it| it.x < from.x.min(to.x) - WELD);
        let near = corners[first..]
            .iter()
            .take_while(|it| it.x <= from.x.max(to.x) + WELD);
        let is_on = |it: &IVec2| {
            (1..along(&to)).contains(&along(it))
                && polygon::distance(it.as_dvec2(), line) < WELD.into()
        };
        let mut stops = Vec::from_iter(near.copied().filter(is_on).chain([from, to]));
        stops.sort_by_key(along);
        for [a, b] in stops
            .windows(2)
            .map(|it| [it[0].to_array(), it[1].to_array()])
            .filter(|[a, b]| a != b)
        {
            sides.entry([a.min(b), a.max(b)]).or_default()[usize::from(a > b)].push(area);
        }
    }
    // An area that welding has flattened is on both sides, and counts on neither.
    let border = |(ends, [left, right]): ([[i32; 2]; 2], [Vec<usize>; 2])| Border {
        ends: ends.map(IVec2::from),
        sides: [(&left, &right), (&right, &left)]
            .map(|(own, other)| own.iter().find(|it| !other.contains(it)).copied()),
    };
    sides
        .into_iter()
        .map(border)
        .filter(|it| it.sides != [None; 2])
        .collect()
}

/// Drops the borders within an area, and joins those that go straight on between the same two.
pub fn tidied(mut borders: Vec<Border>) -> Vec<Border> {
    borders.retain(|it| it.sides[0] != it.sides[1]);
    let mut arms = BTreeMap::<[i32; 2], Vec<usize>>::new();
    for (index, border) in borders.iter().enumerate() {
        border
            .ends
            .iter()
            .for_each(|it| arms.entry(it.to_array()).or_default().push(index));
    }
    let mut kept = Vec::from_iter(borders.into_iter().map(Some));
    for node in Vec::from_iter(arms.keys().copied()) {
        let [a, b] = arms[&node][..] else { continue };
        let [Some(into), Some(out)] = [a, b].map(|it| kept[it]) else {
            continue;
        };
        let into = if into.ends[1].to_array() == node {
            into
        } else {
            into.reversed()
        };
        let out = if out.ends[0].to_array() == node {
            out
        } else {
            out.reversed()
        };
        let ends = [into.ends[0], out.ends[1]];
        let is_straight =
            polygon::distance(into.ends[1].as_dvec2(), ends.map(|it| it.as_dvec2())) <= WELD.into();
        if into.sides == out.sides && is_straight && ends[0] != ends[1] {
            (kept[a], kept[b]) = (Some(Border { ends, ..into }), None);
            let far = arms.get_mut(&ends[1].to_array()).into_iter().flatten();
            far.filter(|it| **it == b).for_each(|it| *it = a);
        }
    }
    kept.into_iter().flatten().collect()
}
