//! Draws objects as plain meshes while their scenes are not in the tree.

use std::sync::Arc;

use glam::DVec3;
use godot::classes::multi_mesh::TransformFormat;
use godot::classes::{Mesh, MultiMesh, MultiMeshInstance3D};
use godot::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use worldloom_core::Area;
use worldloom_objects::{CELL_EXPONENT, CellKey, Kind, KindKey, Object, ObjectId, cell_area};
use worldloom_stream::{Extent, Rounds, Tile, Wish, Workers, within_radius};

use super::cast::Cast;
use crate::framework::generator::View;
use crate::framework::generator::held::{Held, Parent};
use crate::framework::generator::layer::{ChunkLayer, Counts, Event, Frame, Loaded};
use crate::render::scene::{Flattened, Piece};

/// They wait for the ground that they stand on.
const PRIORITY_PENALTY: f32 = 60.0;
/// About this many tiles lie between a viewer and the end of a rule's view.
const TILES_IN_VIEW: f64 = 3.0;

type Key = (KindKey, Tile);

pub struct Afar {
    root: Parent<Node3D>,
    /// For each kind that is drawn: the exponent of its tiles, and its meshes once they are needed.
    looks: FxHashMap<KindKey, (u8, Option<Vec<Piece>>)>,
    tiles: ChunkLayer<Key, Vec<Object>, Group>,
    rounds: Rounds<Key, Area>,
    /// Those in which an object has come alive, gone or moved.
    to_draw: FxHashSet<Key>,
}

/// The objects of one kind in one tile.
struct Group {
    generated: Vec<Object>,
    /// One for each piece of the look.
    nodes: Vec<Held<MultiMeshInstance3D>>,
    count: usize,
}

impl Afar {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            root: root.clone(),
            looks: FxHashMap::default(),
            tiles: ChunkLayer::new(workers),
            rounds: Rounds::default(),
            to_draw: FxHashSet::default(),
        }
    }

    pub fn apply(&mut self, cast: &Cast, events: &mut Vec<Event>) {
        let look = |kind: &Kind| {
            let side = view_of(kind, cast) / TILES_IN_VIEW;
            let exponent = (side.log2().round() as u8).clamp(CELL_EXPONENT, 12);
            (kind.key, (exponent, None))
        };
        self.looks = seen_kinds(cast).map(look).collect();
        if self.looks.is_empty() {
            self.tiles.want(&[]);
            self.tiles.unload_all(events);
        }
        self.set_builder(cast);
        self.tiles.invalidate(|_| true);
    }

    pub fn edit(&mut self, areas: &[Area]) {
        if !self.looks.is_empty() {
            self.rounds.add(areas.iter().copied());
        }
    }

    /// Takes on the records of the `changed` cells.
    pub fn follow(&mut self, changed: &FxHashSet<CellKey>) {
        for (kind, (exponent, _)) in &self.looks {
            let tiles = changed
                .iter()
                .map(|it| Tile::containing(*exponent, cell_area(*it).min));
            let keys = tiles.map(|tile| (*kind, tile));
            self.to_draw
                .extend(keys.filter(|key| self.tiles.get(key).is_some()));
        }
    }

    /// Notes that the scene of `object` has entered the tree or left it.
    pub fn note(&mut self, object: &Object) {
        if let Some((exponent, _)) = self.looks.get(&object.kind) {
            let tile = Tile::containing(*exponent, object.pose.point());
            self.to_draw.insert((object.kind, tile));
        }
    }

    pub fn select(&mut self, cast: &Cast, viewers: &[DVec3]) {
        let (unit, mut wishes) = (cast.census.unit, Vec::new());
        let places = Vec::from_iter(viewers.iter().map(|it| it / unit));
        for kind in seen_kinds(cast) {
            let is_loaded = |tile: &Tile| self.tiles.get(&(kind.key, *tile)).is_some();
            let (exponent, reach) = (self.looks[&kind.key].0, view_of(kind, cast));
            let near = within_radius(exponent, cast.census.extent, &places, reach, is_loaded);
            wishes.extend(near.into_iter().map(|wish| Wish {
                key: (kind.key, wish.key),
                priority: wish.priority * unit as f32 + PRIORITY_PENALTY,
            }));
        }
        self.tiles.want(&wishes);
    }

    pub fn work<V: View>(
        &mut self,
        frame: &mut Frame<V>,
        cast: &Cast,
        is_live: impl Fn(ObjectId) -> bool,
    ) {
        if self.rounds.is_due(&self.tiles) {
            self.set_builder(cast);
            let reaches =
                |area: &Area, (_, tile): &Key| area.overlaps(Extent::Endless.area_of(*tile));
            self.rounds.start(&mut self.tiles, reaches, |_| false);
        }
        let (looks, root) = (&mut self.looks, &self.root);
        let mut draw = |group: &mut Group, (kind, tile): Key| {
            let area = Extent::Endless.area_of(tile);
            let mut objects = cast.census.population.edited(area, &group.generated);
            objects.retain(|it| it.kind == kind && !is_live(it.id));
            group.count = objects.len();
            if let Some((_, pieces)) = looks
                .get_mut(&kind)
                .filter(|_| group.count + group.nodes.len() > 0)
            {
                let pieces = pieces.get_or_insert_with(|| pieces_of(kind, cast));
                group.draw(&objects, pieces, tile, cast, root);
            }
        };
        self.tiles.work(frame, |key, generated, stale, events| {
            stale.unload(events);
            let mut group = Group {
                generated,
                nodes: Vec::new(),
                count: 0,
            };
            draw(&mut group, key);
            group
        });
        // Whatever the budget, since a mesh must give way in the frame in which its scene comes.
        for key in self.to_draw.drain() {
            self.tiles
                .get_mut(&key)
                .into_iter()
                .for_each(|group| draw(group, key));
        }
    }

    pub fn counts(&self) -> Counts {
        let is_busy = !(self.to_draw.is_empty() && self.rounds.waiting().is_empty());
        self.tiles.counts().unless(is_busy)
    }

    pub fn object_count(&self) -> usize {
        self.tiles.iter().map(|(_, group)| group.count).sum()
    }

    fn set_builder(&mut self, cast: &Cast) {
        let source = (!self.looks.is_empty()).then(|| cast.census.population.source.clone());
        self.tiles
            .set_builder(move |(kind, tile), cancel| match &source {
                Some(source) => {
                    source.objects(Extent::Endless.area_of(*tile), &|it| it == *kind, cancel)
                }
                None => Ok(Vec::new()),
            });
    }
}

impl Group {
    fn draw(
        &mut self,
        objects: &[Object],
        pieces: &[Piece],
        tile: Tile,
        cast: &Cast,
        root: &Parent<Node3D>,
    ) {
        let [x, z] = tile.origin().map(|part| part as f64);
        let corner = (DVec3::new(x, 0.0, z) * cast.census.unit).round();
        let mut buffer = Vec::with_capacity(12 * objects.len());
        for mut pose in objects.iter().map(|it| it.pose) {
            pose.position *= cast.census.unit;
            let transform = glam::Mat4::from(pose.transform_from(corner));
            buffer.extend(&transform.transpose().to_cols_array()[..12]);
        }
        let buffer = PackedFloat32Array::from(buffer);
        for (index, piece) in pieces.iter().enumerate() {
            if index == self.nodes.len() {
                let mut node = MultiMeshInstance3D::new_alloc();
                node.set_name("FarObjects");
                root.place(&node, corner);
                node.set_layer_mask(cast.render_layers);
                node.set_cast_shadows_setting(piece.shadows);
                self.nodes.push(Held::under(&root.get(), node));
            }
            let mut copies = MultiMesh::new_gd();
            copies.set_transform_format(TransformFormat::TRANSFORM_3D);
            copies.set_mesh(&piece.mesh);
            copies.set_instance_count(objects.len() as i32);
            if !objects.is_empty() {
                copies.set_buffer(&buffer);
            }
            self.nodes[index].set_multimesh(&copies);
        }
    }
}

impl Loaded for Group {
    fn unload(self, events: &mut Vec<Event>) {
        self.nodes.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.nodes.is_intact()
    }
}

fn seen_kinds(cast: &Cast) -> impl Iterator<Item = &Kind> {
    cast.kinds().iter().filter(|kind| kind.reach.is_seen_afar())
}

/// In the world's own units.
fn view_of(kind: &Kind, cast: &Cast) -> f64 {
    f64::from(kind.reach.view_distance).min(cast.view_distance) / cast.census.unit
}

/// Its far mesh, or else the simplest level of its scene.
fn pieces_of(key: KindKey, cast: &Cast) -> Vec<Piece> {
    let Some(kind) = cast.census.population.source.kind(key) else {
        return Vec::new();
    };
    if let Some(mesh) = cast.assets.get::<Mesh>(&kind.reach.far_mesh) {
        return vec![Piece::new(mesh)];
    }
    let levels = cast
        .assets
        .get(&kind.scene)
        .map(|scene| Flattened::of(&scene).levels);
    let mut levels = levels.into_iter().flatten().map(|level| level.pieces);
    levels
        .rfind(|pieces| !pieces.is_empty())
        .unwrap_or_default()
}
