//! The land as settlements see it.

use glam::DVec2;
use worldloom_core::{Cancel, Cancelled};

/// The ground before any settlement has shaped it. A value may not depend on its batch.
pub trait Land: Sync {
    /// At each of `points`, in whole metres.
    fn at_points(&self, points: &[[i64; 2]], cancel: &Cancel) -> Result<Vec<Spot>, Cancelled>;

    /// The name of the biome at a point, if the land has biomes.
    fn biome(&self, _point: DVec2) -> Option<&str> {
        None
    }

    /// At each of [`square_of_points`]. Those far apart need not show the finest detail.
    fn on_square(
        &self,
        origin: [i64; 2],
        step: i64,
        side: usize,
        cancel: &Cancel,
    ) -> Result<Vec<Spot>, Cancelled> {
        self.at_points(&square_of_points(origin, step, side), cancel)
    }
}

/// `side` rows of `side` points, `step` apart.
pub fn square_of_points(origin: [i64; 2], step: i64, side: usize) -> Vec<[i64; 2]> {
    let axis = |start: i64| (0..side as i64).map(move |n| start + n * step);
    let rows = axis(origin[1]).map(|z| axis(origin[0]).map(move |x| [x, z]));
    rows.flatten().collect()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub height: f32,
    /// 0 on dry land.
    pub water_depth: f32,
}

impl Spot {
    pub fn is_wet(self) -> bool {
        self.water_depth > 0.0
    }

    /// The height of the water, or of the ground where it is dry.
    pub fn top(self) -> f32 {
        self.height + self.water_depth
    }
}

/// A square of samples.
pub(crate) struct Patch {
    origin: DVec2,
    step: f64,
    side: usize,
    pub spots: Vec<Spot>,
}

impl Patch {
    /// `side` samples along each axis.
    pub fn sample(
        land: &dyn Land,
        origin: [i64; 2],
        step: i64,
        side: usize,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        Ok(Self {
            origin: DVec2::from(origin.map(|part| part as f64)),
            step: step as f64,
            side,
            spots: land.on_square(origin, step, side, cancel)?,
        })
    }

    /// The height of the ground or the water, blended between samples.
    pub fn top(&self, point: DVec2) -> f64 {
        let last = DVec2::splat((self.side - 1) as f64);
        let place = ((point - self.origin) / self.step).clamp(DVec2::ZERO, last);
        let cell = place.floor().min(last - 1.0);
        let first = cell.y as usize * self.side + cell.x as usize;
        let [a, b, c, d] =
            [0, 1, self.side, self.side + 1].map(|n| f64::from(self.spots[first + n].top()));
        let part = place - cell;
        let (near, far) = (a + (b - a) * part.x, c + (d - c) * part.x);
        near + (far - near) * part.y
    }

    /// The samples in the square that reaches `reach` from `centre`.
    pub fn around(&self, centre: DVec2, reach: f64) -> impl Iterator<Item = (DVec2, Spot)> {
        let low = ((centre - reach - self.origin) / self.step)
            .ceil()
            .as_uvec2();
        let high = ((centre + reach - self.origin) / self.step + 1.0).as_uvec2();
        let high = high.min(glam::UVec2::splat(self.side as u32));
        (low.y..high.y).flat_map(move |row| {
            (low.x..high.x).map(move |column| {
                let place = self.origin + glam::uvec2(column, row).as_dvec2() * self.step;
                (
                    place,
                    self.spots[row as usize * self.side + column as usize],
                )
            })
        })
    }

    pub fn has_water_near(&self, centre: DVec2, reach: f64) -> bool {
        self.around(centre, reach).any(|(_, spot)| spot.is_wet())
    }
}
