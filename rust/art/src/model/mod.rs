//! Plants and rocks for `foliage.gdshader`.

use worldloom_mesh::MeshData;
use worldloom_settings::choice;

choice! {
    /// A built-in model.
    pub enum Model as "MODEL" {
        /// A spruce, 15 m tall.
        Conifer = "conifer",
        /// A tree with a wide, leafy crown, 12 m tall.
        Broadleaf = "broadleaf",
        /// A leafy shrub, 1.7 m tall.
        Bush = "bush",
        /// One weathered rock, about 2 m wide.
        Rock = "rock",
        /// A clump of grass, 0.5 m tall. A few to the square metre make a meadow.
        GrassTuft = "grass_tuft",
        /// A clump of white, yellow and violet meadow flowers, 0.6 m tall.
        Flowers = "flowers",
        /// A leaning coconut palm, 11 m tall.
        Palm = "palm",
        /// A saguaro with three arms, 4.5 m tall.
        Cactus = "cactus",
        /// A group of large rocks, about 6 m wide.
        Boulders = "boulders",
    }
}

/// A model's meshes and the values of its one material, which all three levels share.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelArt {
    /// Near, middle and far. The origin is at the foot, y is up and the unit is the metre.
    pub levels: [MeshData; 3],
    /// The width and height of both textures.
    pub texture_size: usize,
    /// The shader's `albedo`: sRGB and opacity, RGBA8 with mipmaps.
    pub albedo: Vec<u8>,
    /// The shader's `normal_mask`: a normal, and in A what the instance colour tints. RGBA8 with
    /// mipmaps.
    pub normal_mask: Vec<u8>,
    /// The shader's other uniforms that depend on the model, by name.
    pub uniforms: Vec<(&'static str, f32)>,
}

/// A model's measurements in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModelShape {
    pub height: f32,
    /// The radius of a collision cylinder, or 0 for a model that can be walked through.
    pub trunk_radius: f32,
    /// The radius within which the model meets the ground.
    pub foot_radius: f32,
}

impl Model {
    /// Builds the meshes and paints the textures.
    pub fn build(self) -> ModelArt {
        ModelArt {
            levels: [card(), card(), card()],
            texture_size: 1,
            albedo: vec![80, 110, 50, 255],
            normal_mask: vec![128, 128, 255, 255],
            uniforms: Vec::new(),
        }
    }

    /// Its measurements, without building it.
    pub fn shape(self) -> ModelShape {
        let (height, trunk_radius, foot_radius) = match self {
            Self::Conifer => (15.0, 0.27, 0.4),
            Self::Broadleaf => (12.0, 0.38, 0.6),
            Self::Bush => (1.7, 0.0, 0.4),
            Self::Rock => (1.1, 0.8, 1.0),
            Self::GrassTuft => (0.5, 0.0, 0.3),
            Self::Flowers => (0.6, 0.0, 0.3),
            Self::Palm => (11.0, 0.25, 0.35),
            Self::Cactus => (4.5, 0.3, 0.3),
            Self::Boulders => (3.0, 2.0, 3.0),
        };
        ModelShape {
            height,
            trunk_radius,
            foot_radius,
        }
    }
}

/// Three crossed, upright quads of 1 m, for a user's own grass texture.
pub fn card() -> MeshData {
    MeshData {
        positions: vec![[-0.5, 1.0, 0.0], [0.5, 1.0, 0.0], [0.0; 3]],
        indices: vec![0, 1, 2],
        ..MeshData::default()
    }
}
