//! Brings a surface's textures, of whatever sizes, into the two layers that the shader samples.

use worldloom_art::{Ground, mipmaps};

/// RGBA8 pixels in rows.
pub struct Picture {
    pub size: [usize; 2],
    pub rgba: Vec<u8>,
}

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
            // Bright parts tend to stand out, which is all that blending by height needs.
            for [red, green, blue, height] in colors.as_chunks_mut().0 {
                *height = ((u16::from(*red) + 2 * u16::from(*green) + u16::from(*blue)) / 4) as u8;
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

impl Picture {
    /// From a few thousand pixels, so it is quick at any size.
    pub fn mean_color(&self) -> [f32; 3] {
        let pixels = self.rgba.as_chunks::<4>().0;
        // An odd stride does not fall on the same column of each row.
        let sample = pixels.iter().step_by((pixels.len() / 4096) | 1);
        let scale = 1.0 / (255.0 * sample.len() as f32);
        [0, 1, 2].map(|channel| {
            sample
                .clone()
                .map(|pixel| f32::from(pixel[channel]))
                .sum::<f32>()
                * scale
        })
    }

    /// Wraps around the edges, so a tileable picture stays so.
    fn resized(&self, size: usize) -> Vec<u8> {
        if self.size == [size; 2] {
            return self.rgba.clone();
        }
        let pixels = self.rgba.as_chunks::<4>().0;
        let [columns, rows] = self.size.map(|count| taps(count, size));
        let mut resized = Vec::with_capacity(4 * size * size);
        for rows in &rows {
            for columns in &columns {
                let mut sum = [0.5; 4];
                for (row, row_weight) in rows {
                    for (column, weight) in columns {
                        let pixel = pixels[row * self.size[0] + column];
                        (0..4).for_each(|i| sum[i] += f32::from(pixel[i]) * weight * row_weight);
                    }
                }
                resized.extend(sum.map(|part| part as u8));
            }
        }
        resized
    }
}

/// For each of `to` pixels, the weights of those of `from` under a tent filter.
fn taps(from: usize, to: usize) -> Vec<Vec<(usize, f32)>> {
    let ratio = from as f32 / to as f32;
    let radius = ratio.max(1.0);
    let tent = |index: usize| {
        let centre = (index as f32 + 0.5) * ratio - 0.5;
        let sources = (centre - radius).floor() as i64 + 1..(centre + radius).ceil() as i64;
        let weight = |source: i64| 1.0 - (source as f32 - centre).abs() / radius;
        let total: f32 = sources.clone().map(weight).sum();
        let tap = |source: i64| {
            (
                source.rem_euclid(from as i64) as usize,
                weight(source) / total,
            )
        };
        sources.map(tap).collect()
    };
    (0..to).map(tent).collect()
}
