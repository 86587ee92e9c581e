//! The layers that users write themselves.

use worldloom_expression::{Domain, Formula, Graph};
use worldloom_settings::{Asset, Problem, one_of, settings};

use super::{LandLayer, Layer, MAX_BLOCK, MAX_HEIGHT, Replaces, VeinLayer, check_order};
use crate::presets::ids;

one_of! {
    /// Any layer of a block world.
    pub enum AnyLayer {
        Surface(Layer),
        Expression(ExpressionLayer),
        Graph(GraphLayer),
        Script(ScriptLayer),
        Land(LandLayer),
        Veins(VeinLayer),
    }
}

settings! {
    /// What is laid where a value is above 0.
    pub struct Filling where check_filling {
        /// A layer that is off has no effect and costs nothing.
        enabled: bool = true;
        /// The [member VoxelWorldBlock.id] of the block that it lays. 0 clears to air.
        block: u32 = ids::STONE.into() => range(0, MAX_BLOCK).slider(0, 255);
        /// What the block may take the place of.
        replaces: Replaces = Replaces::Anything;
        /// The id of the only block that it replaces.
        host_block: u32 = ids::STONE.into() => range(0, MAX_BLOCK).slider(0, 255).only_if("replaces", &["host"]);
        /// The lowest height at which it lays a block. The least that this can be is without end.
        min_height: i64 = (-MAX_HEIGHT).into() => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-128, 256);
        /// The highest height at which it lays a block.
        max_height: i64 = MAX_HEIGHT.into() => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-128, 256);
    }
}

settings! {
    /// Lays a block wherever your own expression is above 0.
    ///
    /// It can use the block's `x`, `y` and `z`, the `seed`, and the `height` and `slope` of the ground
    /// that the layers before it laid. So `40 - y` is level ground, and `y == height` is a coat on top.
    /// A mistake shows in [method VoxelWorld.get_settings_problem], and the last good world stays.
    pub struct ExpressionLayer as "VoxelWorldExpressionLayer", "expression" where check_expression {
        filling: Filling = Filling::default();
        formula: Formula = Formula::new("64 - y + 40 * noise3(x, y, z, scale: 80, octaves: 3)");
    }
}

settings! {
    /// Lays a block wherever the density output of a [WorldloomGraph] is above 0.
    pub struct GraphLayer as "VoxelWorldGraphLayer", "graph" where check_graph {
        filling: Filling = Filling::default();
        /// With none, or with no density output, nothing is laid.
        graph: Option<Graph> = None;
    }
}

settings! {
    /// A layer of blocks to extend with your own script.
    ///
    /// Give the script `_generate(origin: Vector3i, size: Vector3i, blocks: PackedInt32Array) ->
    /// PackedInt32Array`. It gets the ids so far in a box, and returns as many. The block at an offset
    /// (x, y, z) has the index `x + size.x * (y + size.y * z)`. A block must depend only on its own
    /// place and on the script's variables, or chunks will not meet.
    ///
    /// It runs on several threads at once, on a copy of this layer, and in the editor only if it is a
    /// `@tool` script. After an error the layer is left out until the script or an exported variable changes.
    pub struct ScriptLayer as "VoxelWorldScriptLayer", "script" where check_script {
        /// A layer that is off has no effect and costs nothing.
        enabled: bool = true;
        /// The lowest height that the script is asked about. Each chunk between the two costs a call.
        min_height: i64 = -64 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-128, 256);
        /// The highest height that the script is asked about.
        max_height: i64 = 255 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-128, 256);
        /// The layer's own script.
        script: Option<Asset> = None => hint("Script");
    }
}

fn check_filling(filling: &Filling) -> Result<(), Problem> {
    check_order("height", filling.min_height, filling.max_height)
}

fn check_expression(layer: &ExpressionLayer) -> Result<(), Problem> {
    if layer.filling.enabled {
        layer.formula.check(Domain::Volume)
    } else {
        Ok(())
    }
}

fn check_graph(layer: &GraphLayer) -> Result<(), Problem> {
    if layer.filling.enabled {
        Graph::check_slot(&layer.graph)
    } else {
        Ok(())
    }
}

fn check_script(layer: &ScriptLayer) -> Result<(), Problem> {
    check_order("height", layer.min_height, layer.max_height)
}
