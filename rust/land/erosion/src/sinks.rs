//! What happens to sediment that reaches the bottom of a closed basin.

use crate::drainage::Drainage;
use crate::float::max;
use crate::land::Land;

/// Cells that will share one height: `volume / cells`.
#[derive(Clone, Copy)]
struct Floor {
    volume: f64,
    cells: f64,
}

/// Spreads the `load` at each sink as a level floor over the lowest cells of its basin.
pub fn fill_sinks(land: &mut Land, drainage: &Drainage, load: &[f32]) {
    if drainage.sinks.is_empty() {
        return;
    }
    let mut floor_of = vec![u32::MAX; land.height.len()];
    let mut floors = Vec::new();
    let mut covered = drainage.sinks.clone();
    for &sink in &drainage.sinks {
        let at = sink as usize;
        floor_of[at] = floors.len() as u32;
        floors.push(Floor {
            volume: f64::from(land.height[at]) + f64::from(load[at]),
            cells: 1.0,
        });
    }
    // A basin's links run from its bottom up.
    for link in &drainage.links {
        let (at, index) = (link.from as usize, floor_of[link.to[0] as usize]);
        if let Some(floor) = floors.get_mut(index as usize)
            && f64::from(land.height[at]) * floor.cells < floor.volume
        {
            floor.volume += f64::from(land.height[at]);
            floor.cells += 1.0;
            floor_of[at] = index;
            covered.push(link.from);
        }
    }
    for at in covered.into_iter().map(|at| at as usize) {
        let floor = floors[floor_of[at] as usize];
        let level = (floor.volume / floor.cells) as f32;
        land.alluvium[at] = max(land.alluvium[at] + (level - land.height[at]), 0.0);
        land.height[at] = level;
    }
}
