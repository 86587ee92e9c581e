//! The texture that animates water.

/// A square RGBA8 image without mipmaps.
#[derive(Clone, Debug, PartialEq)]
pub struct Texture {
    pub size: usize,
    pub rgba: Vec<u8>,
}

/// A tileable texture of linear data: the ripples' normal in RG, lacy foam in B and smooth, large
/// noise in A.
pub fn water_normals() -> Texture {
    Texture {
        size: 256,
        rgba: [128; 4].repeat(256 * 256),
    }
}
