//! Short ways to write the settings that presets are made of.

use worldloom_art::{Ground, Model};
use worldloom_noise::{Fractal, NoiseKind};
use worldloom_settings::Color;

pub use super::builders::*;
use crate::settings::*;

/// Warped noise that spans `low` to `high` metres, with detail down to a few metres.
pub fn relief(fractal: Fractal, scale: f32, [low, high]: [f32; 2]) -> NoiseLayer {
    NoiseLayer {
        height: high - low,
        base_height: low,
        noise: NoiseSettings {
            kind: NoiseKind::Simplex,
            fractal,
            scale: [scale; 2],
            octaves: (scale as u32 / 8).max(2).ilog2() + 1,
            warp: scale / 32.0,
            warp_scale: scale / 4.0,
            seed_offset: scale as i64,
            ..NoiseSettings::default()
        },
        ..NoiseLayer::default()
    }
}

/// Fine, sharp ridges, for rock that erosion has left too smooth.
pub fn crags(scale: f32, height: f32) -> NoiseLayer {
    let mut layer = relief(Fractal::Ridged, scale, [-height / 2.0, height / 2.0]);
    layer.noise.warp = 0.0;
    layer
}

/// The unevenness of ground seen from eye level.
pub fn bumps(scale: f32, height: f32) -> NoiseLayer {
    let mut layer = relief(Fractal::Fbm, scale, [-height / 2.0, height / 2.0]);
    (layer.noise.kind, layer.noise.warp, layer.noise.octaves) = (NoiseKind::Perlin, 0.0, 4);
    layer
}

/// Pulls the ground towards `height`.
pub fn level(height: f32, strength: f32) -> NoiseLayer {
    let mut layer = bumps(100.0, 0.0);
    (layer.base_height, layer.noise.octaves) = (height, 1);
    (layer.mix.blend, layer.mix.strength) = (Blend::Replace, strength);
    layer
}

pub fn erosion(valleys: f32, deposition: f32) -> ErosionLayer {
    let mut layer = ErosionLayer::default();
    (
        layer.erosion.valleys,
        layer.erosion.deposition,
        layer.kept_detail,
    ) = (valleys, deposition, 0.0);
    layer
}

pub fn water(shallow: u32, deep: u32, clarity: f32) -> WaterSettings {
    WaterSettings {
        sea_enabled: true,
        shallow_color: Color::hex(shallow),
        deep_color: Color::hex(deep),
        water_clarity: clarity,
        ..WaterSettings::default()
    }
}

pub fn above(height: f32, blend_width: f32) -> HeightMask {
    HeightMask {
        min_height: height,
        blend_width,
        ..HeightMask::default()
    }
}

pub fn patches(scale: f32, threshold: f32, softness: f32) -> NoiseMask {
    NoiseMask {
        threshold,
        softness,
        invert: false,
        noise: NoiseSettings {
            scale: [scale; 2],
            octaves: 4,
            ..NoiseSettings::default()
        },
    }
}

/// Woods of one `scale` are in the same places, so a floor with a higher threshold lies under them.
pub fn woods(scale: f32, threshold: f32) -> NoiseMask {
    let mut mask = patches(scale, threshold, 0.08);
    (mask.noise.persistence, mask.noise.seed_offset) = (0.55, 1);
    mask
}

pub fn trace(trace: Trace, threshold: f32, softness: f32) -> ErosionMask {
    ErosionMask {
        trace,
        threshold,
        softness,
        invert: false,
    }
}

/// Anything with height and slope bands.
pub trait Banded: Sized {
    fn bands(&mut self) -> &mut Bands;

    fn above(mut self, height: f32, blend: f32) -> Self {
        (self.bands().min_height, self.bands().height_blend) = (height, blend);
        self
    }

    fn below(mut self, height: f32, blend: f32) -> Self {
        (self.bands().max_height, self.bands().height_blend) = (height, blend);
        self
    }

    fn slopes(mut self, [min, max]: [f32; 2], blend: f32) -> Self {
        let bands = self.bands();
        (bands.min_slope, bands.max_slope, bands.slope_blend) = (min, max, blend);
        self
    }

    fn masked(mut self, mask: impl Into<Mask>) -> Self {
        self.bands().mask = Some(mask.into());
        self
    }
}

impl Banded for Surface {
    fn bands(&mut self) -> &mut Bands {
        &mut self.bands
    }
}

impl Banded for ScatterRule {
    fn bands(&mut self) -> &mut Bands {
        &mut self.habitat.bands
    }
}

impl Banded for DetailRule {
    fn bands(&mut self) -> &mut Bands {
        &mut self.habitat.bands
    }
}

pub fn surface(name: &str, look: Ground) -> Surface {
    let far_detail = match look {
        Ground::Rock | Ground::Sandstone => 0.9,
        Ground::Grass => 0.6,
        // Enlarged pebbles and ripples would give the scale away.
        _ => 0.3,
    };
    Surface {
        name: name.into(),
        look: SurfaceLook {
            look,
            tile_size: look.tile_size(),
            far_detail,
            ..SurfaceLook::default()
        },
        ..Surface::default()
    }
}

/// Sunburnt patches that break up a lawn of one colour.
pub fn dry_grass(rgb: u32) -> Surface {
    let mut mask = patches(340.0, 0.54, 0.9);
    (mask.noise.octaves, mask.noise.persistence) = (6, 0.7);
    surface("grass", Ground::Grass).colored(rgb).masked(mask)
}

/// Dark enough to stand in for the shade of trees beyond the reach of shadows.
pub fn forest_floor() -> Surface {
    surface("forest_floor", Ground::ForestFloor).colored(0x4d502b)
}

/// Cooler and darker than the plain rock, so that snow stands out on it.
pub fn crag_rock() -> Surface {
    surface("rock", Ground::Rock).colored(0x66666a)
}

/// A model at `density` in a hectare, on the named surfaces, with settings that suit its size.
pub fn scatter(name: &str, model: Model, density: f32, surfaces: &[&str]) -> ScatterRule {
    let mut rule = ScatterRule {
        name: name.into(),
        model,
        density,
        ..ScatterRule::default()
    };
    rule.habitat.surfaces = names(surfaces);
    match model {
        Model::Broadleaf => rule.spacing = 6.0,
        Model::Palm => (rule.spacing, rule.pose.tilt) = (5.0, 10.0),
        Model::Cactus => (rule.spacing, rule.view_distance) = (5.0, 500.0),
        Model::Bush => {
            (rule.spacing, rule.view_distance, rule.far_distance) = (2.0, 250.0, 60.0);
            (rule.collision_enabled, rule.pose.align_to_ground) = (false, 0.5);
        }
        Model::Rock | Model::Boulders => {
            (rule.spacing, rule.view_distance, rule.far_distance) = (4.0, 250.0, 120.0);
            (rule.color_b, rule.wind) = (Color([0.85, 0.83, 0.8]), 0.0);
            (rule.pose.min_scale, rule.pose.max_scale) = (0.4, 1.6);
            (rule.pose.align_to_ground, rule.pose.tilt) = (0.9, 10.0);
        }
        _ => {}
    }
    rule
}

impl ScatterRule {
    pub(super) fn clumped(mut self, clumping: f32, size: f32) -> Self {
        (self.habitat.clumping, self.habitat.clump_size) = (clumping, size);
        self
    }

    pub(super) fn tinted(mut self, a: [f32; 3], b: [f32; 3]) -> Self {
        (self.color_a, self.color_b) = (Color(a), Color(b));
        self
    }

    pub(super) fn scaled(mut self, min: f32, max: f32) -> Self {
        (self.pose.min_scale, self.pose.max_scale) = (min, max);
        self
    }

    pub(super) fn seen_from(mut self, view_distance: f32) -> Self {
        self.view_distance = view_distance;
        self
    }
}

/// A model at `density` in a square metre, on the named surfaces.
pub fn detail(name: &str, model: Model, density: f32, surfaces: &[&str]) -> DetailRule {
    let mut rule = DetailRule {
        name: name.into(),
        model,
        density,
        ..DetailRule::default()
    };
    rule.habitat.surfaces = names(surfaces);
    if model == Model::Flowers {
        (rule.habitat.clumping, rule.habitat.clump_size) = (1.0, 25.0);
        rule.dry_color = rule.healthy_color;
    }
    rule
}

impl DetailRule {
    pub(super) fn tinted(mut self, healthy: [f32; 3], dry: [f32; 3]) -> Self {
        (self.healthy_color, self.dry_color) = (Color(healthy), Color(dry));
        self
    }
}

fn names(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.into()).collect()
}
