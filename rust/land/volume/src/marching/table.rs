//! The triangles in a cell, for each way that its corners can be solid.
//!
//! Corner `y + 2x + 4z` is at (x, y, z). The table is traced from one rule for a face, so two cells
//! always agree on the face between them, and a cap that follows that rule fits them too.

use std::sync::LazyLock;

/// The corners of each face, anticlockwise from outside: the least and the greatest x, then z, then y.
pub const FACES: [[u8; 4]; 6] = [
    [0, 4, 5, 1],
    [2, 3, 7, 6],
    [0, 1, 3, 2],
    [4, 6, 7, 5],
    [0, 2, 6, 4],
    [1, 5, 7, 3],
];

/// The corner with the lesser number, and the bit that leads to the other.
pub type Edge = [u8; 2];

#[derive(Clone, Copy, Default)]
pub struct Case {
    edges: [Edge; 12],
    /// Indices into `edges`, clockwise from the air.
    corners: [u8; 15],
    counts: [u8; 2],
}

pub static CASES: LazyLock<[Case; 256]> =
    LazyLock::new(|| std::array::from_fn(|case| trace(case as u8)));

impl Case {
    pub fn edges(&self) -> &[Edge] {
        &self.edges[..self.counts[0].into()]
    }

    pub fn corners(&self) -> &[u8] {
        &self.corners[..self.counts[1].into()]
    }
}

pub fn edge(a: u8, b: u8) -> Edge {
    [a.min(b), a ^ b]
}

/// Each run of solid corners round a face, with the corner of air before it and the one after.
/// Solid corners that only face each other across a diagonal are not joined.
pub fn runs(face: [u8; 4], case: u8) -> impl Iterator<Item = Vec<u8>> {
    let is_solid = move |index: usize| case >> face[index % 4] & 1 == 1;
    let starts = (0..4).filter(move |index| !is_solid(*index) && is_solid(index + 1));
    starts.map(move |start| {
        let length = (start + 1..).take_while(|index| is_solid(*index)).count();
        (start..start + length + 2)
            .map(|index| face[index % 4])
            .collect()
    })
}

fn trace(case: u8) -> Case {
    let link = |run: Vec<u8>| {
        (
            edge(run[run.len() - 2], run[run.len() - 1]),
            edge(run[0], run[1]),
        )
    };
    let mut links = Vec::from_iter(
        FACES
            .into_iter()
            .flat_map(|face| runs(face, case))
            .map(link),
    );
    let (mut edges, mut corners) = (Vec::new(), Vec::new());
    while let Some((first, mut next)) = links.pop() {
        let mut ring = vec![first];
        while let Some(at) = links.iter().position(|link| link.0 == next) {
            ring.push(next);
            next = links.swap_remove(at).1;
        }
        // A diagonal that lay in a face could also be one of the next cell's.
        let in_faces = |apex: &usize| {
            let across = (2..ring.len() - 1).map(|by| ring[(apex + by) % ring.len()]);
            across
                .filter(|other| share_a_face(ring[*apex], *other))
                .count()
        };
        let apex = (0..ring.len()).min_by_key(in_faces).unwrap_or(0);
        ring.rotate_left(apex);
        let base = edges.len() as u8;
        corners.extend((2..ring.len() as u8).flat_map(|last| [base, base + last - 1, base + last]));
        edges.append(&mut ring);
    }
    let mut traced = Case {
        counts: [edges.len() as u8, corners.len() as u8],
        ..Case::default()
    };
    traced.edges[..edges.len()].copy_from_slice(&edges);
    traced.corners[..corners.len()].copy_from_slice(&corners);
    traced
}

fn share_a_face(a: Edge, b: Edge) -> bool {
    let holds = |face: &[u8; 4], [corner, bit]: Edge| {
        face.contains(&corner) && face.contains(&(corner | bit))
    };
    FACES.iter().any(|face| holds(face, a) && holds(face, b))
}
