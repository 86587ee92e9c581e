//! The body of one tile of ground, with its bridges.

use godot::classes::{ConcavePolygonShape3D, HeightMapShape3D, ProjectSettings};
use godot::prelude::*;
use worldloom_core::{Cancel, Cancelled};
use worldloom_landscape::Landscape;
use worldloom_stream::{Extent, Tile};
use worldloom_terrain::HeightField;
use worldloom_terrain::chunk::{Cutting, Sheet};
use worldloom_terrain::import::range_of;

use super::tiles::{corner_of, position_of};
use super::{Plan, riders};
use crate::framework::generator::bodies::{Announced, Body};
use crate::framework::generator::held::Parent;
use crate::framework::generator::hits::Kind;
use crate::framework::generator::layer::{Event, Loaded};

/// The workers' share of a [`Floor`].
pub struct Footing {
    field: HeightField,
    sheets: Vec<Sheet>,
    /// The triangles of bridges.
    faces: Vec<[f32; 3]>,
}

pub struct Floor {
    pub announced: Announced,
    /// Each with its corner. Empty while collision is off.
    shapes: Vec<([i64; 2], Gd<HeightMapShape3D>)>,
}

/// What suits the project's physics engine.
pub fn cutting() -> Cutting {
    let engine =
        ProjectSettings::singleton().get_setting_with_override("physics/3d/physics_engine");
    match engine.stringify().contains("Jolt") {
        true => Cutting::Overlapping,
        false => Cutting::Small,
    }
}

impl Footing {
    pub fn new(
        terrain: &Landscape,
        tile: Tile,
        extent: Extent,
        cutting: Cutting,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let faces = terrain.structure_faces(tile, cancel)?;
        let (field, sheets) = terrain.sheets(tile, extent, cutting, cancel)?;
        Ok(Self {
            field,
            sheets,
            faces,
        })
    }

    fn bounds(&self, tile: Tile) -> Aabb {
        let [low, high] = range_of(&self.field.heights);
        let [width, depth] = [&self.field.xs, &self.field.zs].map(|axis| (axis.len() - 1) as f32);
        Aabb::new(
            position_of(tile) + Vector3::UP * low,
            Vector3::new(width, high - low, depth),
        )
    }
}

impl Floor {
    pub fn new(
        root: &Parent<Node3D>,
        tile: Tile,
        footing: &Footing,
        stale: Option<Self>,
        plan: &Plan,
        events: &mut Vec<Event>,
    ) -> Self {
        let (collision, assets) = (&plan.settings.display.collision, &plan.settings.assets);
        let (mut body, mut shapes) = (Body::default(), Vec::new());
        for sheet in footing
            .sheets
            .iter()
            .filter(|_| collision.collision_enabled)
        {
            let mut shape = HeightMapShape3D::new_gd();
            shape.set_map_width(sheet.counts[0] as i32);
            shape.set_map_depth(sheet.counts[1] as i32);
            shape.set_map_data(&PackedFloat32Array::from(sheet.heights.as_slice()));
            let [x, z] =
                [0, 1].map(|it| sheet.corner[it] as f32 + (sheet.counts[it] - 1) as f32 / 2.0);
            let placement = Transform3D::IDENTITY.translated(Vector3::new(x, 0.0, z));
            body.add_shape(&shape.clone().upcast(), placement, Kind::Ground);
            shapes.push((sheet.corner, shape));
        }
        if collision.collision_enabled && !footing.faces.is_empty() {
            let mut decks = ConcavePolygonShape3D::new_gd();
            decks.set_faces(
                &footing
                    .faces
                    .iter()
                    .copied()
                    .map(Vector3::from_array)
                    .collect(),
            );
            body.add_shape(&decks.upcast(), Transform3D::IDENTITY, Kind::Bridge);
        }
        let body = body.enter_at(root, corner_of(tile), collision, assets);
        let stale = stale.map(|stale| stale.announced);
        let announced = Announced::new(body, footing.bounds(tile), stale, events);
        Self { announced, shapes }
    }

    /// Keeps the bodies that stand on it on top of the `new` ground.
    pub fn carry_riders(&self, root: &Parent<Node3D>, tile: Tile, new: &Footing, plan: &Plan) {
        let mut old = new.field.clone();
        for (corner, shape) in &self.shapes {
            let sheet = Sheet {
                corner: *corner,
                counts: [shape.get_map_width(), shape.get_map_depth()].map(|it| it as usize),
                heights: shape.get_map_data().to_vec(),
            };
            sheet.copy_to(&mut old);
        }
        let layer = plan.settings.display.collision.collision_layer;
        riders::carry(root, corner_of(tile), &old, &new.field, layer);
    }
}

impl Loaded for Floor {
    fn unload(self, events: &mut Vec<Event>) {
        self.announced.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.announced.is_intact()
    }
}
