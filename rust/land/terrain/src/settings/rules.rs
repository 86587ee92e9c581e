//! The layers and masks that users write themselves.

use worldloom_expression::graph::{Output, Purpose};
use worldloom_expression::{Domain, Formula, Graph};
use worldloom_settings::{Asset, Problem, settings};

use super::{Blend, Mix};

settings! {
    /// A height layer whose value, in metres, is your own expression.
    ///
    /// It can use `x`, `z`, the `seed`, and the `height` and `slope` of the ground so far. The slope is
    /// in degrees, and `y` is the height too. A mistake shows in
    /// [method TerrainGenerator.get_settings_problem], and the last good world stays.
    pub struct ExpressionLayer as "TerrainExpressionLayer", "expression" where check_expression {
        mix: Mix = Mix::default();
        formula: Formula = Formula::new("20 * noise(x, z, scale: 200, octaves: 4)");
    }
}

settings! {
    /// A layer made from a [WorldloomGraph].
    ///
    /// Its value is the graph's height output. The graph's surface and plant outputs say where the
    /// surfaces and the vegetation of those names lie, whatever this layer's strength and mask are.
    pub struct GraphLayer as "TerrainGraphLayer", "graph" where check_graph {
        mix: Mix = Mix::default();
        /// With none, or with no height output, the heights stay as they are.
        graph: Option<Graph> = None;
    }
}

settings! {
    /// A height layer to extend with your own script.
    ///
    /// Give the script `_generate(origin: Vector2, step: float, size: Vector2i, heights:
    /// PackedFloat32Array) -> PackedFloat32Array`. It gets the heights so far on a grid, with x
    /// fastest, and returns as many. A height must depend only on its own place and on the script's
    /// variables, or chunks will not meet.
    ///
    /// It runs on several threads at once, on a copy of this layer, and in the editor only if it is a
    /// `@tool` script. After an error the layer is left out until the script or an exported variable changes.
    pub struct ScriptLayer as "TerrainScriptLayer", "script" {
        mix: Mix = Mix::new(Blend::Replace);
        /// The layer's own script.
        script: Option<Asset> = None => hint("Script");
    }
}

settings! {
    /// A mask that is your own expression: closed at 0 and below, and open from 1 up.
    ///
    /// It has the inputs of a [TerrainExpressionLayer].
    pub struct ExpressionMask as "TerrainExpressionMask", "expression" where check_expression_mask {
        formula: Formula = Formula::new("smoothstep(-0.1, 0.1, noise(x, z, scale: 200, octaves: 3))");
        /// Swaps open and closed.
        invert: bool = false;
    }
}

settings! {
    /// A mask that is an output of a [WorldloomGraph]: closed at 0 and below, and open from 1 up.
    pub struct GraphMask as "TerrainGraphMask", "graph" where check_graph_mask {
        /// With none, the mask is open.
        graph: Option<Graph> = None;
        /// The name of the output, or of its node. While it is empty, the first plain output is used.
        output: String = String::new();
        /// Swaps open and closed.
        invert: bool = false;
    }
}

impl GraphMask {
    pub fn find_output(&self) -> Option<Output> {
        let (outputs, name) = (self.graph.as_ref()?.outputs(), self.output.trim());
        let fits = |it: &&Output| {
            if name.is_empty() {
                it.purpose == Purpose::Other
            } else {
                it.name == name
            }
        };
        let by_node = outputs.iter().find(|it| it.node == name);
        by_node.or_else(|| outputs.iter().find(fits)).cloned()
    }
}

fn check_expression(layer: &ExpressionLayer) -> Result<(), Problem> {
    if layer.mix.enabled {
        layer.formula.check(Domain::Ground)
    } else {
        Ok(())
    }
}

fn check_graph(layer: &GraphLayer) -> Result<(), Problem> {
    if layer.mix.enabled {
        Graph::check_slot(&layer.graph)
    } else {
        Ok(())
    }
}

fn check_expression_mask(mask: &ExpressionMask) -> Result<(), Problem> {
    mask.formula.check(Domain::Ground)
}

fn check_graph_mask(mask: &GraphMask) -> Result<(), Problem> {
    Graph::check_slot(&mask.graph)?;
    match &mask.graph {
        Some(graph) if !mask.output.trim().is_empty() && mask.find_output().is_none() => {
            let names = Vec::from_iter(graph.outputs().into_iter().map(|it| it.name)).join(", ");
            let cause = format!(
                "the graph has no output named {:?}; it has [{names}]",
                mask.output
            );
            Err(Problem::new(cause).within("output"))
        }
        _ => Ok(()),
    }
}
