//! What a kind of height layer has to supply.

use std::convert::Infallible;
use std::sync::Arc;

use worldloom_erosion::Erosion;
use worldloom_expression::Program;
use worldloom_noise::Seed;
use worldloom_settings::Script;

use super::Stack;
use super::kinds::heightmap::PlacedMap;
use crate::mask::Land;
use crate::sites::Sites;

/// The settings of one kind of layer. They also need a field `mix`.
pub trait LayerKind {
    fn operation(&self, context: LayerContext) -> Operation;
}

/// What a layer may depend on, besides its own settings.
pub struct LayerContext<'a> {
    pub seed: Seed,
    /// What `seed` was made from.
    pub world_seed: i64,
    /// The size of a bounded world.
    pub size: [i32; 2],
    pub below: &'a Stack,
}

/// How a layer gets the values that it blends in.
pub enum Operation {
    Values(Box<Values>),
    Smooth(u32),
    Heightmap(PlacedMap),
    Erosion {
        erosion: Erosion,
        kept_detail: f32,
    },
    Program(Program),
    Script(Arc<dyn Script>),
    /// Leaves the heights as they are, however the layer blends.
    Nothing,
}

type Values = dyn Fn(Land) -> Vec<f32> + Send + Sync;

impl Operation {
    /// `values` gives one for each of the land's sites, whatever the other sites are.
    pub fn values(values: impl Fn(Land) -> Vec<f32> + Send + Sync + 'static) -> Self {
        Self::Values(Box::new(values))
    }

    /// For a layer that can fill only whole grids.
    pub fn on_grids(fill: impl Fn(&Sites) -> Vec<f32> + Send + Sync + 'static) -> Self {
        Self::values(move |land| {
            let Ok(values) = land.sites.through_grids(|it| Ok::<_, Infallible>(fill(it)));
            values
        })
    }
}

/// Declares the enum `Layer` from a list of [`LayerKind`]s.
#[macro_export]
macro_rules! height_layers {
    ($($variant:ident($kind:ident),)*) => {
        worldloom_settings::one_of! {
            /// One step of the height stack.
            pub enum Layer {
                $($variant($kind),)*
            }
        }

        impl Layer {
            pub fn mix(&self) -> &$crate::settings::Mix {
                match self {
                    $(Self::$variant(layer) => &layer.mix,)*
                }
            }

            pub fn mix_mut(&mut self) -> &mut $crate::settings::Mix {
                match self {
                    $(Self::$variant(layer) => &mut layer.mix,)*
                }
            }

            pub fn kind(&self) -> &dyn $crate::height::LayerKind {
                match self {
                    $(Self::$variant(layer) => layer,)*
                }
            }
        }
    };
}
