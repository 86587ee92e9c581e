//! The water at a point, for boats and swimmers.

use glam::{DVec2, Vec2};
use worldloom_core::{Area, Cancel, WORLD_LIMIT};
use worldloom_earthworks::{Places, waters};

use crate::Landscape;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OpenWater {
    /// Of its surface, without waves.
    pub level: f32,
    /// In metres a second, along x and z.
    pub flow: Vec2,
}

impl Landscape {
    /// The sea, lake or river that covers the ground at `point`, if any does.
    pub fn open_water(&self, point: DVec2) -> Option<OpenWater> {
        point
            .abs()
            .cmple(DVec2::splat(WORLD_LIMIT))
            .all()
            .then_some(())?;
        let works = Cancel::never(|cancel| self.works_in(Area::around([point]), cancel));
        let places = Places {
            xs: &[point.x],
            zs: &[point.y],
            is_grid: false,
        };
        let sea = self.settings().water.level().map(|level| OpenWater {
            level,
            flow: Vec2::ZERO,
        });
        let inland = waters(&works, places, 1.0).pop().map(|(_, it)| OpenWater {
            level: it.level,
            flow: it.flow,
        });
        let inland = inland.filter(|it| sea.is_none_or(|sea| it.level > sea.level));
        (inland.or(sea)).filter(|it| it.level > self.height(point.x, point.y))
    }
}
