//! The edits in one square of the world.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::InstanceId;
use super::{Change, EditedArea, describing, diff};
use crate::settings::MAX_HEIGHT;
use worldloom_core::Area;
use worldloom_core::WORLD_LIMIT;
use worldloom_edits::{Bounds, Description};

/// Cell (x, z) holds the metres from this many times that position.
pub const CELL_SIDE: i64 = 32;
pub(super) const SIDE: usize = CELL_SIDE as usize;
/// Instances are named by where they stand, to a sixteenth of a metre.
pub(super) const PLACES_ACROSS: i32 = 16 * CELL_SIDE as i32;

/// A metre of height, or whole cover. With whole numbers, opposite strokes cancel exactly.
pub(super) const ONE: i32 = 4096;
/// Enough to take the lowest ground to the highest.
pub(super) const MAX_OFFSET: i32 = 2 * MAX_HEIGHT as i32 * ONE;
/// The most surfaces and vegetation rules that one cell may name.
pub(super) const MAX_NAMES: usize = 128;
pub(super) const MAX_NAME_BYTES: usize = 255;

/// A value for each metre, in rows.
pub(super) type Grid = [i32; SIDE * SIDE];
pub(super) type Named = BTreeMap<String, Arc<Grid>>;

/// No grid of a cell is all zeros.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cell {
    /// Added to the height of each metre's first corner.
    pub(super) heights: Option<Arc<Grid>>,
    /// The share of each metre square that a surface covers.
    pub(super) surfaces: Named,
    /// From cleared (`-ONE`) to planted (`ONE`), for each rule. The empty name stands for all.
    pub(super) plants: Named,
    /// The share of each metre square that a biome covers.
    pub(super) biomes: Named,
    /// How far the factors for red, green and blue are from 1.
    pub(super) tints: [Option<Arc<Grid>>; 3],
    /// The places of removed instances.
    pub(super) felled: BTreeSet<[u16; 2]>,
}

impl Cell {
    /// What must be built again when the cell at `key` goes from `old` to `new`.
    pub fn difference(key: [i32; 2], old: Option<&Cell>, new: Option<&Cell>) -> Option<EditedArea> {
        let empty = Self::default();
        let [old, new] = [old, new].map(|cell| cell.unwrap_or(&empty));
        let changes = [
            (Change::Heights, old.heights != new.heights),
            (
                Change::Surfaces,
                (&old.surfaces, &old.biomes, &old.tints)
                    != (&new.surfaces, &new.biomes, &new.tints),
            ),
            (Change::Plants, old.plants != new.plants),
            (Change::Instances, old.felled != new.felled),
        ];
        let (change, _) = changes.into_iter().find(|(_, differs)| *differs)?;
        let area = area_of(key);
        Some(EditedArea { area, change })
    }

    /// Drops the grids that have come back to zero.
    pub(super) fn tidy(&mut self) {
        let is_blank = |grid: &Grid| grid.iter().all(|value| *value == 0);
        self.heights.take_if(|grid| is_blank(grid));
        self.surfaces.retain(|_, grid| !is_blank(grid));
        self.plants.retain(|_, grid| !is_blank(grid));
        self.biomes.retain(|_, grid| !is_blank(grid));
        for tint in &mut self.tints {
            tint.take_if(|grid| is_blank(grid));
        }
    }

    pub(super) fn name_count(&self) -> usize {
        self.surfaces.len() + self.plants.len() + self.biomes.len()
    }
}

pub(super) fn blank() -> Arc<Grid> {
    Arc::new([0; SIDE * SIDE])
}

/// Along one axis: the cell that holds a coordinate, and the metre within it.
#[inline]
pub(super) fn locate(coordinate: f64) -> (i32, usize) {
    let metre = coordinate.floor() as i64;
    let (cell, within) = (metre.div_euclid(CELL_SIDE), metre.rem_euclid(CELL_SIDE));
    (cell as i32, within as usize)
}

pub(super) fn area_of(key: [i32; 2]) -> Area {
    Area::sized(key.map(|part| i64::from(part) * CELL_SIDE), [CELL_SIDE; 2])
}

/// The cells that overlap `area`.
pub(super) fn keys_over(area: Area) -> impl Iterator<Item = [i32; 2]> {
    let [left, top] = area.min.to_array().map(|part| locate(part).0);
    let [right, bottom] = area.max.to_array().map(|part| locate(part.ceil() - 1.0).0);
    (top..=bottom).flat_map(move |z| (left..=right).map(move |x| [x, z]))
}

/// Whether a brush can touch the cell.
pub(super) fn is_in_reach(key: [i32; 2]) -> bool {
    let limit = (WORLD_LIMIT + 2.0 * super::MAX_RADIUS) as u32 / CELL_SIDE as u32;
    key.iter().all(|part| part.unsigned_abs() <= limit)
}

pub(super) fn place_of(id: InstanceId) -> ([i32; 2], [u16; 2]) {
    let parts = id.sixteenths();
    (
        parts.map(|part| part.div_euclid(PLACES_ACROSS)),
        parts.map(|part| part.rem_euclid(PLACES_ACROSS) as u16),
    )
}

pub(super) fn id_at(key: [i32; 2], place: [u16; 2]) -> InstanceId {
    InstanceId::from_sixteenths([0, 1].map(|i| key[i] * PLACES_ACROSS + i32::from(place[i])))
}

impl worldloom_edits::Cell for Cell {
    type Change = EditedArea;
    const CHANNEL: &str = "terrain";

    fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    fn encode(&self) -> Vec<u8> {
        self.to_bytes()
    }

    fn decode([x, y, z]: [i32; 3], bytes: &[u8]) -> Result<Self, String> {
        check_level(y)?;
        Self::from_bytes([x, z], bytes).map_err(|error| error.to_string())
    }

    fn change([x, _, z]: [i32; 3], old: Option<&Self>, new: Option<&Self>) -> Option<EditedArea> {
        Self::difference([x, z], old, new)
    }

    fn diff(old: Option<&Self>, new: Option<&Self>) -> Vec<u8> {
        diff::between(old, new, false)
    }

    fn request(old: Option<&Self>, new: Option<&Self>) -> Vec<u8> {
        diff::between(old, new, true)
    }

    fn patch(
        [x, y, z]: [i32; 3],
        cell: Option<&Self>,
        diff: &[u8],
    ) -> Result<Option<Self>, String> {
        check_level(y)?;
        let patched = diff::apply([x, z], cell, diff);
        patched.map(Some).map_err(|error| error.to_string())
    }

    fn describe(
        [x, _, z]: [i32; 3],
        old: Option<&Self>,
        new: Option<&Self>,
        _: f64,
    ) -> Vec<Description> {
        describing::describe([x, z], old, new)
    }

    fn bounds([x, _, z]: [i32; 3], _: f64) -> Bounds {
        describing::column(area_of([x, z]))
    }

    fn weight(&self) -> usize {
        let unnamed = self.tints.iter().chain([&self.heights]).flatten().count();
        let grids = (unnamed + self.name_count()) * size_of::<Grid>();
        size_of::<Self>() + grids + self.felled.len() * 2 * size_of::<[u16; 2]>()
    }
}

fn check_level(y: i32) -> Result<(), String> {
    match y {
        0 => Ok(()),
        _ => Err("a terrain's cell must have a y of 0".into()),
    }
}
