//! The ground, as settlements ask about it.

use glam::DVec2;
use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::Ground;
use worldloom_settlement::{Land, Spot, square_of_points};

/// With the names of its biomes.
pub(super) struct Surveyed<'a>(pub &'a dyn Ground, pub &'a [String]);

impl Land for Surveyed<'_> {
    fn biome(&self, point: DVec2) -> Option<&str> {
        Some(self.1.get(self.0.biome(point)?)?)
    }

    fn at_points(&self, points: &[[i64; 2]], cancel: &Cancel) -> Result<Vec<Spot>, Cancelled> {
        let points = positions(points);
        self.spots(&points, self.0.heights(&points, cancel)?, cancel)
    }

    fn on_square(
        &self,
        origin: [i64; 2],
        step: i64,
        side: usize,
        cancel: &Cancel,
    ) -> Result<Vec<Spot>, Cancelled> {
        let detail = if step > 4 { step } else { 1 };
        let heights = self.0.grid(origin, [side; 2], step, detail, cancel)?;
        self.spots(
            &positions(&square_of_points(origin, step, side)),
            heights,
            cancel,
        )
    }
}

impl Surveyed<'_> {
    fn spots(
        &self,
        points: &[DVec2],
        heights: Vec<f32>,
        cancel: &Cancel,
    ) -> Result<Vec<Spot>, Cancelled> {
        let spot = |(level, height): (Option<f32>, f32)| Spot {
            height,
            water_depth: level.map_or(0.0, |level| (level - height).max(0.0)),
        };
        Ok(self
            .0
            .water_levels(points, cancel)?
            .into_iter()
            .zip(heights)
            .map(spot)
            .collect())
    }
}

fn positions(points: &[[i64; 2]]) -> Vec<DVec2> {
    Vec::from_iter(
        points
            .iter()
            .map(|point| DVec2::from(point.map(|part| part as f64))),
    )
}
