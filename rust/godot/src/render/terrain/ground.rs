//! The chunks of ground that are drawn.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use godot::classes::{Material, MeshInstance3D, Texture2DArray};
use godot::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use worldloom_landscape::Changes;
use worldloom_stream::{Quadtree, Rounds, Tile, Wish, Workers};
use worldloom_terrain::chunk::{Chunk, ChunkKey, FINEST};
use worldloom_terrain::edits::{Change, EditedArea};

use super::fittings::{Finish, Fittings};
use super::surfaces::TEXTURE_PERIOD;
use super::tiles::{box_over, corner_of, position_of, swap_shown};
use super::{Frame, Plan};
use crate::framework::convert;
use crate::framework::generator::held::{Held, Parent};
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, Loaded};
use crate::framework::generator::materials::{Template, Uniforms};

const SHADER: &str = include_str!("../../../../../addons/worldloom/shaders/terrain.gdshader");
/// The uniforms that differ from chunk to chunk.
const CHUNK_UNIFORMS: [&str; 5] = [
    "chunk_maps",
    "chunk_place",
    "chunk_palette",
    "chunk_paving",
    "chunk_tint",
];
/// A chunk that is out of date, but hidden by finer ones, waits as if it were this much farther off.
const HIDDEN_DELAY: f32 = 1000.0;

pub struct Ground {
    root: Parent<Node3D>,
    chunks: ChunkLayer<ChunkKey, Chunk, Piece>,
    tree: Quadtree,
    shown: FxHashSet<ChunkKey>,
    rounds: Rounds<ChunkKey, EditedArea>,
    /// Pieces from before an edit. They stay on show until all their replacements can appear
    /// together, or a crack would open between the old and the new.
    outgoing: FxHashMap<ChunkKey, Piece>,
    template: Template,
    finish: Finish,
    has_horizon: bool,
}

struct Piece {
    node: Held<MeshInstance3D>,
    heights: [f32; 2],
    uniforms: Uniforms,
    fittings: Fittings,
}

impl Ground {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            root: root.clone(),
            chunks: ChunkLayer::new(workers),
            tree: Quadtree::new(FINEST),
            shown: FxHashSet::default(),
            rounds: Rounds::default(),
            outgoing: FxHashMap::default(),
            template: template(),
            finish: Finish::default(),
            has_horizon: false,
        }
    }

    pub fn apply(
        &mut self,
        plan: &Plan,
        changes: Changes,
        mut uniforms: Uniforms,
        water: Option<Gd<Material>>,
    ) {
        self.finish.apply(&uniforms, water);
        if changes.surfaces {
            self.set_builder(plan);
            self.chunks.invalidate(|_| true);
        }
        self.tree.extent = plan.extent();
        self.tree.view_distance = plan.view_distance();
        self.tree.split_ratio = plan.lod().split_ratio.into();
        uniforms.push((
            "morph_range".into(),
            Vector2::from_array(plan.lod().morph_range()).to_variant(),
        ));
        let is_new = self.template.set(
            plan.settings.assets.get(&plan.settings.display.material),
            uniforms,
        );
        for (_, piece) in self.chunks.iter_mut() {
            configure(&mut piece.node, plan);
            piece.fittings.configure(plan, &mut self.finish);
            if is_new {
                piece
                    .node
                    .set_material_override(&self.template.make(&piece.uniforms));
            }
        }
    }

    pub fn edit(&mut self, plan: &Plan, edited: &[EditedArea]) {
        let (wide, narrow): (Vec<_>, Vec<_>) =
            edited.iter().partition(|it| it.change == Change::Land);
        self.rounds.add(narrow.into_iter().copied());
        if !wide.is_empty() {
            self.set_builder(plan);
            self.chunks
                .invalidate(|key| wide.iter().any(|it| it.reaches_chunk(*key)));
        }
    }

    pub fn select(&mut self, viewers: &[DVec3]) {
        let heights = |key| self.chunks.get(&key).map(|piece| piece.heights);
        let selection = self
            .tree
            .select(viewers, |tile| heights(ChunkKey::drawing(*tile)));
        self.has_horizon = selection.is_whole;
        let shown = selection.shown.into_iter().map(ChunkKey::drawing);
        swap_shown(&mut self.shown, shown, |key, is_shown| {
            self.outgoing.remove(key).unload(&mut Vec::new());
            if let Some(piece) = self.chunks.get_mut(key) {
                piece.node.set_visible(is_shown);
            }
        });
        let wishes = selection.wishes.iter().map(|wish| {
            let key = ChunkKey::drawing(wish.key);
            let is_hidden = self.chunks.get(&key).is_some() && !self.shown.contains(&key);
            let priority = wish.priority + HIDDEN_DELAY * f32::from(is_hidden);
            Wish { key, priority }
        });
        let wishes = Vec::from_iter(wishes);
        self.chunks.want(&wishes);
    }

    pub fn work(&mut self, frame: &mut Frame) {
        let pieces = self.chunks.iter_mut();
        self.template
            .pass_on_changes(pieces.filter_map(|(_, piece)| piece.node.get_material_override()));
        let plan = frame.plan;
        let has_loaded = self.chunks.work(frame, |key, chunk, stale, events| {
            let is_shown = self.shown.contains(&key);
            match stale {
                Some(old)
                    if is_shown
                        && self.rounds.awaits(&key)
                        && old.node.is_intact()
                        && old.node.is_visible() =>
                {
                    self.outgoing.insert(key, old);
                }
                stale => stale.unload(events),
            }
            let mut piece = Piece::new(key, &chunk);
            configure(&mut piece.node, plan);
            piece.fittings.configure(plan, &mut self.finish);
            piece
                .node
                .set_material_override(&self.template.make(&piece.uniforms));
            piece
                .node
                .set_visible(is_shown && !self.outgoing.contains_key(&key));
            self.root.place(&piece.node, corner_of(key.tile));
            piece.node.enter(&self.root.get());
            piece
        });
        if has_loaded {
            self.select(frame.looking);
        }
        self.advance_rounds(plan);
    }

    pub fn set_flat_range(&mut self, range: f32) {
        let made = self
            .chunks
            .iter()
            .filter_map(|(_, piece)| piece.node.get_material_override());
        self.template.set_flat_range(range, made);
    }

    /// The middle height of the finest chunk that is loaded at `point`.
    pub fn level_at(&self, point: DVec2) -> Option<f64> {
        let piece = |exponent| {
            self.chunks
                .get(&ChunkKey::drawing(Tile::containing(exponent, point)))
        };
        let [low, high] = (FINEST..=self.tree.coarsest).find_map(piece)?.heights;
        Some(low.midpoint(high).into())
    }

    /// Whether there is ground, however coarse, all the way out.
    pub fn has_horizon(&self) -> bool {
        self.has_horizon || self.chunks.missing_count() == 0
    }

    pub fn counts(&self) -> Counts {
        self.chunks
            .counts()
            .unless(!self.rounds.waiting().is_empty() || !self.outgoing.is_empty())
    }

    fn advance_rounds(&mut self, plan: &Plan) {
        if self.rounds.is_over(&self.chunks) {
            for (key, old) in self.outgoing.drain() {
                old.node.free();
                if let Some(piece) = self.chunks.get_mut(&key) {
                    piece.node.set_visible(true);
                }
            }
        }
        if self.rounds.is_due(&self.chunks) {
            self.set_builder(plan);
            let reaches = |region: &EditedArea, key: &ChunkKey| region.reaches_chunk(*key);
            self.rounds
                .start(&mut self.chunks, reaches, |key| !self.shown.contains(key));
        }
    }

    fn set_builder(&mut self, plan: &Plan) {
        let (terrain, extent) = (plan.terrain(), plan.extent());
        self.chunks
            .set_builder(move |key, cancel| terrain.chunk(*key, extent, cancel));
    }
}

impl Piece {
    fn new(key: ChunkKey, chunk: &Chunk) -> Self {
        let tile = key.tile;
        let mut mesh = convert::mesh(&chunk.mesh);
        mesh.set_custom_aabb(box_over(tile, chunk.drawn_heights));
        let mut node = MeshInstance3D::new_alloc();
        node.set_mesh(&mesh);
        node.set_position(position_of(tile));

        Self {
            fittings: Fittings::new(&mut node, chunk),
            node: Held::new(node),
            heights: chunk.heights,
            uniforms: chunk_uniforms(key, chunk),
        }
    }
}

impl Loaded for Piece {
    fn unload(self, _: &mut Vec<Event>) {
        self.node.free();
    }

    fn is_intact(&self) -> bool {
        self.node.is_intact() && self.fittings.is_intact()
    }
}

pub fn configure(node: &mut Gd<MeshInstance3D>, plan: &Plan) {
    let display = &plan.settings.display;
    node.set_layer_mask(display.render_layers);
    node.set_cast_shadows_setting(convert::shadows(display.cast_shadows));
}

pub fn template() -> Template {
    Template::new(SHADER, &CHUNK_UNIFORMS)
}

pub fn chunk_uniforms(ChunkKey { tile, level }: ChunkKey, chunk: &Chunk) -> Uniforms {
    let mut maps = Texture2DArray::new_gd();
    maps.create_from_images(
        &chunk
            .maps
            .layers
            .iter()
            .map(|layer| convert::image(chunk.maps.size, layer))
            .collect(),
    );
    let [x, z] = tile
        .origin()
        .map(|part| part.rem_euclid(TEXTURE_PERIOD) as f32);
    let place = Vector4::new(x, z, level.into(), chunk.maps.palette.len() as f32);
    let mut palette = [0; 16];
    palette
        .iter_mut()
        .zip(&chunk.maps.palette)
        .for_each(|(slot, surface)| *slot = i32::from(*surface));
    let values = [
        maps.to_variant(),
        place.to_variant(),
        PackedInt32Array::from(palette).to_variant(),
        (chunk.maps.paving.unwrap_or(0) as i64).to_variant(),
        (chunk.maps.tint.unwrap_or(0) as i64).to_variant(),
    ];
    let names = CHUNK_UNIFORMS.map(StringName::from);
    names.into_iter().zip(values).collect()
}
