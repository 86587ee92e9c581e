//! The pad that a building levels in the terrain above it.

use glam::{DAffine3, DVec3, Vec2};
use godot::prelude::*;
use worldloom_earthworks::{Cellar, Pad, Paving};
use worldloom_landscape::Directive;
use worldloom_settings::Problem;
use worldloom_terrain::works::Sketch;

use super::BuildingGenerator;
use crate::framework::generator::Generator;
use crate::nodes::terrain::works::Shaper;

#[godot_dyn]
impl Shaper for BuildingGenerator {
    fn ask(&mut self, pose: DAffine3) -> Result<Option<Directive>, Problem> {
        let good = self.refresh().source.good.as_ref();
        let Some(good) = good.filter(|good| good.display.pad_enabled) else {
            return Ok(None);
        };
        let site = good.world.site(good.display.pad_margin);
        let height = |y: f32| pose.transform_point3(DVec3::Y * f64::from(y)).y as f32;
        let placed = |corners: &[Vec2]| {
            Sketch::placed(&Vec::from_iter(corners.iter().map(Vec2::to_array)), pose)
        };
        let cellar = |floor: f32| -> Result<_, Problem> {
            let courtyards = site.courtyards.iter().map(|corners| placed(corners));
            Ok(Cellar {
                outline: placed(&site.outline)?,
                courtyards: courtyards.collect::<Result<_, _>>()?,
                floor: height(floor),
            })
        };
        Ok(Some(Directive::Works(Sketch::Pad(Pad {
            outline: placed(&site.yard)?,
            level: height(site.level),
            blend: good.display.pad_blend_width,
            paving: Paving::None,
            cellar: site.pit.map(cellar).transpose()?,
        }))))
    }
}
