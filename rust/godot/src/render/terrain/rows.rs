//! The fences, walls, hedges, lamps and scenes that stand along paths.

use std::sync::Arc;

use glam::{DVec3, Vec3Swizzles};
use godot::classes::ArrayMesh;
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_landscape::Changes;
use worldloom_landscape::rows::{RowKind, Stretch};
use worldloom_stream::{Extent, Tile, Workers, within_radius};
use worldloom_terrain::edits::EditedArea;

use super::tiles::corner_of;
use super::towns::furniture::{instances, painted};
use super::towns::instantiate;
use super::{Frame, Plan};
use crate::framework::generator::bodies::{Body, hull};
use crate::framework::generator::held::{Held, Parent};
use crate::framework::generator::hits::Kind;
use crate::framework::generator::layer::{ChunkLayer, Counts, Event, Loaded};
use crate::framework::streamer::Viewers;

/// The exponent of the tiles that they come in.
const TILE: u8 = 6;
const VIEW_DISTANCE: f64 = 600.0;

pub struct Rows {
    root: Parent<Node3D>,
    tiles: ChunkLayer<Tile, Vec<Stretch>, Piece>,
    /// By their kinds.
    meshes: FxHashMap<usize, Gd<ArrayMesh>>,
}

struct Piece {
    stretches: Vec<Stretch>,
    nodes: Vec<Held<Node3D>>,
    body: Body,
}

impl Rows {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            root: root.clone(),
            tiles: ChunkLayer::new(workers),
            meshes: FxHashMap::default(),
        }
    }

    pub fn apply(
        &mut self,
        plan: &Plan,
        old: Option<&Plan>,
        changes: Changes,
        events: &mut Vec<Event>,
    ) {
        self.set_builder(plan);
        match old.filter(|old| old.settings.display == plan.settings.display) {
            Some(old) => {
                let areas = plan
                    .settings
                    .world
                    .rows()
                    .areas_changed_since(old.settings.world.rows());
                let is_reached = |tile: &Tile| {
                    areas
                        .iter()
                        .any(|it| it.overlaps(Extent::Endless.area_of(*tile)))
                };
                self.tiles
                    .invalidate(|tile| changes.heights || is_reached(tile));
            }
            None => {
                self.tiles.invalidate(|_| true);
                self.tiles.unload_all(events);
            }
        }
    }

    pub fn edit(&mut self, plan: &Plan, edited: &[EditedArea]) {
        // Even with no rows, an old snapshot would keep its edits in memory.
        self.set_builder(plan);
        if !plan.settings.world.rows().is_empty() {
            self.tiles
                .invalidate(|tile| edited.iter().any(|it| it.reaches_rows(*tile)));
        }
    }

    pub fn select(&mut self, plan: &Plan, viewers: &Viewers) {
        let (rows, extent, mut wishes) = (plan.settings.world.rows(), plan.extent(), Vec::new());
        let seen = (&viewers.looking, plan.view_distance().min(VIEW_DISTANCE));
        for (places, reach) in [seen, (&viewers.standing, plan.collision_reach())]
            .into_iter()
            .filter(|_| !rows.is_empty())
        {
            wishes.extend(within_radius(TILE, extent, places, reach, |tile| {
                self.tiles.get(tile).is_some()
            }));
        }
        wishes.retain(|wish| rows.reach_into(extent.area_of(wish.key)));
        self.tiles.want(&wishes);
    }

    pub fn work(&mut self, frame: &mut Frame) {
        let plan = frame.plan;
        self.tiles
            .work(frame, |tile, stretches, stale, events| match stale {
                // Users' scenes keep their state through a change that leaves them where they are.
                Some(stale) if stale.stretches == stretches && stale.is_intact() => stale,
                stale => {
                    stale.unload(events);
                    Piece::new(tile, stretches, plan, &self.root, &mut self.meshes)
                }
            });
    }

    pub fn is_ready_at(&self, position: DVec3) -> bool {
        let tile = Tile::containing(TILE, position.xz());
        !self.tiles.is_wanted(&tile) || self.tiles.get(&tile).is_some()
    }

    pub fn counts(&self) -> Counts {
        self.tiles.counts()
    }

    pub fn piece_count(&self) -> usize {
        self.tiles
            .iter()
            .flat_map(|(_, it)| &it.stretches)
            .map(|it| it.poses.len())
            .sum()
    }

    fn set_builder(&mut self, plan: &Plan) {
        let (terrain, extent) = (plan.terrain(), plan.extent());
        self.tiles
            .set_builder(move |tile, cancel| terrain.stretches(extent.area_of(*tile), cancel));
    }
}

impl Piece {
    fn new(
        tile: Tile,
        stretches: Vec<Stretch>,
        plan: &Plan,
        root: &Parent<Node3D>,
        meshes: &mut FxHashMap<usize, Gd<ArrayMesh>>,
    ) -> Self {
        let (display, mut body) = (&plan.settings.display, Body::default());
        let mut nodes = Vec::new();
        for Stretch { row, poses } in &stretches {
            let (kind, mut node) = (row.settings.kind, Node3D::new_alloc());
            node.set_name("Row");
            root.place(&node, corner_of(tile));
            if kind == RowKind::Scenes {
                let id = row
                    .settings
                    .scene
                    .as_ref()
                    .and_then(|it| InstanceId::try_from_i64(it.id));
                let scene = id.and_then(|id| Gd::try_from_instance_id(id).ok());
                let copies = poses
                    .iter()
                    .map_while(|pose| instantiate(scene.as_ref()?, *pose));
                copies.for_each(|copy| node.add_child(&copy));
            } else {
                let mesh = meshes
                    .entry(kind as usize)
                    .or_insert_with(|| painted(&kind.mesh()));
                if let Some(mut drawn) = instances(
                    "Pieces",
                    mesh,
                    poses.iter().map(|pose| (*pose, row.settings.tint.0)),
                ) {
                    drawn.set_layer_mask(display.render_layers);
                    node.add_child(&drawn);
                }
                for pose in poses.iter().filter(|_| display.collision.collision_enabled) {
                    body.add_shape(&hull(&kind.hull(*pose)), Transform3D::IDENTITY, Kind::Fence);
                }
            }
            nodes.push(Held::under(&root.get(), node));
        }
        let body = body.enter_at(
            root,
            corner_of(tile),
            &display.collision,
            &plan.settings.assets,
        );
        Self {
            stretches,
            nodes,
            body,
        }
    }
}

impl Loaded for Piece {
    fn unload(self, events: &mut Vec<Event>) {
        self.nodes.unload(events);
        self.body.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.nodes.is_intact() && self.body.is_intact()
    }
}
