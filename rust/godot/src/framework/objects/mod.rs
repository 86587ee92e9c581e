//! What all worlds do alike with their objects: find them, keep their states, and add the players' own.

pub mod api;
pub mod changes;
pub mod nodes;
pub mod peers;
pub mod queries;
pub mod scenes;

use std::cell::Cell;
use std::rc::Rc;
use std::sync::{Arc, Weak};

use godot::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use worldloom_objects::{CellKey, Entry, KindKey, Ledgers, ObjectId, Population, Source};
use worldloom_stream::Extent;

use crate::framework::failure::Failure;
use crate::framework::generator::Generator;

/// A world's objects at one moment, for any thread.
#[derive(Clone)]
pub struct Census {
    pub population: Population,
    /// The metres in one of the world's own units.
    pub unit: f64,
    /// In those units.
    pub extent: Extent,
}

/// A node or a sampler that can be asked about objects.
pub trait Counted: GodotClass {
    fn census(this: &Gd<Self>) -> Result<Census, Failure>;
    /// Logs a failure.
    fn log<T>(this: &Gd<Self>, result: Result<T, Failure>) -> Option<T>;
}

/// A generator that has objects.
pub trait Populated: Generator<Base = Node3D> {
    /// Must be quick, since the node is borrowed meanwhile.
    fn take_census(&mut self) -> Result<Census, Failure>;
    /// Those that a change is made against: while designing, the design's alone.
    fn open_ledgers(&mut self) -> Ledgers;
    fn write(&mut self, entry: Entry);
    fn keeper(&mut self) -> &mut Keeper;

    /// Takes a plant away or brings it back. Returns whether that changed anything.
    fn set_felled(&mut self, _id: ObjectId, _is_felled: bool) -> bool {
        false
    }
}

impl<G: Populated> Counted for G {
    fn census(this: &Gd<Self>) -> Result<Census, Failure> {
        crate::framework::generator::query::snapshot(this, G::take_census)
    }

    fn log<T>(this: &Gd<Self>, result: Result<T, Failure>) -> Option<T> {
        crate::framework::generator::query::logged(this, result)
    }
}

/// What a node holds about its objects, besides their records.
#[derive(Default)]
pub struct Keeper {
    /// The scenes that the game has placed. One with no file could not be found again.
    scenes: FxHashMap<KindKey, Gd<PackedScene>>,
    /// The ids that the last few cells were found to have, and the world that has them.
    residents: FxHashMap<CellKey, FxHashSet<ObjectId>>,
    world: Option<Weak<dyn std::any::Any>>,
    is_replacing: Rc<Cell<bool>>,
}

/// What a view is told in each frame, besides the records.
#[derive(Clone, Default)]
pub struct Era {
    /// Changes when all edits are replaced, as by a load.
    pub number: u64,
    /// The view sets this while the scenes of the era before leave, so that they change nothing.
    pub is_replacing: Rc<Cell<bool>>,
}

impl Keeper {
    pub fn era(&self, number: u64) -> Era {
        let is_replacing = self.is_replacing.clone();
        Era {
            number,
            is_replacing,
        }
    }

    /// Whether `world` generates an object or a door with this id.
    fn is_resident(
        &mut self,
        world: Arc<dyn std::any::Any>,
        source: &dyn Source,
        id: ObjectId,
    ) -> bool {
        const KEPT_CELLS: usize = 1024;
        let world = Arc::downgrade(&world);
        let old = self.world.replace(world.clone());
        if !old.is_some_and(|old| old.ptr_eq(&world)) || self.residents.len() > KEPT_CELLS {
            self.residents.clear();
        }
        if self
            .residents
            .get(&id.home())
            .is_some_and(|ids| ids.contains(&id))
        {
            return true;
        }
        // A building may have been added since, so a miss is looked up again.
        let found = worldloom_core::Cancel::never(|cancel| source.residents(id.home(), cancel));
        let ids = FxHashSet::from_iter(found.iter().map(|it| it.id));
        let is_there = ids.contains(&id);
        self.residents.insert(id.home(), ids);
        is_there
    }
}
