//! Thermal erosion: steep rock crumbles, and loose material slides until it can rest.

use crate::land::Land;

/// The part of a height difference that crosses a face in one step. Above 1/4 it would oscillate.
const MOBILITY: f32 = 0.2;

/// What crosses the face between each cell and its neighbour in +x, and in +z.
#[derive(Default)]
pub struct Slopes {
    across: [Vec<f32>; 2],
}

/// Loosens `rate` of the rock that stands above its lower neighbours more steeply than `talus`.
pub fn crumble(land: &mut Land, talus: f32, rate: f32) {
    let (side, count) = (land.side, land.height.len() - 2 * land.side);
    let [here, west, east, north, south] =
        [side, side - 1, side + 1, 0, 2 * side].map(|start| &land.height[start..][..count]);
    let scree = &mut land.scree[side..][..count];
    let stable_drop = talus * land.cell;
    for at in 0..count {
        let drop_x = (here[at] - west[at].min(east[at])).max(0.0);
        let drop_z = (here[at] - north[at].min(south[at])).max(0.0);
        let excess = (drop_x * drop_x + drop_z * drop_z).sqrt() - stable_drop;
        scree[at] = scree[at].max(excess * rate);
    }
}

impl Slopes {
    /// Moves the `loose` top of `height` downhill where it drops by more than `rest` in a cell.
    ///
    /// The flux is `-k max(0, 1 - rest / |∇h|) ∇h`. Testing the whole gradient, and not the drop
    /// to each neighbour, makes heaps round instead of square.
    pub fn slide(&mut self, side: usize, height: &mut [f32], loose: &mut [f32], rest: f32) {
        let first = side + 1;
        let count = height.len() - 2 * first;
        for (across, (ahead, aside)) in self.across.iter_mut().zip([(1, side), (side, 1)]) {
            across.resize(height.len(), 0.0);
            let next = first + ahead;
            let [here, there, left, right, next_left, next_right] = [
                first,
                next,
                first - aside,
                first + aside,
                next - aside,
                next + aside,
            ]
            .map(|start| &height[start..][..count]);
            let [loose_here, loose_there] = [first, next].map(|start| &loose[start..][..count]);
            let flux = &mut across[first..][..count];
            for at in 0..count {
                let drop = here[at] - there[at];
                let tilt = 0.25 * ((left[at] - right[at]) + (next_left[at] - next_right[at]));
                let steepness = (drop * drop + tilt * tilt + 1e-12).sqrt();
                let wanted = MOBILITY * drop * (1.0 - rest / steepness).max(0.0);
                // A cell may lose material through all four faces.
                flux[at] = wanted
                    .min(0.25 * loose_here[at])
                    .max(-0.25 * loose_there[at]);
            }
            // The edge is closed, since the rows wrap around there.
            for row in across.chunks_mut(side) {
                row[0] = 0.0;
                row[side - 1] = 0.0;
            }
        }
        let count = height.len() - side;
        let [along_x, along_z] = &self.across;
        let [west, east, north, south] = [
            &along_x[side - 1..],
            &along_x[side..],
            &along_z[..],
            &along_z[side..],
        ]
        .map(|faces| &faces[..count]);
        let (height, loose) = (&mut height[side..][..count], &mut loose[side..][..count]);
        for at in 0..count {
            let gain = (west[at] - east[at]) + (north[at] - south[at]);
            height[at] += gain;
            // Dust is rounded away before it can become subnormal, which is slow.
            let left = loose[at] + gain;
            loose[at] = if left > 1e-6 { left } else { 0.0 };
        }
    }
}
