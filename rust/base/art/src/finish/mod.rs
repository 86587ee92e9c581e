//! Tileable textures for buildings. Most are near white, to be tinted by vertex colours, so that
//! buildings of any colour share them.

mod coats;
mod courses;
mod sheet;

use worldloom_settings::choice;

use crate::dice::Dice;

choice! {
    /// A built-in building material.
    pub enum Finish as "FINISH" {
        /// Painted render.
        Plaster = "plaster",
        /// Pebble-dashed concrete panels with sealed joints.
        Panels = "panels",
        /// Red brick with pale mortar. A colour can only darken it.
        RedBrick = "red_brick",
        /// Brick of any colour.
        Brick = "brick",
        /// Overlapping level boards.
        Boards = "boards",
        /// Courses of dressed stone.
        Stone = "stone",
        /// Bare concrete.
        Concrete = "concrete",
        /// Rows of curved clay tiles.
        RoofTiles = "roof_tiles",
        /// Sheet metal with standing seams.
        SheetMetal = "sheet_metal",
        /// Strips of roofing felt.
        Felt = "felt",
        /// Herringbone parquet.
        Parquet = "parquet",
        /// Square ceramic tiles.
        Tiles = "tiles",
        /// Polished slabs with chips of stone.
        Terrazzo = "terrazzo",
        /// Faintly striped wallpaper.
        Wallpaper = "wallpaper",
        /// Rough, cracked rock.
        Rock = "rock",
        /// Straw in thick courses.
        Thatch = "thatch",
    }
}

/// Two square, tileable RGBA8 images without mipmaps.
#[derive(Clone, Debug, PartialEq)]
pub struct FinishTexture {
    pub size: usize,
    /// In sRGB.
    pub albedo: Vec<u8>,
    /// Green points to the top of the image.
    pub normal: Vec<u8>,
}

impl Finish {
    /// Paints the texture.
    pub fn texture(self) -> FinishTexture {
        let dice = &mut Dice::new(self.name());
        let sheet = match self {
            Self::Plaster => coats::plaster(dice),
            Self::Panels => coats::panels(dice),
            Self::RedBrick => courses::red_brick(dice),
            Self::Brick => courses::brick(dice),
            Self::Boards => courses::boards(dice),
            Self::Stone => courses::stone(dice),
            Self::Concrete => coats::concrete(dice),
            Self::RoofTiles => courses::roof_tiles(dice),
            Self::SheetMetal => courses::sheet_metal(dice),
            Self::Felt => courses::felt(dice),
            Self::Parquet => courses::parquet(dice),
            Self::Tiles => courses::tiles(dice),
            Self::Terrazzo => coats::terrazzo(dice),
            Self::Wallpaper => coats::wallpaper(dice),
            Self::Rock => coats::rock(dice),
            Self::Thatch => coats::thatch(dice),
        };
        sheet.into_texture(self.mean_color().into())
    }

    /// The sRGB colour that the texture has from far away.
    pub fn mean_color(self) -> [f32; 3] {
        match self {
            Self::RedBrick => [0.66, 0.43, 0.35],
            Self::Plaster | Self::Tiles | Self::Wallpaper => [0.95; 3],
            Self::Panels | Self::Boards | Self::SheetMetal => [0.9; 3],
            Self::Brick | Self::Stone | Self::Concrete | Self::Terrazzo => [0.85; 3],
            Self::RoofTiles | Self::Felt | Self::Parquet | Self::Rock | Self::Thatch => [0.8; 3],
        }
    }

    /// The sRGB vertex colour that brings the texture as near to `color` as it can come.
    pub fn tint(self, color: [f32; 3]) -> [f32; 3] {
        let mean = self.mean_color();
        let ratios: [f32; 3] = std::array::from_fn(|channel| color[channel] / mean[channel]);
        let excess = ratios.into_iter().fold(1.0, f32::max);
        ratios.map(|ratio| ratio / excess)
    }

    /// The width in metres that the texture is drawn for. That of [`Panels`](Self::Panels) is one
    /// oversized panel, with joints along its left and top edges.
    pub fn tile_size(self) -> f32 {
        match self {
            Self::Wallpaper => 1.0,
            Self::Terrazzo => 1.2,
            Self::Parquet => 1.28,
            Self::Tiles => 1.6,
            Self::RedBrick | Self::Brick | Self::Boards | Self::RoofTiles => 2.4,
            Self::Stone | Self::Concrete | Self::Thatch => 3.2,
            Self::Plaster | Self::SheetMetal | Self::Rock => 4.0,
            Self::Panels => 6.4,
            Self::Felt => 8.0,
        }
    }

    pub fn roughness(self) -> f32 {
        match self {
            Self::Tiles => 0.35,
            Self::Parquet | Self::Terrazzo | Self::SheetMetal => 0.55,
            Self::RoofTiles | Self::Boards => 0.75,
            _ => 0.92,
        }
    }
}
