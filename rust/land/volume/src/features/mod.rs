//! The things that add to the solid or take from it.

mod edits;

use std::hash::DefaultHasher;
use std::sync::Arc;

use glam::DVec2;
use worldloom_core::Area;

use crate::ground::Ground;
use crate::{Lattice, Samples, Space};
pub use edits::edits_in;

/// One arch, one cell of digs, or the like. Its values at a position never depend on the lattice's extent.
pub trait Feature: Send + Sync {
    /// It changes no sign outside this box.
    fn bounds(&self) -> Space;

    fn apply(&self, samples: &mut Samples, ground: &Ground);

    /// The heights between which it may change a sign over `area`.
    fn span(&self, area: Area, ground: &Ground) -> Option<[f64; 2]> {
        // Thin things are thickened to a step.
        let bounds = self.bounds().grown(ground.step as f64);
        bounds.area().overlaps(area).then(|| bounds.heights())
    }

    /// Whether it may change a sign in `space`.
    fn reaches(&self, space: Space, ground: &Ground) -> bool {
        is_spanned(self.span(space.area(), ground), space)
    }

    /// Whether it takes anything away.
    fn carves(&self) -> bool {
        false
    }

    /// Tells its values in `space` apart from those of another version of the same world.
    fn identify(&self, _space: Space, _hasher: &mut DefaultHasher) {}

    /// Whether plants that it covers or undermines are taken away.
    fn displaces_plants(&self) -> bool {
        true
    }

    /// A number for its top, if plants grow there. Tops with the same one never lie above each other.
    fn storey(&self) -> Option<i64> {
        None
    }

    /// The heights of its top at the corners of the metre square that holds each point.
    fn tops(&self, points: &[DVec2], _ground: &Ground) -> Vec<Option<[f32; 4]>> {
        vec![None; points.len()]
    }
}

pub fn is_spanned(span: Option<[f64; 2]>, space: Space) -> bool {
    span.is_some_and(|[low, high]| low <= space.max.y && space.min.y <= high)
}

/// In the order in which they apply.
#[derive(Clone, Default)]
pub struct Features(pub Vec<Arc<dyn Feature>>);

impl Features {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[must_use]
    pub fn only(&self, keeps: impl Fn(&dyn Feature) -> bool) -> Self {
        Self(
            self.0
                .iter()
                .filter(|it| keeps(it.as_ref()))
                .cloned()
                .collect(),
        )
    }

    /// At least those that may change anything over `area`. It needs no heights.
    #[must_use]
    pub fn over(&self, area: Area, step: i64) -> Self {
        self.only(|it| it.bounds().area().overlaps(area.grown(step as f64)))
    }

    #[must_use]
    pub fn reaching(&self, space: Space, ground: &Ground) -> Self {
        self.only(|it| it.reaches(space, ground))
    }

    pub fn carves(&self) -> bool {
        self.0.iter().any(|it| it.carves())
    }

    pub fn spans(&self, area: Area, ground: &Ground) -> Vec<[f64; 2]> {
        self.0
            .iter()
            .filter_map(|it| it.span(area, ground))
            .collect()
    }

    pub fn sample(&self, lattice: Lattice, ground: &Ground) -> Samples {
        let mut samples = Samples::new(lattice, ground.heights(lattice));
        self.0.iter().for_each(|it| it.apply(&mut samples, ground));
        samples
    }

    /// `None` if it would be the plain ground.
    pub fn sample_if_reached(&self, lattice: Lattice, ground: &Ground) -> Option<Samples> {
        let near = self.reaching(lattice.space(), ground);
        (!near.is_empty()).then(|| near.sample(lattice, ground))
    }
}

/// The least range that holds all of `spans`.
pub fn hull(spans: impl IntoIterator<Item = [f64; 2]>) -> Option<[f64; 2]> {
    spans
        .into_iter()
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}
