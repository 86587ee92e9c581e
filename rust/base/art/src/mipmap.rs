//! Mipmap chains, laid out as Godot's `Image` wants them.

use crate::color::{decode, encode};

/// Every level of a square RGBA8 image, from the image itself down to one texel.
///
/// With `is_srgb`, colours are averaged in linear light, so that they do not darken with distance.
///
/// # Panics
///
/// If `rgba` is not `size` by `size` texels.
pub fn mipmaps(size: usize, rgba: &[u8], is_srgb: bool) -> Vec<u8> {
    assert_eq!(rgba.len(), size * size * 4, "not a square RGBA8 image");
    let mut chain = Vec::with_capacity(rgba.len() / 3 * 4 + 4);
    chain.extend_from_slice(rgba);
    let (mut size, mut start) = (size, 0);
    while size > 1 {
        let level = halve(size, chain[start..].as_chunks().0, |block| {
            average(block, is_srgb)
        });
        start = chain.len();
        chain.extend(level.as_flattened());
        size /= 2;
    }
    chain
}

/// Merges each block of two by two texels into one.
pub(crate) fn halve<T: Copy>(size: usize, texels: &[T], merge: impl Fn([T; 4]) -> T) -> Vec<T> {
    let mut half = Vec::with_capacity(texels.len() / 4);
    for rows in texels.chunks_exact(size * 2) {
        let (upper, lower) = rows.split_at(size);
        let blocks = upper.as_chunks().0.iter().zip(lower.as_chunks().0);
        half.extend(blocks.map(|(&[a, b], &[c, d])| merge([a, b, c, d])));
    }
    half
}

fn average(block: [[u8; 4]; 4], is_srgb: bool) -> [u8; 4] {
    std::array::from_fn(|channel| {
        let values = block.map(|texel| texel[channel]);
        if is_srgb && channel < 3 {
            encode(values.map(decode).iter().sum::<f32>() / 4.0)
        } else {
            ((values.map(u16::from).iter().sum::<u16>() + 2) / 4) as u8
        }
    })
}
