//! Brings the scenes of objects into the tree near viewers, and takes them out again.
//!
//! ```text
//! a worker lists a cell ─▶ in reach: waiting ─▶ on solid ground: live ─▶ out of reach: leaving
//! ```
//!
//! Scenes run the game's scripts, so they come and go only in `work`, while no node is borrowed.

mod afar;
mod cast;
mod live;
mod waiting;

use std::collections::VecDeque;
use std::sync::Arc;

use glam::{DVec3, Vec3Swizzles};
use godot::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use worldloom_core::Area;
use worldloom_objects::{CELL_EXPONENT, CellKey, Ledgers, Object, Source, cell_area};
use worldloom_stream::{Rounds, Tile, Workers, within_radius};

use crate::framework::generator::View;
use crate::framework::generator::held::Parent;
use crate::framework::generator::layer::{ChunkLayer, Counts, Event, Frame, Loaded};
use crate::framework::objects::{Census, Era};
use crate::framework::settings::Assets;
use crate::framework::streamer::Viewers;
use afar::Afar;
use cast::Cast;
use live::LiveScenes;
use waiting::Waiting;

/// What a world does for its objects.
pub trait Host {
    /// Whether what an object at `position` stands on is solid. It is in metres.
    fn is_solid_under(&self, object: &Object, position: DVec3) -> bool;

    /// Whether that is going to stay, as far as it does not follow from the distance.
    fn holds(&self, _object: &Object, _position: DVec3) -> bool {
        true
    }

    /// Whether more may yet become solid.
    fn is_busy(&self) -> bool;

    /// Has `scene`, which is about to enter the tree, stand in for a plant of this scatter rule.
    fn lend(&mut self, _plant: &Object, _rule: usize, _scene: &mut Gd<Node3D>) {}

    /// Undoes [`lend`](Self::lend).
    fn take_back(&mut self, _plant: &Object) {}
}

/// What the objects of a world come from, and how they are shown.
pub struct Setup {
    pub census: Census,
    pub assets: Assets,
    /// How far from a viewer the world is solid, in metres.
    pub solid_reach: f64,
    /// Whether that reach is along the ground, whatever a viewer's height.
    pub is_flat: bool,
    pub view_distance: f64,
    pub render_layers: u32,
}

pub struct Objects {
    /// `None` until the first settings.
    cast: Option<Cast>,
    cells: ChunkLayer<Tile, Vec<Object>, Listed>,
    rounds: Rounds<Tile, Area>,
    /// The cells that may have objects in reach which are neither live nor waiting.
    to_scan: VecDeque<Tile>,
    waiting: Waiting,
    live: LiveScenes,
    afar: Afar,
    era: Era,
    viewers: Viewers,
    was_in_tree: bool,
}

/// The objects of one cell.
struct Listed {
    generated: Vec<Object>,
    /// With the records.
    present: Vec<Object>,
    is_due: bool,
}

impl Objects {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            cast: None,
            cells: ChunkLayer::new(workers),
            rounds: Rounds::default(),
            to_scan: VecDeque::new(),
            waiting: Waiting::default(),
            live: LiveScenes::new(root),
            afar: Afar::new(root, workers),
            era: Era::default(),
            viewers: Viewers::default(),
            was_in_tree: false,
        }
    }

    pub fn apply(&mut self, setup: Setup, events: &mut Vec<Event>) {
        let old = self.cast.take();
        let mut cast = Cast::new(setup);
        if let Some(old) = old {
            // What has changed since is found by `follow`.
            cast.census.population.ledgers = old.census.population.ledgers.clone();
            self.live.recast(&old, &mut cast);
        }
        self.waiting.clear();
        self.afar.apply(&cast, events);
        self.cast = Some(cast);
        self.set_builder();
        self.cells.invalidate(|_| true);
    }

    /// `source` has new ground or plants within `areas`.
    pub fn edit(&mut self, source: Arc<dyn Source>, areas: impl Iterator<Item = Area>) {
        let Some(cast) = &mut self.cast else {
            return;
        };
        cast.census.population.source = source;
        let areas = Vec::from_iter(areas.map(|area| area.grown(1.0)));
        self.afar.edit(&areas);
        if cast.generated_kinds().next().is_some() {
            self.live.check_felled(&cast.census.population);
            self.rounds.add(areas);
        }
    }

    /// Has the scenes of plants come again, since what they were lent has changed.
    pub fn renew_plants(&mut self) {
        self.live.renew_plants();
    }

    /// Takes on the records as they are now.
    pub fn follow(&mut self, ledgers: Ledgers, era: &Era) {
        if !self.was_in_tree && self.live.is_in_tree() {
            self.select(&self.viewers.clone());
        }
        let Some(cast) = &mut self.cast else {
            return;
        };
        if std::mem::replace(&mut self.era, era.clone()).number != era.number {
            self.live.end_era();
        }
        let old = std::mem::replace(&mut cast.census.population.ledgers, ledgers);
        let population = &cast.census.population;
        let changed = population.ledgers.cells_changed_since(&old);
        if changed.is_empty() {
            return;
        }
        self.live.follow(&changed, &population.ledgers);
        self.afar.follow(&changed);
        let cells = self.cells.iter_mut();
        for (tile, listed) in cells.filter(|(tile, _)| changed.contains(&cell_of(**tile))) {
            self.waiting.forget(&listed.present);
            listed.present = population.edited(cell_area(cell_of(*tile)), &listed.generated);
            listed.call(*tile, &mut self.to_scan);
        }
        if old.is_empty() != population.ledgers.is_empty() {
            self.select(&self.viewers.clone());
        }
    }

    pub fn select(&mut self, viewers: &Viewers) {
        let Some(cast) = &self.cast else {
            return;
        };
        self.viewers = viewers.clone();
        // Outside the tree a scene would never be ready.
        self.was_in_tree = self.live.is_in_tree();
        let (unit, extent) = (cast.census.unit, cast.census.extent);
        let mut wishes = cast
            .greatest_reach()
            .filter(|_| self.was_in_tree)
            .map_or_else(Vec::new, |reach| {
                let places = Vec::from_iter(viewers.standing.iter().map(|it| it / unit));
                let is_loaded = |tile: &Tile| self.cells.get(tile).is_some();
                within_radius(CELL_EXPONENT, extent, &places, reach / unit, is_loaded)
            });
        self.cells.want(&wishes);
        wishes.sort_by(|a, b| a.priority.total_cmp(&b.priority));
        for tile in wishes.iter().map(|wish| wish.key) {
            if let Some(listed) = self.cells.get_mut(&tile) {
                listed.call(tile, &mut self.to_scan);
            }
        }
        self.live.call_sweep();
        self.waiting.look_again();
        self.afar.select(cast, &viewers.looking);
    }

    /// Comes before the ground's own work, so that no scene outlasts what it stands on.
    pub fn work_on_leaving<V: View>(&mut self, frame: &mut Frame<V>, host: &mut dyn Host) {
        let Some(cast) = &mut self.cast else {
            return;
        };
        self.live
            .sweep(cast, &self.viewers.standing, host, frame.budget);
        for object in self.live.work(cast, &self.era, host, frame.budget) {
            self.afar.note(&object);
            let tile = Tile::containing(CELL_EXPONENT, object.pose.point());
            let home = Tile::containing(CELL_EXPONENT, cell_area(object.id.home()).min);
            for tile in [tile, home] {
                if let Some(listed) = self.cells.get_mut(&tile) {
                    listed.call(tile, &mut self.to_scan);
                }
            }
        }
    }

    pub fn work<V: View>(&mut self, frame: &mut Frame<V>, host: &mut dyn Host) {
        self.load_cells(frame);
        let Some(cast) = &mut self.cast else {
            return;
        };
        let viewers = &self.viewers.standing;
        while !self.to_scan.is_empty() && frame.budget.has_time() {
            let Some(tile) = self.to_scan.pop_front() else {
                break;
            };
            // A stale list would bring in objects that are about to go.
            let is_current = self.cells.is_current(&tile);
            if let Some(listed) = self.cells.get_mut(&tile) {
                listed.is_due = false;
                let absent = listed
                    .present
                    .iter()
                    .filter(|it| is_current && !self.live.has(it.id));
                self.waiting.add(cast.in_reach(absent, tile, viewers));
            }
        }
        self.waiting.start_frame(host.is_busy());
        while let Some(object) = self.waiting.next(cast, viewers, host, frame.budget) {
            frame.budget.begin_step();
            self.live.enter(object, cast, host);
            self.afar.note(&object);
        }
        self.afar.work(frame, cast, |id| self.live.has(id));
    }

    pub fn counts(&self) -> Counts {
        let is_busy = !(self.to_scan.is_empty() && self.rounds.waiting().is_empty())
            || self.waiting.is_busy()
            || self.live.is_busy();
        self.cells.counts().unless(is_busy) + self.afar.counts()
    }

    pub fn describe(&self, stats: &mut VarDictionary) {
        stats.set("live_objects", self.live.count() as i64);
        stats.set("far_objects", self.afar.object_count() as i64);
    }

    fn load_cells<V: View>(&mut self, frame: &mut Frame<V>) {
        if self.rounds.is_due(&self.cells) {
            self.set_builder();
            let reaches = |area: &Area, tile: &Tile| area.overlaps(cell_area(cell_of(*tile)));
            self.rounds.start(&mut self.cells, reaches, |_| false);
        }
        let Some(population) = self.cast.as_ref().map(|it| &it.census.population) else {
            return;
        };
        self.cells.work(frame, |tile, generated, stale, _| {
            let mut listed = Listed {
                present: population.edited(cell_area(cell_of(tile)), &generated),
                generated,
                is_due: false,
            };
            if let Some(stale) = stale {
                self.waiting.forget(&stale.present);
                let by_id = FxHashMap::from_iter(listed.generated.iter().map(|it| (it.id, it)));
                self.live.regenerate(cell_of(tile), &by_id, population);
            }
            listed.call(tile, &mut self.to_scan);
            listed
        });
    }

    fn set_builder(&mut self) {
        let Some(cast) = &self.cast else {
            return;
        };
        let wanted = FxHashSet::from_iter(cast.generated_kinds());
        // One that is never renewed would keep its edits in memory.
        let source = (!wanted.is_empty()).then(|| cast.census.population.source.clone());
        self.cells.set_builder(move |tile, cancel| match &source {
            Some(source) => source.objects(
                cell_area(cell_of(*tile)),
                &|it| wanted.contains(&it),
                cancel,
            ),
            None => Ok(Vec::new()),
        });
    }
}

impl Listed {
    fn call(&mut self, tile: Tile, to_scan: &mut VecDeque<Tile>) {
        if !self.present.is_empty() && !std::mem::replace(&mut self.is_due, true) {
            to_scan.push_back(tile);
        }
    }
}

impl Loaded for Listed {
    fn unload(self, _: &mut Vec<Event>) {}

    fn is_intact(&self) -> bool {
        true
    }
}

fn cell_of(tile: Tile) -> CellKey {
    [tile.x, tile.z]
}

/// From the nearest of `viewers`.
fn distance(position: DVec3, viewers: &[DVec3], is_flat: bool) -> f64 {
    let squared = |viewer: &DVec3| match is_flat {
        true => viewer.xz().distance_squared(position.xz()),
        false => viewer.distance_squared(position),
    };
    viewers
        .iter()
        .map(squared)
        .fold(f64::INFINITY, f64::min)
        .sqrt()
}
