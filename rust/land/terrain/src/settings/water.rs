//! The sea.

use worldloom_settings::{Color, settings};

use super::MAX_HEIGHT;

settings! {
    /// The sea, and the lakes at its level.
    pub struct WaterSettings {
        /// Whether water covers the ground below [member sea_level].
        sea_enabled: bool = false;
        /// The height of the water.
        sea_level: f32 = 0.0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-1000, 1000).unit("m").only_if("sea_enabled", &[]);
        /// The colour of shallow water, in rivers and lakes too.
        shallow_color: Color = Color::hex(0x3f9c96) => range(0, 8);
        /// The colour of deep water.
        deep_color: Color = Color::hex(0x0d3550) => range(0, 8);
        /// The depth at which the bottom is lost from sight. Rivers and lakes are murkier.
        water_clarity: f32 = 8.0 => range(0.1, 1000).slider(0.5, 50).unit("m");
        /// The height of the waves. They are only drawn: queries see a level sea.
        wave_height: f32 = 0.25 => range(0, 10).slider(0, 2).unit("m").only_if("sea_enabled", &[]);
        /// Foam gathers on water shallower than this. 0 is no foam.
        foam_depth: f32 = 0.8 => range(0, 100).slider(0, 5).unit("m").only_if("sea_enabled", &[]);
    }
}

impl WaterSettings {
    pub fn level(&self) -> Option<f32> {
        self.sea_enabled.then_some(self.sea_level)
    }
}
