//! Hydraulic and thermal erosion of endless terrain.

mod cache;
mod drainage;
mod land;
mod layout;
mod level;
mod region;
mod rivers;
mod settings;
mod slopes;
mod stage;

use worldloom_noise::Seed;
use worldloom_stream::{Cancel, Cancelled};

use level::Level;
use region::Plane;
pub use settings::ErosionSettings;

/// Gives the uneroded heights in metres on the grid `xs` by `zs`: ascending whole metres, with x
/// fastest in the result.
pub type Ground = Box<dyn Fn(&[i64], &[i64], &Cancel) -> Result<Vec<f32>, Cancelled> + Send + Sync>;

/// What a query returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Channel {
    /// Metres to add to the ground.
    Change,
    /// How much water passes, from 0 on ridges to 1 in stream beds.
    Flow,
    /// How well fans, valley fill and scree cover the rock, from 0 to 1.
    Sediment,
}

/// The erosion of one ground. Any number of threads may query it at once.
pub struct Erosion {
    ground: Ground,
    finest: Level,
}

impl Erosion {
    /// Simulates nothing until the first query.
    pub fn new(settings: &ErosionSettings, seed: Seed, ground: Ground) -> Self {
        let finest = Level::chain(settings, seed);
        Self { ground, finest }
    }

    /// The values on the grid `xs` by `zs`, with x fastest. Both are ascending whole metres.
    pub fn fill_grid(
        &self,
        channel: Channel,
        xs: &[i64],
        zs: &[i64],
        cancel: &Cancel,
    ) -> Result<Vec<f32>, Cancelled> {
        let [values] = self
            .finest
            .grid([channel.plane()], xs, zs, &self.ground, cancel)?;
        Ok(channel.limit(values))
    }

    /// The values at the points `(xs[i], zs[i])`, equal to the bit to those of a grid.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn fill_points(
        &self,
        channel: Channel,
        xs: &[i64],
        zs: &[i64],
        cancel: &Cancel,
    ) -> Result<Vec<f32>, Cancelled> {
        assert_eq!(xs.len(), zs.len(), "each point needs an x and a z");
        let values = self
            .finest
            .points(channel.plane(), xs, zs, &self.ground, cancel)?;
        Ok(channel.limit(values))
    }
}

impl Channel {
    fn plane(self) -> Plane {
        match self {
            Self::Change => Plane::Change,
            Self::Flow => Plane::Flow,
            Self::Sediment => Plane::Sediment,
        }
    }

    /// Rounding can take a mask a hair outside its range.
    fn limit(self, mut values: Vec<f32>) -> Vec<f32> {
        if self != Self::Change {
            values
                .iter_mut()
                .for_each(|value| *value = value.clamp(0.0, 1.0));
        }
        values
    }
}
