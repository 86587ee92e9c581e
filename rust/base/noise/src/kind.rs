//! The patterns and fractals that users choose from.

use worldloom_settings::choice;

choice! {
    /// The pattern of one octave.
    pub enum NoiseKind as "KIND" {
        /// Perlin's original noise: rounded hills that lean in any direction.
        ClassicPerlin = "classic_perlin",
        /// Improved Perlin noise: smoother across cell borders than the classic kind, and the fastest.
        Perlin = "perlin",
        /// Noise on a triangular lattice: smaller, livelier hills that do not line up with the axes.
        Simplex = "simplex",
        /// Random heights blended between the corners of a square lattice: soft and blocky.
        Value = "value",
        /// A softer relative of simplex noise, and much slower.
        OpenSimplex = "open_simplex",
        /// The distance to the nearest of many scattered points: bowls with sharp rims. The slowest.
        Worley = "worley",
        /// Like value noise, but as fast as Perlin noise.
        FastValue = "fast_value",
        /// The distance to the nearest of one point in each cell: like Worley noise, but fast.
        CellDistance = "cell_distance",
        /// Lowest along the borders between those points' cells: cracks and plates.
        CellEdge = "cell_edge",
        /// One random level for each of those cells.
        CellId = "cell_id",
    }
}

choice! {
    /// How octaves are combined.
    pub enum Fractal as "FRACTAL" {
        /// A plain sum, equally rough everywhere: rolling land.
        Fbm = "fbm",
        /// Sharp, rough crests above smooth valleys: mountain ranges.
        Ridged = "ridged",
        /// Rounded lumps with creases between them: dunes and clouds.
        Billow = "billow",
        /// A sum whose detail fades on slopes: land that looks eroded.
        Damped = "damped",
    }
}
