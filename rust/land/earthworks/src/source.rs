//! Where shapes come from, and what their makers may ask of the ground.

use std::sync::Arc;

use glam::DVec2;
use worldloom_core::{Cancel, Cancelled};

use crate::Works;
use worldloom_core::Area;

/// An endless supply of shapes, worked out when first asked for.
pub trait WorksSource: Send + Sync {
    /// Every [`Works`] with a shape whose [reach](crate::Shape::reach) overlaps `area`, in any
    /// order. Others do no harm. The shapes must not depend on `area`, nor on earlier calls.
    ///
    /// Every batch of heights and every point query calls this, from any thread and with areas from
    /// a point to kilometres, so it must be cheap once cached. `ground` is the same in every call.
    fn works(
        &self,
        area: Area,
        ground: &dyn Ground,
        cancel: &Cancel,
    ) -> Result<Vec<Arc<Works>>, Cancelled>;

    /// Whether its ground has the stamps that lie on top of erosion.
    fn sees_stamps(&self) -> bool {
        true
    }
}

/// The terrain as the stages before a [`WorksSource`] leave it.
pub trait Ground: Sync {
    /// The heights of `counts` points along x and z, `spacing` metres apart, in rows. With a `step`
    /// of 1 they are the true heights. A larger one runs smoothing and slope masks at that
    /// distance, as far chunks do, which is much cheaper on a coarse grid.
    fn grid(
        &self,
        origin: [i64; 2],
        counts: [usize; 2],
        spacing: i64,
        step: i64,
        cancel: &Cancel,
    ) -> Result<Vec<f32>, Cancelled>;

    /// The true height at the whole metre nearest to each point.
    fn heights(&self, points: &[DVec2], cancel: &Cancel) -> Result<Vec<f32>, Cancelled>;

    /// The level of the sea, lake or river at each point. It is wet if the ground is lower.
    fn water_levels(
        &self,
        points: &[DVec2],
        cancel: &Cancel,
    ) -> Result<Vec<Option<f32>>, Cancelled>;

    fn sea_level(&self) -> Option<f32>;

    /// The index of the biome that climate and masks give a point, if there are biomes.
    fn biome(&self, _point: DVec2) -> Option<usize> {
        None
    }

    /// The shapes of the earlier stages, as [`WorksSource::works`] gives them.
    fn works(&self, area: Area, cancel: &Cancel) -> Result<Vec<Arc<Works>>, Cancelled>;
}

/// A fixed set of shapes.
impl WorksSource for Vec<Arc<Works>> {
    fn works(&self, area: Area, _: &dyn Ground, _: &Cancel) -> Result<Vec<Arc<Works>>, Cancelled> {
        let is_near = |works: &&Arc<Works>| works.reach().overlaps(area);
        Ok(self.iter().filter(is_near).cloned().collect())
    }
}
