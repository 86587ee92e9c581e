//! Heights from an expression or a graph.

use worldloom_expression::Domain;
use worldloom_expression::graph::Purpose;

use crate::height::{LayerContext, LayerKind, Operation};
use crate::settings::{ExpressionLayer, GraphLayer};

impl LayerKind for ExpressionLayer {
    fn operation(&self, context: LayerContext) -> Operation {
        Operation::Program(self.formula.compile(Domain::Ground, context.world_seed))
    }
}

impl LayerKind for GraphLayer {
    fn operation(&self, context: LayerContext) -> Operation {
        let graph = self.graph.as_ref();
        let program = graph
            .and_then(|it| it.compile_output(Purpose::Height, Domain::Ground, context.world_seed));
        program.map_or(Operation::Nothing, Operation::Program)
    }
}
