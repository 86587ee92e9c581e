//! Made-up lands: hills, with a winding river in a valley every so often, and lakes.

use worldloom_core::{Cancel, Cancelled};
use worldloom_noise::Seed;
use worldloom_settlement::{Land, Spot};

const RIVER_SPACING: f64 = 1700.0;

pub struct Hills {
    pub seed: Seed,
    /// About the height of the hills.
    pub relief: f64,
}

impl Hills {
    pub fn at(&self, x: f64, z: f64) -> Spot {
        let wind = 500.0 * self.noise(1, 0.0, z / 900.0) + 70.0 * self.noise(2, 0.0, z / 170.0);
        let from_river = ((x + wind).rem_euclid(RIVER_SPACING) - RIVER_SPACING / 2.0).abs();
        let hills = 0.3
            + self.noise(3, x / 900.0, z / 900.0)
            + 0.35 * self.noise(4, x / 310.0, z / 310.0)
            + 0.03 * self.noise(5, x / 60.0, z / 60.0);
        let inland = (from_river / 450.0).min(1.0);
        let bed = (from_river / 4.0 - 2.0).min(1.2);
        let height = bed + self.relief * hills * inland * inland * (3.0 - 2.0 * inland);
        Spot {
            height: height as f32,
            water_depth: -height.min(0.0) as f32,
        }
    }

    /// From -0.5 to 0.5.
    fn noise(&self, layer: i64, x: f64, z: f64) -> f64 {
        let [u, v] = [x, z]
            .map(|part| part - part.floor())
            .map(|t| t * t * (3.0 - 2.0 * t));
        let seed = self.seed.with(layer);
        let [a, b, c, d] = [[0, 0], [1, 0], [0, 1], [1, 1]]
            .map(|[i, j]| f64::from(seed.at(x.floor() as i64 + i, z.floor() as i64 + j).unit()));
        (a + (b - a) * u) * (1.0 - v) + (c + (d - c) * u) * v - 0.5
    }
}

impl Land for Hills {
    fn at_points(&self, points: &[[i64; 2]], cancel: &Cancel) -> Result<Vec<Spot>, Cancelled> {
        cancel.check()?;
        Ok(Vec::from_iter(
            points.iter().map(|&[x, z]| self.at(x as f64, z as f64)),
        ))
    }
}
