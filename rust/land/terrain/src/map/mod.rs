//! Pictures of the land from above, with north (-z) at the top.

mod shading;

use glam::{DVec2, Vec3, vec3};
use worldloom_art::Picture;
use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::{covers, waters};
use worldloom_settings::Problem;
use worldloom_stream::Extent;

use crate::Terrain;
use crate::height::Precision;
use crate::math::range_of;
use crate::settings::{GroundSettings, Layer, Mix};
use crate::sites::Sites;
use crate::surface::Cells;
pub use shading::thumbnail;
use shading::{GREYS, RELIEF, Survey, resampled, water_color};
use worldloom_core::Area;

pub const MAX_PIXELS: i32 = 2048;
pub const MAX_METRES: f64 = 65_536.0;
/// Squares are worked out this many at a time along each side, so that their values stay in the
/// processor's cache.
const BLOCK: usize = 64;

/// With pixels of this many metres or more, erosion that is finer than a pixel is left out.
const ROUGH_PIXEL: f64 = 8.0;
/// With pixels larger than this, generated rivers, roads and towns are left out.
const BARE_PIXEL: f64 = 32.0;
/// The colours of an endless world's relief span the heights this near to its origin.
const SAMPLED_REACH: i64 = 4096;

const PAVING: Vec3 = vec3(0.27, 0.25, 0.25);
/// Brightens the colours of surfaces, as the sun does in the world.
const SUNLIGHT: f32 = 1.4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    Relief,
    Surfaces,
    Biomes,
    /// An index into the generator's layers.
    Layer(i64),
}

/// A checked request.
pub struct Map {
    terrain: Terrain,
    /// Its heights are taken from the terrain's.
    baseline: Option<Terrain>,
    subject: Subject,
    extent: Extent,
    area: Area,
    size: [usize; 2],
}

impl Map {
    pub fn new(
        terrain: &Terrain,
        extent: Extent,
        area: Area,
        size: [i32; 2],
        subject: Subject,
    ) -> Result<Self, Problem> {
        if !size.iter().all(|side| (1..=MAX_PIXELS).contains(side)) {
            let cause = format!("must be from 1 to {MAX_PIXELS} pixels a side, but is {size:?}");
            return Err(Problem::new(cause).within("size"));
        }
        let is_sane = |(min, max): (f64, f64)| {
            min.abs() < worldloom_core::WORLD_LIMIT && min < max && max - min <= MAX_METRES
        };
        if ![(area.min.x, area.max.x), (area.min.y, area.max.y)]
            .into_iter()
            .all(is_sane)
        {
            let cause = format!("must be finite, not empty, and at most {MAX_METRES} m a side");
            return Err(Problem::new(cause).within("area"));
        }
        let (terrain, baseline) = match subject {
            Subject::Layer(index) => isolate(terrain, index)?,
            _ => (terrain.clone(), None),
        };
        let side = ((area.max - area.min) / glam::IVec2::from(size).as_dvec2())
            .max_element()
            .ceil();
        let simplified = |mut terrain: Terrain| {
            if side > BARE_PIXEL {
                terrain = terrain.with_sources(Vec::new());
            }
            if side >= ROUGH_PIXEL {
                terrain.precision = Precision::Sketchy;
            }
            terrain
        };
        Ok(Self {
            terrain: simplified(terrain),
            baseline: baseline.map(simplified),
            subject,
            extent,
            area,
            size: size.map(|side| side as usize),
        })
    }

    pub fn draw(&self, cancel: &Cancel) -> Result<Picture, Cancelled> {
        let Area { min, max } = self.area;
        let pixel = [0, 1].map(|axis| (max[axis] - min[axis]) / self.size[axis] as f64);
        let side = pixel[0].max(pixel[1]).ceil();
        // Every map of one scale has the same squares, and takes in those that its edges blend with.
        let centres = [
            (min + DVec2::from(pixel) / 2.0),
            (max - DVec2::from(pixel) / 2.0),
        ];
        let [first, last] = centres.map(|centre| centre / side - 0.5);
        let origin = (first.floor() * side).to_array();
        let counts = (last.ceil() - first.floor())
            .to_array()
            .map(|it| it as usize + 1);
        let survey = self.survey(origin.map(|part| part as i64), counts, side as i64, cancel)?;
        let colors = match self.subject {
            Subject::Layer(_) => survey.shaded(&GREYS, range_of(&survey.heights), None),
            _ => survey.shaded(
                &RELIEF,
                self.world_range(cancel)?,
                self.terrain.settings().water.level(),
            ),
        };
        Ok(resampled(&colors, counts, self.size, |axis, index| {
            ((min[axis] - origin[axis] + (index as f64 + 0.5) * pixel[axis]) / side - 0.5) as f32
        }))
    }

    /// The heights that the colours of a relief span. They are the same for every map of a world.
    fn world_range(&self, cancel: &Cancel) -> Result<[f32; 2], Cancelled> {
        const SAMPLES: i64 = 48;
        if self.subject != Subject::Relief {
            return Ok([0.0; 2]);
        }
        let (corner, size) = match self.extent {
            Extent::Bounded(size) => (0, size.map(|side| i64::from(side).min(2 * SAMPLED_REACH))),
            Extent::Endless => (-SAMPLED_REACH, [2 * SAMPLED_REACH; 2]),
        };
        let spacing = (size[0].max(size[1]) / SAMPLES).max(1);
        let counts = size.map(|side| (side / spacing) as usize + 1);
        let layers = self.terrain.stack.layers_with(Precision::Sketchy);
        let sites = Sites::regular([corner; 2], counts, spacing, spacing);
        let [low, high] = range_of(&layers.fill(&sites, cancel)?);
        // Level land keeps the colour of lowland when it is sculpted a little.
        Ok([low, high.max(low + 20.0)])
    }

    fn survey(
        &self,
        origin: [i64; 2],
        counts: [usize; 2],
        side: i64,
        cancel: &Cancel,
    ) -> Result<Survey, Cancelled> {
        let palette = self.palette();
        // Asked for all at once, rivers and towns are planned on every thread.
        let whole = Area::sized(origin, counts.map(|count| count as i64 * side));
        if (whole.max - whole.min).max_element() <= 2.1 * SAMPLED_REACH as f64 {
            self.terrain.works_in(whole, cancel)?;
        }
        let total = counts[0] * counts[1];
        let mut survey = Survey {
            counts,
            heights: vec![0.0; total],
            gradients: vec![[0.0; 2]; total],
            colors: vec![Vec3::ZERO; total * palette.len().min(1)],
            marks: Vec::new(),
        };
        let starts = |axis: usize| (0..counts[axis]).step_by(BLOCK);
        for start in starts(1).flat_map(|z| starts(0).map(move |x| [x, z])) {
            cancel.check()?;
            let block = [0, 1].map(|axis| BLOCK.min(counts[axis] - start[axis]));
            let corner = [0, 1].map(|axis| origin[axis] + start[axis] as i64 * side);
            let sites = Sites::regular(corner, block.map(|count| count + 1), side, side);
            let mut heights = self.terrain.fill(&sites, cancel)?;
            if let Some(baseline) = &self.baseline {
                let under = baseline.fill(&sites, cancel)?;
                heights
                    .iter_mut()
                    .zip(under)
                    .for_each(|(own, under)| *own -= under);
            }
            let cells = Cells::between(&heights, corner, block, side, 1);
            let shares = match self.subject {
                Subject::Surfaces => self.terrain.cover(&cells, cancel)?,
                Subject::Biomes => self.terrain.biome_shares(&cells.sites),
                _ => Vec::new(),
            };
            let index_of =
                |cell: usize| (start[1] + cell / block[0]) * counts[0] + start[0] + cell % block[0];
            let marks = self.marks(&cells, cancel)?.into_iter();
            (survey.marks).extend(marks.map(|(cell, color)| (index_of(cell), color)));
            for cell in 0..cells.heights.len() {
                let index = index_of(cell);
                survey.heights[index] = cells.heights[cell];
                survey.gradients[index] = cells.gradients[cell];
                for (shares, color) in shares.iter().zip(&palette) {
                    survey.colors[index] += *color * shares[cell];
                }
            }
        }
        Ok(survey)
    }

    /// Roads come last, since they bridge the water.
    fn marks(&self, cells: &Cells, cancel: &Cancel) -> Result<Vec<(usize, Vec3)>, Cancelled> {
        if let Subject::Layer(_) = self.subject {
            return Ok(Vec::new());
        }
        let (places, spacing) = (cells.sites.places(), cells.sites.step as f64);
        let works = self.terrain.works_at(&cells.sites, spacing, cancel)?;
        let wet = waters(&works, places, spacing).into_iter();
        let wet = wet.filter_map(|(cell, water)| {
            Some((cell, water_color(water.depth(cells.heights[cell]))?))
        });
        let paved = covers(&works, places, spacing).into_iter();
        let paved = paved.filter(|(_, cover)| cover.built < 0.0);
        Ok(wet.chain(paved.map(|(cell, _)| (cell, PAVING))).collect())
    }

    /// A colour for each surface or biome.
    fn palette(&self) -> Vec<Vec3> {
        let surfaces = self.terrain.surfaces().iter().enumerate();
        match self.subject {
            // The workers cannot see a user's texture.
            Subject::Surfaces => Vec::from_iter(surfaces.map(|(index, surface)| {
                let look = &surface.look;
                match look.albedo_texture {
                    Some(_) => distinct_color(index),
                    None => Vec3::from(look.look.mean_color()) * Vec3::from(look.tint.0) * SUNLIGHT,
                }
            })),
            Subject::Biomes => (0..self.terrain.settings().biomes.len())
                .map(distinct_color)
                .chain([Vec3::splat(0.5)])
                .collect(),
            _ => Vec::new(),
        }
    }
}

/// The terrain that shows one layer, and the one to take away from it.
fn isolate(terrain: &Terrain, index: i64) -> Result<(Terrain, Option<Terrain>), Problem> {
    let settings = terrain.settings();
    let count = settings.layers.len();
    let Some(index) = usize::try_from(index).ok().filter(|index| *index < count) else {
        let cause = format!("must be an index into the {count} layers, but is {index}");
        return Err(Problem::new(cause).within("layer"));
    };
    let of = |layers: &[Layer], has_biomes: bool| {
        let mut part = GroundSettings {
            layers: layers.to_vec(),
            stamps: Vec::new(),
            ..settings.clone()
        };
        part.biomes.retain(|_| has_biomes);
        Terrain::new(part, Some(terrain), |_| Vec::new())
    };
    let mut layer = settings.layers[index].clone();
    if let Layer::Erosion(_) | Layer::Smooth(_) = layer {
        let under = of(&settings.layers[..index], true)?;
        return Ok((of(&settings.layers[..=index], true)?, Some(under)));
    }
    *layer.mix_mut() = Mix::default();
    Ok((of(&[layer], false)?, None))
}

/// Hues a golden angle apart, with too little blue to pass for water.
fn distinct_color(index: usize) -> Vec3 {
    let channel = |third: f32| 0.64 + 0.17 * libm::cosf(2.4 * index as f32 + third * 2.094);
    vec3(channel(2.0), channel(0.0), 0.7 * channel(1.0))
}
