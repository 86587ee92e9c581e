//! A channel as the code that serves all of them sees it.

use std::any::Any;
use std::io;
use std::sync::{Arc, Weak};

use imbl::ordmap::DiffItem;

use crate::channel::{pack, unpack};
use crate::slot::{self, Slot};
use crate::spill::Record;
use crate::{AnyCell, Bounds, Cell, Channel, Description, Shared, Spill};

type Place = [i32; 3];

/// A [`Channel`] of any kind of cell, in a world whose changes are a `Change`.
///
/// The cells that it gives may have left memory, and cost nothing to hold. Those that it is given must
/// come from a channel of the same name.
pub trait AnyChannel<Change: 'static>: Any {
    fn name(&self) -> &'static str;
    fn cell_count(&self) -> usize;
    fn cells(&self) -> Vec<(Place, Arc<dyn AnyCell>)>;
    fn cell(&self, place: Place) -> Shared;
    /// The same cell, in memory.
    fn load(&self, place: Place, cell: &Shared) -> Shared;
    fn decode(&self, place: Place, bytes: &[u8]) -> Result<Arc<dyn AnyCell>, String>;
    fn replace(&mut self, place: Place, cell: Shared) -> Option<Change>;

    /// Where it may differ from an earlier snapshot. The time depends on that, not on its size.
    fn changed_since(&self, earlier: &dyn AnyChannel<Change>) -> Vec<Place>;
    /// See [`Cell::diff`], and so on for the others.
    fn diff(&self, place: Place, old: &Shared, new: &Shared) -> Vec<u8>;
    fn request(&self, place: Place, old: &Shared, new: &Shared) -> Vec<u8>;
    fn patch(&self, place: Place, cell: &Shared, diff: &[u8]) -> Result<Shared, String>;
    fn describe(&self, place: Place, old: &Shared, new: &Shared, unit: f64) -> Vec<Description>;
    fn bounds(&self, place: Place, unit: f64) -> Bounds;
    fn weight(&self, place: Place, cell: &Shared) -> usize;

    /// Up to `count` places from `first` on, each with how its cell is held. None if its cells must
    /// stay in memory.
    fn holds_from(&self, first: Place, count: usize) -> Vec<(Place, Hold)>;
    fn count_in_memory(&self) -> usize;
    /// Takes a cell out of memory. A failure leaves it there.
    fn evict(&mut self, place: Place, spill: &Arc<Spill>) -> io::Result<()>;
}

/// How a channel holds a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    Memory,
    /// In the file, and in memory too, which costs nothing to give up.
    Both,
    File,
}

impl<C: Cell> AnyChannel<C::Change> for Channel<C> {
    fn name(&self) -> &'static str {
        C::CHANNEL
    }

    fn cell_count(&self) -> usize {
        self.0.len()
    }

    fn cells(&self) -> Vec<(Place, Arc<dyn AnyCell>)> {
        Vec::from_iter((self.0.iter()).map(|(place, slot)| (unpack(*place), slot.handle())))
    }

    fn cell(&self, place: Place) -> Shared {
        self.0.get(&pack(place)).map(Slot::handle)
    }

    fn load(&self, place: Place, cell: &Shared) -> Shared {
        typed::<C>(place, cell).map(|cell| cell as _)
    }

    fn decode(&self, place: Place, bytes: &[u8]) -> Result<Arc<dyn AnyCell>, String> {
        Ok(Arc::new(C::decode(place, bytes)?))
    }

    fn replace(&mut self, place: Place, cell: Shared) -> Option<C::Change> {
        let cell = typed::<C>(place, &cell);
        let old = self.put(place, cell.clone());
        C::change(place, old.as_deref(), cell.as_deref())
    }

    fn changed_since(&self, earlier: &dyn AnyChannel<C::Change>) -> Vec<Place> {
        let earlier = (earlier as &dyn Any).downcast_ref::<Self>();
        let items = earlier.expect(ONE_KIND).0.diff(&self.0);
        Vec::from_iter(items.map(|item| match item {
            DiffItem::Add(place, _)
            | DiffItem::Remove(place, _)
            | DiffItem::Update {
                new: (place, _), ..
            } => unpack(*place),
        }))
    }

    fn diff(&self, place: Place, old: &Shared, new: &Shared) -> Vec<u8> {
        with_both(place, old, new, C::diff)
    }

    fn request(&self, place: Place, old: &Shared, new: &Shared) -> Vec<u8> {
        with_both(place, old, new, C::request)
    }

    fn patch(&self, place: Place, cell: &Shared, diff: &[u8]) -> Result<Shared, String> {
        if diff.is_empty() {
            return Ok(cell.clone());
        }
        let patched = C::patch(place, typed(place, cell).as_deref(), diff)?;
        Ok((patched.filter(|cell| !cell.is_empty())).map(|cell| Arc::new(cell) as _))
    }

    fn describe(&self, place: Place, old: &Shared, new: &Shared, unit: f64) -> Vec<Description> {
        with_both(place, old, new, |old, new| {
            C::describe(place, old, new, unit)
        })
    }

    fn bounds(&self, place: Place, unit: f64) -> Bounds {
        C::bounds(place, unit)
    }

    fn weight(&self, place: Place, cell: &Shared) -> usize {
        typed::<C>(place, cell).map_or(0, |cell| cell.weight())
    }

    fn holds_from(&self, first: Place, count: usize) -> Vec<(Place, Hold)> {
        let hold = |slot: &Slot<C>| match slot {
            Slot::Here(_) => Hold::Memory,
            // A weak pointer keeps the cell's own bytes, though not what it points to.
            Slot::Away(away)
                if away.loaded.get().is_some()
                    || (away.was.strong_count() == 0 && !away.was.ptr_eq(&Weak::new())) =>
            {
                Hold::Both
            }
            Slot::Away(_) => Hold::File,
        };
        let count = if C::MAY_LEAVE_MEMORY { count } else { 0 };
        let slots = self.0.range(pack(first)..).take(count);
        Vec::from_iter(slots.map(|(place, slot)| (unpack(*place), hold(slot))))
    }

    fn count_in_memory(&self) -> usize {
        let is_in_memory = |slot: &&Slot<C>| match slot {
            Slot::Here(_) => true,
            Slot::Away(away) => away.loaded.get().is_some() || away.was.strong_count() > 0,
        };
        self.0.values().filter(is_in_memory).count()
    }

    fn evict(&mut self, place: Place, spill: &Arc<Spill>) -> io::Result<()> {
        let slot = match self.0.get(&pack(place)) {
            Some(Slot::Here(cell)) => {
                Slot::away(spill.write(&cell.encode())?.into(), Arc::downgrade(cell))
            }
            Some(Slot::Away(away)) => {
                let was = Some(away.was.clone()).filter(|it| it.strong_count() > 0);
                Slot::away(away.record.clone(), was.unwrap_or_default())
            }
            None => return Ok(()),
        };
        self.0.insert(pack(place), slot);
        Ok(())
    }
}

const ONE_KIND: &str = "a name has one kind of cell";

fn typed<C: Cell>(place: Place, cell: &Shared) -> Option<Arc<C>> {
    match (cell.clone()? as Arc<dyn Any + Send + Sync>).downcast::<C>() {
        Ok(cell) => Some(cell),
        Err(other) => slot::load(other.downcast_ref::<Record>().expect(ONE_KIND), place),
    }
}

fn with_both<C: Cell, T>(
    place: Place,
    old: &Shared,
    new: &Shared,
    work: impl FnOnce(Option<&C>, Option<&C>) -> T,
) -> T {
    work(typed(place, old).as_deref(), typed(place, new).as_deref())
}
