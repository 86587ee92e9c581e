//! The layers of a chunk's maps that draw roads and the beds of water.
//!
//! They hold distances to edges rather than weights. Those interpolate straight across a texel, so
//! the shader finds edges far finer than the texels, on whatever level of detail is drawn.

use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::{Road, paved_covers, waters};

use super::maps::to_byte;
use crate::Terrain;
use crate::surface::Cells;
use crate::works::bed_distance;

/// Distances are kept up to this many texels on each side of an edge.
const RANGE: f32 = 4.0;

/// No layers if nothing is paved. The first has the distance inside each of the
/// [`pavings`](crate::works::pavings). The second has the distance across the road, how clear that
/// is of junctions, whether it runs along x, and whether it is wide enough for markings.
pub fn layers(
    terrain: &Terrain,
    cells: &Cells,
    cancel: &Cancel,
) -> Result<Vec<Vec<[u8; 4]>>, Cancelled> {
    let (places, spacing) = (cells.sites.places(), cells.sites.step as f64);
    let works = terrain.works_at(&cells.sites, spacing, cancel)?;
    let encode = |distance: f32| to_byte(0.5 + distance / (2.0 * RANGE * spacing as f32));
    let mut layers = vec![vec![[0; 4]; cells.heights.len()]; 2];
    for (cell, cover) in paved_covers(&works, places, spacing) {
        layers[0][cell][..3].copy_from_slice(&cover.pavings.map(|out| encode(-out)));
        layers[1][cell] = cover.lane.map_or([0; 4], |lane| {
            let flags = [lane.runs_along_x, lane.width >= Road::LEAST_MARKED_WIDTH];
            let [axis, marked] = flags.map(|flag| 255 * u8::from(flag));
            [
                encode(lane.across),
                to_byte(lane.clear_for / 2.0),
                axis,
                marked,
            ]
        });
    }
    for (cell, water) in waters(&works, places, spacing) {
        layers[0][cell][3] = encode(-bed_distance(water.depth(cells.heights[cell])));
    }
    if layers[0].as_flattened().iter().all(|inside| *inside < 96) {
        layers.clear();
    }
    Ok(layers)
}
