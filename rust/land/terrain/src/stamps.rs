//! Landforms that a designer has put in their places.

use std::sync::Arc;

use glam::{DAffine2, DAffine3, DVec2, Vec3Swizzles, dvec2};
use worldloom_core::Area;
use worldloom_earthworks::Index;
use worldloom_expression::graph::Purpose;
use worldloom_expression::{Domain, Formula, Places, Program};
use worldloom_settings::Problem;

use crate::height::blend;
use crate::height::kinds::heightmap::PlacedMap;
use crate::math::smoothstep;
use crate::settings::{Blend, HeightmapLayer, StampSettings, StampShape};
use crate::sites::Sites;
use crate::works::Sketch;

/// Each shape is a share of the stamp's height, where x and z run from -1 to 1 across it.
const MOUNTAIN: &str = "
    bent = warp(amount: 0.16, scale: 0.8, octaves: 3)
    rise = clamp(1 - length(bent.x, bent.z))
    ridges = noise(bent.x, bent.z, 0.85, 7, fractal: ridged, persistence: 0.44)
    rise ^ 1.5 * (0.86 + 0.34 * ridges * smoothstep(1.15, 0.6, rise)) + 0.04 * rise * ridges";
const CRATER: &str = "
    bent = warp(amount: 0.035, scale: 0.35, octaves: 4)
    reach = length(bent.x, bent.z) / 0.5
    smooth_min(smooth_max(0.8 * reach ^ 2 - 0.52, -0.42, 0.12), 0.3 * max(0, 2 - reach) ^ 3, 0.08)";
const MESA: &str = "
    bent = warp(amount: 0.2, scale: 0.45, octaves: 5)
    rise = 1 - length(bent.x, bent.z)
    0.2 * clamp(rise / 0.42) ^ 2 + 0.17 * smoothstep(0.4, 0.44, rise) + 0.13 * smoothstep(0.47, 0.51, rise)
        + 0.01 * noise(x, z, 0.3, 4) * clamp(rise)";
const VALLEY: &str = "
    across = z - 0.3 * noise(x, 0.5, 1.3, 2)
    sides = bump(across, 0, 0.62 + 0.2 * noise(x, z, 0.4, 5, fractal: ridged, persistence: 0.42))
    0 - 0.4 * sides * smoothstep(1, 0.35, abs(x))";

/// What a user's node asks for.
#[derive(Clone, Debug, PartialEq)]
pub struct Stamp {
    pub settings: StampSettings,
    /// From the terrain's x and z to the stamp's.
    to_own: DAffine2,
    base: f32,
    stretch: f32,
    pub area: Area,
}

/// Stamps that are ready to run, in their order.
#[derive(Clone)]
pub struct Stamps(Arc<Ready>);

struct Ready {
    seed: i64,
    all: Vec<(Arc<Stamp>, Arc<Source>)>,
    index: Index<usize>,
}

enum Source {
    BuiltIn(Program),
    Graph(Program),
    Picture(PlacedMap),
    Nothing,
}

impl Stamp {
    /// Its tilt is ignored. `None` if it is scaled to nothing.
    pub fn new(settings: StampSettings, pose: DAffine3) -> Result<Option<Self>, Problem> {
        let [x, z] = settings.size.map(|side| side / 2.0);
        let corners = Sketch::placed(&[[-x, -z], [x, -z], [x, z], [-x, z]], pose)?;
        let plan = DAffine2::from_cols(pose.x_axis.xz(), pose.z_axis.xz(), pose.translation.xz());
        Ok((plan.matrix2.determinant().abs() > 1e-9).then(|| Self {
            settings,
            to_own: plan.inverse(),
            base: pose.translation.y as f32,
            stretch: pose.y_axis.length().copysign(pose.y_axis.y) as f32,
            area: Area::around(corners),
        }))
    }

    fn source(&self, seed: i64) -> Source {
        let (own, seed) = (
            &self.settings,
            seed.wrapping_add(self.settings.seed_offset.wrapping_mul(7919)),
        );
        let built_in = |text| Source::BuiltIn(Formula::new(text).compile(Domain::Ground, seed));
        match own.shape {
            StampShape::Mountain => built_in(MOUNTAIN),
            StampShape::Crater => built_in(CRATER),
            StampShape::Mesa => built_in(MESA),
            StampShape::Valley => built_in(VALLEY),
            StampShape::Graph => (own.graph.as_ref())
                .and_then(|graph| graph.compile_output(Purpose::Height, Domain::Ground, seed))
                .map_or(Source::Nothing, Source::Graph),
            StampShape::Heightmap => own.image.as_ref().map_or(Source::Nothing, |image| {
                Source::Picture(PlacedMap::new(&HeightmapLayer {
                    image: Some(image.clone()),
                    max_height: own.height,
                    position: [-1.0; 2],
                    pixel_size: [image.width, image.height]
                        .map(|count| 2.0 / (count.max(2) - 1) as f32),
                    ..HeightmapLayer::default()
                }))
            }),
        }
    }

    fn apply(&self, source: &Source, sites: &Sites, heights: &mut [f32]) {
        let own = &self.settings;
        let half = dvec2(own.size[0].into(), own.size[1].into()) / 2.0;
        let fade = |inside: f64| smoothstep(inside as f32 / own.falloff.max(1e-6));
        let (mut indices, mut weights, mut xs, mut zs) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, place) in sites
            .map(|x, z| self.to_own.transform_point2(dvec2(x, z)))
            .into_iter()
            .enumerate()
        {
            let share = place / half;
            let weight = match source {
                Source::BuiltIn(_) => fade(1.0 - share.length()),
                _ => fade(1.0 - share.x.abs()) * fade(1.0 - share.y.abs()),
            };
            if weight > 0.0 {
                let DVec2 { x, y } = if let Source::Graph(_) = source {
                    place
                } else {
                    share
                };
                indices.push(index);
                weights.push(weight * own.strength);
                xs.push(x);
                zs.push(y);
            }
        }
        let mut under = Vec::from_iter(indices.iter().map(|&index| heights[index]));
        let (values, unit) = match source {
            Source::BuiltIn(program) => (program.fill(Places::points(&xs, &zs)), own.height),
            Source::Graph(program) => {
                let fields = [&under[..], &vec![0.0; under.len()]];
                (
                    program.fill(Places {
                        fields,
                        ..Places::points(&xs, &zs)
                    }),
                    1.0,
                )
            }
            Source::Picture(map) => (map.fill(&Sites::points(xs, zs)), 1.0),
            Source::Nothing => return,
        };
        let is_absolute = matches!(own.blend, Blend::Min | Blend::Max | Blend::Replace);
        let base = if is_absolute { self.base } else { 0.0 };
        let values = Vec::from_iter(
            values
                .iter()
                .map(|value| base + value * unit * self.stretch),
        );
        blend(own.blend, &mut under, &values, &weights);
        indices
            .into_iter()
            .zip(under)
            .for_each(|(index, height)| heights[index] = height);
    }
}

impl Stamps {
    /// Those of `all` that are `eroded`, or those that are not. `previous` saves compiling them.
    pub fn new(all: &[Arc<Stamp>], eroded: bool, seed: i64, previous: Option<&Self>) -> Self {
        let known = previous
            .filter(|it| it.0.seed == seed)
            .into_iter()
            .flat_map(|it| &it.0.all);
        let known = rustc_hash::FxHashMap::from_iter(
            known.map(|(stamp, source)| (Arc::as_ptr(stamp), source)),
        );
        let ready = |stamp: &Arc<Stamp>| {
            let source = known.get(&Arc::as_ptr(stamp)).map(|it| Arc::clone(it));
            (
                stamp.clone(),
                source.unwrap_or_else(|| stamp.source(seed).into()),
            )
        };
        let all = Vec::from_iter(
            all.iter()
                .filter(|it| it.settings.eroded == eroded)
                .map(ready),
        );
        let index = Index::new(all.iter().map(|it| it.0.area).zip(0..).collect());
        Self(Arc::new(Ready { seed, all, index }))
    }

    pub fn is_empty(&self) -> bool {
        self.0.all.is_empty()
    }

    pub fn apply(&self, sites: &Sites, heights: &mut [f32]) {
        if self.is_empty() {
            return;
        }
        let mut near = Vec::from_iter(self.0.index.near(sites.places().area()).map(|it| it.1));
        near.sort_unstable();
        for (stamp, source) in near.into_iter().map(|place| &self.0.all[place]) {
            stamp.apply(source, sites, heights);
        }
    }
}

impl Default for Stamps {
    fn default() -> Self {
        Self::new(&[], false, 0, None)
    }
}

/// Whatever their seeds.
impl PartialEq for Stamps {
    fn eq(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|it| it.0.all.iter().map(|it| Arc::as_ptr(&it.0)));
        own.eq(others)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_shapes_have_no_mistake() {
        for text in [MOUNTAIN, CRATER, MESA, VALLEY] {
            assert_eq!(Formula::new(text).check(Domain::Ground), Ok(()));
        }
    }
}
