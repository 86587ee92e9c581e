//! The layers that are on, in their order, whatever their kind.

use worldloom_expression::Domain;
use worldloom_expression::graph::Purpose;
use worldloom_noise::Seed;

use super::columns::Columns;
use super::land::Land;
use super::layers::Stratum;
use super::scripted::Scripted;
use super::tile::{Surface, Tile, floor, inner};
use super::veins::Veins;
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
    Land(Box<Land>),
    Veins(Veins),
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
            AnyLayer::Land(it) => it
                .enabled
                .then(|| Kind::Land(Box::new(Land::new(it, seed)))),
            AnyLayer::Veins(it) => it.enabled.then(|| Kind::Veins(Veins::new(it, seed))),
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
            Self::Land(it) => Some(it.surface_limits),
            Self::Scripted(_) | Self::Veins(_) => None,
        }
    }

    /// Its surface, if it has one, and its fields. It also raises `ground`.
    pub fn raise(&self, columns: Columns, ground: &mut [f32]) -> (Option<Vec<f32>>, Fields) {
        let (heights, fields) = match self {
            Self::Stratum(it) => (Some(it.heights(columns, ground)), Fields::default()),
            Self::Volume(it) => it.survey(columns, ground),
            Self::Land(it) => it.survey(columns),
            Self::Scripted(_) | Self::Veins(_) => (None, Fields::default()),
        };
        if self.ground_limits().is_some() {
            for (ground, height) in ground.iter_mut().zip(heights.iter().flatten()) {
                *ground = ground.max(*height);
            }
        }
        (heights, fields)
    }

    /// As [`raise`](Self::raise), over the wide square around a tile.
    pub fn trace(&self, columns: Columns, ground: &mut [f32]) -> Trace {
        let (heights, fields) = self.raise(columns, ground);
        let surface = |heights: Vec<f32>| Surface::new(|column| floor(heights[inner(column)]));
        let surface = heights.map_or(Surface::NONE, surface);
        Trace { surface, fields }
    }

    /// What it makes of `block` at height `y`, going by nothing but its surface there.
    pub fn laid_over(&self, block: Block, y: i32, top: i32) -> Block {
        match self {
            Self::Stratum(it)
                if !it.is_scattered() && it.span(top).contains(&y) && it.may_replace(block) =>
            {
                it.block
            }
            Self::Volume(it) if y < top && it.may_replace(block) => it.block,
            Self::Land(it) if y < top => it.block,
            _ => block,
        }
    }

    /// It replaces no air from this height up.
    pub fn ceiling(&self) -> Option<i32> {
        match self {
            Self::Stratum(it) => it.may_replace(AIR).then(|| floor(it.surface_limits[1])),
            Self::Volume(it) => it.may_replace(AIR).then_some(it.heights.end),
            Self::Scripted(it) => Some(it.heights.end),
            Self::Land(it) => Some(floor(it.surface_limits[1])),
            Self::Veins(_) => None,
        }
    }

    /// The lowest height at which it can start or end.
    pub fn lowest_edge(&self) -> i32 {
        match self {
            Self::Stratum(it) => it.lowest_edge(),
            Self::Volume(it) => it.lowest_edge,
            Self::Scripted(it) => it.heights.start,
            Self::Land(it) => floor(it.surface_limits[0]),
            Self::Veins(it) => it.heights.start,
        }
    }

    pub fn update_candidates(&self, trace: &Trace, part: BlockBox, blocks: &mut Vec<Block>) {
        let heights = part.heights();
        match self {
            Self::Stratum(it) => it.update_candidates(&trace.surface, &heights, blocks),
            Self::Volume(it) => it.update_candidates(trace, part, blocks),
            Self::Scripted(it) => it.update_candidates(&heights, blocks),
            Self::Land(it) => it.update_candidates(trace, &heights, blocks),
            Self::Veins(it) => it.update_candidates(&heights, blocks),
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
            Self::Land(it) => parts.for_each(|(trace, part)| it.fill(trace, part, grid)),
            Self::Veins(it) => it.fill(area, grid),
        }
    }
}
