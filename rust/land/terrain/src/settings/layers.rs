//! The layers that shape the ground.

use std::sync::Arc;

use worldloom_erosion::ErosionSettings;
use worldloom_expression::{Domain, Formula};
use worldloom_settings::{Curve, HeightGrid, Problem, choice, settings};

use super::{MAX_HEIGHT, MAX_POSITION, Mask, NoiseSettings, check_order};

choice! {
    /// How a layer's value meets the height so far.
    pub enum Blend as "BLEND" {
        /// Raises the ground by the layer's value.
        Add = "add",
        /// Lowers the ground by the layer's value.
        Subtract = "subtract",
        /// Multiplies the ground's height by the layer's value.
        Multiply = "multiply",
        /// Keeps the lower of the two.
        Min = "min",
        /// Keeps the higher of the two.
        Max = "max",
        /// Takes the layer's value.
        Replace = "replace",
    }
}

settings! {
    /// What every layer has.
    pub struct Mix {
        /// A layer that is off has no effect and costs nothing.
        enabled: bool = true;
        /// How this layer's value meets the height so far.
        blend: Blend = Blend::Add;
        /// Fades between the height so far (0) and the blended height (1). More exaggerates.
        strength: f32 = 1.0 => range(0, 100).slider(0, 1);
        /// Limits the layer to some places. Height and slope masks see the ground so far.
        mask: Option<Mask> = None;
    }
}

impl Mix {
    pub fn new(blend: Blend) -> Self {
        Self {
            blend,
            ..Self::default()
        }
    }
}

settings! {
    /// A height layer of fractal noise: hills, mountain ranges, dunes or mesas.
    ///
    /// The noise runs from 0 to 1. It goes through [member curve], then the terraces, and is then
    /// spread over [member height], starting from [member base_height].
    pub struct NoiseLayer as "TerrainNoiseLayer", "noise" {
        mix: Mix = Mix::default();
        /// The difference between the lowest and the highest possible value.
        height: f32 = 100.0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(0, 2000).unit("m").group("Height");
        /// The lowest possible value.
        base_height: f32 = 0.0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-1000, 1000).unit("m");
        /// Remaps the noise, for flat plains or sharp peaks.
        curve: Option<Curve> = None;
        /// Cuts the height into this many steps. 0 is none.
        terraces: u32 = 0 => range(0, 1000).slider(0, 64);
        /// From a slope with no steps (0) to level steps with sheer walls (1).
        terrace_sharpness: f32 = 0.7 => range(0, 1).only_if("terraces", &[]);
        noise: NoiseSettings = NoiseSettings::default() => group("Noise");
    }
}

choice! {
    /// A peak's side view.
    pub enum Profile as "PROFILE" {
        /// h − d·f: a cone.
        Linear = "linear",
        /// h − d^p·f: a spire when p is below 1, a dome when above.
        Power = "power",
        /// h − d·f − d^p.
        Combined = "combined",
        /// h − (3d)^f − sin(2πd)/p: a peak with a shoulder.
        SinPow = "sin_pow",
        /// h times [member curve] at d.
        Curve = "curve",
        /// Your own [member expression] of `d`, `h`, `x` and `z`.
        Expression = "expression",
    }
}

choice! {
    /// How the distance from a peak is measured.
    pub enum Distance as "DISTANCE" {
        /// In a straight line: round peaks.
        Euclidean = "euclidean",
        /// Along the axes: pyramids.
        Manhattan = "manhattan",
    }
}

settings! {
    /// A height layer of separate peaks. Where they overlap, the highest wins.
    ///
    /// In the profiles, d is the distance divided by [member reach], h is the peak's height divided
    /// by [member max_height], f is [member falloff] and p is [member dropoff]. No value is below
    /// 0, and what is left at the reach fades out over a quarter of the reach more.
    pub struct VoronoiLayer as "TerrainVoronoiLayer", "voronoi" where check_voronoi {
        mix: Mix = Mix::default();
        /// Exactly this many peaks, all within the generator's size. With 0, peaks go on without
        /// end at [member spacing].
        count: u32 = 0 => range(0, 10_000).slider(0, 100).group("Peaks");
        /// The average distance between peaks, when [member count] is 0.
        spacing: f32 = 400.0 => range(4, 1e6).slider(16, 4096).unit("m");
        /// The height of the lowest peaks.
        min_height: f32 = 60.0 => range(0, MAX_HEIGHT).slider(0, 2000).unit("m");
        /// The height of the highest peaks.
        max_height: f32 = 160.0 => range(0, MAX_HEIGHT).slider(0, 2000).unit("m");
        /// The radius of a peak. At most eight times [member spacing].
        reach: f32 = 400.0 => range(1, 1e6).slider(16, 4096).unit("m");
        /// The side view of each peak.
        profile: Profile = Profile::Linear;
        /// f in the profile: higher is steeper.
        falloff: f32 = 1.0 => range(0, 100).slider(0, 10).only_if("profile", &["linear", "power", "combined", "sin_pow"]);
        /// p in the profile.
        dropoff: f32 = 2.0 => range(0.01, 100).slider(0.1, 10).only_if("profile", &["power", "combined", "sin_pow"]);
        /// The share of a peak's height, from its top (0) to its reach (1). None makes a cone.
        curve: Option<Curve> = None => only_if("profile", &["curve"]);
        formula: Formula = Formula::new("h * smoothstep(1, 0, d)") => only_if("profile", &["expression"]);
        /// How the distance from a peak is measured.
        distance: Distance = Distance::Euclidean;
        /// Picks other places for the peaks without changing the rest of the world.
        seed_offset: i64 = 0;
    }
}

fn check_voronoi(layer: &VoronoiLayer) -> Result<(), Problem> {
    if layer.count == 0 && layer.reach > 8.0 * layer.spacing {
        let cause = format!(
            "must be at most 8 times the spacing of {}, but is {}",
            layer.spacing, layer.reach
        );
        return Err(Problem::new(cause).within("reach"));
    }
    if layer.profile == Profile::Expression {
        layer.formula.check(Domain::Peak)?;
    }
    check_order("height", layer.min_height, layer.max_height)
}

settings! {
    /// A height layer made by midpoint displacement: craggy land, with no end and at any size.
    pub struct DiamondSquareLayer as "TerrainDiamondSquareLayer", "diamond_square" where check_diamond_square {
        mix: Mix = Mix::default();
        /// The size of the largest squares, rounded up to a power of two.
        cell_size: u32 = 512 => range(1, 65536).slider(2, 4096).unit("m").group("Displacement");
        /// The corners of the largest squares move up or down by as much as this.
        displacement: f32 = 80.0 => range(0, MAX_HEIGHT).slider(0, 1000).unit("m");
        /// Each level's displacement is the last one's divided by [member damping_power] to the power of
        /// this, so higher is smoother.
        roughness: f32 = 1.1 => range(0, 8).slider(0.5, 2);
        /// How quickly the displacement shrinks from level to level.
        damping_power: f32 = 2.0 => range(1, 16).slider(1, 4);
        /// No value is lower than this, which makes level floors.
        min_height: f32 = -MAX_HEIGHT => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-1000, 1000).unit("m");
        /// No value is higher than this, which makes level tops.
        max_height: f32 = MAX_HEIGHT => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-1000, 1000).unit("m");
        /// Picks another pattern without changing the rest of the world.
        seed_offset: i64 = 0;
    }
}

fn check_diamond_square(layer: &DiamondSquareLayer) -> Result<(), Problem> {
    check_order("height", layer.min_height, layer.max_height)
}

settings! {
    /// A height layer that smooths the ground so far and keeps its average height.
    pub struct SmoothLayer as "TerrainSmoothLayer", "smooth" {
        mix: Mix = Mix::new(Blend::Replace);
        /// How many times each point becomes the mean of the 3×3 metres around it. At most 64 in
        /// all the layers of a generator.
        passes: u32 = 4 => range(0, 64);
    }
}

choice! {
    /// How heights between pixels are found.
    pub enum Interpolation as "INTERPOLATION" {
        /// The nearest pixel: steps.
        Nearest = "nearest",
        /// Straight slopes between pixels.
        Linear = "linear",
        /// Smooth curves through the pixels.
        Cubic = "cubic",
    }
}

choice! {
    /// What lies beyond a heightmap.
    pub enum Edge as "EDGE" {
        /// The border pixels go on for ever.
        Clamp = "clamp",
        /// The map repeats.
        Repeat = "repeat",
        /// The map repeats, mirrored, with no seam.
        Mirror = "mirror",
        /// The layer has no effect outside the map, and fades in over [member fade_width].
        Fade = "fade",
    }
}

settings! {
    /// A height layer from a picture or survey data. [method TerrainGenerator.import_heightmap] makes one
    /// from a file, and it can then be put in any list of layers.
    pub struct HeightmapLayer as "TerrainHeightmapLayer", "heightmap" {
        mix: Mix = Mix::new(Blend::Replace);
        /// The heights, from the red channel. They are saved with this layer, so they ship with an
        /// exported game. After changing its pixels, call [method TerrainGenerator.generate].
        image: Option<Arc<HeightGrid>> = None => group("Map");
        /// The height of a pixel whose value is 0.
        min_height: f32 = 0.0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-1000, 4000).unit("m");
        /// The height of a pixel whose value is 1. For an image in metres, use 0 and 1.
        max_height: f32 = 100.0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-1000, 4000).unit("m");
        /// Where pixel (0, 0) lies, on x and z.
        position: [f32; 2] = [0.0; 2] => range(-MAX_POSITION, MAX_POSITION).slider(-8192, 8192).unit("m");
        /// The distance between pixels, along x and z.
        pixel_size: [f32; 2] = [1.0; 2] => range(0.01, 1e5).slider(0.1, 100).unit("m");
        /// Turns the map about pixel (0, 0), as a node turns about y.
        rotation: f32 = 0.0 => range(-360, 360).unit("°");
        /// How heights between pixels are found.
        interpolation: Interpolation = Interpolation::Cubic;
        /// What lies beyond the map.
        edge: Edge = Edge::Clamp;
        /// How far inside its border the map reaches its full strength.
        fade_width: f32 = 32.0 => range(0, 1e5).slider(0, 512).unit("m").only_if("edge", &["fade"]);
    }
}

settings! {
    /// A height layer that wears down the ground so far: branching valleys, fans of sediment and
    /// scree. Its value is the worn height.
    ///
    /// A [TerrainErosionMask] puts surfaces and vegetation where its water runs or its sediment
    /// lies. A generator may have two, and a biome none: biomes' layers are applied before the first.
    pub struct ErosionLayer as "TerrainErosionLayer", "erosion" {
        mix: Mix = Mix::new(Blend::Replace);
        erosion: ErosionSettings = ErosionSettings::default() => group("Erosion");
        /// How much of the relief that is smaller than two cells survives. With 0 the layers under
        /// this one are seldom run, which is quicker; add fine noise after it instead.
        kept_detail: f32 = 0.4 => range(0, 1);
    }
}
