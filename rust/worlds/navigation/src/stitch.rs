//! Makes neighbouring tiles share their border vertices exactly.
//!
//! Tiles are baked apart, so each cuts a shared border at its own places. The engine can join such
//! edges by nearness, but it compares every free edge with every other, and a town has tens of
//! thousands. Equal edges it joins through a hash map.

use glam::{Vec2, Vec3, Vec3Swizzles};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Square;
use crate::clip::{SLACK, clip};

/// Vertices farther above one another than this are on different floors.
const STOREY_GAP: f32 = 0.8;
/// Vertices lie on a grid this fine, so that the engine takes no two of them for one.
const GRID: f32 = 1.0 / 128.0;

/// One tile's walkable triangles.
#[derive(Clone, Debug, PartialEq)]
pub struct Patch {
    pub vertices: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
    square: Square,
    /// The vertices that lie on the border.
    rim: Vec<u32>,
}

impl Patch {
    /// Keeps the parts of convex `polygons` that are within `square`.
    pub fn new(square: Square, polygons: impl Iterator<Item = Vec<Vec3>>) -> Self {
        let mut patch = Self {
            vertices: Vec::new(),
            triangles: Vec::new(),
            square,
            rim: Vec::new(),
        };
        let mut known = FxHashMap::default();
        for polygon in polygons {
            let mut index_of = |corner: Vec3| {
                // Adding zero turns -0 into 0.
                let corner = (corner / GRID).round() * GRID + 0.0;
                let key = corner.to_array().map(f32::to_bits);
                *known.entry(key).or_insert_with(|| patch.add(corner))
            };
            let corners: Vec<u32> = clip(polygon, square)
                .into_iter()
                .map(&mut index_of)
                .collect();
            let fan = corners.get(1..).unwrap_or_default().windows(2);
            patch
                .triangles
                .extend(fan.map(|pair| [corners[0], pair[0], pair[1]]));
        }
        patch
    }

    /// Exact for whole metres, within 100 km.
    #[must_use]
    pub fn moved(&self, by: Vec2) -> Self {
        let vertices = self.vertices.iter().map(|it| it + by.extend(0.0).xzy());
        Self {
            vertices: vertices.collect(),
            square: self.square.moved(by),
            ..self.clone()
        }
    }

    /// A copy that meets `neighbours`, the up to eight tiles around it, once they are stitched too.
    #[must_use]
    pub fn stitched(&self, neighbours: &[&Self]) -> Self {
        let theirs: Vec<Vec3> = neighbours.iter().flat_map(|patch| patch.rim()).collect();
        let all: Vec<Vec3> = self.rim().chain(theirs.iter().copied()).collect();
        // Every tile that has a vertex at a place agrees on the least of them.
        let least_near = |point: &Vec3| {
            let namesakes = all.iter().filter(|other| is_same_place(*point, **other));
            Some(namesakes.copied().fold(*point, Vec3::min)).filter(|least| least != point)
        };
        // In a row of them, the ends may not be near each other.
        let agreed = |point: Vec3| {
            std::iter::successors(Some(point), least_near)
                .last()
                .unwrap_or(point)
        };
        let mut patch = self.clone();
        for &index in &self.rim {
            patch.vertices[index as usize] = agreed(self.vertices[index as usize]);
        }
        patch.triangles.retain(|triangle| {
            let [a, b, c] = triangle.map(|index| patch.vertices[index as usize]);
            a != b && b != c && c != a
        });
        for (axis, line) in self.square.borders() {
            let on_line = theirs.iter().filter(|point| point[axis] == line);
            let cuts: Vec<Vec3> = on_line.map(|point| agreed(*point)).collect();
            patch.cut_edges(axis, line, &cuts);
        }
        patch.drop_overlaps();
        patch
    }

    /// Recast lays some slivers over other triangles, and the engine warns of an edge that three
    /// share. The larger triangles stay.
    fn drop_overlaps(&mut self) {
        let corners = |triangle: &[u32; 3]| triangle.map(|index| self.vertices[index as usize]);
        let area = |triangle: &[u32; 3]| {
            let [a, b, c] = corners(triangle).map(Vec3::xz);
            (b - a).perp_dot(c - a)
        };
        self.triangles.sort_by(|a, b| area(b).total_cmp(&area(a)));
        let mut taken = FxHashSet::default();
        self.triangles.retain(|triangle| {
            let [a, b, c] = corners(triangle).map(|at| at.to_array().map(f32::to_bits));
            let edges = [[a, b], [b, c], [c, a]];
            let is_free = !edges.iter().any(|edge| taken.contains(edge));
            taken.extend(edges.into_iter().filter(|_| is_free));
            is_free
        });
    }

    fn add(&mut self, vertex: Vec3) -> u32 {
        let index = self.vertices.len() as u32;
        let is_on_rim = self
            .square
            .borders()
            .iter()
            .any(|&(axis, line)| vertex[axis] == line);
        self.rim.extend(is_on_rim.then_some(index));
        self.vertices.push(vertex);
        index
    }

    fn rim(&self) -> impl Iterator<Item = Vec3> {
        self.rim.iter().map(|&index| self.vertices[index as usize])
    }

    /// Splits each triangle with an edge on a border, at the `cuts` that lie within that edge.
    fn cut_edges(&mut self, axis: usize, line: f32, cuts: &[Vec3]) {
        let mut index = 0;
        while let Some(&[a, b, c]) = self.triangles.get(index) {
            let split = [[a, b, c], [b, c, a], [c, a, b]]
                .into_iter()
                .find_map(|turned| {
                    let [from, to] = [0, 1].map(|end| self.vertices[turned[end] as usize]);
                    let is_border = from[axis] == line && to[axis] == line;
                    let cuts = cuts.iter().take_while(|_| is_border);
                    Some((
                        turned,
                        cuts.copied()
                            .find(|cut| is_within(*cut, from, to, 2 - axis))?,
                    ))
                });
            let Some(([from, to, apex], cut)) = split else {
                index += 1;
                continue;
            };
            let middle = self.vertices.len() as u32;
            self.vertices.push(cut);
            self.triangles[index] = [from, middle, apex];
            self.triangles.push([middle, to, apex]);
        }
    }
}

fn is_same_place(a: Vec3, b: Vec3) -> bool {
    a.xz().abs_diff_eq(b.xz(), SLACK) && (a.y - b.y).abs() < STOREY_GAP
}

fn is_within(point: Vec3, from: Vec3, to: Vec3, along: usize) -> bool {
    let (low, high) = (from[along].min(to[along]), from[along].max(to[along]));
    let share = (point[along] - from[along]) / (to[along] - from[along]);
    (low + SLACK..high - SLACK).contains(&point[along])
        && (from.lerp(to, share).y - point.y).abs() < STOREY_GAP
}
