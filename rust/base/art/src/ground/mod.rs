//! Tileable ground textures.

mod blocks;
mod cliffs;
mod drifts;
mod growth;
mod paving;
mod relief;
mod soil;

use worldloom_settings::choice;

use crate::color::hex;
use crate::dice::Dice;

const SIZE: usize = 512;

choice! {
    /// A built-in ground texture.
    pub enum Ground as "LOOK" {
        /// Short meadow grass with a little clover.
        Grass = "grass",
        /// Bare brown earth with clods and small stones.
        Dirt = "dirt",
        /// Grey, fractured rock for cliffs and peaks.
        Rock = "rock",
        /// Pale sand, rippled by the wind.
        Sand = "sand",
        /// Wind-packed snow.
        Snow = "snow",
        /// Loose grey stones for scree and river beds.
        Gravel = "gravel",
        /// Red and ochre rock in level strata, for canyon walls.
        Sandstone = "sandstone",
        /// Fallen needles, leaves and twigs among moss.
        ForestFloor = "forest_floor",
        /// Pale, packed earth with grit, for country roads.
        Track = "track",
        /// Worn, dark grey asphalt.
        Asphalt = "asphalt",
        /// Rows of granite setts.
        Cobbles = "cobbles",
    }
}

/// Two square, tileable RGBA8 images without mipmaps.
#[derive(Clone, Debug, PartialEq)]
pub struct GroundTexture {
    pub size: usize,
    /// The sRGB colour, and in A the height, which averages one half.
    pub albedo_height: Vec<u8>,
    /// The normal in RG (green points to the top of the image), ambient occlusion in B and
    /// roughness in A.
    pub normal_roughness: Vec<u8>,
}

impl Ground {
    /// Paints the texture.
    pub fn texture(self) -> GroundTexture {
        let paint = match self {
            Self::Grass => growth::grass,
            Self::Dirt => soil::dirt,
            Self::Rock => cliffs::rock,
            Self::Sand => drifts::sand,
            Self::Snow => drifts::snow,
            Self::Gravel => soil::gravel,
            Self::Sandstone => cliffs::sandstone,
            Self::ForestFloor => growth::forest_floor,
            Self::Track => paving::track,
            Self::Asphalt => paving::asphalt,
            Self::Cobbles => paving::cobbles,
        };
        paint(&mut Dice::new(self.name())).into_texture(hex(self.mean_hex()))
    }

    /// The sRGB colour that the texture has from far away.
    pub fn mean_color(self) -> [f32; 3] {
        let [_, channels @ ..] = self.mean_hex().to_be_bytes();
        channels.map(|channel| f32::from(channel) / 255.0)
    }

    /// The width in metres that the texture is drawn for.
    pub fn tile_size(self) -> f32 {
        match self {
            Self::Grass | Self::ForestFloor | Self::Gravel => 2.5,
            Self::Dirt | Self::Sand | Self::Track | Self::Asphalt | Self::Cobbles => 3.0,
            Self::Snow => 6.0,
            Self::Rock => 8.0,
            Self::Sandstone => 10.0,
        }
    }

    fn mean_hex(self) -> u32 {
        match self {
            Self::Grass => 0x586d33,
            Self::Dirt => 0x745c43,
            Self::Rock => 0x76736e,
            Self::Sand => 0xc6ad80,
            Self::Snow => 0xe2e7ee,
            Self::Gravel => 0x7f7a71,
            Self::Sandstone => 0xa46f4e,
            Self::ForestFloor => 0x524a2d,
            Self::Track => 0x8f7c61,
            Self::Asphalt => 0x48484a,
            Self::Cobbles => 0x747069,
        }
    }
}
