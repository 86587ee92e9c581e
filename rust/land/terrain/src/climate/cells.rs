//! Biomes in cells with straight sides: a Voronoi diagram of one point in each square.

use rustc_hash::FxHashMap;
use worldloom_noise::Seed;

use crate::math::floor;
use crate::sites::Sites;

/// The side of the square, in the middle of its own, that a point lies in. No point beyond the 5 × 5
/// squares around a site is then within the widest blend of the nearest.
const SPREAD: f64 = 0.7;
const AROUND: usize = 25;

pub struct BiomeCells {
    size: f64,
    seed: Seed,
}

impl BiomeCells {
    pub fn new(size: f32, seed: Seed) -> Self {
        Self {
            size: size.into(),
            seed,
        }
    }

    /// For each biome, the distance in cells from each site to its nearest point. A point belongs to
    /// the biome that `misfits` gives the least for.
    pub fn distances(
        &self,
        sites: &Sites,
        misfits: impl FnOnce(&Sites) -> Vec<Vec<f32>>,
    ) -> Vec<Vec<f32>> {
        let (mut points, mut first_points) = (Vec::new(), FxHashMap::default());
        let places = sites.map(|x, z| {
            let place = [x / self.size, z / self.size];
            let first = first_points
                .entry(place.map(floor))
                .or_insert_with_key(|[x, z]| {
                    points.extend(
                        (0..AROUND as i64).map(|it| self.point([x + it % 5 - 2, z + it / 5 - 2])),
                    );
                    points.len() - AROUND
                });
            (place, *first)
        });
        let axis = |index: usize| {
            points
                .iter()
                .map(|point| point[index] * self.size)
                .collect()
        };
        let misfits = misfits(&Sites::points(axis(0), axis(1)));
        let best = |point: usize| {
            (0..misfits.len()).min_by(|&a, &b| misfits[a][point].total_cmp(&misfits[b][point]))
        };
        let biomes = Vec::from_iter((0..points.len()).map(|point| best(point).unwrap_or(0)));
        let mut squares = vec![vec![f32::MAX; places.len()]; misfits.len()];
        for (site, ([x, z], first)) in places.into_iter().enumerate() {
            for (point, &biome) in points[first..][..AROUND].iter().zip(&biomes[first..]) {
                let [dx, dz] = [point[0] - x, point[1] - z];
                squares[biome][site] = squares[biome][site].min((dx * dx + dz * dz) as f32);
            }
        }
        squares
            .iter_mut()
            .flatten()
            .for_each(|square| *square = square.sqrt());
        squares
    }

    fn point(&self, cell: [i64; 2]) -> [f64; 2] {
        let seed = self.seed.at(cell[0], cell[1]);
        [0, 1].map(|axis| {
            cell[axis] as f64 + 0.5 + 0.5 * SPREAD * f64::from(seed.with(axis as i64).signed())
        })
    }
}
