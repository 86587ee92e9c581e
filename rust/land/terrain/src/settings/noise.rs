//! The noise settings that layers and masks share.

use worldloom_noise::{Fractal, NoiseKind, NoiseSpec};
use worldloom_settings::settings;

use super::MAX_POSITION;

settings! {
    /// A fractal noise.
    pub struct NoiseSettings {
        /// The pattern of each octave.
        kind: NoiseKind = NoiseKind::Simplex;
        /// How the octaves are combined.
        fractal: Fractal = Fractal::Fbm;
        /// The size of the largest features, along x and z.
        scale: [f32; 2] = [512.0; 2] => range(0.1, 1e6).slider(1, 8192).unit("m");
        /// Slides the pattern: this is added to each position.
        offset: [f32; 2] = [0.0; 2] => range(-MAX_POSITION, MAX_POSITION).slider(-8192, 8192).unit("m");
        /// How many ever finer copies of the pattern are added. Time grows in step with it.
        octaves: u32 = 6 => range(1, 16);
        /// Each octave's height relative to the one before. Higher is rougher, and above 1 the
        /// finest octaves are the highest.
        persistence: f32 = 0.5 => range(0, 2);
        /// Each octave's frequency relative to the one before.
        lacunarity: f32 = 2.0 => range(1, 4);
        /// How strongly steep ground loses its detail.
        damping: f32 = 1.0 => range(0, 10).only_if("fractal", &["damped"]);
        /// Bends the pattern by up to this distance.
        warp: f32 = 0.0 => range(0, 1e5).slider(0, 1024).unit("m");
        /// The size of the bends.
        warp_scale: f32 = 512.0 => range(0.1, 1e6).slider(1, 8192).unit("m").only_if("warp", &[]);
        /// More octaves make the bends ragged.
        warp_octaves: u32 = 2 => range(1, 16).only_if("warp", &[]);
        /// Picks another pattern without changing the rest of the world. Two noises with equal
        /// settings are the same noise, wherever they stand in a list.
        seed_offset: i64 = 0;
    }
}

impl NoiseSettings {
    pub(crate) fn spec(&self) -> NoiseSpec<2> {
        NoiseSpec {
            kind: self.kind,
            fractal: self.fractal,
            scale: self.scale.map(f64::from),
            offset: self.offset.map(f64::from),
            octaves: self.octaves,
            persistence: self.persistence,
            lacunarity: self.lacunarity.into(),
            damping: self.damping,
            warp: self.warp,
            warp_scale: self.warp_scale.into(),
            warp_octaves: self.warp_octaves,
        }
    }
}
