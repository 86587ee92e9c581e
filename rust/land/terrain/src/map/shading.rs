//! Colours surveyed ground as a map.

use glam::{Vec3, vec3};
use worldloom_art::Picture;
use worldloom_heightmap::Heightmap;

use crate::math::range_of;

/// From the lowest dry land to the highest.
pub const RELIEF: [Vec3; 5] = [
    vec3(0.36, 0.55, 0.33),
    vec3(0.58, 0.68, 0.40),
    vec3(0.78, 0.72, 0.50),
    vec3(0.62, 0.52, 0.42),
    vec3(0.95, 0.94, 0.92),
];
pub const GREYS: [Vec3; 2] = [Vec3::splat(0.15), Vec3::splat(0.95)];
/// From the shore to `DEEP` metres down.
const WATER: [Vec3; 2] = [vec3(0.42, 0.68, 0.78), vec3(0.12, 0.28, 0.48)];
const DEEP: f32 = 40.0;

/// Squares of ground, in rows.
pub struct Survey {
    pub counts: [usize; 2],
    pub heights: Vec<f32>,
    pub gradients: Vec<[f32; 2]>,
    /// Empty if they go by height.
    pub colors: Vec<Vec3>,
    /// The squares under a road, a river or a lake, with their colours.
    pub marks: Vec<(usize, Vec3)>,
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
        marks: Vec::new(),
    };
    resampled(
        &survey.shaded(&GREYS, [low, high], None),
        counts,
        counts,
        |_, index| index as f32,
    )
}

impl Survey {
    /// Lit from the north-west, as maps are.
    pub fn shaded(&self, ramp: &[Vec3], [low, high]: [f32; 2], sea: Option<f32>) -> Vec<Vec3> {
        let low = sea.map_or(low, |sea| sea.max(low));
        let sun = vec3(-1.0, 1.4, -1.0).normalize();
        let color = |index: usize| {
            let (height, [dx, dz]) = (self.heights[index], self.gradients[index]);
            if let Some(color) = sea.and_then(|sea| water_color(sea - height)) {
                return color;
            }
            let light = vec3(-dx, 1.0, -dz).normalize_or_zero().dot(sun).max(0.0) / sun.y;
            let by_height = || along(ramp, (height - low) / (high - low).max(1e-9));
            self.colors.get(index).copied().unwrap_or_else(by_height) * (0.3 + 0.7 * light)
        };
        let mut colors = Vec::from_iter((0..self.counts[0] * self.counts[1]).map(color));
        for &(index, color) in &self.marks {
            colors[index] = color;
        }
        colors
    }
}

pub fn water_color(depth: f32) -> Option<Vec3> {
    (depth > 0.0).then(|| along(&WATER, (depth / DEEP).sqrt()))
}

/// `place` gives, along an axis, where a pixel lies among the `counts` of `colors`.
pub fn resampled(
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
