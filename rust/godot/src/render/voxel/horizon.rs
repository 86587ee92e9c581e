//! The far tiles of a block world, and which chunks take their place.
//!
//! The tiles form a quadtree. One of the finest that is near a viewer asks for the chunks of its surface,
//! and stays on show until all of those are there. Then both swap in one frame.

use std::ops::Range;
use std::sync::Arc;

use glam::{DVec3, IVec3, Vec3Swizzles};
use godot::classes::Material;
use godot::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use worldloom_stream::{Extent, Quadtree, Rounds, Tile, Wish, Workers};
use worldloom_voxel::edits::CELL_SIDE;
use worldloom_voxel::horizon::{FINEST, area_of};
use worldloom_voxel::{BlockBox, Changes, Reach};

use super::surfaces::{Drawn, Style, Surfaces};
use super::{Frame, Plan};
use crate::framework::generator::held::Parent;
use crate::framework::generator::layer::{ChunkLayer, Counts, Event, Loaded};

/// Buried chunks are drawn within this many blocks of a viewer in the open, and of one under the ground.
const CAVE_REACH: [f64; 2] = [40.0, 104.0];
/// A tile keeps its chunks until it is this much farther than where it got them.
const KEEP: f64 = 1.1;

pub struct Horizon {
    tiles: ChunkLayer<Tile, (Surfaces, Vec<Range<i32>>), Far>,
    /// `None` while there is no horizon.
    tree: Option<Quadtree>,
    style: Style,
    /// In blocks, each with how far it needs buried chunks.
    viewers: Vec<(DVec3, f64)>,
    shown: FxHashSet<Tile>,
    /// The chunks that each near tile waits for.
    near: FxHashMap<Tile, Vec<IVec3>>,
    /// The tiles that chunks have replaced.
    replaced: FxHashSet<Tile>,
    /// Whether all chunks must be shown or hidden anew.
    is_toggled: bool,
    /// Tiles that an edit has reached. One around a viewer is hidden, and waits.
    edited: FxHashSet<Tile>,
    rounds: Rounds<Tile, Tile>,
}

struct Far {
    drawn: Drawn,
    heights: Vec<Range<i32>>,
}

impl Horizon {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            tiles: ChunkLayer::new(workers),
            tree: None,
            style: Style {
                root: root.clone(),
                materials: Vec::new(),
                may_cast_shadows: false,
            },
            viewers: Vec::new(),
            shown: FxHashSet::default(),
            near: FxHashMap::default(),
            replaced: FxHashSet::default(),
            is_toggled: false,
            edited: FxHashSet::default(),
            rounds: Rounds::default(),
        }
    }

    pub fn is_on(&self) -> bool {
        self.tree.is_some()
    }

    pub fn apply(&mut self, plan: &Plan, changes: Changes, materials: Vec<Gd<Material>>) {
        self.style.materials = materials;
        if changes.layout || plan.has_horizon() != self.is_on() {
            self.tiles.want(&[]);
            self.tiles.unload_all(&mut Vec::new());
            (self.shown, self.near, self.replaced, self.edited) = Default::default();
            (self.tree, self.is_toggled) =
                (plan.has_horizon().then(|| Quadtree::new(FINEST)), true);
        }
        let Some(tree) = &mut self.tree else { return };
        let (world, display) = (&plan.settings.world, &plan.settings.display);
        tree.split_ratio = f64::from(display.detail_distance) / f64::from(2 << FINEST);
        tree.view_distance = plan.view_distance() / f64::from(plan.block_size());
        tree.extent = match world.reach() {
            Reach::Endless => Extent::Endless,
            Reach::Bounded => Extent::Bounded(world.bounds().max.xz().into()),
        };
        self.set_builder(plan);
        if changes.chunks {
            self.tiles.invalidate(|_| true);
        }
        self.tiles
            .iter_mut()
            .for_each(|(_, far)| far.drawn.configure(&self.style, plan));
    }

    pub fn edit(&mut self, plan: &Plan, blocks: &[BlockBox]) {
        if self.is_on() {
            self.set_builder(plan);
            let is_reached = |tile: &Tile| blocks.iter().any(|it| it.overlaps(area_of(*tile)));
            self.edited.extend(self.tiles.wanted().filter(is_reached));
        }
    }

    /// `viewers` are in metres.
    pub fn aim(&mut self, plan: &Plan, viewers: &[DVec3]) {
        let with_reach = |viewer: &DVec3| {
            let at = viewer / f64::from(plan.block_size());
            let is_buried =
                at.y + 4.0 < f64::from(plan.settings.world.surface_height(at.xz().as_ivec2()));
            (at, CAVE_REACH[usize::from(is_buried)])
        };
        let is_on = self.is_on();
        self.viewers = viewers
            .iter()
            .filter(|it| is_on && it.is_finite())
            .map(with_reach)
            .collect();
    }

    /// Chooses the tiles, and gives the chunks that they need. `None` without a horizon.
    pub fn select(
        &mut self,
        plan: &Plan,
        is_loaded: impl Fn(&IVec3) -> bool,
    ) -> Option<Vec<Wish<IVec3>>> {
        let (tree, display) = (self.tree.as_mut()?, &plan.settings.display);
        let kept = self.replaced.iter().filter(|_| display.keep_visited_chunks);
        tree.pinned = kept
            .flat_map(|tile| {
                std::iter::successors(Some(tile.parent()), |it| {
                    (it.exponent < tree.coarsest).then(|| it.parent())
                })
            })
            .collect();
        let viewers = Vec::from_iter(self.viewers.iter().map(|it| it.0));
        // A viewer under the ground or on a tower is as near as one on it.
        let heights = |tile: &Tile| self.tiles.get(tile).map(|_| [f32::MIN, f32::MAX]);
        let mut selection = tree.select(&viewers, heights);
        selection
            .wishes
            .iter_mut()
            .for_each(|wish| wish.priority *= plan.block_size());
        self.tiles.want(&selection.wishes);
        self.edited.retain(|tile| self.tiles.is_wanted(tile));

        let is_near = |tile: &Tile| {
            let reach = f64::from(display.detail_distance)
                * if self.near.contains_key(tile) {
                    KEEP
                } else {
                    1.0
                };
            tile.distance(&viewers, None) <= reach
                || (display.keep_visited_chunks && self.replaced.contains(tile))
        };
        let finest = selection
            .wishes
            .iter()
            .map(|wish| wish.key)
            .filter(|it| it.exponent == FINEST && is_near(it));
        self.near = finest
            .filter_map(|tile| Some((tile, self.surface_chunks(tile, plan)?)))
            .collect();
        let (side, world) = (plan.settings.world.chunk_size(), &plan.settings.world);
        let (cubes, metres) = (world.cubes(side), f64::from(plan.block_size()));
        let places = Vec::from_iter(viewers.iter().map(|it| it * metres));
        let wish = |key: &IVec3| Wish {
            key: *key,
            priority: cubes.distance(*key, &places) as f32,
        };
        let mut wishes = Vec::from_iter(self.near.values().flatten().map(wish));
        for (place, (_, reach)) in places.iter().zip(&self.viewers) {
            let around = cubes.within_radius(&[*place], reach * metres, [], &is_loaded);
            wishes.extend(
                around
                    .iter()
                    .filter(|it| self.is_in_detail(it.key, plan))
                    .map(|it| wish(&it.key)),
            );
        }
        let shown = FxHashSet::from_iter(selection.shown);
        for tile in std::mem::replace(&mut self.shown, shown).symmetric_difference(&self.shown) {
            let is_visible = self.shown.contains(tile) && !self.replaced.contains(tile);
            self.tiles
                .get_mut(tile)
                .into_iter()
                .for_each(|far| far.drawn.set_visible(is_visible));
        }
        Some(wishes)
    }

    /// Returns whether chunks must now be shown or hidden.
    pub fn reveal(&mut self, is_there: impl Fn(&IVec3) -> bool) -> bool {
        let is_whole = |(tile, chunks): &(&Tile, &Vec<IVec3>)| {
            self.shown.contains(tile)
                && (self.replaced.contains(tile) || chunks.iter().all(&is_there))
        };
        let replaced = FxHashSet::from_iter(self.near.iter().filter(is_whole).map(|it| *it.0));
        for tile in
            std::mem::replace(&mut self.replaced, replaced).symmetric_difference(&self.replaced)
        {
            let is_visible = self.shown.contains(tile) && !self.replaced.contains(tile);
            self.tiles
                .get_mut(tile)
                .into_iter()
                .for_each(|far| far.drawn.set_visible(is_visible));
            self.is_toggled = true;
        }
        std::mem::take(&mut self.is_toggled)
    }

    /// Whether a chunk is to be seen.
    pub fn shows(&self, chunk: IVec3, plan: &Plan) -> bool {
        !self.is_on() || self.replaced.contains(&tile_of(chunk, plan))
    }

    pub fn is_in_detail(&self, chunk: IVec3, plan: &Plan) -> bool {
        self.near.contains_key(&tile_of(chunk, plan))
    }

    /// Returns whether a tile has arrived.
    pub fn work(&mut self, frame: &mut Frame) -> bool {
        let plan = frame.plan;
        let has_loaded = self
            .tiles
            .work(frame, |tile, (surfaces, heights), stale, _| {
                let mut drawn = stale.map(|it| it.drawn).unwrap_or_default();
                let is_visible = self.shown.contains(&tile) && !self.replaced.contains(&tile);
                drawn.show(
                    surfaces.upload(),
                    area_of(tile).min.with_y(0).as_dvec3(),
                    is_visible,
                    &self.style,
                    plan,
                );
                Far { drawn, heights }
            });
        let due = Vec::from_iter(self.edited.iter().copied().filter(|tile| self.is_due(tile)));
        self.edited.retain(|tile| !due.contains(tile));
        self.rounds.add(due);
        if self.rounds.is_due(&self.tiles) {
            self.rounds
                .start(&mut self.tiles, |edited, tile| edited == tile, |_| false);
        }
        has_loaded
    }

    pub fn counts(&self) -> Counts {
        let is_busy =
            !self.rounds.waiting().is_empty() || self.edited.iter().any(|tile| self.is_due(tile));
        self.tiles.counts().unless(is_busy)
    }

    /// Whether an edited tile is on show, or may be soon.
    fn is_due(&self, tile: &Tile) -> bool {
        let viewers = Vec::from_iter(self.viewers.iter().map(|it| it.0));
        (self.shown.contains(tile) && !self.replaced.contains(tile))
            || tile.distance(&viewers, None) > (tile.side() as f64 / 2.0).max(48.0)
    }

    /// The chunks that can be seen from outside, and those with edits. `None` until the tile is there.
    fn surface_chunks(&self, tile: Tile, plan: &Plan) -> Option<Vec<IVec3>> {
        let (far, area, world) = (self.tiles.get(&tile)?, area_of(tile), plan.edited_world());
        let quarter = |(index, heights): (i32, &Range<i32>)| {
            let columns = BlockBox::cube(IVec3::new(index % 2, 0, index / 2), area.size().x / 2);
            columns.moved(area.min).between(heights.clone())
        };
        let edited = world
            .edited_cells(area.grown(1))
            .map(|cell| BlockBox::cube(cell, CELL_SIDE).grown(1));
        let parts = (0..).zip(&far.heights).map(quarter).chain(edited);
        let (within, side) = (
            area.intersection(world.generated.bounds()),
            world.generated.chunk_size(),
        );
        Some(
            parts
                .flat_map(|part| part.intersection(within).cubes(side).positions())
                .collect(),
        )
    }

    fn set_builder(&mut self, plan: &Plan) {
        let world = plan.edited_world();
        self.tiles.set_builder(move |tile, _| {
            let far = world.build_far_tile(*tile);
            Ok((Surfaces::new(far.meshes, [None; 3]), far.heights))
        });
    }
}

fn tile_of(chunk: IVec3, plan: &Plan) -> Tile {
    let place = (chunk * plan.settings.world.chunk_size()) >> u32::from(FINEST);
    Tile {
        exponent: FINEST,
        x: place.x,
        z: place.z,
    }
}

impl Loaded for Far {
    fn unload(self, events: &mut Vec<Event>) {
        self.drawn.node.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.drawn.node.is_intact()
    }
}
