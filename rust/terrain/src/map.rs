//! Pictures of the land from above, with north (-z) at the top.

use glam::{Vec3, vec3};
use worldloom_art::Picture;
use worldloom_heightmap::Heightmap;
use worldloom_settings::Problem;
use worldloom_stream::{Cancel, Cancelled};

use crate::Terrain;
use crate::math::range_of;
use crate::scatter::Area;
use crate::settings::{Layer, Mix, TerrainSettings};
use crate::sites::Sites;
use crate::surface::Cells;

pub const MAX_PIXELS: i32 = 2048;
pub const MAX_METRES: f64 = 65_536.0;
/// Squares are worked out this many at a time along each side, so that their values stay in the
/// processor's cache.
const BLOCK: usize = 64;

/// From the lowest dry land to the highest.
const RELIEF: [Vec3; 5] = [
    vec3(0.36, 0.55, 0.33),
    vec3(0.58, 0.68, 0.40),
    vec3(0.78, 0.72, 0.50),
    vec3(0.62, 0.52, 0.42),
    vec3(0.95, 0.94, 0.92),
];
const GREYS: [Vec3; 2] = [Vec3::splat(0.15), Vec3::splat(0.95)];
/// From the shore to `DEEP` metres down.
const WATER: [Vec3; 2] = [vec3(0.42, 0.68, 0.78), vec3(0.12, 0.28, 0.48)];
const DEEP: f32 = 40.0;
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
    area: Area,
    size: [usize; 2],
}

/// Squares of ground, in rows.
struct Survey {
    counts: [usize; 2],
    heights: Vec<f32>,
    gradients: Vec<[f32; 2]>,
    /// Empty if they go by height.
    colors: Vec<Vec3>,
}

impl Map {
    pub fn new(
        terrain: &Terrain,
        area: Area,
        size: [i32; 2],
        subject: Subject,
    ) -> Result<Self, Problem> {
        if !size.iter().all(|side| (1..=MAX_PIXELS).contains(side)) {
            let cause = format!("must be from 1 to {MAX_PIXELS} pixels a side, but is {size:?}");
            return Err(Problem::new(cause).within("size"));
        }
        let is_sane =
            |(min, max): (f64, f64)| min.abs() < 1e8 && min < max && max - min <= MAX_METRES;
        if !area.min.into_iter().zip(area.max).all(is_sane) {
            let cause = format!("must be finite, not empty, and at most {MAX_METRES} m a side");
            return Err(Problem::new(cause).within("area"));
        }
        let (terrain, baseline) = match subject {
            Subject::Layer(index) => isolate(terrain, index)?,
            _ => (terrain.clone(), None),
        };
        Ok(Self {
            terrain,
            baseline,
            subject,
            area,
            size: size.map(|side| side as usize),
        })
    }

    pub fn draw(&self, cancel: &Cancel) -> Result<Picture, Cancelled> {
        let Area { min, max } = self.area;
        let pixel = [0, 1].map(|axis| (max[axis] - min[axis]) / self.size[axis] as f64);
        let side = pixel[0].max(pixel[1]).ceil();
        let origin = min.map(f64::floor);
        let counts = [0, 1].map(|axis| ((max[axis] - origin[axis]) / side).ceil() as usize);
        let survey = self.survey(origin.map(|part| part as i64), counts, side as i64, cancel)?;
        let colors = match self.subject {
            Subject::Layer(_) => survey.shaded(&GREYS, None),
            _ => survey.shaded(&RELIEF, self.terrain.settings().water.level()),
        };
        Ok(resampled(&colors, counts, self.size, |axis, index| {
            ((min[axis] - origin[axis] + (index as f64 + 0.5) * pixel[axis]) / side - 0.5) as f32
        }))
    }

    fn survey(
        &self,
        origin: [i64; 2],
        counts: [usize; 2],
        side: i64,
        cancel: &Cancel,
    ) -> Result<Survey, Cancelled> {
        let palette = self.palette();
        let total = counts[0] * counts[1];
        let mut survey = Survey {
            counts,
            heights: vec![0.0; total],
            gradients: vec![[0.0; 2]; total],
            colors: vec![Vec3::ZERO; total * palette.len().min(1)],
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
                Subject::Biomes => self.terrain.stack.climate.cover_shares(&cells.sites),
                _ => Vec::new(),
            };
            for cell in 0..cells.heights.len() {
                let index = (start[1] + cell / block[0]) * counts[0] + start[0] + cell % block[0];
                survey.heights[index] = cells.heights[cell];
                survey.gradients[index] = cells.gradients[cell];
                for (shares, color) in shares.iter().zip(&palette) {
                    survey.colors[index] += *color * shares[cell];
                }
            }
        }
        Ok(survey)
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
                .collect(),
            _ => Vec::new(),
        }
    }
}

/// A file's heights in shaded greys, no more than `max_side` pixels a side.
pub fn thumbnail(map: &Heightmap, max_side: usize) -> Picture {
    let stride = map.width.max(map.height).div_ceil(max_side);
    let counts = [map.width, map.height].map(|side| side.div_ceil(stride));
    let at = |x: usize, z: usize| {
        map.samples[(z * stride).min(map.height - 1) * map.width + (x * stride).min(map.width - 1)]
    };
    let places = || (0..counts[1]).flat_map(|z| (0..counts[0]).map(move |x| (x, z)));
    let heights = Vec::from_iter(places().map(|(x, z)| at(x, z)));
    // The file has no scale, so it is lit as if it were an eighth as high as it is wide.
    let [low, high] = range_of(&heights);
    let scale = counts[0].max(counts[1]) as f32 / 8.0 / (high - low).max(1e-9);
    let gradient = |(x, z)| [at(x + 1, z), at(x, z + 1)].map(|next| (next - at(x, z)) * scale);
    let survey = Survey {
        counts,
        heights,
        gradients: places().map(gradient).collect(),
        colors: Vec::new(),
    };
    resampled(&survey.shaded(&GREYS, None), counts, counts, |_, index| {
        index as f32
    })
}

impl Survey {
    /// Lit from the north-west, as maps are.
    fn shaded(&self, ramp: &[Vec3], sea: Option<f32>) -> Vec<Vec3> {
        let [low, high] = range_of(&self.heights);
        let low = sea.map_or(low, |sea| sea.max(low));
        let sun = vec3(-1.0, 1.4, -1.0).normalize();
        let color = |index: usize| {
            let (height, [dx, dz]) = (self.heights[index], self.gradients[index]);
            if let Some(depth) = sea.map(|sea| sea - height).filter(|depth| *depth > 0.0) {
                return along(&WATER, (depth / DEEP).sqrt());
            }
            let light = vec3(-dx, 1.0, -dz).normalize_or_zero().dot(sun).max(0.0) / sun.y;
            let by_height = || along(ramp, (height - low) / (high - low).max(1e-9));
            self.colors.get(index).copied().unwrap_or_else(by_height) * (0.3 + 0.7 * light)
        };
        (0..self.counts[0] * self.counts[1]).map(color).collect()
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
        let mut part = TerrainSettings {
            layers: layers.to_vec(),
            ..settings.clone()
        };
        part.biomes.retain(|_| has_biomes);
        part.drainage.rivers_enabled = false;
        Terrain::new(part, Some(terrain))
    };
    let mut layer = settings.layers[index].clone();
    if let Layer::Erosion(_) | Layer::Smooth(_) = layer {
        let under = of(&settings.layers[..index], true)?;
        return Ok((of(&settings.layers[..=index], true)?, Some(under)));
    }
    *layer.mix_mut() = Mix::default();
    Ok((of(&[layer], false)?, None))
}

/// `place` gives, along an axis, where a pixel lies among the `counts` of `colors`.
fn resampled(
    colors: &[Vec3],
    counts: [usize; 2],
    size: [usize; 2],
    place: impl Fn(usize, usize) -> f32,
) -> Picture {
    let [columns, rows] = [0, 1].map(|axis| {
        Vec::from_iter((0..size[axis]).map(|index| {
            let place = place(axis, index).clamp(0.0, (counts[axis] - 1) as f32);
            (place as usize, place.ceil() as usize, place.fract())
        }))
    });
    let mut rgba = Vec::with_capacity(4 * size[0] * size[1]);
    for &(top, bottom, v) in &rows {
        for &(left, right, u) in &columns {
            let across = |row: usize| {
                colors[row * counts[0] + left].lerp(colors[row * counts[0] + right], u)
            };
            let color = across(top).lerp(across(bottom), v).extend(1.0);
            rgba.extend(color.to_array().map(|part| (part * 255.0).round() as u8));
        }
    }
    Picture { size, rgba }
}

fn along(ramp: &[Vec3], share: f32) -> Vec3 {
    let place = share.clamp(0.0, 1.0) * (ramp.len() - 1) as f32;
    let first = (place as usize).min(ramp.len() - 2);
    ramp[first].lerp(ramp[first + 1], place - first as f32)
}

/// Hues a golden angle apart, with too little blue to pass for water.
fn distinct_color(index: usize) -> Vec3 {
    let channel = |third: f32| 0.64 + 0.17 * libm::cosf(2.4 * index as f32 + third * 2.094);
    vec3(channel(2.0), channel(0.0), 0.7 * channel(1.0))
}
