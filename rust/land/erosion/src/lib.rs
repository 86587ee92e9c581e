//! Hydraulic and thermal erosion of endless terrain.
//!
//! ```
//! use worldloom_erosion::{Channel, Erosion, ErosionSettings, Ground};
//! use worldloom_noise::Seed;
//! use worldloom_core::Cancel;
//!
//! let ramp: Ground = Box::new(|xs, zs, _| {
//!     Ok(zs.iter().flat_map(|_| xs.iter().map(|&x| 2000.0 + 0.3 * x as f32)).collect())
//! });
//! let erosion = Erosion::new(&ErosionSettings::default(), Seed::new(7), ramp);
//! let change = Cancel::never(|cancel| erosion.fill_grid(Channel::Change, &[0, 8], &[0], cancel));
//! assert_ne!(change[0], change[1]);
//! ```
//!
//! # Method
//!
//! Erosion runs at five scales, from 16 times the cell size down to the cell size, and each starts
//! from the result of the one before, as in Schott et al. (2024). Each scale covers the world with
//! overlapping regions, which are simulated on demand, cached and faded into each other. A region
//! depends only on the settings, the seed and its place, so no query affects another.
//!
//! # Conservation
//!
//! Within a region, the volume that is cut is laid down again or made up by the rise of the slopes
//! around it. Only sediment that reaches the deep sea or the region's edge is lost. Over an area
//! much wider than its landforms, `|Σ change| / Σ |change|` stays under 5% at the default settings.
//! It stays under 25% where more sediment travels that far: with high `deposition`, or with no
//! `valleys`. Both bounds come from tests on fractal land, and are not proven.
//!
//! # Limits
//!
//! The caches hold at most 80 MB, which covers a square about 1,500 cells wide. Ground heights are
//! clamped to ±100 km, and positions must lie within ±10¹² m.

#![forbid(unsafe_code)]

mod blur;
mod descent;
mod drainage;
mod float;
mod land;
mod layout;
mod level;
mod order;
mod outcome;
mod region;
mod rivers;
mod settings;
mod sinks;
mod slopes;
mod stage;

use worldloom_core::{Cancel, Cancelled};
use worldloom_noise::Seed;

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
    /// The eroded height in metres, without the ground's detail finer than two cells.
    ///
    /// [`Self::Change`] is too coarse to cancel such detail, so creases and cliffs that were cut
    /// away or buried show through `ground + change`. This has no such traces.
    Surface,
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
        let values = self
            .finest
            .grid(channel.plane(), xs, zs, &self.ground, cancel)?;
        Ok(channel.limit(values))
    }

    /// As [`Self::fill_grid`], without the scales finer than `cell` metres. Valleys are in their
    /// places but have no gullies, and each scale left out makes it about four times as quick.
    /// Flow and sediment exist only at the finest scale.
    pub fn fill_rough_grid(
        &self,
        channel: Channel,
        cell: i64,
        [xs, zs]: [&[i64]; 2],
        cancel: &Cancel,
    ) -> Result<Vec<f32>, Cancelled> {
        match channel {
            Channel::Flow | Channel::Sediment => self.fill_grid(channel, xs, zs, cancel),
            Channel::Change | Channel::Surface => {
                let level = self.finest.no_coarser_than(cell);
                level.grid(channel.plane(), xs, zs, &self.ground, cancel)
            }
        }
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
        let [values] = self
            .finest
            .points([channel.plane()], xs, zs, &self.ground, cancel)?;
        Ok(channel.limit(values))
    }
}

impl Channel {
    fn plane(self) -> Plane {
        match self {
            Self::Change => Plane::Change,
            Self::Flow => Plane::Flow,
            Self::Sediment => Plane::Sediment,
            Self::Surface => Plane::Surface,
        }
    }

    /// Flow is stored with a gain, and rounding can take either mask outside its range.
    fn limit(self, mut values: Vec<f32>) -> Vec<f32> {
        if matches!(self, Self::Flow | Self::Sediment) {
            values
                .iter_mut()
                .for_each(|value| *value = value.clamp(0.0, 1.0));
        }
        values
    }
}
