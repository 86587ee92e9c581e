//! What is drawn: the fill, the strip along the surface, and the finish flag.

use glam::{DVec2, dvec2};
use worldloom_mesh::MeshData;

use crate::Track;
use crate::settings::Looks;

/// The depth at which the fill is at its darkest.
const SHADING_DEPTH: f64 = 420.0;
/// The fill begins this far down, so that its hard outline is hidden by the edge's soft one.
const TUCK: f64 = 1.0;

/// The looks, and the sizes in pixels of their textures.
#[derive(Clone)]
pub struct Style {
    pub looks: Looks,
    pub fill_size: DVec2,
    pub edge_size: DVec2,
}

/// The meshes of one chunk, from its origin.
pub struct Meshes {
    pub fill: MeshData,
    pub edge: Option<MeshData>,
}

pub fn build(track: &Track, chunk: i64, style: &Style) -> Meshes {
    let [from, to] = track.layout().span(chunk);
    let spline = track.spline(from, to);
    let mut outline = spline.outline(from);
    outline.retain(|point| point.x <= to - from);
    let normal = |point: &DVec2| dvec2(-spline.at(from + point.x).1, -1.0).normalize();
    Meshes {
        fill: fill(&outline, from, track.floor(style.looks.depth), style),
        edge: (style.looks.edge_width > 0.0)
            .then(|| edge(&outline, outline.iter().map(normal).collect(), style)),
    }
}

/// A chequered flag on a pole that stands at the origin.
pub fn finish_flag() -> MeshData {
    let mut mesh = MeshData::default();
    let mut add = |corners: [DVec2; 4], grey: f32| {
        let first = mesh.next_index();
        mesh.positions.extend(corners.map(position));
        mesh.colors.extend([[grey, grey, grey, 1.0]; 4]);
        mesh.push_quad([0, 1, 2, 3].map(|corner| first + corner));
    };
    let square = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(DVec2::from);
    for (column, row) in (0..6).flat_map(|column| (0..4).map(move |row| (column, row))) {
        let waving = |corner: DVec2| {
            let cell = corner + dvec2(column.into(), row.into());
            cell * 18.0 + dvec2(3.0, 5.0 * libm::sin(cell.x * 1.1) - 232.0)
        };
        add(
            square.map(waving),
            [0.97, 0.12][(column + row) as usize % 2],
        );
    }
    for (left, grey) in [(-4.0, 0.85), (0.0, 0.62)] {
        let pole = square.map(|corner| corner * dvec2(4.0, 256.0) + dvec2(left, -240.0));
        add(pole, grey);
    }
    mesh
}

fn fill(outline: &[DVec2], origin: f64, floor: f64, style: &Style) -> MeshData {
    let tile = style.fill_size * f64::from(style.looks.fill_scale);
    // Whole tiles are dropped, since 32-bit coordinates would blur far from the start.
    let shift = dvec2(origin.rem_euclid(tile.x), 0.0);
    let tuck = if style.looks.edge_width > 0.0 {
        TUCK
    } else {
        0.0
    };
    let dark = 1.0 - style.looks.fill_shading;
    let mut mesh = MeshData::default();
    for (depth, grey) in [(tuck, 1.0), (SHADING_DEPTH, dark), (f64::INFINITY, dark)] {
        for surface in outline {
            let point = dvec2(surface.x, (surface.y + depth).min(floor));
            mesh.positions.push(position(point));
            mesh.uvs.push(((point + shift) / tile).as_vec2().to_array());
            mesh.colors.push([grey, grey, grey, 1.0]);
        }
    }
    mesh.push_grid(0, outline.len() as u32, 3);
    mesh
}

fn edge(outline: &[DVec2], normals: Vec<DVec2>, style: &Style) -> MeshData {
    let width = f64::from(style.looks.edge_width);
    let mut lengths = vec![0.0];
    for pair in outline.windows(2) {
        lengths.push(lengths[lengths.len() - 1] + pair[0].distance(pair[1]));
    }
    // A whole number of repeats joins up with the next chunk without knowing anything of it.
    let length = lengths[lengths.len() - 1];
    let repeats = (length * style.edge_size.y / (width * style.edge_size.x))
        .round()
        .max(1.0);
    // Half a pixel in, or the texture's bottom row would bleed into its top one.
    let inset = 0.5 / style.edge_size.y;
    let overhang = f64::from(style.looks.edge_overhang);
    let mut mesh = MeshData::default();
    // The middle row keeps the surface in place where a bend makes the quads into wedges.
    for down in [0.0, overhang, 1.0] {
        for ((point, normal), along) in outline.iter().zip(&normals).zip(&lengths) {
            let offset = normal * width * (overhang - down);
            mesh.positions.push(position(point + offset));
            let uv = dvec2(along / length * repeats, down.max(inset).min(1.0 - inset));
            mesh.uvs.push(uv.as_vec2().to_array());
        }
    }
    mesh.push_grid(0, outline.len() as u32, 3);
    mesh
}

fn position(point: DVec2) -> [f32; 3] {
    [point.x as f32, point.y as f32, 0.0]
}
