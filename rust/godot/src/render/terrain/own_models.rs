//! Takes meshes and collision shapes from a rule's mesh or scene.

use std::sync::Arc;

use godot::classes::{CylinderShape3D, Mesh, Shape3D};
use godot::prelude::*;
use worldloom_art::Painted;
use worldloom_landscape::settings::ScatterRule;

use crate::framework::generator::bodies::hull;
use crate::framework::generator::pictures::{PictureCache, PictureKey};
use crate::framework::settings::Assets;
use crate::render::scene::{Flattened, Level, Piece, Shapes, Solid, Start, paint};

/// A model with no more triangles than this is about as cheap as its impostor.
const FEW_TRIANGLES: usize = 24;

/// A user's mesh or scene.
pub struct OwnModel {
    pub levels: Vec<Level>,
    /// What its impostor is taken from, once that has been asked for.
    painted: std::cell::OnceCell<Option<Arc<Vec<Painted>>>>,
}

/// Changes whenever the rule's own model does.
pub fn key_of(rule: &ScatterRule) -> Option<PictureKey> {
    let asset = rule.scene.as_ref().or(rule.mesh.as_ref());
    asset.map(PictureCache::key_of)
}

impl OwnModel {
    pub fn read(rule: &ScatterRule, assets: &Assets) -> Self {
        let levels = match assets.get(&rule.scene) {
            Some(scene) => {
                let Flattened {
                    levels, undrawn, ..
                } = Flattened::of(&scene);
                if !undrawn.is_empty() {
                    let (name, nodes) = (&rule.name, undrawn.join(", "));
                    godot_warn!(
                        "TerrainGenerator: the vegetation \"{name}\" leaves out these nodes of its scene: {nodes}"
                    );
                }
                levels
            }
            None => vec![Level {
                start: Start::Metres(0.0),
                pieces: Vec::from_iter(assets.get(&rule.mesh).map(Piece::new)),
            }],
        };
        let painted = Default::default();
        Self { levels, painted }
    }

    /// `None` if the rule has no impostor.
    pub fn painted(&self, rule: &ScatterRule) -> Option<Arc<Vec<Painted>>> {
        // A scene whose visibility ranges end in nothing is meant to vanish.
        let is_seen_afar = !self.levels.last()?.pieces.is_empty();
        let is_wanted = rule.impostor_enabled && rule.far_mesh.is_none() && is_seen_afar;
        (is_wanted && self.impostor_start(rule) < rule.view_distance).then_some(())?;
        let read = || {
            let surfaces = paint::read(&self.pictured()?.pieces)?;
            let triangles: usize = surfaces.iter().map(|it| it.mesh.triangle_count()).sum();
            (triangles > FEW_TRIANGLES).then(|| Arc::new(surfaces))
        };
        self.painted.get_or_init(read).clone()
    }

    /// Visibility ranges say what is seen from afar. Levels that are only named are all alike.
    fn pictured(&self) -> Option<&Level> {
        let last = self
            .levels
            .last()
            .filter(|it| matches!(it.start, Start::Metres(_)));
        last.or(self.levels.first())
    }

    /// It leaves room for the scene's own farthest level.
    pub fn impostor_start(&self, rule: &ScatterRule) -> f32 {
        let last = self
            .levels
            .last()
            .map(|it| it.start.distance(rule.far_distance));
        rule.far_distance.max(2.0 * last.unwrap_or(0.0))
    }
}

/// The scene's own shapes or a built-in rock's hulls, and otherwise a cylinder.
pub fn shapes_of(rule: &ScatterRule, assets: &Assets) -> Shapes {
    if !rule.collision_enabled {
        return Shapes::new();
    }
    let mesh = assets.get::<Mesh>(&rule.mesh);
    let Solid { mut shapes, height } = match assets.get(&rule.scene) {
        Some(scene) => Solid::of(&scene),
        None => Solid {
            shapes: Shapes::new(),
            height: mesh.map_or(0.0, |mesh| mesh.get_aabb().end().y),
        },
    };
    let hulls = rule.built_in_model().map(|model| model.hulls());
    shapes.extend(
        hulls
            .iter()
            .flatten()
            .map(|corners| (hull(corners), Transform3D::IDENTITY)),
    );
    if shapes.is_empty() {
        let (radius, height) = match rule.built_in_model().map(|model| model.shape()) {
            Some(shape) => (shape.trunk_radius, shape.height),
            None => (rule.foot_radius, height),
        };
        shapes.extend((radius > 0.0 && height > 0.0).then(|| cylinder(radius, height)));
    }
    shapes
}

fn cylinder(radius: f32, height: f32) -> (Gd<Shape3D>, Transform3D) {
    let mut shape = CylinderShape3D::new_gd();
    shape.set_radius(radius);
    shape.set_height(height);
    (
        shape.upcast(),
        Transform3D::IDENTITY.translated(Vector3::UP * height / 2.0),
    )
}
