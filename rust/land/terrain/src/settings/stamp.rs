//! The properties of a stamp.

use std::sync::Arc;

use worldloom_expression::Graph;
use worldloom_settings::{HeightGrid, Problem, choice, settings};

use super::{Blend, MAX_HEIGHT};

choice! {
    /// What a stamp makes.
    pub enum StampShape as "SHAPE" {
        /// One peak with ridges.
        Mountain = "mountain",
        /// A bowl with a raised rim.
        Crater = "crater",
        /// A table with cliffs.
        Mesa = "mesa",
        /// A winding hollow along the node's x.
        Valley = "valley",
        /// Your own [member image].
        Heightmap = "heightmap",
        /// Your own [member graph].
        Graph = "graph",
    }
}

settings! {
    /// A mountain or another landform, which you move, turn and scale like any node.
    ///
    /// Put it anywhere under a [TerrainGenerator]. Move or delete it, and the ground comes back. Stamps
    /// apply in the order of the tree.
    pub struct StampSettings as "TerrainStamp", "stamp" where check_stamp {
        /// What it makes.
        shape: StampShape = StampShape::Mountain;
        /// Its red channel, from 0 to 1, is spread over [member height]. Import a file as an Image to use it here.
        image: Option<Arc<HeightGrid>> = None => only_if("shape", &["heightmap"]);
        /// Its height output is used, in metres, with x and z measured from this node.
        graph: Option<Graph> = None => only_if("shape", &["graph"]);
        /// Its extent along x and z, centred on this node.
        size: [f32; 2] = [800.0; 2] => range(1, 32_768).slider(16, 4096).unit("m");
        /// The height of a mountain or a heightmap. The other shapes are about half as high or as deep.
        height: f32 = 180.0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-500, 1000).unit("m").only_if("shape", &["mountain", "crater", "mesa", "valley", "heightmap"]);
        /// How it meets the ground. With min, max and replace, its heights count from this node's.
        blend: Blend = Blend::Add;
        /// Fades between the ground (0) and the blended height (1).
        strength: f32 = 1.0 => range(0, 100).slider(0, 1);
        /// The share of the way from its edge to its middle over which it fades in.
        falloff: f32 = 0.2 => range(0, 1);
        /// Makes it part of the land that erosion wears down and that rivers flow round. A change then
        /// rebuilds the whole world.
        eroded: bool = false;
        /// Picks another landform of the same kind.
        seed_offset: i64 = 0 => range(-1e9, 1e9).slider(0, 1000);
    }
}

fn check_stamp(stamp: &StampSettings) -> Result<(), Problem> {
    match stamp.shape {
        StampShape::Graph => Graph::check_slot(&stamp.graph),
        _ => Ok(()),
    }
}
