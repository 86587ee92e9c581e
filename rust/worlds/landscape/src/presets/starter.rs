//! What a new generator holds: wooded hills with rocky heights, quick to make.

use worldloom_art::{Ground, Model};
use worldloom_noise::Fractal;

use super::parts::*;
use crate::settings::{DetailRule, Layer, ScatterRule, Surface};

pub fn layers() -> Vec<Layer> {
    vec![
        relief(Fractal::Fbm, 1250.0, [-55.0, 55.0])
            .rough(0.42)
            .into(),
        relief(Fractal::Ridged, 1900.0, [0.0, 300.0])
            .masked(patches(3100.0, 0.6, 0.45))
            .into(),
    ]
}

pub fn surfaces() -> Vec<Surface> {
    vec![
        surface("grass", Ground::Grass),
        surface("rock", Ground::Rock).slopes([36.0, 90.0], 8.0),
    ]
}

pub fn vegetation() -> Vec<ScatterRule> {
    vec![
        scatter("conifer", Model::Conifer, 90.0, &["grass"])
            .clumped(0.95, 400.0)
            .seen_from(2500.0),
        scatter("bush", Model::Bush, 25.0, &["grass"]),
        scatter("rock", Model::Rock, 6.0, &[]),
    ]
}

pub fn details() -> Vec<DetailRule> {
    vec![detail("grass", Model::GrassTuft, 2.0, &["grass"])]
}
