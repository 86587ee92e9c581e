//! Every kind of height layer. `docs/adding-a-layer.md` shows how to add one.

mod diamond_square;
mod erosion;
pub(crate) mod heightmap;
mod noise;
mod peaks;
mod rules;
pub(super) mod script;
pub(super) mod smooth;

use crate::settings::{
    DiamondSquareLayer, ErosionLayer, ExpressionLayer, GraphLayer, HeightmapLayer, NoiseLayer,
    ScriptLayer, SmoothLayer, VoronoiLayer,
};

crate::height_layers! {
    Noise(NoiseLayer),
    Voronoi(VoronoiLayer),
    DiamondSquare(DiamondSquareLayer),
    Smooth(SmoothLayer),
    Heightmap(HeightmapLayer),
    Erosion(ErosionLayer),
    Expression(ExpressionLayer),
    Graph(GraphLayer),
    Script(ScriptLayer),
}
