//! The records of a whole world, in the designer's layer and the players'.

use std::any::Any;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use worldloom_edits::{AnyChannel, Channel};
use worldloom_noise::Seed;

use crate::blob::MAX_PATH_BYTES;
use crate::record::MAX_CELL_BYTES;
use crate::{
    CELL_SIDE, CellKey, KindKey, MAX_STATE_BYTES, Object, ObjectId, Placement, Pose, Record,
    Records, RecordsCell, cell_at,
};

/// One layer of records, as a channel of edits.
pub type Ledger<Change> = Channel<RecordsCell<Change>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("state: takes {0} bytes, and the limit is {MAX_STATE_BYTES}")]
    LargeState(usize),
    #[error(
        "the objects of one square of {CELL_SIDE} × {CELL_SIDE} may take at most {MAX_CELL_BYTES} \
         bytes with their states, and this one is full"
    )]
    FullCell,
    #[error("transform: must be finite and within the world, with a scale from 0.001 to 10,000")]
    BadPose,
    #[error("scene: its path may have at most {MAX_PATH_BYTES} bytes")]
    LongPath,
}

/// A [`Ledger`] of any world.
trait Book: Any + Send + Sync {
    fn records(&self, cell: CellKey) -> Option<&Records>;
    fn cells(&self) -> Vec<CellKey>;
    fn cells_changed_since(&self, old: &dyn Book) -> Vec<CellKey>;
}

impl<Change: 'static> Book for Ledger<Change> {
    fn records(&self, [x, z]: CellKey) -> Option<&Records> {
        self.get([x, 0, z]).map(|cell| &cell.0)
    }

    fn cells(&self) -> Vec<CellKey> {
        Channel::places(self).map(|[x, _, z]| [x, z]).collect()
    }

    fn cells_changed_since(&self, old: &dyn Book) -> Vec<CellKey> {
        match (old as &dyn Any).downcast_ref::<Self>() {
            Some(old) => Vec::from_iter(self.changed_since(old).iter().map(|[x, _, z]| [*x, *z])),
            None => [Book::cells(self), old.cells()].concat(),
        }
    }
}

/// A snapshot of two layers. A record in the top one hides the one under it.
#[derive(Clone, Default)]
pub struct Ledgers([Option<Arc<dyn Book>>; 2]);

/// A change to the top layer.
#[derive(Default)]
#[must_use]
pub struct Entry(Vec<(CellKey, Records)>);

impl Entry {
    pub fn write_to<Change: 'static>(self, top: &mut Ledger<Change>) {
        for ([x, z], records) in self.0 {
            top.put([x, 0, z], Some(Arc::new(records.into())));
        }
    }
}

impl Ledgers {
    pub fn new<Change: 'static>(top: &Ledger<Change>, under: &Ledger<Change>) -> Self {
        Self([top, under].map(|it| (!it.is_empty()).then(|| Arc::new(it.clone()) as _)))
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(Option::is_none)
    }

    /// The cells that have records, some of them twice.
    pub fn cells(&self) -> impl Iterator<Item = CellKey> {
        self.0.iter().flatten().flat_map(|book| book.cells())
    }

    /// At least those whose records differ from those of `old`.
    pub fn cells_changed_since(&self, old: &Self) -> FxHashSet<CellKey> {
        type Layer = Option<Arc<dyn Book>>;
        let changed = |pair: (&Layer, &Layer)| match pair {
            (Some(new), Some(old)) => new.cells_changed_since(&**old),
            (Some(only), None) | (None, Some(only)) => only.cells(),
            (None, None) => Vec::new(),
        };
        self.0.iter().zip(&old.0).flat_map(changed).collect()
    }

    /// The top layer's come first.
    fn records_in(&self, cell: CellKey) -> [Option<&Records>; 2] {
        self.0.each_ref().map(|book| book.as_ref()?.records(cell))
    }

    pub fn record(&self, id: ObjectId) -> Option<&Arc<Record>> {
        let mut layers = self.records_in(id.home()).into_iter().flatten();
        layers.find_map(|records| records.get(id))
    }

    /// The objects that have been placed in `cell` or moved there, and not removed.
    pub fn placements_in(&self, cell: CellKey) -> Vec<(ObjectId, &Placement)> {
        let layers = self.records_in(cell).into_iter().flatten();
        let named = layers
            .flat_map(Records::iter)
            .filter(|(_, record)| record.placement.is_some());
        // The record at home decides, since two peers may have moved one object at once.
        let mut found = Vec::from_iter(named.filter_map(|(id, _)| {
            let record = self.record(id).filter(|record| !record.is_removed)?;
            let placement = record.placement.as_ref()?;
            (cell_at(placement.pose.point()) == cell).then_some((id, placement))
        }));
        found.sort_unstable_by_key(|(id, _)| *id);
        found.dedup_by_key(|(id, _)| *id);
        found
    }

    pub fn set_state(&self, id: ObjectId, state: Vec<u8>) -> Result<Entry, Refusal> {
        if state.len() > MAX_STATE_BYTES {
            return Err(Refusal::LargeState(state.len()));
        }
        self.change(id, |record| record.state = state)
    }

    pub fn set_open(&self, id: ObjectId, is_open: bool) -> Result<Entry, Refusal> {
        self.change(id, |record| record.is_open = Some(is_open))
    }

    /// A generated object keeps its state, and comes back where it was generated.
    pub fn set_removed(&self, id: ObjectId, is_removed: bool) -> Result<Entry, Refusal> {
        let is_designed = self.record_under(id).is_some();
        self.change(id, |record| match &record.placement {
            Some(it) if it.is_placed && is_removed && !is_designed => *record = Record::default(),
            Some(it) if it.is_placed => record.is_removed = is_removed,
            _ if is_removed => (record.is_removed, record.placement) = (true, None),
            _ => record.is_removed = false,
        })
    }

    /// Peers that place the same scene in the same spot give it the same id.
    pub fn place(
        &self,
        kind: KindKey,
        path: Option<&str>,
        pose: Pose,
    ) -> Result<(ObjectId, Entry), Refusal> {
        if path.is_some_and(|path| path.len() > MAX_PATH_BYTES) {
            return Err(Refusal::LongPath);
        }
        let (position, basis) = pose.bits();
        let parts = position
            .into_iter()
            .chain(basis.map(u64::from))
            .chain([kind.0]);
        let mut seed = parts.fold(Seed::new(0), |seed, part| seed.with(part as i64));
        let known = self.records_in(cell_at(pose.point())).into_iter().flatten();
        let mut tries_left = known.map(|records| records.iter().len()).sum::<usize>() + 64;
        let id = loop {
            let id = ObjectId::new(pose.point(), seed);
            if self.record(id).is_none() {
                break id;
            }
            // Starting from the count keeps a pile of copies from being searched one by one.
            seed = seed.with(tries_left as i64);
            tries_left = tries_left.checked_sub(1).ok_or(Refusal::FullCell)?;
        };
        let placement = Placement {
            kind,
            pose,
            is_placed: true,
            path: path.map(Arc::from),
        };
        let entry = self.change(id, |record| record.placement = Some(placement))?;
        Ok((id, entry))
    }

    pub fn move_to(&self, object: &Object, pose: Pose) -> Result<Entry, Refusal> {
        self.change(object.id, |record| {
            let generated = Placement {
                kind: object.kind,
                pose,
                is_placed: false,
                path: None,
            };
            record.placement.get_or_insert(generated).pose = pose;
        })
    }

    fn record_under(&self, id: ObjectId) -> Option<&Arc<Record>> {
        self.records_in(id.home())[1]?.get(id)
    }

    fn change(&self, id: ObjectId, change: impl FnOnce(&mut Record)) -> Result<Entry, Refusal> {
        let old = self.record(id).cloned().unwrap_or_default();
        let mut new = Record::clone(&old);
        change(&mut new);
        if new.placement.as_ref().is_some_and(|it| !it.pose.is_sound()) {
            return Err(Refusal::BadPose);
        }
        if new == *old {
            return Ok(Entry::default());
        }
        let abroad = |record: &Record| {
            let cell = cell_at(record.placement.as_ref()?.pose.point());
            (cell != id.home()).then_some(cell)
        };
        let (left, entered) = (abroad(&old), abroad(&new));
        let mut puts = Vec::from_iter(left.filter(|_| left != entered).map(|cell| (cell, None)));
        puts.extend(entered.map(|cell| {
            let copy = Record {
                is_removed: new.is_removed,
                placement: new.placement.clone(),
                ..Record::default()
            };
            (cell, Some(copy))
        }));
        let is_needless = new == *self.record_under(id).cloned().unwrap_or_default();
        puts.push((id.home(), (!is_needless).then_some(new)));
        let with = |(cell, record): (CellKey, Option<Record>)| {
            let mut records = self.records_in(cell)[0].cloned().unwrap_or_default();
            let fits = records.put(id, record.map(Arc::new));
            fits.then_some((cell, records)).ok_or(Refusal::FullCell)
        };
        puts.into_iter()
            .map(with)
            .collect::<Result<_, _>>()
            .map(Entry)
    }
}
