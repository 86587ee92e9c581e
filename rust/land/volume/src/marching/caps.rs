//! Closes the solid where it meets the side of a chunk.
//!
//! Two chunks that are each closed leave no gap between them, however much their levels of detail differ.

use super::table::{FACES, edge, runs};
use super::{Maker, Marcher, Mark, Surface, corner_of};

/// A wall of whole cells reaches this far over the cells beside it, in steps, since it does not
/// share all their vertices.
const OVERLAP: f32 = 0.01;

impl Marcher<'_> {
    /// The sides are the least and the greatest x, and then z.
    pub fn cap(&self, side: usize, surface: &mut Surface) {
        let (face, padding) = (FACES[side], self.padding);
        let (across, along) = if side < 2 { (0, 2) } else { (2, 0) };
        let cells = |axis: usize| padding..self.counts[axis] - 1 - padding;
        let mut normal = [0.0; 3];
        normal[across] = if side.is_multiple_of(2) { -1.0 } else { 1.0 };
        for strip in cells(along) {
            let mut cell = [0; 3];
            (cell[across], cell[along]) = ([padding, cells(across).end - 1][side % 2], strip);
            let at = |y: usize| [cell[0], y, cell[2]];
            let is_whole = |y: &usize| {
                face.iter()
                    .all(|corner| self.case(at(*y)) >> corner & 1 == 1)
            };
            let mut y = padding;
            while y < cells(1).end {
                let length = (y..cells(1).end).take_while(is_whole).count();
                if length > 0 {
                    let ring = face.map(|corner| {
                        let mut offset =
                            corner_of([0; 3], corner).map(|it| (2.0 * it as f32 - 1.0) * OVERLAP);
                        offset[across] = 0.0;
                        let place =
                            corner_of(at(y + usize::from(corner & 1) * (length - 1)), corner);
                        self.add_inner_vertex(place, offset, normal, surface)
                    });
                    add_fan(&ring, surface);
                }
                for run in runs(face, self.case(at(y))) {
                    let last = run.len() - 1;
                    let vertex = |index: usize| match index {
                        0 => self.add_rim_vertex(at(y), run[0], run[1], surface),
                        _ if index == last => {
                            self.add_rim_vertex(at(y), run[last - 1], run[last], surface)
                        }
                        _ => self.add_inner_vertex(
                            corner_of(at(y), run[index]),
                            [0.0; 3],
                            normal,
                            surface,
                        ),
                    };
                    let ring = Vec::from_iter((0..=last).map(vertex));
                    add_fan(&ring, surface);
                }
                y += length.max(1);
            }
        }
    }

    fn add_rim_vertex(&self, cell: [usize; 3], a: u8, b: u8, surface: &mut Surface) -> u32 {
        self.add_vertex(corner_of(cell, a.min(b)), edge(a, b), surface)
    }

    fn add_inner_vertex(
        &self,
        at: [usize; 3],
        offset: [f32; 3],
        normal: [f32; 3],
        surface: &mut Surface,
    ) -> u32 {
        let (position, column) = (self.position(at, offset), at[2] * self.counts[0] + at[0]);
        let index = column * self.counts[1] + at[1];
        let (tag, is_added) = (self.samples.tags[index], self.samples.low[index] > 0.0);
        let mark = Mark {
            maker: Maker::Carved,
            tag: if is_added { tag } else { tag.native() },
            depth: self.samples.heights[column] - position[1],
            flatness: 1.0,
        };
        surface.push(position, normal, mark)
    }
}

/// `ring` runs anticlockwise.
fn add_fan(ring: &[u32], surface: &mut Surface) {
    let triangles = ring[1..]
        .windows(2)
        .flat_map(|pair| [ring[0], pair[1], pair[0]]);
    surface.indices.extend(triangles);
}
