//! Caverns and tunnels.

use worldloom_settings::{Problem, settings};

use super::{MAX_BLOCK, MAX_HEIGHT};

settings! {
    /// What is hollowed out of the ground and the islands.
    pub struct CaveSettings where check_caves {
        /// Whether caverns and tunnels are carved into the ground and the islands.
        caves_enabled: bool = true;
        /// Caverns open where a noise from -1 to 1 is above this. Lower makes more, and 1 none.
        cave_cutoff: f32 = 0.31 => range(-1, 1).only_if("caves_enabled", &[]);
        /// The width of the largest caverns, in blocks.
        cave_scale: f32 = 64.0 => range(8, 4096).slider(8, 256).only_if("caves_enabled", &[]);
        /// More octaves make the walls rougher.
        cave_octaves: u32 = 3 => range(1, 8).only_if("caves_enabled", &[]);
        /// The blocks left between a cavern and the surface. Tunnels break through them.
        cave_roof: u32 = 8 => range(0, 256).slider(0, 32).only_if("caves_enabled", &[]);
        /// Nothing is carved below this height, in blocks.
        cave_min_height: i64 = 6 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-256, 256).only_if("caves_enabled", &[]);
        /// Nothing is carved at or above this height, in blocks.
        cave_max_height: i64 = 512 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-256, 1024).only_if("caves_enabled", &[]);
        /// About how wide the winding tunnels are, in blocks. 0 is none.
        tunnel_width: f32 = 5.0 => range(0, 64).slider(0, 16).only_if("caves_enabled", &[]);
        /// The length of the tunnels' bends, and about the distance between them, in blocks.
        tunnel_scale: f32 = 96.0 => range(16, 4096).slider(16, 256).only_if("caves_enabled", &[]);
        /// The id of what fills the deepest caves, such as lava. 0 leaves them empty.
        cave_liquid_block: u32 = 0 => range(0, MAX_BLOCK).slider(0, 255).only_if("caves_enabled", &[]);
        /// The height up to which it fills them, in blocks.
        cave_liquid_level: i64 = 12 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-256, 256).only_if("cave_liquid_block", &[]);
    }
}

fn check_caves(caves: &CaveSettings) -> Result<(), Problem> {
    let (min, max) = (caves.cave_min_height, caves.cave_max_height);
    if min > max {
        let cause = format!("is {min}, which is more than the cave_max_height of {max}");
        return Err(Problem::new(cause).within("cave_min_height"));
    }
    Ok(())
}
