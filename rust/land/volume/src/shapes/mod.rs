//! The volumes that settings ask for.

mod arches;
mod hoodoos;
mod islands;
mod overhangs;
mod rule;
mod standing;

use std::sync::Arc;

use glam::DVec2;
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_expression::Domain;
use worldloom_expression::graph::Purpose;
use worldloom_noise::{Noise3, NoiseKind, NoiseSpec, Seed};
use worldloom_terrain::Terrain;

use crate::features::Feature;
use crate::samples::Tag;
use crate::settings::Volume;
use crate::strata::Strata;

pub type Found = Result<Vec<Arc<dyn Feature>>, Cancelled>;

/// One of the `volumes`.
pub trait Source: Send + Sync {
    /// At least those of its features over `area` that show on a lattice of this `step`.
    fn gather(&self, area: Area, step: i64, land: &Terrain, cancel: &Cancel) -> Found;

    /// How far from a change to the ground its features may differ.
    fn influence(&self) -> f64;

    /// Whether plants may grow on its features.
    fn has_topsoil(&self) -> bool {
        false
    }
}

pub fn source_of(volume: &Volume, strata: &Strata, world_seed: i64) -> Option<Box<dyn Source>> {
    let body = volume.body();
    let tag = Tag::made_of(strata.find(&body.surface).unwrap_or(strata.rock));
    let seed = |kind: &str| Seed::new(world_seed).derive(kind).with(body.seed_offset);
    let rule_seed = world_seed.wrapping_add(body.seed_offset);
    Some(match volume {
        Volume::Arches(it) => Box::new(arches::source(it, tag, seed("arches"), world_seed)),
        Volume::Hoodoos(it) => Box::new(hoodoos::source(it, tag, seed("hoodoos"), world_seed)),
        Volume::Overhangs(it) => Box::new(overhangs::Ledges::new(it, tag, seed("overhangs"))),
        Volume::Islands(it) => Box::new(islands::Sky::new(it, tag, seed("islands"))),
        Volume::Expression(it) => {
            let program = it.formula.compile(Domain::Volume, rule_seed);
            Box::new(rule::Rule::new(program, &it.layer, tag, seed("rule")))
        }
        Volume::Graph(it) => {
            let program =
                (it.graph.as_ref()?).compile_output(Purpose::Density, Domain::Volume, rule_seed)?;
            Box::new(rule::Rule::new(program, &it.layer, tag, seed("rule")))
        }
    })
}

/// Noise for [`Lattice::noise`](crate::Lattice::noise), with lumps of this width and height.
pub fn lumps(width: f64, height: f64, octaves: u32, seed: Seed) -> Noise3 {
    let spec = NoiseSpec {
        kind: NoiseKind::Perlin,
        scale: [height, width, width],
        octaves,
        lacunarity: 2.1,
        ..NoiseSpec::default()
    };
    Noise3::new(&spec, seed)
}

/// The squares of a grid that overlap `area`.
pub fn squares_over(area: Area, side: f64) -> Vec<[i64; 2]> {
    let [first, last] = [area.min, area.max].map(|it| (it / side).floor().as_i64vec2());
    let row = |z| (first.x..=last.x).map(move |x| [x, z]);
    (first.y..=last.y).flat_map(row).collect()
}

pub fn heading(turns: f32) -> DVec2 {
    DVec2::from_angle(f64::from(turns) * std::f64::consts::TAU)
}

/// As `min`, but rounded where the two are within `width` of each other.
pub fn smooth_min(a: f32, b: f32, width: f32) -> f32 {
    let overlap = (width - (a - b).abs()).max(0.0) / width;
    a.min(b) - overlap * overlap * width * 0.25
}
