//! Brings block textures, of whatever sizes, into the equal layers of one array.

use worldloom_art::{BLOCK_TEXTURE_SIZE, BlockLook, Picture, Side, mipmaps};
use worldloom_settings::geometry::Surface;
use worldloom_settings::{Asset, Color};

use crate::settings::BlockType;

/// The most layers that desktop graphics cards allow. Some phones allow only 256.
pub const MAX_LAYERS: usize = 2048;

/// Layers are made smaller until all of them fit in this, not counting mipmaps.
const MAX_BYTES: usize = 256 << 20;

/// What one layer shows.
#[derive(Clone, Debug, PartialEq)]
pub struct FacePicture {
    /// The user's texture. Without one, or if it cannot be read, `look` and `side` apply.
    pub texture: Option<Asset>,
    pub look: BlockLook,
    pub side: Side,
    pub tint: Color,
}

impl FacePicture {
    pub(crate) fn of(block: &BlockType, side: Side) -> Self {
        let (top, wall, bottom) = (
            &block.top_texture,
            &block.side_texture,
            &block.bottom_texture,
        );
        let choices = match side {
            Side::Top => [top, wall, bottom],
            Side::Wall => [wall, top, bottom],
            Side::Bottom => [bottom, top, wall],
        };
        let texture = choices.into_iter().find_map(Option::clone);
        let look = if texture.is_some() {
            BlockLook::Unknown
        } else {
            block.look
        };
        Self {
            texture,
            look,
            side: look.first_alike(side),
            tint: block.tint,
        }
    }

    /// A surface with no material keeps the block's look.
    pub(crate) fn of_surface(block: &BlockType, surface: &Surface) -> Self {
        let own = Self::of(block, Side::Wall);
        if own.texture.is_some() || (surface.texture.is_none() && surface.color.0 == [1.0; 3]) {
            return own;
        }
        Self {
            texture: surface.texture.clone(),
            look: BlockLook::Plain,
            side: Side::Top,
            tint: Color([0, 1, 2].map(|part| block.tint.0[part] * surface.color.0[part])),
        }
    }
}

/// The layers of a texture array.
#[derive(Clone, Debug, PartialEq)]
pub struct Layers {
    /// The side of each layer, a power of two.
    pub size: usize,
    /// For each source, sRGB RGBA8 pixels with their chain of mipmaps.
    pub chains: Vec<Vec<u8>>,
}

/// `picture_of` gives the pixels of a user's texture.
pub fn pack<'a>(
    sources: &[FacePicture],
    picture_of: impl Fn(&Asset) -> Option<&'a Picture>,
    max_size: usize,
) -> Layers {
    let own = |source: &FacePicture| {
        let picture = picture_of(source.texture.as_ref()?);
        picture.filter(|picture| !picture.rgba.is_empty())
    };
    let sides = sources
        .iter()
        .filter_map(own)
        .flat_map(|picture| picture.size);
    let mut size = sides
        .fold(BLOCK_TEXTURE_SIZE, usize::max)
        .next_power_of_two();
    while size > max_size.max(1) || 4 * size * size * sources.len() > MAX_BYTES {
        size /= 2;
    }
    let chain = |source: &FacePicture| {
        let mut rgba = match own(source) {
            Some(picture) => picture.resized_crisply(size),
            None => source.look.picture(source.side).resized_crisply(size),
        };
        let pixels = rgba.as_chunks_mut::<4>().0;
        color_the_gaps(pixels);
        for pixel in pixels {
            for (part, tint) in pixel.iter_mut().zip(source.tint.0) {
                *part = (f32::from(*part) * tint + 0.5) as u8;
            }
        }
        mipmaps(size, &rgba, true)
    };
    Layers {
        size,
        chains: sources.iter().map(chain).collect(),
    }
}

/// Paint programs leave clear pixels black, which filtering would smear into dark fringes.
fn color_the_gaps(pixels: &mut [[u8; 4]]) {
    let mut sums = [0u64; 4];
    for pixel in pixels.iter().filter(|pixel| pixel[3] > 0) {
        (0..3).for_each(|part| sums[part] += u64::from(pixel[part]));
        sums[3] += 1;
    }
    for pixel in pixels
        .iter_mut()
        .filter(|pixel| pixel[3] == 0 && sums[3] > 0)
    {
        (0..3).for_each(|part| pixel[part] = (sums[part] / sums[3]) as u8);
    }
}
