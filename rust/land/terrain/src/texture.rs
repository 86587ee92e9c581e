//! Brings a surface's textures, of whatever sizes, into the two layers that the shader samples.

pub use worldloom_art::Picture;
use worldloom_art::{Ground, mipmaps};

/// A user's textures. Without an albedo, the built-in look fills in for those that are missing.
#[derive(Clone, Copy, Default)]
pub struct Pictures<'a> {
    pub albedo: Option<&'a Picture>,
    pub normal: Option<&'a Picture>,
    pub roughness: Option<&'a Picture>,
}

/// The colours with a height in alpha; and the normal's x and y, the occlusion and the roughness.
/// Each is RGBA8, `size` on a side, with its chain of mipmaps.
pub fn pack(look: Ground, own: Pictures, size: usize) -> [Vec<u8>; 2] {
    let [colors, mut details] = match own.albedo {
        Some(albedo) => {
            let mut colors = albedo.resized(size);
            // Bright parts tend to stand out, which is all that blending by height needs. The mean
            // is a half for every texture, or a bright surface would spread over a dark one.
            let brightness = |[red, green, blue]: [f32; 3]| (red + 2.0 * green + blue) / 4.0;
            let middle = 128.5 - 255.0 * brightness(albedo.mean_color());
            for [red, green, blue, height] in colors.as_chunks_mut().0 {
                *height = (middle + brightness([*red, *green, *blue].map(f32::from))) as u8;
            }
            [colors, [128, 128, 255, 230].repeat(size * size)]
        }
        None => {
            let texture = look.texture();
            let sides = [texture.size; 2];
            [texture.albedo_height, texture.normal_roughness]
                .map(|rgba| Picture { size: sides, rgba }.resized(size))
        }
    };
    let mut copy = |picture: Option<&Picture>, channels: &[(usize, usize)]| {
        let pixels = picture
            .map(|picture| picture.resized(size))
            .unwrap_or_default();
        for (pixel, detail) in pixels.chunks(4).zip(details.chunks_mut(4)) {
            channels
                .iter()
                .for_each(|&(from, to)| detail[to] = pixel[from]);
        }
    };
    copy(own.normal, &[(0, 0), (1, 1)]);
    copy(own.roughness, &[(0, 3)]);
    [mipmaps(size, &colors, true), mipmaps(size, &details, false)]
}
