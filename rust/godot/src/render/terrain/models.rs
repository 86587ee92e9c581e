//! The meshes and materials that each vegetation rule is drawn with.

use std::rc::Rc;
use std::sync::Arc;

use godot::classes::{Material, Mesh, Texture2D};
use godot::prelude::*;
use worldloom_art::{Model, ModelArt, card};
use worldloom_landscape::Changes;
use worldloom_landscape::settings::{DetailRule, ScatterRule};
use worldloom_stream::Workers;

use super::own_models::mesh_of;
use super::{Frame, Plan};
use crate::framework::convert;
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, Loaded, art_wishes};
use crate::framework::generator::materials::{Template, Uniforms};
use crate::framework::settings::Assets;

const SHADER: &str = include_str!("../../../../../addons/worldloom/shaders/foliage.gdshader");
/// A built-in model's middle mesh starts at this share of the rule's `far_distance`.
const MIDDLE_SHARE: f32 = 0.25;

/// Bushes and rocks reach no farther than this from their feet.
const SMALL_REACH: f32 = 8.0;

/// How one rule is drawn.
pub struct Look {
    /// Near, middle and far, each with the distance from which it is used. Empty if there is
    /// nothing to draw.
    pub meshes: Vec<(Gd<Mesh>, f32)>,
    /// `None` for a user's mesh, which has its own.
    pub material: Option<Gd<Material>>,
    pub view_distance: f32,
    cast_shadows: bool,
    /// How far from its foot any part of an instance can be.
    pub reach: f32,
}

pub struct Models {
    built_in: ChunkLayer<Model, ModelArt, BuiltIn>,
    wanted: Vec<Model>,
    is_seen: bool,
    template: Template,
    /// For the scatter rules and the detail rules; `None` until the models that they need are ready.
    looks: Option<[Vec<Rc<Look>>; 2]>,
}

struct BuiltIn {
    meshes: [Gd<Mesh>; 3],
    uniforms: Uniforms,
}

impl Models {
    pub fn new(workers: &Arc<Workers>) -> Self {
        let mut built_in = ChunkLayer::new(workers);
        built_in.set_builder(|model: &Model, _| Ok(model.build()));
        Self {
            built_in,
            wanted: Vec::new(),
            is_seen: false,
            template: Template::new(SHADER, &[]),
            looks: None,
        }
    }

    pub fn apply(&mut self, plan: &Plan, changes: Changes) {
        if !changes.plants {
            return;
        }
        let terrain = &plan.settings.world;
        let scatter = terrain
            .scatter_rules()
            .iter()
            .filter_map(|rule| rule.settings.built_in_model());
        let details = terrain
            .detail_rules()
            .iter()
            .filter_map(|rule| rule.settings.built_in_model());
        self.wanted = scatter.chain(details).collect();
        self.looks = None;
    }

    pub fn select(&mut self, is_seen: bool) {
        self.is_seen = is_seen;
        self.built_in
            .want(&art_wishes(self.wanted.iter().copied(), is_seen));
    }

    pub fn work(&mut self, frame: &mut Frame) {
        self.built_in.work(frame, |_, art, _, _| BuiltIn::new(&art));
    }

    /// `None` while models are still being made.
    pub fn looks(&mut self, plan: &Plan) -> Option<[&[Rc<Look>]; 2]> {
        if !self.is_seen {
            return Some([&[], &[]]);
        }
        if self.looks.is_none() && self.built_in.missing_count() == 0 {
            let (terrain, assets) = (&plan.settings.world, &plan.settings.assets);
            let scatter = terrain
                .scatter_rules()
                .iter()
                .map(|rule| Rc::new(self.scatter_look(&rule.settings, assets)))
                .collect();
            let details = terrain
                .detail_rules()
                .iter()
                .map(|rule| Rc::new(self.detail_look(&rule.settings, assets)))
                .collect();
            self.looks = Some([scatter, details]);
        }
        self.looks
            .as_ref()
            .map(|looks| looks.each_ref().map(Vec::as_slice))
    }

    pub fn counts(&self) -> Counts {
        self.built_in.counts()
    }

    fn scatter_look(&mut self, rule: &ScatterRule, assets: &Assets) -> Look {
        let (meshes, material) = match rule
            .built_in_model()
            .and_then(|model| self.built_in.get(&model))
        {
            Some(model) => {
                let starts = [0.0, MIDDLE_SHARE * rule.far_distance, rule.far_distance];
                let uniforms =
                    with_motion(model.uniforms.clone(), rule.wind, rule.view_distance, 0.0);
                (
                    model.meshes.clone().into_iter().zip(starts).collect(),
                    Some(self.template.make(&uniforms)),
                )
            }
            None => {
                let near = mesh_of(rule, assets).map(|mesh| (mesh, 0.0));
                let far = assets
                    .get(&rule.far_mesh)
                    .map(|mesh| (mesh, rule.far_distance));
                (near.into_iter().chain(far).collect(), None)
            }
        };
        Look::new(
            meshes,
            material,
            rule.view_distance,
            rule.cast_shadows,
            rule.pose.max_scale,
        )
    }

    fn detail_look(&mut self, rule: &DetailRule, assets: &Assets) -> Look {
        let built_in = rule
            .built_in_model()
            .and_then(|model| self.built_in.get(&model));
        let (meshes, uniforms) = match (assets.get::<Mesh>(&rule.mesh), built_in) {
            (Some(mesh), _) => (vec![(mesh, 0.0)], None),
            (None, Some(model)) => {
                let starts = [0.0, 0.25 * rule.view_distance];
                (
                    model.meshes.clone().into_iter().zip(starts).collect(),
                    Some(model.uniforms.clone()),
                )
            }
            (None, None) => {
                let albedo = (
                    "albedo".into(),
                    assets.get::<Texture2D>(&rule.texture).to_variant(),
                );
                (
                    vec![(convert::mesh(&card()).upcast(), 0.0)],
                    Some(vec![albedo]),
                )
            }
        };
        let material = uniforms.map(|uniforms| {
            self.template.make(&with_motion(
                uniforms,
                rule.wind,
                rule.view_distance,
                rule.root_blend,
            ))
        });
        Look::new(
            meshes,
            material,
            rule.view_distance,
            false,
            rule.pose.max_scale,
        )
    }
}

impl Look {
    pub fn new(
        meshes: Vec<(Gd<Mesh>, f32)>,
        material: Option<Gd<Material>>,
        view_distance: f32,
        cast_shadows: bool,
        max_scale: f32,
    ) -> Self {
        let radius = |(mesh, _): &(Gd<Mesh>, f32)| {
            let bounds = mesh.get_aabb();
            bounds.position.abs().coord_max(bounds.end().abs()).length()
        };
        // The rest is for the wind.
        let reach = 1.1 * max_scale * meshes.iter().map(radius).fold(0.0, f32::max);
        Self {
            meshes,
            material,
            view_distance,
            cast_shadows,
            reach,
        }
    }

    /// The shadows of small, far things are not worth their draw calls.
    pub fn casts_shadows_with(&self, mesh: usize) -> bool {
        let is_far = mesh > 0 && mesh + 1 == self.meshes.len();
        self.cast_shadows && (!is_far || self.reach > SMALL_REACH)
    }

    /// Which of the meshes is used at `distance`; `None` if nothing is drawn.
    pub fn mesh_at(&self, distance: f32) -> Option<usize> {
        let last = self
            .meshes
            .iter()
            .rposition(|(_, start)| *start <= distance);
        last.filter(|_| distance < self.view_distance)
    }
}

impl BuiltIn {
    fn new(art: &ModelArt) -> Self {
        let textures = [("albedo", &art.albedo), ("normal_mask", &art.normal_mask)];
        let textures = textures.map(|(name, chain)| {
            (
                name.into(),
                convert::texture(art.texture_size, chain).to_variant(),
            )
        });
        let numbers = art
            .uniforms
            .iter()
            .map(|(name, value)| ((*name).into(), value.to_variant()));
        Self {
            meshes: art
                .levels
                .each_ref()
                .map(|level| convert::mesh(level).upcast()),
            uniforms: textures.into_iter().chain(numbers).collect(),
        }
    }
}

impl Loaded for BuiltIn {
    fn unload(self, _: &mut Vec<Event>) {}

    fn is_intact(&self) -> bool {
        true
    }
}

fn with_motion(mut uniforms: Uniforms, wind: f32, view_distance: f32, root_blend: f32) -> Uniforms {
    let values = [
        ("wind", wind),
        ("view_distance", view_distance),
        ("root_blend", root_blend),
    ];
    uniforms.extend(values.map(|(name, value)| (name.into(), value.to_variant())));
    uniforms
}
