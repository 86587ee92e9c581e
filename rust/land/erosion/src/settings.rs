//! What users can tune.

use worldloom_settings::settings;

settings! {
    /// How water and gravity wear the land down.
    pub struct ErosionSettings {
        /// The size of the smallest gullies. Valleys grow with it. Halving it makes erosion take
        /// four times as long.
        cell_size: u32 = 8 => range(4, 64).unit("m");
        /// How deeply running water cuts valleys. 0 cuts none, which keeps mesas whole.
        valleys: f32 = 1.0 => range(0, 4).slider(0, 2);
        /// How deeply running water cuts gullies into the sides of hills. 0 leaves them smooth.
        gullies: f32 = 1.0 => range(0, 4).slider(0, 2);
        /// How much of what streams cut is laid down as fans and flat valley floors. The slopes
        /// rise to make up for the rest, so low values also give higher, sharper ridges.
        deposition: f32 = 0.4 => range(0, 1);
        /// How quickly cliffs, and slopes steeper than [member talus_angle], crumble into scree.
        weathering: f32 = 0.5 => range(0, 1);
        /// Steeper slopes crumble towards this angle. Raise it to keep cliffs.
        talus_angle: f32 = 48.0 => range(15, 85).unit("°");
        /// The height of the sea. Valleys are not cut far below it, so in a world with no sea, put
        /// it under the lowest ground.
        base_level: f32 = 0.0 => range(-10000, 10000).slider(-500, 500).unit("m");
    }
}
