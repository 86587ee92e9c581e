//! A chunk's textures: its normals, finer than its mesh, and which surfaces lie where.

use worldloom_core::{Cancel, Cancelled};
use worldloom_erosion::Channel;

use super::{ChunkKey, lod, paving};
use crate::Terrain;
use crate::sites::Sites;
use crate::surface::Cells;

/// Texels beyond each side of the chunk, so that filtering joins neighbours up to mipmap 3.
pub const BORDER: usize = 4;

/// The first mipmaps are worked out as coarser chunks would, so the shader can fade to those.
const SHADED_MIPMAPS: usize = 3;

/// Makes a factor of 1 exactly 128.
const TINT_SCALE: f32 = 128.0 / 255.0;

/// Square RGBA8 images, each with its whole chain of mipmaps.
#[derive(Clone)]
pub struct Maps {
    /// The side in texels, with the border.
    pub size: usize,
    /// The first holds the normal's x and z, the flow of water and the dryness. Each of the others
    /// holds the weights of four surfaces.
    pub layers: Vec<Vec<u8>>,
    /// The surface that each weight belongs to. Those that are not in this chunk are left out.
    pub palette: Vec<u8>,
    /// The first of two further layers that draw roads and the beds of water, if there are any.
    pub paving: Option<usize>,
    /// The layer after all others that holds half of each factor of the tint, if there is any.
    pub tint: Option<usize>,
}

/// One mipmap.
struct Shading {
    ground: Vec<[u8; 4]>,
    /// For each surface.
    weights: Vec<Vec<u8>>,
}

pub fn build(
    terrain: &Terrain,
    ChunkKey { tile, level }: ChunkKey,
    cancel: &Cancel,
) -> Result<Maps, Cancelled> {
    let texel = lod::texel(level);
    let size = (tile.side() / texel) as usize + 2 * BORDER;
    let origin = tile.origin().map(|part| part - BORDER as i64 * texel);
    let heights = terrain.fill(&Sites::regular(origin, [size + 1; 2], texel, texel), cancel)?;
    let shade = |mipmap: usize| {
        shade(
            terrain,
            &Cells::between(&heights, origin, [size; 2], texel, 1 << mipmap),
            cancel,
        )
    };
    let mipmaps = (0..SHADED_MIPMAPS)
        .map(shade)
        .collect::<Result<Vec<_>, _>>()?;

    let is_present = |&surface: &usize| {
        let strongest = |mipmap: &Shading| mipmap.weights[surface].iter().copied().fold(0, u8::max);
        mipmaps.iter().any(|mipmap| strongest(mipmap) > 1)
    };
    let palette: Vec<usize> = (0..terrain.surfaces().len()).filter(is_present).collect();
    let mut layers = vec![with_small_mipmaps(
        mipmaps.iter().map(|mipmap| mipmap.ground.clone()),
    )];
    for surfaces in palette.chunks(4) {
        layers.push(with_small_mipmaps(
            mipmaps.iter().map(|mipmap| mipmap.interleave(surfaces)),
        ));
    }
    let mut paving = None;
    if terrain.has_earthworks() {
        for layer in paving::layers(
            terrain,
            &Cells::between(&heights, origin, [size; 2], texel, 1),
            cancel,
        )? {
            paving.get_or_insert(layers.len());
            layers.push(with_small_mipmaps([layer].into_iter()));
        }
    }
    let middles = |axis: usize| {
        (0..size as i64).map(move |n| (origin[axis] + n * texel) as f64 + texel as f64 / 2.0)
    };
    let tints = terrain.tints(&Sites::grid(
        middles(0).collect(),
        middles(1).collect(),
        texel,
    ));
    let tint = (!tints.is_empty()).then(|| {
        let encode = |[red, green, blue]: [f32; 3]| {
            [red, green, blue, 1.0].map(|it| to_byte(it * TINT_SCALE))
        };
        layers.push(with_small_mipmaps(
            [tints.into_iter().map(encode).collect()].into_iter(),
        ));
        layers.len() - 1
    });
    Ok(Maps {
        tint,
        paving,
        size,
        layers,
        palette: palette.iter().map(|&surface| surface as u8).collect(),
    })
}

impl Maps {
    /// Multiplies the tint of some texels, which are counted in rows from the border's corner.
    pub fn darken(&mut self, shades: &[(usize, f32)]) {
        let count = self.size * self.size;
        let layer = *self.tint.get_or_insert_with(|| {
            self.layers.push(vec![to_byte(TINT_SCALE); 4 * count]);
            self.layers.len() - 1
        });
        let mut texels = self.layers[layer].as_chunks().0[..count].to_vec();
        for &(texel, shade) in shades {
            texels[texel] = texels[texel].map(|part| (f32::from(part) * shade) as u8);
        }
        self.layers[layer] = with_small_mipmaps([texels].into_iter());
    }

    /// The x and z of the normal at a corner between texels. `place` runs from 0 to 1 over the chunk.
    pub(super) fn normal_at(&self, place: [f32; 2]) -> [f32; 2] {
        let [x, z] =
            place.map(|part| (part * (self.size - 2 * BORDER) as f32) as usize + BORDER - 1);
        let texels =
            [0, 1, self.size, self.size + 1].map(|offset| 4 * (z * self.size + x + offset));
        let sum = |channel: usize| {
            texels
                .iter()
                .map(|texel| f32::from(self.layers[0][texel + channel]))
                .sum::<f32>()
        };
        [0, 1].map(|channel| sum(channel) / 510.0 - 1.0)
    }
}

impl Shading {
    fn interleave(&self, surfaces: &[usize]) -> Vec<[u8; 4]> {
        let mut texels = vec![[0; 4]; self.ground.len()];
        for (channel, &surface) in surfaces.iter().enumerate() {
            for (texel, weight) in texels.iter_mut().zip(&self.weights[surface]) {
                texel[channel] = *weight;
            }
        }
        texels
    }
}

fn shade(terrain: &Terrain, cells: &Cells, cancel: &Cancel) -> Result<Shading, Cancelled> {
    let land = cells.land(&terrain.stack, cancel);
    let weights = terrain.cover(cells, cancel)?;
    let flows = land
        .layers
        .erosion_trace(Channel::Flow, &cells.sites, cancel)?;
    let texel = |((&[dx, dz], flow), dryness): ((&[f32; 2], f32), f32)| {
        let scale = -0.5 / (dx * dx + dz * dz + 1.0).sqrt();
        [dx * scale + 0.5, dz * scale + 0.5, flow, dryness].map(to_byte)
    };
    let inputs = cells
        .gradients
        .iter()
        .zip(flows)
        .zip(terrain.surfaces.dryness(&cells.sites));
    Ok(Shading {
        ground: inputs.map(texel).collect(),
        weights: weights
            .iter()
            .map(|weights| weights.iter().copied().map(to_byte).collect())
            .collect(),
    })
}

/// Adding 2^23 leaves the rounded number in the low bits; unlike a cast, this vectorises.
pub(super) fn to_byte(share: f32) -> u8 {
    (share.clamp(0.0, 1.0) * 255.0 + 8_388_608.0).to_bits() as u8
}

/// Joins `mipmaps`, and completes the chain by averaging.
fn with_small_mipmaps(mipmaps: impl Iterator<Item = Vec<[u8; 4]>>) -> Vec<u8> {
    let mut chain = Vec::new();
    let mut last = Vec::new();
    for mipmap in mipmaps {
        chain.extend_from_slice(mipmap.as_flattened());
        last = mipmap;
    }
    while last.len() > 1 {
        let size = last.len().isqrt();
        let mean = |index: usize| {
            let corner = 2 * (index / (size / 2) * size + index % (size / 2));
            let texels = [0, 1, size, size + 1].map(|offset| last[corner + offset]);
            [0, 1, 2, 3].map(|channel| {
                ((texels
                    .iter()
                    .map(|texel| u16::from(texel[channel]))
                    .sum::<u16>()
                    + 2)
                    / 4) as u8
            })
        };
        last = (0..(size / 2) * (size / 2)).map(mean).collect();
        chain.extend_from_slice(last.as_flattened());
    }
    chain
}
