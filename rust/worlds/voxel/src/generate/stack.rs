//! The layers that are on, in their order, whatever their kind.

use glam::IVec2;
use worldloom_expression::Domain;
use worldloom_expression::graph::Purpose;
use worldloom_noise::Seed;

use super::layers::Stratum;
use super::scripted::Scripted;
use super::tile::{Surface, Tile, WIDE, floor, inner};
use super::volume::{Fields, Volume};
use crate::settings::AnyLayer;
use crate::{AIR, Block, BlockBox, Grid};

pub struct Step {
    /// Its place in the settings.
    pub index: usize,
    pub kind: Kind,
}

pub enum Kind {
    Stratum(Stratum),
    Volume(Volume),
    Scripted(Scripted),
}

/// What one layer knows of one tile.
pub struct Trace {
    /// Level and far down, for a layer that has none.
    pub surface: Surface,
    pub fields: Fields,
}

pub fn stack(layers: &[AnyLayer], seed: Seed, world_seed: i64) -> Vec<Step> {
    let mut ground: Option<[f32; 2]> = None;
    let mut steps = Vec::new();
    for (index, layer) in layers.iter().enumerate() {
        let kind = match layer {
            AnyLayer::Surface(it) => it
                .enabled
                .then(|| Kind::Stratum(Stratum::new(it, ground, seed))),
            AnyLayer::Expression(it) => it.filling.enabled.then(|| {
                Kind::Volume(Volume::new(
                    &it.filling,
                    it.formula.compile(Domain::Volume, world_seed),
                    ground,
                ))
            }),
            AnyLayer::Graph(it) => (it.graph.as_ref().filter(|_| it.filling.enabled))
                .and_then(|graph| {
                    graph.compile_output(Purpose::Density, Domain::Volume, world_seed)
                })
                .map(|program| Kind::Volume(Volume::new(&it.filling, program, ground))),
            AnyLayer::Script(it) => Scripted::new(it).map(Kind::Scripted),
        };
        if let Some(limits) = kind.as_ref().and_then(Kind::ground_limits) {
            let [low, high] = ground.unwrap_or(limits);
            ground = Some([low.max(limits[0]), high.max(limits[1])]);
        }
        steps.extend(kind.map(|kind| Step { index, kind }));
    }
    steps
}

impl Kind {
    /// The lowest and the highest that its surface can be, if that raises the ground.
    fn ground_limits(&self) -> Option<[f32; 2]> {
        match self {
            Self::Stratum(it) => it.raises_ground().then_some(it.surface_limits),
            Self::Volume(it) => it.raises_ground().then(|| it.surface_limits()),
            Self::Scripted(_) => None,
        }
    }

    /// Also raises `ground`, a wide square of columns from `origin`.
    pub fn trace(&self, origin: IVec2, ground: &mut [f32]) -> Trace {
        let (heights, fields) = match self {
            Self::Stratum(it) => (Some(it.heights(origin, WIDE, ground)), Fields::default()),
            Self::Volume(it) => it.survey(origin, ground),
            Self::Scripted(_) => (None, Fields::default()),
        };
        let Some(heights) = heights else {
            return Trace {
                surface: Surface::NONE,
                fields,
            };
        };
        if self.ground_limits().is_some() {
            for (ground, height) in ground.iter_mut().zip(&heights) {
                *ground = ground.max(*height);
            }
        }
        Trace {
            surface: Surface::new(|column| floor(heights[inner(column)])),
            fields,
        }
    }

    /// It replaces no air from this height up.
    pub fn ceiling(&self) -> Option<i32> {
        match self {
            Self::Stratum(it) => it.may_replace(AIR).then(|| floor(it.surface_limits[1])),
            Self::Volume(it) => it.may_replace(AIR).then_some(it.heights.end),
            Self::Scripted(it) => Some(it.heights.end),
        }
    }

    /// The lowest height at which it can start or end.
    pub fn lowest_edge(&self) -> i32 {
        match self {
            Self::Stratum(it) => it.lowest_edge(),
            Self::Volume(it) => it.lowest_edge,
            Self::Scripted(it) => it.heights.start,
        }
    }

    pub fn update_candidates(&self, trace: &Trace, part: BlockBox, blocks: &mut Vec<Block>) {
        let heights = part.heights();
        match self {
            Self::Stratum(it) => it.update_candidates(&trace.surface, &heights, blocks),
            Self::Volume(it) => it.update_candidates(trace, part, blocks),
            Self::Scripted(it) => it.update_candidates(&heights, blocks),
        }
    }

    /// This is the layer at `place` in each tile's traces, and `parts` make up `area`.
    pub fn fill<'a>(
        &self,
        place: usize,
        area: BlockBox,
        parts: impl Iterator<Item = (&'a Tile, BlockBox)>,
        grid: &mut Grid,
    ) {
        let parts = parts.map(|(tile, part)| (&tile.traces[place], part));
        match self {
            Self::Stratum(it) => {
                parts.for_each(|(trace, part)| it.fill(&trace.surface, part, grid))
            }
            Self::Volume(it) => parts.for_each(|(trace, part)| it.fill(trace, part, grid)),
            Self::Scripted(it) => it.fill(area, grid),
        }
    }
}
