//! The height stack: runs the layers in order.

pub mod kinds;
mod layer;
mod operation;

use std::cell::OnceCell;
use std::sync::Arc;

use worldloom_core::{Cancel, Cancelled};
use worldloom_erosion::Channel;
use worldloom_settings::Problem;

use crate::climate::Climate;
use crate::mask::Land;
use crate::math::slope_degrees;
use crate::settings::{self, ClimateSettings, GroundSettings};
use crate::sites::Sites;
use crate::stamps::Stamps;
use kinds::smooth;
use layer::Layer;
pub(crate) use layer::blend;
pub use operation::{LayerContext, LayerKind, Operation};

/// The most smoothing passes in a stack. Each widens the area that every sample depends on.
const MAX_PASSES: u32 = 64;
/// Each erosion layer simulates far around every region of the one above it.
const MAX_EROSION_LAYERS: usize = 2;

/// The enabled layers of a generator and of its biomes, in the order that they apply.
#[derive(Clone)]
pub struct Stack {
    layers: Vec<Arc<Layer>>,
    pub climate: Arc<Climate>,
    context: Context,
}

/// What a layer depends on, besides its own settings and the layers under it.
#[derive(Clone, PartialEq)]
struct Context {
    seed: i64,
    climate: ClimateSettings,
    biome_places: Vec<([f32; 2], Option<settings::Mask>)>,
    /// Only counted peaks depend on the size.
    size: Option<[i32; 2]>,
}

/// What one layer of a stack is made from.
#[derive(Clone, Copy, PartialEq)]
enum Step<'a> {
    /// With its biome.
    Layer(&'a settings::Layer, Option<usize>),
    Stamps(&'a Stamps),
}

impl<'a> Step<'a> {
    fn of(layer: &'a Layer) -> Self {
        (layer.stamps.as_ref()).map_or(Self::Layer(&layer.settings, layer.biome), Self::Stamps)
    }
}

/// The lower part of a stack.
#[derive(Clone, Copy)]
pub struct Layers<'a> {
    list: &'a [Arc<Layer>],
    climate: &'a Climate,
    precision: Precision,
}

/// How much of erosion is worked out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Precision {
    #[default]
    Exact,
    /// Without the scales that are finer than the sites' step.
    Rough,
    /// Rough, and without flow and sediment, which only the finest scale has.
    Sketchy,
}

impl Stack {
    /// Keeps the layers of `previous` up to the first change, and with them their caches.
    pub fn new(settings: &GroundSettings, previous: Option<&Stack>) -> Result<Self, Problem> {
        let order = applied_order(settings)?;
        let is_counted =
            |layer: &_| matches!(layer, settings::Layer::Voronoi(peaks) if peaks.count > 0);
        let context = Context {
            seed: settings.seed,
            climate: settings.climate.clone(),
            biome_places: settings
                .biomes
                .iter()
                .map(|b| ([b.temperature, b.moisture], b.mask.clone()))
                .collect(),
            size: order
                .iter()
                .any(|(layer, _)| is_counted(layer))
                .then_some(settings.size),
        };
        let reusable = previous.filter(|previous| previous.context == context);
        let stamps = Stamps::new(&settings.stamps, true, settings.seed, None);
        let mut steps = Vec::from_iter(
            order
                .iter()
                .map(|&(layer, biome)| Step::Layer(layer, biome)),
        );
        if !stamps.is_empty() {
            let place = order
                .iter()
                .take_while(|(layer, _)| !is_erosion(layer))
                .count();
            steps.insert(place, Step::Stamps(&stamps));
        }
        let kept = reusable
            .into_iter()
            .flat_map(|previous| &previous.layers)
            .zip(&steps);
        let kept = kept.take_while(|(old, new)| Step::of(old) == **new);
        let mut stack = Self {
            layers: kept.map(|(old, _)| old.clone()).collect(),
            climate: Arc::new(Climate::new(settings)),
            context,
        };
        let is_under_biomes = |(layer, biome): &&(&settings::Layer, Option<usize>)| {
            biome.is_none() && !is_erosion(layer)
        };
        let base_count = order.iter().take_while(is_under_biomes).count();
        stack.extend(&steps[..base_count], settings);
        if settings.biomes.iter().any(|biome| biome.mask.is_some()) {
            let mut base = stack.clone();
            base.layers.truncate(base_count);
            stack.climate = Arc::new(Climate::new(settings).with_masks(settings, base));
        }
        stack.extend(&steps, settings);
        Ok(stack)
    }

    /// Adds those of `steps` that it lacks.
    fn extend(&mut self, steps: &[Step], settings: &GroundSettings) {
        for step in steps.iter().skip(self.layers.len()) {
            self.layers.push(Arc::new(match *step {
                Step::Layer(layer, biome) => {
                    Layer::new(layer, biome, settings.seed, settings.size, self)
                }
                Step::Stamps(stamps) => Layer::of_stamps(stamps),
            }));
        }
    }

    /// Whether both give the same heights and biomes because one was kept from the other.
    pub fn is_same(&self, other: &Stack) -> bool {
        let [own, others] = [self, other].map(|stack| stack.layers.iter().map(Arc::as_ptr));
        self.context == other.context && own.eq(others)
    }

    pub fn layers(&self) -> Layers<'_> {
        self.layers_with(Precision::Exact)
    }

    pub fn layers_with(&self, precision: Precision) -> Layers<'_> {
        Layers {
            list: &self.layers,
            climate: &self.climate,
            precision,
        }
    }

    /// The height at each of `sites`, which lie on whole metres.
    pub fn fill(&self, sites: &Sites, cancel: &Cancel) -> Result<Vec<f32>, Cancelled> {
        self.layers().fill(sites, cancel)
    }

    /// The heights on a grid, without erosion finer than its step. Far cheaper over wide areas.
    pub fn survey(&self, grid: &Sites, cancel: &Cancel) -> Result<Vec<f32>, Cancelled> {
        self.layers_with(Precision::Rough).fill(grid, cancel)
    }
}

impl Layers<'_> {
    pub(crate) fn fill(self, sites: &Sites, cancel: &Cancel) -> Result<Vec<f32>, Cancelled> {
        let is_wide = |layer: &Layer| layer.reach(sites.step) > 0;
        let (mut heights, next) = match self
            .list
            .iter()
            .rposition(|layer| is_wide(layer) || layer.hides_ground())
        {
            Some(index) if is_wide(&self.list[index]) => (
                sites.through_grids(|grid| self.fill_through_wide(index, grid, cancel))?,
                index + 1,
            ),
            first => (vec![0.0; sites.count()], first.unwrap_or(0)),
        };
        let shares = OnceCell::new();
        for index in next..self.list.len() {
            cancel.check()?;
            let layer = &self.list[index];
            let land = Land {
                sites,
                heights: &heights,
                slopes: &[],
                layers: self.under(index),
                cancel,
            };
            let weights = layer.weights(land, || {
                shares.get_or_init(|| self.climate.height_shares(sites))
            })?;
            if weights.iter().any(|weight| *weight != 0.0)
                && let Some(values) = layer.values(land)?
            {
                layer.blend(&mut heights, &values, &weights);
            }
        }
        Ok(heights)
    }

    /// The heights up to and including the layer at `index`, which looks at its neighbours.
    fn fill_through_wide(
        self,
        index: usize,
        grid: &Sites,
        cancel: &Cancel,
    ) -> Result<Vec<f32>, Cancelled> {
        let layer = &self.list[index];
        let around = grid.surroundings(layer.reach(grid.step));
        let below = self.under(index).fill(&around.sites, cancel)?;
        let mut heights = around.shifted(&below, [0, 0]);
        let mut slopes = Vec::new();
        if layer.needs_slopes() {
            let [west, east, north, south] =
                [[-1, 0], [1, 0], [0, -1], [0, 1]].map(|steps| around.shifted(&below, steps));
            let run = 2.0 * grid.step as f32;
            let slope =
                |i: usize| slope_degrees([(east[i] - west[i]) / run, (south[i] - north[i]) / run]);
            slopes.extend((0..heights.len()).map(slope));
        }
        let land = Land {
            sites: grid,
            heights: &heights,
            slopes: &slopes,
            layers: self.under(index),
            cancel,
        };
        let shares = OnceCell::new();
        let weights = layer.weights(land, || {
            shares.get_or_init(|| self.climate.height_shares(grid))
        })?;
        let values = match layer.operation {
            Operation::Smooth(passes) => Some(smooth::fill(
                &around,
                &below,
                smooth::passes_at(passes, grid.step),
            )),
            _ => layer.values(land)?,
        };
        if let Some(values) = values {
            layer.blend(&mut heights, &values, &weights);
        }
        Ok(heights)
    }

    /// The strongest flow or sediment that these layers leave at each site.
    pub fn erosion_trace(
        self,
        channel: Channel,
        sites: &Sites,
        cancel: &Cancel,
    ) -> Result<Vec<f32>, Cancelled> {
        let mut strongest = vec![0.0f32; sites.count()];
        for layer in self
            .list
            .iter()
            .filter(|_| self.precision != Precision::Sketchy)
        {
            if let Operation::Erosion { erosion, .. } = &layer.operation {
                let traces = layer::read_erosion(erosion, channel, sites, cancel)?;
                for (strongest, trace) in strongest.iter_mut().zip(traces) {
                    *strongest = strongest.max(trace);
                }
            }
        }
        Ok(strongest)
    }

    fn under(self, index: usize) -> Self {
        Self {
            list: &self.list[..index],
            ..self
        }
    }
}

fn is_erosion(layer: &settings::Layer) -> bool {
    matches!(layer, settings::Layer::Erosion(_))
}

/// Each enabled layer, with its biome.
fn applied_order(
    settings: &GroundSettings,
) -> Result<Vec<(&settings::Layer, Option<usize>)>, Problem> {
    let is_enabled = |layer: &&settings::Layer| layer.mix().enabled;
    let mut order: Vec<_> = settings
        .layers
        .iter()
        .filter(is_enabled)
        .map(|layer| (layer, None))
        .collect();
    let mut eroded = order.split_off(
        order
            .iter()
            .take_while(|(layer, _)| !is_erosion(layer))
            .count(),
    );
    for (index, biome) in settings.biomes.iter().enumerate() {
        if biome.layers.iter().filter(is_enabled).any(is_erosion) {
            let cause = "cannot hold erosion; add it to the generator's layers, where it wears down biomes too";
            return Err(Problem::new(cause)
                .within("layers")
                .at(index)
                .within("biomes"));
        }
        order.extend(
            biome
                .layers
                .iter()
                .filter(is_enabled)
                .map(|layer| (layer, Some(index))),
        );
    }
    order.append(&mut eroded);

    let passes = |(layer, _): &(&settings::Layer, _)| match layer {
        settings::Layer::Smooth(smooth) => smooth.passes,
        _ => 0,
    };
    let passes: u32 = order.iter().map(passes).sum();
    let erosions = order.iter().filter(|(layer, _)| is_erosion(layer)).count();
    let cause = if passes > MAX_PASSES {
        format!("may smooth with at most {MAX_PASSES} passes in all, but have {passes}")
    } else if erosions > MAX_EROSION_LAYERS {
        format!("may hold at most {MAX_EROSION_LAYERS} erosion layers, but hold {erosions}")
    } else {
        return Ok(order);
    };
    Err(Problem::new(cause).within("layers"))
}
