//! The ways in which a file's values can stand for heights.

/// What the values in a file mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Black to white, or 0 to 1, of a range that the caller supplies.
    Fraction,
    Metres,
    Feet,
    /// Metres = −10000 + (65536 r + 256 g + b) / 10.
    TerrainRgb,
    /// Metres = 256 r + g + b / 256 − 32768.
    Terrarium,
}

impl Encoding {
    pub const ALL: [Self; 5] = [
        Self::Fraction,
        Self::Metres,
        Self::Feet,
        Self::TerrainRgb,
        Self::Terrarium,
    ];

    /// What users call it in `encoding`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fraction => "fraction",
            Self::Metres => "metres",
            Self::Feet => "feet",
            Self::TerrainRgb => "terrain_rgb",
            Self::Terrarium => "terrarium",
        }
    }

    /// Takes any letter case, "Terrain-RGB" and "meters" too.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.trim().to_lowercase().replace(['-', ' '], "_");
        let name = name.replace("meters", "metres");
        Self::ALL.into_iter().find(|known| known.name() == name)
    }
}
