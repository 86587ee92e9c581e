/// The pattern of one octave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoiseKind {
    /// Perlin's original noise: rounded hills that lean in any direction.
    ClassicPerlin,
    /// Improved Perlin noise: smoother across cell borders than the classic kind, and the fastest.
    Perlin,
    /// Noise on a triangular lattice: smaller, livelier hills that do not line up with the axes.
    Simplex,
    /// Random heights blended between the corners of a square lattice: soft and blocky.
    Value,
    /// A softer relative of simplex noise, and much slower.
    OpenSimplex,
    /// The distance to the nearest of many scattered points: bowls with sharp rims. The slowest.
    Worley,
}

/// How octaves are combined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fractal {
    /// A plain sum, equally rough everywhere: rolling land.
    Fbm,
    /// Sharp, rough crests above smooth valleys: mountain ranges.
    Ridged,
    /// Rounded lumps with creases between them: dunes and clouds.
    Billow,
    /// A sum whose detail fades on slopes: land that looks eroded.
    Damped,
}

impl NoiseKind {
    /// Every kind, in declaration order.
    pub const ALL: &[Self] = &[
        Self::ClassicPerlin,
        Self::Perlin,
        Self::Simplex,
        Self::Value,
        Self::OpenSimplex,
        Self::Worley,
    ];
}

impl Fractal {
    /// Every fractal, in declaration order.
    pub const ALL: &[Self] = &[Self::Fbm, Self::Ridged, Self::Billow, Self::Damped];
}
