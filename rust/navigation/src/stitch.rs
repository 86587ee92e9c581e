//! Makes neighbouring tiles share their border vertices exactly.
//!
//! Tiles are baked apart, so each cuts a shared border at its own places. The engine can join such
//! edges by nearness, but it compares every free edge with every other, and a town has tens of
//! thousands. Equal edges it joins through a hash map.

use glam::{Vec3, Vec3Swizzles};

use crate::Square;

/// Vertices nearer than this to a border, or along it to each other, are in one place.
const SLACK: f32 = 0.02;
/// Vertices farther above one another than this are on different floors.
const STOREY_GAP: f32 = 0.45;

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
    /// Takes convex polygons of indices into `vertices`.
    pub fn new(square: Square, mut vertices: Vec<Vec3>, polygons: &[Vec<u32>]) -> Self {
        let mut rim = Vec::new();
        for (index, vertex) in (0..).zip(&mut vertices) {
            let mut is_on_rim = false;
            for (axis, line) in borders(square) {
                if (vertex[axis] - line).abs() < SLACK {
                    (vertex[axis], is_on_rim) = (line, true);
                }
            }
            rim.extend(is_on_rim.then_some(index));
        }
        let mut triangles = Vec::new();
        for polygon in polygons.iter().filter(|polygon| polygon.len() >= 3) {
            let fan = polygon[1..].windows(2);
            triangles.extend(fan.map(|pair| [polygon[0], pair[0], pair[1]]));
        }
        Self {
            vertices,
            triangles,
            square,
            rim,
        }
    }

    /// A copy that meets `neighbours`, the up to eight tiles around it, once they are stitched too.
    #[must_use]
    pub fn stitched(&self, neighbours: &[&Self]) -> Self {
        let theirs: Vec<Vec3> = neighbours.iter().flat_map(|patch| patch.rim()).collect();
        let all: Vec<Vec3> = self.rim().chain(theirs.iter().copied()).collect();
        // Every tile that has a vertex at a place agrees on the least of them.
        let agreed = |point: Vec3| {
            let namesakes = all
                .iter()
                .copied()
                .filter(|other| is_same_place(point, *other));
            namesakes.fold(point, Vec3::min)
        };
        let mut patch = self.clone();
        for &index in &self.rim {
            patch.vertices[index as usize] = agreed(self.vertices[index as usize]);
        }
        for (axis, line) in borders(self.square) {
            let on_line = theirs.iter().filter(|point| point[axis] == line);
            let cuts: Vec<Vec3> = on_line.map(|point| agreed(*point)).collect();
            patch.cut_edges(axis, line, &cuts);
        }
        patch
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

/// The axis of a `Vec3` that each side lies across, and where.
fn borders(Square { min, max }: Square) -> [(usize, f32); 4] {
    [(0, min.x), (0, max.x), (2, min.y), (2, max.y)]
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
