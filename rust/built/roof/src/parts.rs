//! Reads the faces, creases and mesh off a finished surface.

use worldloom_mesh::MeshData;

use crate::surface::{Plane, Surface, Triangle};
use crate::{Crease, CreaseKind, Face};

/// Slopes whose directions differ by less than this many radians have no crease between them.
const FLAT_FOLD: f64 = 1e-3;
/// A crease that rises by less than this share of the slope is a ridge.
const LEVEL: f64 = 0.02;

pub fn faces(surface: &Surface) -> Vec<Face> {
    let mut borders = Vec::new();
    for triangle in surface.triangles() {
        for [a, b] in triangle.sides() {
            if plane_beside(surface, [b, a]) != Some(triangle.plane) {
                borders.push((triangle.plane, a, b));
            }
        }
    }
    borders.sort_unstable();
    let mut unused = vec![true; borders.len()];
    let mut faces = Vec::with_capacity(surface.planes.len());
    for &(plane, mut point, _) in &borders {
        let mut corners = Vec::new();
        loop {
            let first = borders.partition_point(|&border| border < (plane, point, 0));
            let leaves = |&index: &usize| (borders[index].0, borders[index].1) == (plane, point);
            let mut leaving = (first..borders.len()).take_while(leaves);
            let Some(index) = leaving.find(|&index| unused[index]) else {
                break;
            };
            unused[index] = false;
            corners.push(surface.points[point].position());
            point = borders[index].2;
        }
        if !corners.is_empty() {
            let plane = &surface.planes[plane];
            faces.push(Face {
                eave: plane.eave.map(|end| [end.x, 0.0, end.y]),
                corners,
                normal: normal(plane, surface.slope),
            });
        }
    }
    faces
}

pub fn creases(surface: &Surface) -> Vec<Crease> {
    let crease = |triangle: Triangle, [a, b]: [usize; 2]| {
        let other = plane_beside(surface, [b, a])?;
        let fold = surface.planes[triangle.plane].uphill - surface.planes[other].uphill;
        let (a, b) = (surface.points[a], surface.points[b]);
        let (from, to) = if a.height <= b.height { (a, b) } else { (b, a) };
        let kind = if (b.at - a.at).perp_dot(fold) > 0.0 {
            CreaseKind::Valley
        } else if to.height - from.height <= LEVEL * surface.slope * a.at.distance(b.at) {
            CreaseKind::Ridge
        } else {
            CreaseKind::Hip
        };
        let (from, to) = (from.position(), to.position());
        (fold.length() > FLAT_FOLD).then_some(Crease { from, to, kind })
    };
    let mut creases = Vec::new();
    for triangle in surface.triangles() {
        let sides = triangle.sides().into_iter().filter(|[a, b]| a < b);
        creases.extend(sides.filter_map(|side| crease(triangle, side)));
    }
    creases
}

pub fn mesh(surface: &Surface) -> MeshData {
    let mut triangles: Vec<_> = surface.triangles().collect();
    triangles.sort_by_key(|triangle| triangle.plane);
    let stretch = secant(surface.slope);
    let mut mesh = MeshData::default();
    // Each point's latest vertex, and the plane that it was made for.
    let mut vertices = vec![(usize::MAX, 0); surface.points.len()];
    for triangle in triangles {
        let plane = &surface.planes[triangle.plane];
        for corner in triangle.corners {
            if vertices[corner].0 != triangle.plane {
                vertices[corner] = (triangle.plane, mesh.next_index());
                let point = surface.points[corner];
                let along = (point.at - plane.eave[0]).perp_dot(plane.uphill);
                let uv = [along, plane.run(point.at) * stretch];
                let normal = normal(plane, surface.slope);
                mesh.positions.push(point.position().map(|x| x as f32));
                mesh.normals.push(normal.map(|x| x as f32));
                mesh.uvs.push(uv.map(|x| x as f32));
            }
            mesh.indices.push(vertices[corner].1);
        }
    }
    mesh
}

fn plane_beside(surface: &Surface, side: [usize; 2]) -> Option<usize> {
    surface.beside(side).map(|(_, triangle, _)| triangle.plane)
}

fn normal(plane: &Plane, slope: f64) -> [f64; 3] {
    let downhill = -plane.uphill * slope;
    [downhill.x, 1.0, downhill.y].map(|x| x / secant(slope))
}

fn secant(slope: f64) -> f64 {
    (1.0 + slope * slope).sqrt()
}
