//! A chunk's surfaces as one picture, for materials that cannot blend them.

use super::{BORDER, Chunk};
use crate::math::lerp;
use crate::works::pavings;

/// What one surface is painted with.
pub struct Swatch<'a> {
    /// Square sRGB pixels with a height in alpha, and their chain of mipmaps.
    pub chain: &'a [[u8; 4]],
    /// The side of the largest mipmap, a power of two.
    pub size: usize,
    /// In metres.
    pub tile_size: f32,
    pub tint: [f32; 3],
}

impl Swatch<'_> {
    /// The same, from the mipmap whose texels are about `pixel` metres wide.
    fn shrunk(&self, pixel: f32) -> Self {
        let (mut chain, mut size) = (self.chain, self.size);
        while size > 1 && self.tile_size / (size as f32) < 0.75 * pixel {
            (chain, size) = (&chain[size * size..], size / 2);
        }
        Self {
            chain,
            size,
            ..*self
        }
    }

    fn at(&self, place: [f64; 2]) -> [f32; 4] {
        let scale = self.size as f64 / f64::from(self.tile_size);
        let [x, z] = place.map(|part| (part * scale).floor() as i64 as usize & (self.size - 1));
        self.chain[z * self.size + x].map(f32::from)
    }
}

impl Chunk {
    /// `size` × `size` sRGB RGBA8 pixels of a chunk of level 0, from above. `swatches` has one for
    /// each surface of the terrain, and then one for each of the [`pavings`].
    pub fn paint(&self, origin: [i64; 2], swatches: &[Swatch], size: usize) -> Vec<u8> {
        let pixel = (self.maps.size - 2 * BORDER) as f32 / size as f32;
        let shrunk = |&surface: &u8| swatches[usize::from(surface)].shrunk(pixel);
        let paved = swatches.iter().rev().take(pavings().len()).rev();
        let paved: Vec<_> = paved.map(|swatch| swatch.shrunk(pixel)).collect();
        let swatches: Vec<_> = self.maps.palette.iter().map(shrunk).collect();
        let mut pixels = Vec::with_capacity(4 * size * size);
        for index in 0..size * size {
            let local = [index % size, index / size].map(|part| (part as f32 + 0.5) * pixel);
            let place = [0, 1].map(|axis| origin[axis] as f64 + f64::from(local[axis]));
            let (mut sum, mut total) = ([0.0; 3], 1e-9);
            for (slot, swatch) in swatches.iter().enumerate() {
                let weight = self.weight_at(slot, local);
                if weight == 0.0 {
                    continue;
                }
                // As in the shader, the higher parts of each surface show where surfaces meet.
                let texel = swatch.at(place);
                let share = (weight * (0.25 + texel[3] / 255.0).powi(2)).powi(2);
                (0..3).for_each(|part| sum[part] += share * texel[part] * swatch.tint[part]);
                total += share;
            }
            let mut color = sum.map(|part| part / total);
            if let Some(layer) = self.maps.tint {
                color = [0, 1, 2].map(|part| {
                    color[part] * self.weight_at(4 * (layer - 1) + part, local) / 128.0
                });
            }
            // The bed of water lies under the other pavings.
            for (layer, kind) in self
                .maps
                .paving
                .iter()
                .flat_map(|it| [3, 0, 1, 2].map(|kind| (it, kind)))
            {
                let inside = self.weight_at(4 * (layer - 1) + kind, local) - 127.5;
                let (cover, texel) = ((0.5 + inside / 4.0).clamp(0.0, 1.0), paved[kind].at(place));
                color = [0, 1, 2].map(|part| lerp(color[part], texel[part], cover));
            }
            pixels.extend(color.map(|part| (part + 0.5) as u8));
            pixels.push(u8::MAX);
        }
        pixels
    }

    fn weight_at(&self, slot: usize, local: [f32; 2]) -> f32 {
        let [x, z] = local.map(|part| part + BORDER as f32 - 0.5);
        let (layer, size) = (&self.maps.layers[1 + slot / 4], self.maps.size);
        let first = z as usize * size + x as usize;
        let [a, b, c, d] =
            [0, 1, size, size + 1].map(|offset| f32::from(layer[4 * (first + offset) + slot % 4]));
        let (u, v) = (x - (x as usize) as f32, z - (z as usize) as f32);
        lerp(lerp(a, b, u), lerp(c, d, u), v)
    }
}
