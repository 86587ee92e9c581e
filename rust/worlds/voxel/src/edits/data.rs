//! The data of single blocks, such as what a chest holds.
//!
//! A blob is its version, 1, and then entries in rising order. An entry is a block's index, with y
//! fastest and z slowest, and then the length of its data plus 1, both in LEB128, and the data. Data of
//! no bytes hides that of the design or the generator. A difference is entries alone, and there a length
//! of 0 removes one.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{IVec3, ivec3};
use worldloom_core::leb128;
use worldloom_edits::{Bounds, Description, Detail};

use super::shared::check_key;
use super::{CELL_SIDE, EditError, Edits, cell_holding};
use crate::BlockBox;

pub const MAX_DATA_BYTES: usize = 1 << 16;
/// For all the blocks of one cell.
const MAX_CELL_BYTES: usize = 4 << 20;
const VERSION: u8 = 1;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct DataCell(BTreeMap<u16, Arc<[u8]>>);

impl Edits {
    pub(crate) fn data_at(&self, position: IVec3) -> Option<&Arc<[u8]>> {
        self.data
            .get(cell_holding(position).into())?
            .0
            .get(&index_of(position))
    }

    /// The positions in `area` that have entries.
    pub(crate) fn data_in(&self, area: BlockBox) -> impl Iterator<Item = IVec3> {
        let keys = area.cubes(CELL_SIDE);
        let cells = self.data.within(keys.min.into(), (keys.max - 1).into());
        let all = cells.flat_map(|(key, cell)| cell.0.keys().map(move |it| position_of(key, *it)));
        all.filter(move |position| area.contains(*position))
    }

    /// Returns whether that is a change.
    pub(crate) fn put_data(
        &mut self,
        position: IVec3,
        data: Option<Arc<[u8]>>,
    ) -> Result<bool, EditError> {
        if self.data_at(position) == data.as_ref() {
            return Ok(false);
        }
        let key = cell_holding(position).into();
        let mut cell = self.data.get(key).cloned().unwrap_or_default();
        match data {
            Some(data) if data.len() > MAX_DATA_BYTES => {
                return Err(EditError::TooMuchData(data.len()));
            }
            Some(data) => cell.0.insert(index_of(position), data),
            None => cell.0.remove(&index_of(position)),
        };
        if cell.byte_count() > MAX_CELL_BYTES {
            return Err(EditError::Refused(TOO_FULL));
        }
        self.data.put(key, Some(Arc::new(cell)));
        Ok(true)
    }
}

const TOO_FULL: &str =
    "the blocks of one cube of 32 a side may hold at most 4 MiB of data together";

fn index_of(position: IVec3) -> u16 {
    let local = position & (CELL_SIDE - 1);
    ((local.z * CELL_SIDE + local.x) * CELL_SIDE + local.y) as u16
}

fn position_of(key: [i32; 3], index: u16) -> IVec3 {
    let (index, side) = (i32::from(index), CELL_SIDE);
    IVec3::from(key) * side + ivec3(index / side % side, index % side, index / side / side)
}

impl DataCell {
    fn byte_count(&self) -> usize {
        self.0.values().map(|data| data.len()).sum()
    }

    /// Each index at which the two differ, in order, with what `new` has there.
    fn changes<'a>(old: Option<&Self>, new: Option<&'a Self>) -> Vec<(u16, Option<&'a Arc<[u8]>>)> {
        let keys = [old, new]
            .into_iter()
            .flatten()
            .flat_map(|cell| cell.0.keys().copied());
        let now = BTreeMap::from_iter(keys.map(|key| (key, new.and_then(|it| it.0.get(&key)))));
        let differs = |(key, data): &(u16, _)| *data != old.and_then(|it| it.0.get(key));
        now.into_iter().filter(differs).collect()
    }

    fn patched(mut self, mut bytes: &[u8]) -> Result<Self, String> {
        let mut last = None;
        while !bytes.is_empty() {
            let index = leb128::read(&mut bytes, 3).filter(|it| *it < 1 << 15 && Some(*it) > last);
            let length = leb128::read(&mut bytes, 3).filter(|it| *it <= MAX_DATA_BYTES as u64 + 1);
            let (index, length) = index.zip(length).ok_or("a block's data is out of range")?;
            last = Some(index);
            match (length as usize).checked_sub(1) {
                Some(length) => {
                    let data = bytes
                        .split_off(..length)
                        .ok_or("a block's data is cut short")?;
                    self.0.insert(index as u16, data.into())
                }
                None => self.0.remove(&(index as u16)),
            };
        }
        (self.byte_count() <= MAX_CELL_BYTES)
            .then_some(self)
            .ok_or(TOO_FULL.into())
    }
}

impl worldloom_edits::Cell for DataCell {
    type Change = BlockBox;
    const CHANNEL: &str = "block_data";

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn encode(&self) -> Vec<u8> {
        [vec![VERSION], Self::diff(None, Some(self))].concat()
    }

    fn decode(place: [i32; 3], bytes: &[u8]) -> Result<Self, String> {
        match bytes {
            [VERSION, entries @ ..] => Ok(Self::patch(place, None, entries)?.unwrap_or_default()),
            [] | [0, ..] => Err("the blocks' data has no version".into()),
            [newer, ..] => Err(format!(
                "the blocks' data has format version {newer}, but this release of Worldloom reads \
                 {VERSION}; update the addon"
            )),
        }
    }

    fn change(place: [i32; 3], old: Option<&Self>, new: Option<&Self>) -> Option<BlockBox> {
        let changed = Self::changes(old, new).into_iter();
        changed
            .map(|it| BlockBox::of(position_of(place, it.0)))
            .reduce(BlockBox::union)
    }

    fn diff(old: Option<&Self>, new: Option<&Self>) -> Vec<u8> {
        let mut bytes = Vec::new();
        for (index, data) in Self::changes(old, new) {
            leb128::write(index.into(), &mut bytes);
            leb128::write(data.map_or(0, |it| it.len() as u64 + 1), &mut bytes);
            bytes.extend(data.iter().flat_map(|it| it.iter()));
        }
        bytes
    }

    fn patch(place: [i32; 3], cell: Option<&Self>, diff: &[u8]) -> Result<Option<Self>, String> {
        check_key(place.into()).map_err(|error| error.to_string())?;
        cell.cloned().unwrap_or_default().patched(diff).map(Some)
    }

    fn describe(
        place: [i32; 3],
        old: Option<&Self>,
        new: Option<&Self>,
        unit: f64,
    ) -> Vec<Description> {
        let describe = |area: BlockBox| {
            let [min, max] = [area.min, area.max].map(|it| (it.as_dvec3() * unit).into());
            let entry = |(index, data): (u16, Option<&Arc<[u8]>>)| {
                (
                    position_of(place, index).to_array(),
                    data.map_or_else(Vec::new, |it| it.to_vec()),
                )
            };
            let (positions, data) = Self::changes(old, new).into_iter().map(entry).unzip();
            Description::new(Self::CHANNEL, Bounds::new(min, max))
                .with("positions", Detail::Positions(positions))
                .with("data", Detail::States(data))
        };
        Vec::from_iter(Self::change(place, old, new).map(describe))
    }

    fn weight(&self) -> usize {
        self.byte_count() + 64 * self.0.len()
    }
}
