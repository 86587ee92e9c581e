//! What users' graphs and scripts mean for a landscape, beyond its heights.

use std::borrow::Cow;

use worldloom_expression::Graph;
use worldloom_expression::graph::{Output, Purpose};
use worldloom_settings::SharedScript;

use crate::settings::{Bands, GraphMask, Layer, Mask, TerrainSettings};

/// The settings with each surface and plant output of a graph layer as the mask of what it names,
/// and warnings of the outputs and the scripts that have no effect.
pub fn apply(settings: &TerrainSettings) -> (Cow<'_, TerrainSettings>, Vec<String>) {
    let (mut applied, mut warnings) = (Cow::Borrowed(settings), Vec::new());
    let in_biomes = settings.biomes.iter().flat_map(|biome| &biome.layers);
    for layer in settings
        .layers
        .iter()
        .chain(in_biomes)
        .filter(|it| it.mix().enabled)
    {
        match layer {
            Layer::Script(layer) => warnings.extend(SharedScript::warning(&layer.script)),
            Layer::Graph(layer) => {
                for (graph, output) in layer
                    .graph
                    .iter()
                    .flat_map(|it| it.outputs().into_iter().map(move |output| (it, output)))
                {
                    if matches!(output.purpose, Purpose::Surface | Purpose::Plant) {
                        warnings.extend(connect(applied.to_mut(), graph, &output));
                    }
                }
            }
            _ => {}
        }
    }
    (applied, warnings)
}

/// Gives a warning if nothing has the output's name.
fn connect(settings: &mut TerrainSettings, graph: &Graph, output: &Output) -> Option<String> {
    let TerrainSettings {
        surfaces,
        vegetation,
        details,
        biomes,
        ..
    } = settings;
    let in_biomes = biomes
        .iter_mut()
        .map(|it| (&mut it.surfaces, &mut it.vegetation, &mut it.details));
    let (mut named, is_surface) = (Vec::new(), output.purpose == Purpose::Surface);
    for (surfaces, vegetation, details) in [(surfaces, vegetation, details)]
        .into_iter()
        .chain(in_biomes)
    {
        if is_surface {
            named.extend(surfaces.iter_mut().map(|it| (&it.name, &mut it.bands)));
        } else {
            named.extend(
                vegetation
                    .iter_mut()
                    .map(|it| (&it.name, &mut it.habitat.bands)),
            );
            named.extend(
                details
                    .iter_mut()
                    .map(|it| (&it.name, &mut it.habitat.bands)),
            );
        }
    }
    // The first surface lies under everything.
    named.drain(..usize::from(is_surface).min(named.len()));
    let mask = GraphMask {
        graph: Some(graph.clone()),
        output: output.node.clone(),
        invert: false,
    };
    for (_, bands) in named.iter_mut().filter(|(name, _)| **name == output.name) {
        if is_surface {
            **bands = Bands::default();
        }
        bands.mask = Some(Mask::Graph(mask.clone()));
    }
    let names = Vec::from_iter(named.iter().map(|(name, _)| name.as_str()));
    let what = if is_surface {
        "surface after the first"
    } else {
        "vegetation rule"
    };
    (!names.contains(&output.name.as_str())).then(|| {
        let (node, name, names) = (&output.node, &output.name, names.join(", "));
        format!("The graph's node {node} is for \"{name}\", but no {what} has that name. The names are: {names}.")
    })
}
