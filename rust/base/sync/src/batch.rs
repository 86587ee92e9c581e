//! The differences of some cells, of any channels.
//!
//! Each is the index of its channel, its place less the place before, and the difference with its
//! length.

use std::collections::BTreeSet;
use std::hash::Hasher;

use twox_hash::XxHash64;
use worldloom_edits::{AnyChannel, Description, Edits, Key, Shared, Swap};

use crate::error::{Error, at_most};
use crate::limits::BatchLimits;
use crate::wire::{Reader, Writer};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Id {
    pub channel: u8,
    pub place: [i32; 3],
}

/// The channels of one snapshot.
pub struct Channels<'a, E: Edits>(Vec<&'a dyn AnyChannel<E::Change>>);

impl<'a, E: Edits> Channels<'a, E> {
    pub fn of(edits: &'a E) -> Self {
        Self(edits.channels())
    }

    pub fn at(&self, id: Id) -> &'a dyn AnyChannel<E::Change> {
        self.0[usize::from(id.channel)]
    }

    pub fn names(&self) -> String {
        Vec::from_iter(self.0.iter().map(|it| it.name())).join(", ")
    }

    pub fn key(&self, id: Id) -> Key {
        Key::new(self.at(id).name(), id.place)
    }

    /// It may not be in memory.
    pub fn cell(&self, id: Id) -> Shared {
        self.at(id).cell(id.place)
    }

    pub fn loaded(&self, id: Id) -> Shared {
        self.at(id).load(id.place, &self.cell(id))
    }

    pub fn changed_since(&self, earlier: &E) -> Vec<Id> {
        let pairs = (0..).zip(self.0.iter().zip(earlier.channels()));
        Vec::from_iter(pairs.flat_map(|(channel, (now, earlier))| {
            let places = now.changed_since(earlier).into_iter();
            places.map(move |place| Id { channel, place })
        }))
    }

    /// Each cell with its distance from `focus`, the farthest first.
    pub fn by_distance(
        &self,
        ids: impl IntoIterator<Item = Id>,
        focus: &[[f64; 2]],
        unit: f64,
    ) -> Vec<(f32, Id)> {
        let distance = |id: Id| self.at(id).bounds(id.place, unit).distance_to(focus) as f32;
        let mut all = Vec::from_iter(ids.into_iter().map(|id| (distance(id), id)));
        all.sort_by(|a, b| b.0.total_cmp(&a.0));
        all
    }

    /// The cells of a batch, which is checked in all but its differences.
    pub fn read<'b>(
        &self,
        batch: &'b [u8],
        limits: BatchLimits,
    ) -> Result<Vec<(Id, &'b [u8])>, Error> {
        let (mut rest, mut place) = (Reader(batch), [0i32; 3]);
        let (mut cells, mut seen) = (Vec::new(), BTreeSet::new());
        while !rest.0.is_empty() {
            at_most(cells.len() + 1, limits.cells, "cells")?;
            let channel = rest.byte()?;
            for part in &mut place {
                *part = part.wrapping_add(rest.signed()? as i32);
            }
            let (id, diff) = (Id { channel, place }, rest.bytes()?);
            if usize::from(channel) >= self.0.len() {
                return Err(Error::damaged("it has an unknown kind of edit"));
            }
            if diff.is_empty() || !seen.insert(id) {
                return Err(Error::damaged("a cell is empty, or comes twice"));
            }
            cells.push((id, diff));
        }
        Ok(cells)
    }

    /// Lays each difference over the cell that `base` gives. It changes nothing.
    pub fn stage(
        &self,
        cells: &[(Id, &[u8])],
        limits: BatchLimits,
        base: impl Fn(Id) -> Shared,
    ) -> Result<Vec<Swap>, Error> {
        let mut weight = 0;
        let stage = |&(id, diff): &(Id, &[u8])| {
            let (channel, key) = (self.at(id), self.key(id));
            let old = channel.load(id.place, &base(id));
            let new = (channel.patch(id.place, &old, diff))
                .map_err(|cause| Error::Damaged(format!("{key}: {cause}")))?;
            weight += self.growth(id, &old, &new);
            at_most(weight, limits.weight(), "bytes of cells once decoded")?;
            Ok(Swap { key, old, new })
        };
        cells.iter().map(stage).collect()
    }

    pub fn growth(&self, id: Id, old: &Shared, new: &Shared) -> usize {
        let [old, new] = [old, new].map(|cell| self.at(id).weight(id.place, cell));
        new.saturating_sub(old)
    }

    pub fn describe(&self, swaps: &[Swap], unit: f64) -> Vec<Description> {
        Description::join(swaps.iter().flat_map(|Swap { key, old, new }| {
            let channel = self.0.iter().find(|it| it.name() == key.kind);
            channel.map_or(Vec::new(), |it| it.describe(key.cell, old, new, unit))
        }))
    }
}

pub struct Batch {
    limits: BatchLimits,
    bytes: Writer,
    place: [i32; 3],
    cells: usize,
    weight: usize,
}

impl Batch {
    pub fn new(limits: BatchLimits) -> Self {
        Self {
            limits,
            bytes: Writer::default(),
            place: [0; 3],
            cells: 0,
            weight: 0,
        }
    }

    /// An empty difference is left out. `weight` is that of the cell that it leads to.
    pub fn add(&mut self, id: Id, diff: &[u8], weight: usize) {
        if diff.is_empty() {
            return;
        }
        self.bytes.raw(&[id.channel]);
        for (part, before) in id.place.into_iter().zip(self.place) {
            self.bytes.signed(part.wrapping_sub(before).into());
        }
        self.bytes.bytes(diff);
        (self.place, self.cells, self.weight) = (id.place, self.cells + 1, self.weight + weight);
    }

    /// Adds what turns `old` into the cell that `now` has.
    pub fn add_from<E: Edits>(&mut self, id: Id, old: &Shared, now: &Channels<E>) {
        let (channel, new) = (now.at(id), now.loaded(id));
        let diff = channel.diff(id.place, old, &new);
        self.add(id, &diff, channel.weight(id.place, &new));
    }

    pub fn is_empty(&self) -> bool {
        self.cells == 0
    }

    pub fn is_full(&self) -> bool {
        self.cells >= self.limits.cells
            || self.bytes.0.len() >= self.limits.soft_bytes
            || self.weight >= self.limits.soft_weight
    }

    /// Leaves it empty.
    pub fn take(&mut self) -> Vec<u8> {
        std::mem::replace(self, Self::new(self.limits)).bytes.0
    }
}

/// A hash of all that peers share of these edits. It is 0 for none.
pub fn digest<E: Edits>(edits: &E) -> u64 {
    let channels = Channels::of(edits);
    let hash = |id: Id| {
        let whole = channels.at(id).diff(id.place, &None, &channels.cell(id));
        let mut hasher = XxHash64::default();
        hasher.write(channels.key(id).to_string().as_bytes());
        hasher.write(&whole);
        hasher.finish() * u64::from(!whole.is_empty())
    };
    let all = channels.changed_since(&E::default()).into_iter();
    all.map(hash).fold(0, u64::wrapping_add)
}
