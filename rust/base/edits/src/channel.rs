//! One kind of edit, in a map that is cheap to copy.

use std::sync::Arc;

use imbl::OrdMap;

use crate::Cell;
use crate::slot::Slot;

/// A clone is a snapshot. An edit after it copies only the path to one cell, however many there are.
///
/// No cell is empty, and a cell's pointer changes whenever the cell does. The map is a tree, so that
/// comparing two snapshots skips all that they share.
#[derive(Clone, Debug)]
pub struct Channel<C>(pub(crate) OrdMap<Packed, Slot<C>>);

/// A place as one number, which is quicker to compare.
pub(crate) type Packed = u128;

#[inline]
pub(crate) fn pack(place: [i32; 3]) -> Packed {
    let [x, y, z] = place.map(|part| Packed::from((part ^ i32::MIN) as u32));
    x << 64 | z << 32 | y
}

pub(crate) fn unpack(packed: Packed) -> [i32; 3] {
    [64, 0, 32].map(|shift| (packed >> shift) as i32 ^ i32::MIN)
}

impl<C> Default for Channel<C> {
    fn default() -> Self {
        Self(OrdMap::default())
    }
}

impl<C: Cell> Channel<C> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A cell that has left memory is read back.
    #[inline]
    pub fn get(&self, place: [i32; 3]) -> Option<&C> {
        self.shared(place).map(Arc::as_ref)
    }

    /// As [`get`](Self::get), with the pointer that changes whenever the cell does.
    #[inline]
    pub fn shared(&self, place: [i32; 3]) -> Option<&Arc<C>> {
        self.0.get(&pack(place))?.get(place)
    }

    /// The heights of the cells at one x and z, from the lowest up. It reads none of them.
    pub fn levels(&self, x: i32, z: i32) -> impl Iterator<Item = i32> {
        let column = pack([x, i32::MIN, z])..=pack([x, i32::MAX, z]);
        self.0.range(column).map(|(place, _)| unpack(*place)[1])
    }

    /// Ordered by x, then z, then y. It reads back every cell that has left memory.
    pub fn iter(&self) -> impl Iterator<Item = ([i32; 3], &Arc<C>)> {
        let slots = self.0.iter().map(|(place, slot)| (unpack(*place), slot));
        slots.filter_map(|(place, slot)| Some((place, slot.get(place)?)))
    }

    /// The cells from the `first` place to the `last`, in the order of [`iter`](Self::iter). It reads no others.
    pub fn within(
        &self,
        first: [i32; 3],
        last: [i32; 3],
    ) -> impl Iterator<Item = ([i32; 3], &Arc<C>)> {
        let is_wanted = !self.is_empty() && first[2] <= last[2];
        let xs = (first[0]..=last[0]).take_while(move |_| is_wanted);
        let row = move |x| pack([x, i32::MIN, first[2]])..=pack([x, i32::MAX, last[2]]);
        let slots = xs.flat_map(move |x| self.0.range(row(x)));
        let placed = slots.map(|(place, slot)| (unpack(*place), slot));
        placed
            .filter(move |(place, _)| (first[1]..=last[1]).contains(&place[1]))
            .filter_map(|(place, slot)| Some((place, slot.get(place)?)))
    }

    /// Where there are cells. It reads none of them.
    pub fn places(&self) -> impl Iterator<Item = [i32; 3]> {
        self.0.keys().copied().map(unpack)
    }

    /// Replaces a cell, and returns the one that was there.
    pub fn put(&mut self, place: [i32; 3], cell: Option<Arc<C>>) -> Option<Arc<C>> {
        let old = match cell.filter(|cell| !cell.is_empty()) {
            Some(cell) => self.0.insert(pack(place), Slot::Here(cell)),
            None => self.0.remove(&pack(place)),
        };
        old?.get(place).cloned()
    }

    /// The caller must not leave it empty.
    pub fn get_or_add(&mut self, place: [i32; 3]) -> &mut C
    where
        C: Default,
    {
        let slot = (self.0.entry(pack(place))).or_insert_with(|| Slot::Here(Arc::default()));
        if let Slot::Away(_) = slot {
            *slot = Slot::Here(slot.get(place).cloned().unwrap_or_default());
        }
        match slot {
            Slot::Here(cell) => Arc::make_mut(cell),
            Slot::Away(_) => unreachable!("it has just been brought back"),
        }
    }
}
