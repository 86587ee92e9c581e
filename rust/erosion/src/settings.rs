//! What users can tune.

use worldloom_settings::settings;

settings! {
    /// How water and gravity wear the land down.
    pub struct ErosionSettings {
        /// The size of the smallest gullies. Valleys grow with it. Halving it makes erosion take
        /// four times as long.
        cell_size: u32 = 8 => range(4, 64).unit("m");
        /// How deeply running water cuts valleys. 0 cuts none.
        valleys: f32 = 1.0 => range(0, 4).slider(0, 2);
        /// How deeply running water cuts gullies into the sides of hills. 0 leaves them smooth.
        gullies: f32 = 1.0 => range(0, 4).slider(0, 2);
        /// How readily streams drop what they carry, as fans and flat valley floors. At 0 they
        /// carry it on to the sea or to the bottom of a basin.
        deposition: f32 = 0.5 => range(0, 1);
        /// How much of the rock steeper than [member talus_angle] crumbles into scree.
        weathering: f32 = 0.5 => range(0, 1);
        /// The steepest slope that does not crumble. Raise it to keep cliffs.
        talus_angle: f32 = 42.0 => range(15, 85).unit("°");
        /// The height of the sea. Valleys are not cut far below it, so in a world with no sea, put
        /// it under the lowest ground.
        base_level: f32 = 0.0 => range(-10000, 10000).slider(-500, 500).unit("m");
    }
}
