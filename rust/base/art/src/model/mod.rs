//! Plants and rocks for `foliage.gdshader`.

mod atlas;
mod bark;
mod broadleaf;
mod cactus;
mod conifer;
mod coverage;
mod geometry;
mod impostor;
mod meadow;
mod occlusion;
mod own;
mod palm;
mod rocks;
mod standard;

use glam::Vec3;
use worldloom_mesh::MeshData;
use worldloom_settings::choice;

use crate::dice::Dice;
use atlas::Atlas;
use rocks::Stones;

pub use impostor::Sides;
pub use meadow::cards;
pub use own::{Impostor, Paint, Painted};
pub use standard::StandardArt;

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
    /// The radius of a collision cylinder, or 0 for a model with no trunk.
    pub trunk_radius: f32,
    /// The radius within which the model meets the ground.
    pub foot_radius: f32,
}

/// What each kind of model makes for itself.
struct Draft {
    near: MeshData,
    middle: MeshData,
    /// `None` asks for an impostor.
    far: Option<MeshData>,
    atlas: Atlas,
}

impl Model {
    /// Builds the meshes and paints the textures.
    pub fn build(self) -> ModelArt {
        let draft = match self {
            Self::Conifer => conifer::conifer,
            Self::Broadleaf => broadleaf::tree,
            Self::Bush => broadleaf::bush,
            Self::Rock => |dice: &mut Dice, shape| Stones::rock(dice, shape).draft(),
            Self::GrassTuft => meadow::grass_tuft,
            Self::Flowers => meadow::flowers,
            Self::Palm => palm::palm,
            Self::Cactus => cactus::cactus,
            Self::Boulders => |dice: &mut Dice, shape| Stones::boulders(dice, shape).draft(),
        };
        let Draft {
            near,
            middle,
            far,
            mut atlas,
        } = draft(&mut Dice::new(self.name()), self.shape());
        let far = far.unwrap_or_else(|| impostor::bake(&near, &mut atlas));
        let texture_size = atlas.size;
        let (albedo, normal_mask) = atlas.into_mipmaps();
        ModelArt {
            levels: [near, middle, far],
            texture_size,
            albedo,
            normal_mask,
            uniforms: self.uniforms(),
        }
    }

    /// Its measurements, without building it.
    pub fn shape(self) -> ModelShape {
        let (height, trunk_radius, foot_radius) = match self {
            Self::Conifer => (15.0, 0.27, 0.4),
            Self::Broadleaf => (12.0, 0.38, 0.6),
            Self::Bush => (1.7, 0.0, 0.4),
            Self::Rock => (1.1, 0.0, 1.0),
            Self::GrassTuft => (0.5, 0.0, 0.3),
            Self::Flowers => (0.6, 0.0, 0.3),
            Self::Palm => (11.0, 0.25, 0.35),
            Self::Cactus => (4.5, 0.3, 0.3),
            Self::Boulders => (3.0, 0.0, 3.0),
        };
        ModelShape {
            height,
            trunk_radius,
            foot_radius,
        }
    }

    /// The corners of convex shapes that collide in place of the cylinder. Only rocks have them.
    pub fn hulls(self) -> Vec<Vec<Vec3>> {
        let cut = match self {
            Self::Rock => Stones::rock,
            Self::Boulders => Stones::boulders,
            _ => return Vec::new(),
        };
        cut(&mut Dice::new(self.name()), self.shape()).hulls
    }

    fn uniforms(self) -> Vec<(&'static str, f32)> {
        let (sway, root_height, translucency) = match self {
            Self::Conifer => (0.35, 0.4, 0.22),
            Self::Broadleaf => (0.3, 0.4, 0.35),
            Self::Bush => (0.07, 0.4, 0.3),
            Self::Rock => (0.0, 0.35, 0.0),
            Self::GrassTuft => (0.14, 0.27, 0.0),
            Self::Flowers => (0.12, 0.22, 0.0),
            Self::Palm => (0.55, 0.4, 0.4),
            Self::Cactus => (0.0, 0.4, 0.0),
            Self::Boulders => (0.0, 0.7, 0.0),
        };
        vec![
            ("height", self.shape().height),
            ("sway", sway),
            ("root_height", root_height),
            ("translucency", translucency),
            ("normal_strength", 1.0),
        ]
    }
}
