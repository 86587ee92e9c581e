//! What users set. The doc comments in here are the editor's help, in Godot's markup.

#![allow(rustdoc::broken_intra_doc_links)]

use std::sync::Arc;

use worldloom_settings::{Curve, HeightGrid, Nested, one_of, settings};

settings! {
    /// A number that an expression or a graph uses by its name.
    pub struct NumberParameter as "WorldloomParameter", "number" {
        /// Letters, digits and underscores.
        name: String = "amount".into();
        /// The world follows each change.
        value: f32 = 1.0 => range(-1e9, 1e9).slider(-100, 100);
    }
}

settings! {
    /// A curve that an expression calls by its name, as in `profile(t)`, and a graph with a curve node.
    pub struct CurveParameter as "WorldloomCurveParameter", "curve" {
        /// Letters, digits and underscores.
        name: String = "profile".into();
        /// It is read from 0 at its left end to 1 at its right. With none, a value stays as it is.
        curve: Option<Curve> = None;
    }
}

settings! {
    /// A picture that an expression calls by its name, as in `map(u, v)`, and a graph with an image
    /// node. Both u and v run from 0 to 1 across it.
    pub struct ImageParameter as "WorldloomImageParameter", "image" {
        /// Letters, digits and underscores.
        name: String = "map".into();
        /// Its red channel is read. Import a file as an Image to use it here. With none, the value is 0.
        image: Option<Arc<HeightGrid>> = None;
        /// Whether it repeats. Otherwise its border pixels go on for ever.
        repeat: bool = false;
    }
}

one_of! {
    /// Any parameter.
    pub enum Parameter {
        Number(NumberParameter),
        Curve(CurveParameter),
        Image(ImageParameter),
    }
}

impl NumberParameter {
    /// Through its digits, so that 0.1 here equals 0.1 in a text.
    pub(crate) fn exact_value(&self) -> f64 {
        self.value.to_string().parse().unwrap_or(0.0)
    }
}

impl Parameter {
    pub fn name(&self) -> &str {
        match self {
            Self::Number(it) => it.name.trim(),
            Self::Curve(it) => it.name.trim(),
            Self::Image(it) => it.name.trim(),
        }
    }

    pub fn number(name: &str, value: f32) -> Self {
        let name = name.into();
        Self::Number(NumberParameter { name, value })
    }
}

settings! {
    /// An expression with its parameters.
    pub struct Formula {
        /// Such as `20 * sin(x / 50) + max(0, 30 - abs(z))`. Angles are in radians. Lines before the
        /// last may give names to values, as in `r = length(x, z)`. The manual lists the functions.
        expression: String = String::new() => hint("EXPRESSION");
        /// Numbers, curves and pictures that the expression can use by their names.
        parameters: Vec<Parameter> = Vec::new();
    }
}

impl Formula {
    pub fn new(expression: &str) -> Self {
        Self {
            expression: expression.into(),
            parameters: Vec::new(),
        }
    }
}

settings! {
    /// A rule made of nodes, which can shape the ground, lay surfaces, thin plants and lay blocks.
    ///
    /// Give it to a [TerrainGraphLayer] or a [VoxelWorldGraphLayer], and edit it in the editor's
    /// Worldloom Graph panel. A script builds one with [method add_node], [method set_value] and
    /// [method connect_nodes].
    pub struct Graph as "WorldloomGraph", "graph" {
        /// What its nodes are called in a graph that has this one among its [member subgraphs].
        name: String = "graph".into();
        /// What its parameter, curve and image nodes read. In a subgraph, each number is an input.
        parameters: Vec<Parameter> = Vec::new();
        /// Other graphs, which can then be used as nodes.
        subgraphs: Nested<Graph> = Nested(Vec::new()) => range(0, 16);
        /// One line for each node, such as `hills = noise(scale: 400, octaves: 5)`.
        nodes: String = String::new() => hint("EXPRESSION").group("Text");
    }
}
