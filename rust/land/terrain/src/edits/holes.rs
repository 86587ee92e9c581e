//! The metre squares that have no ground, so that a user's own cave or cellar can open there.

use std::sync::Arc;

use worldloom_core::Area;
use worldloom_edits::{Bounds, Description};

use super::cell::{self, CELL_SIDE, SIDE};
use super::{Brush, Change, EditedArea, GroundEdits, describing};

const VERSION: u8 = 1;

/// A row for each z, with a bit for each x.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct HoleCell(pub [u32; SIDE]);

impl GroundEdits {
    /// Opens or closes the squares whose middles are under `brush`.
    pub fn set_holes(&mut self, brush: Brush, are_open: bool) -> Option<EditedArea> {
        let mut changes = Vec::new();
        for key @ [x, z] in cell::keys_over(brush.area()) {
            let old = self.holes.get([x, 0, z]).copied();
            let mut new = old.unwrap_or_default();
            for dab in brush.dabs(key, 0.5).iter().filter(|dab| dab.weight >= 0.5) {
                let (row, bit) = (&mut new.0[dab.index / SIDE], 1 << (dab.index % SIDE));
                *row = if are_open { *row | bit } else { *row & !bit };
            }
            if let Some(area) = changed_area(key, old.as_ref(), Some(&new)) {
                self.holes.put([x, 0, z], Some(Arc::new(new)));
                changes.push(area);
            }
        }
        changes.into_iter().reduce(Area::union).map(edited)
    }

    /// The cells that overlap `area`, each with its least x and z.
    pub fn holes_in(&self, area: Area) -> impl Iterator<Item = ([i64; 2], HoleCell)> {
        let place = |at: glam::DVec2| [cell::locate(at.x).0, 0, cell::locate(at.y).0];
        let cells = self.holes.within(place(area.min), place(area.max));
        cells.map(|([x, _, z], cell)| ([x, z].map(|part| i64::from(part) * CELL_SIDE), **cell))
    }
}

fn edited(area: Area) -> EditedArea {
    let change = Change::Heights;
    EditedArea { area, change }
}

fn rows_of(cell: Option<&HoleCell>) -> [u32; SIDE] {
    cell.copied().unwrap_or_default().0
}

fn changed_area(key: [i32; 2], old: Option<&HoleCell>, new: Option<&HoleCell>) -> Option<Area> {
    let [left, top] = key.map(|part| i64::from(part) * CELL_SIDE);
    let flips = rows_of(old)
        .into_iter()
        .zip(rows_of(new))
        .map(|(old, new)| old ^ new);
    let area = |(z, flips): (i64, u32)| {
        let (first, end) = (flips.trailing_zeros(), u32::BITS - flips.leading_zeros());
        Area::sized([left + i64::from(first), z], [(end - first).into(), 1])
    };
    (top..)
        .zip(flips)
        .filter(|it| it.1 != 0)
        .map(area)
        .reduce(Area::union)
}

fn check_place([x, y, z]: [i32; 3]) -> Result<(), String> {
    let is_sound = y == 0 && cell::is_in_reach([x, z]);
    is_sound
        .then_some(())
        .ok_or("it lies outside the world".into())
}

impl worldloom_edits::Cell for HoleCell {
    type Change = EditedArea;
    const CHANNEL: &str = "holes";
    const MAY_LEAVE_MEMORY: bool = false;

    fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    fn encode(&self) -> Vec<u8> {
        [&[VERSION], self.0.map(u32::to_le_bytes).as_flattened()].concat()
    }

    fn decode(place: [i32; 3], bytes: &[u8]) -> Result<Self, String> {
        check_place(place)?;
        match bytes {
            [VERSION, rows @ ..] if rows.len() == 4 * SIDE => {
                let rows = rows.as_chunks().0;
                Ok(Self(std::array::from_fn(|z| u32::from_le_bytes(rows[z]))))
            }
            [VERSION, ..] | [] => Err("it has the wrong length".into()),
            [version, ..] => Err(format!(
                "it has version {version}, and this release reads only {VERSION}"
            )),
        }
    }

    fn change([x, _, z]: [i32; 3], old: Option<&Self>, new: Option<&Self>) -> Option<EditedArea> {
        changed_area([x, z], old, new).map(edited)
    }

    /// For each row that differs: its z, the squares that open, and those that close.
    fn diff(old: Option<&Self>, new: Option<&Self>) -> Vec<u8> {
        let mut bytes = Vec::new();
        for (z, (old, new)) in (0..).zip(rows_of(old).into_iter().zip(rows_of(new))) {
            if old != new {
                bytes.push(z);
                bytes.extend(
                    [new & !old, old & !new]
                        .map(u32::to_le_bytes)
                        .as_flattened(),
                );
            }
        }
        bytes
    }

    fn patch(place: [i32; 3], cell: Option<&Self>, diff: &[u8]) -> Result<Option<Self>, String> {
        check_place(place)?;
        let (mut rows, (entries, [])) = (rows_of(cell), diff.as_chunks::<9>()) else {
            return Err("it is cut short".into());
        };
        for &[z, a, b, c, d, ref closed @ ..] in entries {
            let row = rows
                .get_mut(usize::from(z))
                .ok_or("a row lies outside its cell")?;
            *row = (*row | u32::from_le_bytes([a, b, c, d])) & !u32::from_le_bytes(*closed);
        }
        Ok(Some(Self(rows)))
    }

    fn describe(
        [x, _, z]: [i32; 3],
        old: Option<&Self>,
        new: Option<&Self>,
        _: f64,
    ) -> Vec<Description> {
        let area = changed_area([x, z], old, new);
        Vec::from_iter(area.map(|area| Description::new("holes", describing::column(area))))
    }

    fn bounds([x, _, z]: [i32; 3], _: f64) -> Bounds {
        describing::column(cell::area_of([x, z]))
    }
}
