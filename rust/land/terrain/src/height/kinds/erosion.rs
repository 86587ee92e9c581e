//! Erosion of the layers below.

use worldloom_core::Cancel;
use worldloom_erosion::Erosion;

use crate::height::{LayerContext, LayerKind, Operation};
use crate::settings::ErosionLayer;
use crate::sites::Sites;

/// Erosion works on cells metres wide, so it need not see finer smoothing or slopes.
const STEP: i64 = 8;

impl LayerKind for ErosionLayer {
    fn operation(&self, context: LayerContext) -> Operation {
        let (below, seed) = (context.below.clone(), context.seed.derive("erosion"));
        let ground = move |xs: &[i64], zs: &[i64], cancel: &Cancel| {
            let [xs, zs] = [xs, zs].map(|axis| axis.iter().map(|&part| part as f64).collect());
            below.fill(&Sites::grid(xs, zs, STEP), cancel)
        };
        Operation::Erosion {
            erosion: Erosion::new(&self.erosion, seed, Box::new(ground)),
            kept_detail: self.kept_detail,
        }
    }
}
