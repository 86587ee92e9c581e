//! What an editor needs to know of a graph in order to show it.

use godot::classes::Image;
use godot::prelude::*;
use worldloom_art::Picture;
use worldloom_expression::graph::{Input, Node as GraphNode, NodeKind, Nodes};
use worldloom_expression::{Mistake, Port, PortKind};

use super::WorldloomGraph;
use crate::framework::convert;

const MAX_PREVIEW: i64 = 1024;

#[godot_api(secondary)]
impl WorldloomGraph {
    /// Each node by its name, with its `kind`, the `values` of its inputs that have been set, and the
    /// `links` of those that read other nodes. It is empty if [member nodes] cannot be read.
    #[func(gd_self)]
    fn get_node_list(this: Gd<Self>) -> VarDictionary {
        let text = this.clone().upcast::<Object>().get("nodes").to_string();
        let mut list = VarDictionary::new();
        for (name, node) in Self::noted(this, Nodes::parse(&text)).unwrap_or_default().0 {
            list.set(name.as_str(), &describe_node(&node));
        }
        list
    }

    /// Each kind of node by its name, with its `group`, its `help`, its `outputs` and its `inputs`. An
    /// input has a `name`, a `default`, and a `type`: `"number"`, `"position"`, `"text"`, `"choice"` with
    /// its `choices`, or `"fixed"` with its `min`, its `max` and whether it is `whole`. One that is fixed
    /// must be the same everywhere.
    #[func(gd_self)]
    fn get_node_kinds(this: Gd<Self>) -> VarDictionary {
        let mut kinds = VarDictionary::new();
        for kind in Self::settings(&this).unwrap_or_default().kinds() {
            kinds.set(kind.name.as_str(), &describe_kind(&kind));
        }
        kinds
    }

    /// The `message` of the graph's first mistake, and the `node` that it is in, which may be empty. A
    /// graph with no mistake gives an empty dictionary.
    #[func(gd_self)]
    fn get_problem(this: Gd<Self>) -> VarDictionary {
        match Self::settings(&this).and_then(|graph| graph.check()) {
            Ok(()) => VarDictionary::new(),
            Err(Mistake { node, cause }) => vdict! {
                "node" => node.unwrap_or_default().as_str(),
                "message" => cause.as_str(),
            },
        }
    }

    /// A picture of a node's first value, up to 1024 pixels a side, over the square that starts at
    /// [param corner] and is [param width] metres wide. Its metadata `range` has the least and the
    /// greatest value. It is `null` if the graph has a mistake.
    #[func(gd_self)]
    fn get_preview(
        this: Gd<Self>,
        node: GString,
        corner: Vector2,
        width: f64,
        #[opt(default = 64)] size: i64,
        #[opt(default = 0)] seed: i64,
    ) -> Option<Gd<Image>> {
        let preview = Self::settings(&this).and_then(|graph| {
            if !((1..=MAX_PREVIEW).contains(&size)
                && width > 0.0
                && width.is_finite()
                && corner.is_finite())
            {
                return Err(Mistake::new(format!(
                    "a preview needs a finite square, and from 1 to {MAX_PREVIEW} pixels"
                )));
            }
            graph.check()?;
            graph.preview(
                &node.to_string(),
                seed,
                corner.to_array().map(f64::from),
                width,
                size as usize,
            )
        });
        let preview = Self::noted(this, preview)?;
        let mut image = convert::picture(&Picture {
            size: [size as usize; 2],
            rgba: preview.pixels,
        });
        image.set_meta("range", &Vector2::from_array(preview.range).to_variant());
        Some(image)
    }
}

fn describe_node(node: &GraphNode) -> VarDictionary {
    let (mut values, mut links) = (VarDictionary::new(), VarDictionary::new());
    for (name, input) in &node.inputs {
        match input {
            Input::Number(number) => values.set(name.as_str(), *number),
            Input::Text(text) => values.set(name.as_str(), text.as_str()),
            Input::Link(_) => links.set(name.as_str(), input.to_string().as_str()),
        }
    }
    vdict! { "kind" => node.kind.as_str(), "values" => &values, "links" => &links }
}

fn describe_kind(kind: &NodeKind) -> VarDictionary {
    let inputs = kind
        .ports
        .iter()
        .map(|(name, port)| describe_port(name, port).to_variant());
    vdict! {
        "group" => kind.group,
        "help" => kind.doc,
        "inputs" => &VarArray::from_iter(inputs),
        "outputs" => &PackedStringArray::from_iter(kind.outputs.iter().map(GString::from)),
    }
}

fn describe_port(name: &str, port: &Port) -> VarDictionary {
    let default = port.default.unwrap_or(port.start);
    let mut described = match port.kind {
        PortKind::Number => vdict! { "type" => "number", "default" => default },
        PortKind::Position(_) => vdict! { "type" => "position", "default" => name },
        PortKind::Text => vdict! { "type" => "text", "default" => "" },
        PortKind::Fixed { min, max, is_whole } => {
            vdict! { "type" => "fixed", "default" => default, "min" => min, "max" => max, "whole" => is_whole }
        }
        PortKind::Choice(choices) => vdict! {
            "type" => "choice",
            "default" => choices()[default as usize],
            "choices" => &PackedStringArray::from_iter(choices().into_iter().map(GString::from)),
        },
    };
    described.set("name", name);
    described
}
