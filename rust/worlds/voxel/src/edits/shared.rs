//! Edits as saves and scenes hold them: cells behind shared pointers, which change when the cell does.

use std::sync::Arc;

use glam::IVec3;
use worldloom_edits::{AnyChannel, Description};

use super::cell::{BRICK_SIDE, Brick, brick_index};
use super::{BlobError, CELL_SIDE, Cell, Edits, blob, diff};
use crate::{BlockBox, MAX_COORDINATE};

impl Edits {
    /// The cells that hold edits, in no useful order.
    pub fn cells(&self) -> impl Iterator<Item = (IVec3, &Arc<Cell>)> {
        self.cells.iter().map(|(key, cell)| (key.into(), cell))
    }

    /// Where there are cells. Unlike [`cells`](Self::cells), it brings none back into memory.
    pub fn places(&self) -> impl Iterator<Item = IVec3> {
        self.cells.places().map(IVec3::from)
    }

    /// The heights of the cells at one x and z. It brings none back into memory either.
    pub(crate) fn levels(&self, x: i32, z: i32) -> impl Iterator<Item = i32> {
        self.cells.levels(x, z)
    }

    /// Replaces a cell, and returns the one that was there.
    pub fn put(&mut self, key: IVec3, cell: Option<Arc<Cell>>) -> Option<Arc<Cell>> {
        self.cells.put(key.into(), cell)
    }
}

impl Cell {
    pub fn to_bytes(&self) -> Vec<u8> {
        blob::encode(self)
    }

    pub fn from_bytes(key: IVec3, bytes: &[u8]) -> Result<Self, BlobError> {
        check_key(key)?;
        blob::decode(bytes)
    }

    /// A box around the blocks that change when the cell at `key` goes from `old` to `new`.
    pub fn difference(key: IVec3, old: Option<&Cell>, new: Option<&Cell>) -> Option<BlockBox> {
        let differs = |brick: &IVec3| {
            let [old, new] = [old, new].map(|cell| cell?.bricks[brick_index(*brick)].as_ref());
            old != new
        };
        let bricks = BlockBox::cube(key, CELL_SIDE).cubes(BRICK_SIDE).positions();
        let changed = bricks.filter(differs);
        changed
            .map(|brick| BlockBox::cube(brick, BRICK_SIDE))
            .reduce(BlockBox::union)
    }
}

pub(super) fn check_key(key: IVec3) -> Result<(), BlobError> {
    let limit = IVec3::splat(MAX_COORDINATE / CELL_SIDE);
    match BlockBox::new(-limit, limit).contains(key) {
        true => Ok(()),
        false => Err(BlobError::Damaged("they lie outside the world")),
    }
}

impl worldloom_edits::Edits for Edits {
    type Change = BlockBox;

    fn channels(&self) -> Vec<&dyn AnyChannel<BlockBox>> {
        vec![&self.cells, &self.objects, &self.data]
    }

    fn channels_mut(&mut self) -> Vec<&mut dyn AnyChannel<BlockBox>> {
        vec![&mut self.cells, &mut self.objects, &mut self.data]
    }
}

impl worldloom_edits::Change for BlockBox {
    fn merged(self, other: Self) -> Self {
        self.union(other)
    }
}

impl worldloom_edits::Cell for Cell {
    type Change = BlockBox;
    const CHANNEL: &str = "voxels";

    fn is_empty(&self) -> bool {
        self.bricks.iter().all(Option::is_none)
    }

    fn encode(&self) -> Vec<u8> {
        self.to_bytes()
    }

    fn decode(place: [i32; 3], bytes: &[u8]) -> Result<Self, String> {
        Self::from_bytes(place.into(), bytes).map_err(|error| error.to_string())
    }

    fn change(place: [i32; 3], old: Option<&Self>, new: Option<&Self>) -> Option<BlockBox> {
        Self::difference(place.into(), old, new)
    }

    fn diff(old: Option<&Self>, new: Option<&Self>) -> Vec<u8> {
        diff::between(old, new)
    }

    fn patch(place: [i32; 3], cell: Option<&Self>, diff: &[u8]) -> Result<Option<Self>, String> {
        let patched = check_key(place.into()).and_then(|()| diff::apply(cell, diff));
        patched.map(Some).map_err(|error| error.to_string())
    }

    fn describe(
        place: [i32; 3],
        old: Option<&Self>,
        new: Option<&Self>,
        unit: f64,
    ) -> Vec<Description> {
        Vec::from_iter(diff::describe(place.into(), old, new, unit))
    }

    fn weight(&self) -> usize {
        let bricks = self.bricks.chunk_by(|a, b| match (a, b) {
            (Some(a), Some(b)) => Arc::ptr_eq(a, b),
            _ => false,
        });
        size_of::<Self>() + bricks.filter(|same| same[0].is_some()).count() * size_of::<Brick>()
    }
}
