//! Masks: from 0 to 1 at each place, to say where a layer, a surface or a plant belongs.

use super::check_order;
use worldloom_settings::{Problem, choice, one_of, settings};

use super::{ExpressionMask, GraphMask, MAX_HEIGHT, MAX_POSITION, NoiseSettings};

one_of! {
    /// Any mask.
    pub enum Mask {
        Noise(NoiseMask),
        Height(HeightMask),
        Slope(SlopeMask),
        Radial(RadialMask),
        Erosion(ErosionMask),
        Expression(ExpressionMask),
        Graph(GraphMask),
    }
}

settings! {
    /// A mask that lets through irregular patches.
    pub struct NoiseMask as "TerrainNoiseMask", "noise" {
        /// The mask is open where the noise, from 0 to 1, is above this.
        threshold: f32 = 0.5 => range(0, 1);
        /// The range of noise values over which it opens.
        softness: f32 = 0.2 => range(0, 2).slider(0, 1);
        /// Swaps open and closed.
        invert: bool = false;
        noise: NoiseSettings = NoiseSettings { octaves: 3, ..NoiseSettings::default() } => group("Noise");
    }
}

settings! {
    /// A mask that is open between two heights.
    pub struct HeightMask as "TerrainHeightMask", "height" where check_height {
        /// The mask is half open here, and closed below.
        min_height: f32 = 50.0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-1000, 4000).unit("m");
        /// The mask is half open here, and closed above.
        max_height: f32 = 10_000.0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-1000, 10_000).unit("m");
        /// The range of heights over which each end opens.
        blend_width: f32 = 20.0 => range(0, MAX_HEIGHT).slider(0, 500).unit("m");
        /// Swaps open and closed.
        invert: bool = false;
    }
}

settings! {
    /// A mask that is open between two slopes.
    pub struct SlopeMask as "TerrainSlopeMask", "slope" where check_slope {
        /// The mask is half open here, and closed on flatter ground. 0 includes level ground.
        min_slope: f32 = 25.0 => range(0, 90).unit("°");
        /// The mask is half open here, and closed on steeper ground. 90 includes sheer walls.
        max_slope: f32 = 90.0 => range(0, 90).unit("°");
        /// The range of slopes over which each end opens.
        blend_width: f32 = 15.0 => range(0, 90).unit("°");
        /// Swaps open and closed.
        invert: bool = false;
    }
}

settings! {
    /// A mask that is open around a point and closes outwards, for islands.
    pub struct RadialMask as "TerrainRadialMask", "radial" where check_radial {
        /// The middle, on x and z.
        center: [f32; 2] = [512.0; 2] => range(-MAX_POSITION, MAX_POSITION).slider(-8192, 8192).unit("m");
        /// The mask is closed beyond this distance.
        radius: f32 = 480.0 => range(1, 1e6).slider(16, 8192).unit("m");
        /// The share of the radius over which it closes.
        falloff: f32 = 0.7 => range(0, 1);
        /// How far bays cut into the circle, as a share of the radius.
        roughness: f32 = 0.3 => range(0, 1);
        /// Scatters more circles of varied size at about this distance, without end. 0 makes just
        /// one; otherwise it is at least the radius.
        spacing: f32 = 0.0 => range(0, 1e7).slider(0, 16384).unit("m");
        /// Swaps open and closed.
        invert: bool = false;
    }
}

choice! {
    /// A trace that erosion leaves.
    pub enum Trace as "TRACE" {
        /// Where water runs: gullies and stream beds.
        Flow = "flow",
        /// Where material came to rest: fans, valley floors and scree.
        Sediment = "sediment",
    }
}

settings! {
    /// A mask that follows a [TerrainErosionLayer]. With no such layer it is closed.
    pub struct ErosionMask as "TerrainErosionMask", "erosion" {
        /// What to follow.
        trace: Trace = Trace::Flow;
        /// The mask is open where the trace, from 0 to 1, is above this.
        threshold: f32 = 0.5 => range(0, 1);
        /// The range of values over which it opens.
        softness: f32 = 0.2 => range(0, 2).slider(0, 1);
        /// Swaps open and closed.
        invert: bool = false;
    }
}

/// Checks a pair of settings named `min_{what}` and `max_{what}`.
fn check_height(mask: &HeightMask) -> Result<(), Problem> {
    check_order("height", mask.min_height, mask.max_height)
}

fn check_slope(mask: &SlopeMask) -> Result<(), Problem> {
    check_order("slope", mask.min_slope, mask.max_slope)
}

fn check_radial(mask: &RadialMask) -> Result<(), Problem> {
    if mask.spacing > 0.0 && mask.spacing < mask.radius {
        let cause = format!(
            "must be 0 or at least the radius of {}, but is {}",
            mask.radius, mask.spacing
        );
        return Err(Problem::new(cause).within("spacing"));
    }
    Ok(())
}
