//! What covers the ground.

use worldloom_art::Ground;
use worldloom_settings::{Asset, Color, Problem, settings};

use super::{MAX_HEIGHT, Mask, check_order};

settings! {
    /// The heights and slopes at which something belongs.
    pub struct Bands where check_bands {
        /// The lowest ground that it belongs on.
        min_height: f32 = -10_000.0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-10_000, 10_000).unit("m");
        /// The highest ground that it belongs on.
        max_height: f32 = 10_000.0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-10_000, 10_000).unit("m");
        /// The range of heights over which it fades. A surface fades across its limits; plants thin
        /// out inside theirs.
        height_blend: f32 = 10.0 => range(0, MAX_HEIGHT).slider(0, 200).unit("m");
        /// The flattest ground that it belongs on.
        min_slope: f32 = 0.0 => range(0, 90).unit("°");
        /// The steepest ground that it belongs on.
        max_slope: f32 = 90.0 => range(0, 90).unit("°");
        /// The range of slopes over which it fades.
        slope_blend: f32 = 8.0 => range(0, 90).unit("°");
        /// Limits it further: to patches, for example, or to stream beds.
        mask: Option<Mask> = None;
    }
}

fn check_bands(bands: &Bands) -> Result<(), Problem> {
    check_order("height", bands.min_height, bands.max_height)?;
    check_order("slope", bands.min_slope, bands.max_slope)
}

settings! {
    /// How a surface is drawn.
    pub struct SurfaceLook {
        /// The built-in texture, used while [member albedo_texture] is empty.
        look: Ground = Ground::Grass;
        /// Your own colours, of any size and format.
        albedo_texture: Option<Asset> = None => hint("Texture2D");
        /// Your own normal map, in the OpenGL style that Godot uses.
        normal_texture: Option<Asset> = None => hint("Texture2D");
        /// Your own roughness, from the red channel.
        roughness_texture: Option<Asset> = None => hint("Texture2D");
        /// Multiplies the colours.
        tint: Color = Color([1.0; 3]) => range(0, 8);
        /// Multiplies the roughness.
        roughness: f32 = 1.0 => range(0, 1);
        /// How strongly the normal map shows.
        normal_strength: f32 = 1.0 => range(0, 4);
        /// The size of one copy of the texture.
        tile_size: f32 = 4.0 => range(0.05, 4096).slider(0.5, 64).unit("m");
        /// Slides the texture along x and z.
        tile_offset: [f32; 2] = [0.0; 2] => range(-4096, 4096).unit("m");
        /// Hides repetition by shifting the texture from patch to patch. Turn it off for regular
        /// patterns such as paving.
        hide_tiling: bool = true;
        /// How strongly enlarged copies of the texture show on distant land.
        far_detail: f32 = 0.4 => range(0, 1);
    }
}

settings! {
    /// Something that covers the ground, such as grass or rock, and the rules for where it lies.
    pub struct Surface as "TerrainSurface", "surface" {
        /// What [method TerrainGenerator.get_surface] returns, and what vegetation rules refer to.
        /// Several surfaces may share a name.
        name: String = "surface".into();
        /// It lies nowhere on the ground, and is only for strata, ores, volumes, fills and paint.
        underground_only: bool = false;
        look: SurfaceLook = SurfaceLook::default() => group("Look");
        bands: Bands = Bands::default() => group("Where");
        /// How far noise pushes the borders to and fro, in blend widths.
        border_noise: f32 = 1.0 => range(0, 16).slider(0, 4);
        /// The size of the largest bends in the borders.
        border_noise_scale: f32 = 40.0 => range(0.5, 1e5).slider(1, 500).unit("m");
        /// Multiplies that size along x and along z, for streaks.
        border_noise_stretch: [f32; 2] = [1.0; 2] => range(0.01, 100).slider(0.1, 10);
    }
}
